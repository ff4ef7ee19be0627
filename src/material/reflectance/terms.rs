//! Pieces that several models share. The twin of `terms.wgsl`, which gives the reasons.

use std::f32::consts::PI;

use glam::Vec3;

use super::Point;

pub const LEAST_N_V: f32 = 1e-4;
pub const LEAST_ALPHA: f32 = 1e-3;

#[inline]
pub fn power(base: f32, exponent: f32) -> f32 {
    match base > 0.0 {
        _ if exponent == 0.0 => 1.0,
        true => base.min(1.0).powf(exponent),
        false => 0.0,
    }
}

#[inline]
pub fn half_vector(l: Vec3, v: Vec3) -> Vec3 {
    (l + v).normalize_or_zero()
}

#[inline]
pub fn mirror(l: Vec3, n: Vec3) -> Vec3 {
    2.0 * n.dot(l) * n - l
}

pub fn alpha(at: &Point<'_>) -> f32 {
    (at.m.roughness * at.m.roughness).max(LEAST_ALPHA)
}

pub fn alpha_of_exponent(exponent: f32) -> f32 {
    (2.0 / (exponent + 2.0)).sqrt().max(LEAST_ALPHA)
}

pub fn schlick(facing: Vec3, v_h: f32) -> Vec3 {
    facing + (1.0 - facing) * (1.0 - v_h).clamp(0.0, 1.0).powi(5)
}

pub fn ggx_distribution(n: Vec3, h: Vec3, alpha: f32) -> f32 {
    let spread = n.cross(h).length_squared() / alpha + n.dot(h).powi(2) * alpha;
    1.0 / (PI * (spread * spread).max(1e-12))
}

pub fn smith_root(cosine: f32, alpha: f32) -> f32 {
    (cosine * cosine * (1.0 - alpha * alpha) + alpha * alpha).sqrt()
}
