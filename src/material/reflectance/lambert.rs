//! Lambert 1760: a matte surface looks the same from every side.

use super::{Directions, Materials, Model, Reflected};
use crate::lanes::Simd;

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/lambert.wgsl"),
    equations: ["diffuse (n·l)", "0"],
    keys: &["diffuse"],
};

#[inline(always)]
pub fn reflectance<S: Simd>(m: &Materials<S>, directions: &Directions<S>) -> Reflected<S> {
    let Directions { n, l, .. } = *directions;
    Reflected::matte(m.diffuse * n.dot(l))
}
