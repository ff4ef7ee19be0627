//! Gouraud shading (1971): light each vertex, and interpolate the colours.

use super::side::Side;
use super::stages::{Interpolated, Shading};
use super::vertex_lighting::LitColor;
use crate::lanes::{LANES, Rgba, Simd};

pub struct Gouraud;

impl Shading for Gouraud {
    type Varyings = LitColor;

    #[inline(always)]
    fn vertex_stage<S: Simd>(side: &Side<'_, S>, vertices: &[u32; LANES]) -> [LitColor; LANES] {
        LitColor::of(side, &side.vertex_points(vertices))
    }

    #[inline(always)]
    fn fragment_stage<S: Simd>(
        side: &Side<'_, S>,
        colors: Interpolated<'_, S, LitColor>,
    ) -> Rgba<S> {
        LitColor::with_textures(side, colors)
    }
}
