//! What several reflectance models share. The twin of `terms.wgsl`.

use std::f32::consts::PI;

use super::Materials;
use crate::lanes::{Float, Simd, Vector};

/// Interpolated normals can face away from the eye.
pub const LEAST_N_V: f32 = 1e-4;
/// A perfect mirror would reflect a point light into no pixel at all.
const LEAST_ALPHA: f32 = 1e-3;

/// max(0, base)^exponent, with 0^0 = 1.
#[inline(always)]
pub fn power<S: Simd>(base: Float<S>, exponent: Float<S>) -> Float<S> {
    // Rounding can put a cosine just above 1, and the exponent would magnify that. Far above 1 it
    // is no cosine: a mistake has made a vector too long.
    let base = base.gt(1.0001).select(base, base.min(1.0));
    // The limit keeps sums of such terms finite.
    let power = (exponent * base.log2()).exp2().min(1e12);
    base.gt(0.0)
        .select(power, exponent.gt(0.0).select(0.0, 1.0))
}

/// `l` reflected about `n`.
#[inline(always)]
pub fn mirror<S: Simd>(l: Vector<S>, n: Vector<S>) -> Vector<S> {
    2.0 * n.dot(l) * n - l
}

/// The width of the microfacets' distribution.
#[inline(always)]
pub fn alpha_of<S: Simd>(m: &Materials<S>) -> Float<S> {
    (m.roughness * m.roughness).max(LEAST_ALPHA)
}

/// The microfacet width that matches a cosine power (Walter et al. 2007).
#[inline(always)]
pub fn alpha_of_exponent<S: Simd>(exponent: Float<S>) -> Float<S> {
    (2.0 / (exponent + 2.0)).sqrt().max(LEAST_ALPHA)
}

/// Schlick 1994: from `f0` head on, to 1 at a grazing angle.
#[inline(always)]
pub fn schlick_fresnel<S: Simd>(f0: Vector<S>, v_h: Float<S>) -> Vector<S> {
    let grazing = (1.0 - v_h).clamp(0.0, 1.0);
    f0 + (1.0 - f0) * (grazing.squared().squared() * grazing)
}

/// sin²θ by a cross product: 1 − cos²θ has no digits left inside a sharp highlight.
#[inline(always)]
pub fn sine_squared<S: Simd>(a: Vector<S>, b: Vector<S>) -> Float<S> {
    let cross = a.cross(b);
    cross.dot(cross)
}

/// Trowbridge and Reitz 1975.
#[inline(always)]
pub fn ggx_distribution<S: Simd>(n: Vector<S>, h: Vector<S>, alpha: Float<S>) -> Float<S> {
    1.0 / inverse_ggx_distribution(n, h, alpha)
}

#[inline(always)]
pub fn inverse_ggx_distribution<S: Simd>(n: Vector<S>, h: Vector<S>, alpha: Float<S>) -> Float<S> {
    let root = sine_squared(n, h) * (1.0 / alpha) + n.dot(h).squared() * alpha;
    PI * (root * root).max(1e-12)
}

/// The root in Smith's masking term for GGX (Heitz 2014).
#[inline(always)]
pub fn smith_root<S: Simd>(cosine: Float<S>, alpha: Float<S>) -> Float<S> {
    (cosine * cosine * (1.0 - alpha * alpha) + alpha * alpha).sqrt()
}
