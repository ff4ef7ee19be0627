//! Gouraud shading (1971): light each vertex, and interpolate the colours.

use glam::Vec4;

use super::Shading;
use super::side::Side;
use super::vertex_lighting::LitColor;
use crate::image::texture::Footprint;

pub struct Gouraud;

impl Shading for Gouraud {
    type Varyings = LitColor;

    #[inline]
    fn vertex_stage(&self, side: &Side<'_>, vertex: u32) -> LitColor {
        LitColor::new(side, &side.vertex_point(vertex))
    }

    #[inline]
    fn fragment_stage(&self, side: &Side<'_>, color: &LitColor, at: &Footprint) -> Vec4 {
        color.with_textures(side, at)
    }
}
