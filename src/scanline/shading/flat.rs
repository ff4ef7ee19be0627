//! Flat shading: light one point of each face, and give the whole face its colour.

use super::side::Side;
use super::stages::{Interpolated, Shading};
use super::vertex_lighting::LitColor;
use crate::lanes::{LANES, Rgba, Simd};

pub struct Flat;

impl Shading for Flat {
    /// The same at every vertex.
    type Varyings = LitColor;

    const IS_PER_FACE: bool = true;

    #[inline(always)]
    fn vertex_stage<S: Simd>(side: &Side<'_, S>, faces: &[u32; LANES]) -> [LitColor; LANES] {
        LitColor::of(side, &side.face_points(faces))
    }

    #[inline(always)]
    fn fragment_stage<S: Simd>(
        side: &Side<'_, S>,
        colors: Interpolated<'_, S, LitColor>,
    ) -> Rgba<S> {
        LitColor::with_textures(side, colors)
    }
}
