//! Phong 1975: a highlight around the mirror direction of the light.

use super::terms::{alpha_of_exponent, mirror, power};
use super::{Directions, Materials, Model, Reflected};
use crate::lanes::{Float, Simd};

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/phong.wgsl"),
    equations: ["diffuse (n·l)", "specular max(0, r·v)^shininess"],
    keys: &["diffuse", "specular", "shininess"],
};

#[inline(always)]
pub fn reflectance<S: Simd>(m: &Materials<S>, directions: &Directions<S>) -> Reflected<S> {
    let Directions { n, l, v, .. } = *directions;
    let r = mirror(l, n);
    let matte = m.diffuse * n.dot(l);
    let highlight = m.specular * power(r.dot(v), m.shininess);
    Reflected::new(matte, highlight)
}

/// Seen from the half vector, this lobe is half as wide, and widens toward grazing angles.
#[inline(always)]
pub fn lobe_width<S: Simd>(m: &Materials<S>, n_v: Float<S>) -> Float<S> {
    alpha_of_exponent(4.0 * m.shininess * n_v.max(0.1))
}
