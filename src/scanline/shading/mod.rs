//! The three shadings: what is computed at a vertex, what is interpolated, and what is computed
//! at a pixel. The twin of `shaders/shading`. Each stage takes sixteen vertices or fragments at once.

mod dimmed;
mod flat;
mod fragment;
mod gouraud;
mod maps;
mod phong;
mod side;
mod stages;
mod vertex_lighting;
mod vertices;

pub use dimmed::{Dimmed, DimmedColor};
pub use flat::Flat;
pub use fragment::{Batch, Fragment, UvSteps};
pub use gouraud::Gouraud;
pub use phong::{Phong, PhongVaryings};
pub use side::Side;
pub use stages::Shading;
pub use vertex_lighting::LitColor;
pub use vertices::{Vertices, shaded_polygon};
