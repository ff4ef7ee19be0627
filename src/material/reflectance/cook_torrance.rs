//! Cook and Torrance 1982: tiny mirrors with Beckmann's slopes, in V-shaped grooves that shadow them.

use std::f32::consts::PI;

use super::terms::{LEAST_N_V, alpha_of, schlick_fresnel, sine_squared};
use super::{Directions, Materials, Model, Reflected};
use crate::lanes::{Float, Simd, Vector};

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/cook_torrance.wgsl"),
    equations: [
        "(1 − metallic) diffuse (n·l)",
        "π (n·l) F B G / (4 (n·l)(n·v))",
    ],
    keys: &["diffuse", "specular", "roughness", "metallic", "ior"],
};

#[expect(non_snake_case, reason = "the book's letters")]
#[inline(always)]
pub fn reflectance<S: Simd>(m: &Materials<S>, directions: &Directions<S>) -> Reflected<S> {
    let Directions { n, l, v, h } = *directions;
    let n_l = n.dot(l);
    let n_v = n.dot(v).max(LEAST_N_V);
    let v_h = v.dot(h).max(1e-6);

    let D = beckmann_distribution(n, h, alpha_of(m)); // how many facets face h
    let G = groove_geometry(n_l, n_v, n.dot(h), v_h); // how many of them are lit and seen
    let F = fresnel(m, v_h); // how much each one reflects

    let matte = (1.0 - m.metallic) * m.diffuse * n_l;
    // The n·l of the light cancels the one in the denominator.
    let highlight = F * (PI * D * G / (4.0 * n_v));
    Reflected::new(matte, highlight)
}

#[inline(always)]
fn beckmann_distribution<S: Simd>(n: Vector<S>, h: Vector<S>, alpha: Float<S>) -> Float<S> {
    let cosine2 = n.dot(h).squared().max(1e-8);
    let tangent2 = sine_squared(n, h) / cosine2;
    (-tangent2 / (alpha * alpha)).exp() / (PI * alpha * alpha * cosine2 * cosine2)
}

/// A groove's far wall hides a facet from the eye or from the light, whichever is lower.
#[inline(always)]
fn groove_geometry<S: Simd>(
    n_l: Float<S>,
    n_v: Float<S>,
    n_h: Float<S>,
    v_h: Float<S>,
) -> Float<S> {
    (2.0 * n_h.max(0.0) * n_v.min(n_l) / v_h).min(1.0)
}

/// A dielectric reflects by its index of refraction, and a metal in its own colour.
#[inline(always)]
fn fresnel<S: Simd>(m: &Materials<S>, v_h: Float<S>) -> Vector<S> {
    let dielectric = m.specular * dielectric_fresnel(m.ior, v_h);
    dielectric.lerp(schlick_fresnel(m.diffuse, v_h), m.metallic)
}

/// Exact, for unpolarised light that meets the surface at the cosine `c`.
#[inline(always)]
fn dielectric_fresnel<S: Simd>(ior: Float<S>, c: Float<S>) -> Float<S> {
    let g = (ior * ior - 1.0 + c * c).max(0.0).sqrt();
    let a = (g - c) / (g + c);
    let b = (c * (g + c) - 1.0) / (c * (g - c) + 1.0).max(1e-6);
    (0.5 * a * a * (1.0 + b * b)).min(1.0)
}
