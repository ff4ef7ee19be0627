//! glTF's metallic-roughness model: GGX slopes (Walter et al. 2007) with height-correlated Smith masking.

use std::f32::consts::PI;

use super::terms::{LEAST_N_V, alpha_of, ggx_distribution, schlick_fresnel, smith_root};
use super::{Directions, Materials, Model, Reflected};
use crate::lanes::{Float, Simd, Vector};

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/ggx.wgsl"),
    equations: [
        "(1 − metallic)(1 − schlick(f0)) diffuse (n·l)",
        "π (n·l) schlick(mix(f0, diffuse, metallic)) GGX V",
    ],
    keys: &["diffuse", "roughness", "metallic", "ior"],
};

#[expect(non_snake_case, reason = "the book's letters")]
#[inline(always)]
pub fn reflectance<S: Simd>(m: &Materials<S>, directions: &Directions<S>) -> Reflected<S> {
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
    let highlight = F * (PI * n_l * D * V);
    Reflected::new(matte, highlight)
}

/// The share that a dielectric reflects head on.
#[inline(always)]
fn dielectric_f0<S: Simd>(ior: Float<S>) -> Vector<S> {
    let share = ((ior - 1.0) / (ior + 1.0)).squared();
    Vector::new(share, share, share)
}

#[inline(always)]
fn smith_visibility<S: Simd>(n_l: Float<S>, n_v: Float<S>, alpha: Float<S>) -> Float<S> {
    0.5 / (n_l * smith_root(n_v, alpha) + n_v * smith_root(n_l, alpha))
}
