//! Cook and Torrance 1982: tiny mirrors with Beckmann's slopes, in V-shaped grooves that shadow them.

use std::f32::consts::PI;

use glam::Vec3;

use super::terms::{LEAST_N_V, alpha_of, schlick_fresnel, sine_squared};
use super::{Directions, Material, Model, Reflected, Tables};

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/cook_torrance.wgsl"),
    equations: [
        "(1 − metallic) diffuse (n·l)",
        "π (n·l) F B G / (4 (n·l)(n·v))",
    ],
    keys: &["diffuse", "specular", "roughness", "metallic", "ior"],
    reflectance,
    lobe_widths: |m, _| [alpha_of(m); 3],
};

#[expect(non_snake_case, reason = "the book's letters")]
fn reflectance(m: &Material, _: &Tables, directions: &Directions) -> Reflected {
    let Directions { n, l, v, h } = *directions;
    let n_l = n.dot(l);
    let n_v = n.dot(v).max(LEAST_N_V);
    let v_h = v.dot(h).max(1e-6);

    let D = beckmann_distribution(n, h, alpha_of(m)); // how many facets face h
    let G = groove_geometry(n_l, n_v, n.dot(h), v_h); // how many of them are lit and seen
    let F = fresnel(m, v_h); // how much each one reflects

    let matte = (1.0 - m.metallic) * m.diffuse * n_l;
    // The n·l of the light cancels the one in the denominator.
    let highlight = PI * F * D * G / (4.0 * n_v);
    Reflected::new(matte, highlight)
}

fn beckmann_distribution(n: Vec3, h: Vec3, alpha: f32) -> f32 {
    let cosine2 = n.dot(h).powi(2).max(1e-8);
    let tangent2 = sine_squared(n, h) / cosine2;
    (-tangent2 / (alpha * alpha)).exp() / (PI * alpha * alpha * cosine2 * cosine2)
}

/// A groove's far wall hides a facet from the eye or from the light, whichever is lower.
fn groove_geometry(n_l: f32, n_v: f32, n_h: f32, v_h: f32) -> f32 {
    (2.0 * n_h.max(0.0) * n_v.min(n_l) / v_h).min(1.0)
}

/// A dielectric reflects by its index of refraction, and a metal in its own colour.
fn fresnel(m: &Material, v_h: f32) -> Vec3 {
    let dielectric = m.specular * dielectric_fresnel(m.ior, v_h);
    dielectric.lerp(schlick_fresnel(m.diffuse, v_h), m.metallic)
}

/// Exact, for unpolarised light that meets the surface at the cosine `c`.
fn dielectric_fresnel(ior: f32, c: f32) -> f32 {
    let g = (ior * ior - 1.0 + c * c).max(0.0).sqrt();
    let a = (g - c) / (g + c);
    let b = (c * (g + c) - 1.0) / (c * (g - c) + 1.0).max(1e-6);
    (0.5 * a * a * (1.0 + b * b)).min(1.0)
}
