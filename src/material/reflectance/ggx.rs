//! glTF's metallic-roughness model: GGX slopes (Walter et al. 2007) with height-correlated Smith masking.

use std::f32::consts::PI;

use glam::Vec3;

use super::terms::{LEAST_N_V, alpha_of, ggx_distribution, schlick_fresnel, smith_root};
use super::{Directions, Material, Model, Reflected, Tables};

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/ggx.wgsl"),
    equations: [
        "(1 − metallic)(1 − schlick(f0)) diffuse (n·l)",
        "π (n·l) schlick(mix(f0, diffuse, metallic)) GGX V",
    ],
    keys: &["diffuse", "roughness", "metallic", "ior"],
    reflectance,
    lobe_widths: |m, _| [alpha_of(m); 3],
};

#[expect(non_snake_case, reason = "the book's letters")]
fn reflectance(m: &Material, _: &Tables, directions: &Directions) -> Reflected {
    let Directions { n, l, v, h } = *directions;
    let n_l = n.dot(l);
    let n_v = n.dot(v).max(LEAST_N_V);
    let v_h = v.dot(h);
    let alpha = alpha_of(m);
    let f0 = dielectric_f0(m.ior);

    let D = ggx_distribution(n, h, alpha); // how many facets face h
    let V = smith_visibility(n_l, n_v, alpha); // how many are lit and seen, over 4 (n·l)(n·v)
    let F = schlick_fresnel(f0.lerp(m.diffuse, m.metallic), v_h); // how much each one reflects

    // Only the light that enters a dielectric is scattered.
    let matte = (1.0 - m.metallic) * (1.0 - schlick_fresnel(f0, v_h)) * m.diffuse * n_l;
    let highlight = PI * n_l * F * D * V;
    Reflected::new(matte, highlight)
}

/// The share that a dielectric reflects head on.
fn dielectric_f0(ior: f32) -> Vec3 {
    Vec3::splat(((ior - 1.0) / (ior + 1.0)).powi(2))
}

fn smith_visibility(n_l: f32, n_v: f32, alpha: f32) -> f32 {
    0.5 / (n_l * smith_root(n_v, alpha) + n_v * smith_root(n_l, alpha))
}
