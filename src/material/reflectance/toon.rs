//! Lambert's cosine in a few flat steps, under Blinn's highlight.

use super::terms::power;
use super::{Directions, Materials, Model, Reflected, blinn};
use crate::lanes::Simd;

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/toon.wgsl"),
    equations: [
        "diffuse min(floor(bands (n·l)), bands − 1) / bands",
        blinn::MODEL.equations[1],
    ],
    keys: &["diffuse", "specular", "shininess", "bands"],
};

#[inline(always)]
pub fn reflectance<S: Simd>(m: &Materials<S>, directions: &Directions<S>) -> Reflected<S> {
    let Directions { n, l, h, .. } = *directions;
    let band = (m.bands * n.dot(l)).floor().min(m.bands - 1.0);
    let matte = m.diffuse * (band / m.bands);
    let highlight = m.specular * power(n.dot(h), m.shininess);
    Reflected::new(matte, highlight)
}
