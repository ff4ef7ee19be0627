//! The tables of a scene file. Each setting is defined here once, for scene files, `--set`, the
//! panel, the schema and the manual.

mod camera;
mod convention;
mod figure;
mod light;
mod object;
mod render;

pub use camera::{Camera, Fit, Projection, View};
pub use convention::{
    Clamp, Convention, Edges, Handedness, Highlight, Rounding, Snap, TwoSided, VertexNormals,
    Viewer, Viewport, preset_keys,
};
pub use figure::{Figure, Layout, Overlay, Panel};
pub use light::{Light, Lighting, MAX_LIGHTS, Space};
pub use object::{Geometry, Object, TransformStep};
pub use render::{Backfaces, Engine, Interpolation, Polygons, Render, Shading, Term};

/// A 4×4 matrix as people write it, row after row.
pub type Rows = [[f64; 4]; 4];

pub fn matrix_of(rows: &Rows) -> glam::DMat4 {
    glam::DMat4::from_cols_array_2d(rows).transpose()
}
