//! Blinn 1977: a highlight where the normal lies halfway between the light and the eye.

use super::terms::power;
use super::{Directions, Materials, Model, Reflected};
use crate::lanes::Simd;

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/blinn.wgsl"),
    equations: ["diffuse (n·l)", "specular max(0, n·h)^shininess"],
    keys: &["diffuse", "specular", "shininess"],
};

#[inline(always)]
pub fn reflectance<S: Simd>(m: &Materials<S>, directions: &Directions<S>) -> Reflected<S> {
    let Directions { n, l, h, .. } = *directions;
    let matte = m.diffuse * n.dot(l);
    let highlight = m.specular * power(n.dot(h), m.shininess);
    Reflected::new(matte, highlight)
}
