use std::f32::consts::PI;

use glam::Vec3;

use super::terms::{LEAST_N_V, alpha, half_vector, schlick};
use super::{Model, Point, Reflected};

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/cook_torrance.wgsl"),
    equations: [
        "(1 − metallic) diffuse (n·l)",
        "π (n·l) F B G / (4 (n·l)(n·v))",
    ],
    keys: &["diffuse", "specular", "roughness", "metallic", "ior"],
    reflect,
    lobe_widths: |at| Vec3::splat(alpha(at)),
};

fn reflect(at @ &Point { m, n, v, .. }: &Point<'_>, l: Vec3) -> Reflected {
    let h = half_vector(l, v);
    let (n_l, n_v, n_h, v_h) = (
        n.dot(l),
        n.dot(v).max(LEAST_N_V),
        n.dot(h).max(0.0),
        v.dot(h).max(1e-6),
    );
    let fresnel =
        (m.specular * dielectric_fresnel(m.ior, v_h)).lerp(schlick(m.diffuse, v_h), m.metallic);
    let unshadowed = (2.0 * n_h * n_v.min(n_l) / v_h).min(1.0);
    Reflected::new(
        (1.0 - m.metallic) * m.diffuse * n_l,
        PI * fresnel * beckmann(n, h, alpha(at)) * unshadowed / (4.0 * n_v),
    )
}

fn beckmann(n: Vec3, h: Vec3, alpha: f32) -> f32 {
    let cosine2 = n.dot(h).powi(2).max(1e-8);
    let tangent2 = n.cross(h).length_squared() / cosine2;
    (-tangent2 / (alpha * alpha)).exp() / (PI * alpha * alpha * cosine2 * cosine2)
}

fn dielectric_fresnel(ior: f32, c: f32) -> f32 {
    let g = (ior * ior - 1.0 + c * c).max(0.0).sqrt();
    let (a, b) = (
        (g - c) / (g + c),
        (c * (g + c) - 1.0) / (c * (g - c) + 1.0).max(1e-6),
    );
    (0.5 * a * a * (1.0 + b * b)).min(1.0)
}
