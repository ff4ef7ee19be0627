//! The three shadings: what is computed at a vertex, what is interpolated, and what is computed
//! at a pixel. The twin of `shaders/shading`.

mod dimmed;
mod flat;
mod fragment;
mod gouraud;
mod phong;
mod side;
mod vertex_lighting;

use glam::Vec4;

pub use dimmed::{Dimmed, DimmedColor};
pub use flat::Flat;
pub use fragment::{Fragment, Shaded};
pub use gouraud::Gouraud;
pub use phong::{Phong, PhongVaryings};
pub use side::Side;
pub use vertex_lighting::LitColor;

use super::scan::Linear;
use crate::image::texture::Footprint;

/// A shading's two stages, for one side of one face.
pub trait Shading {
    /// What is interpolated across a primitive.
    type Varyings: Linear;

    fn vertex_stage(&self, side: &Side<'_>, vertex: u32) -> Self::Varyings;

    /// The lit colour, and the alpha of the vertices and the texture.
    fn fragment_stage(&self, side: &Side<'_>, varyings: &Self::Varyings, at: &Footprint) -> Vec4;
}
