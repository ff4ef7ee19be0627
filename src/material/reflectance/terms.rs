//! What several reflectance models share. The twin of `terms.wgsl`.

use std::f32::consts::PI;

use glam::Vec3;

use super::Material;

/// Interpolated normals can face away from the eye.
pub const LEAST_N_V: f32 = 1e-4;
/// A perfect mirror would reflect a point light into no pixel at all.
const LEAST_ALPHA: f32 = 1e-3;

/// max(0, base)^exponent, with 0^0 = 1.
#[inline]
pub fn power(base: f32, exponent: f32) -> f32 {
    if exponent == 0.0 {
        1.0
    } else if base > 1.0001 {
        // No cosine: a vector is too long. The limit keeps sums of such terms finite.
        base.powf(exponent).min(1e12)
    } else if base > 0.0 {
        // Rounding can put a cosine just above 1, and the exponent would magnify that.
        base.min(1.0).powf(exponent)
    } else {
        0.0
    }
}

/// `l` reflected about `n`.
#[inline]
pub fn mirror(l: Vec3, n: Vec3) -> Vec3 {
    2.0 * n.dot(l) * n - l
}

/// The width of the microfacets' distribution.
pub fn alpha_of(m: &Material) -> f32 {
    (m.roughness * m.roughness).max(LEAST_ALPHA)
}

/// The microfacet width that matches a cosine power (Walter et al. 2007).
pub fn alpha_of_exponent(exponent: f32) -> f32 {
    (2.0 / (exponent + 2.0)).sqrt().max(LEAST_ALPHA)
}

/// Schlick 1994: from `f0` head on, to 1 at a grazing angle.
pub fn schlick_fresnel(f0: Vec3, v_h: f32) -> Vec3 {
    f0 + (1.0 - f0) * (1.0 - v_h).clamp(0.0, 1.0).powi(5)
}

/// sin²θ by a cross product: 1 − cos²θ has no digits left inside a sharp highlight.
pub fn sine_squared(a: Vec3, b: Vec3) -> f32 {
    a.cross(b).length_squared()
}

/// Trowbridge and Reitz 1975.
pub fn ggx_distribution(n: Vec3, h: Vec3, alpha: f32) -> f32 {
    let root = sine_squared(n, h) / alpha + n.dot(h).powi(2) * alpha;
    1.0 / (PI * (root * root).max(1e-12))
}

/// The root in Smith's masking term for GGX (Heitz 2014).
pub fn smith_root(cosine: f32, alpha: f32) -> f32 {
    (cosine * cosine * (1.0 - alpha * alpha) + alpha * alpha).sqrt()
}
