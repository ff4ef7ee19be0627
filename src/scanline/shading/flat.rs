//! Flat shading: light one point of each face, and give the whole face its colour.

use glam::Vec4;

use super::Shading;
use super::side::Side;
use super::vertex_lighting::LitColor;
use crate::image::texture::Footprint;

/// The face's colour.
pub struct Flat(LitColor);

impl Flat {
    pub fn new(side: &Side<'_>, face: usize) -> Self {
        Self(LitColor::new(side, &side.face_point(face)))
    }
}

impl Shading for Flat {
    /// The same at every vertex.
    type Varyings = LitColor;

    #[inline]
    fn vertex_stage(&self, _: &Side<'_>, _: u32) -> LitColor {
        self.0
    }

    #[inline]
    fn fragment_stage(&self, side: &Side<'_>, color: &LitColor, at: &Footprint) -> Vec4 {
        color.with_textures(side, at)
    }
}
