//! Geometry: checked meshes, their normals and tangents, and the built-in shapes.
//! A [`MeshBuilder`] from a file becomes a [`Mesh`], and a mesh becomes a [`Surface`] that engines draw.
//!
//! A *vertex* is an entry in a list of positions. A *corner* is one face's use of a vertex.
//! A *point* is a place where one or more vertices lie.

mod builder;
pub mod builtin;
mod creases;
mod faces;
pub mod normals;
mod parts;
pub mod polygon;
pub mod problems;
mod surface;
mod survey;
mod t_junctions;
mod tangents;
mod twins;
mod weights;
pub mod weld;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use glam::{DAffine3, Vec2, Vec3, Vec4};

pub use builder::MeshBuilder;
pub use faces::Faces;
pub use parts::MaterialChange;
pub use surface::{LitPoint, Surface, SurfaceOptions, VertexColors};

/// The most triangles that one mesh may have.
pub const MAX_TRIANGLES: usize = 100_000_000;
/// In [`Attribute::indices`], a corner that has no value.
pub const MISSING: u32 = u32::MAX;

/// Values at the corners of faces.
#[derive(Debug, Clone, Default)]
pub struct Attribute<T> {
    pub values: Vec<T>,
    /// One per corner. Without them there is one value per vertex.
    pub indices: Option<Vec<u32>>,
}

impl<T: Copy> Attribute<T> {
    /// One value per vertex, or nothing if there are no values.
    pub fn per_vertex(values: Vec<T>) -> Option<Self> {
        (!values.is_empty()).then_some(Self {
            values,
            indices: None,
        })
    }

    /// Values that each corner picks by its own index, or nothing if there are no values.
    pub fn per_corner(values: Vec<T>, indices: Vec<u32>) -> Option<Self> {
        (!values.is_empty()).then_some(Self {
            values,
            indices: Some(indices),
        })
    }

    /// Where in `values` the corner's value is.
    pub fn index(&self, faces: &Faces, corner: usize) -> u32 {
        self.indices.as_ref().unwrap_or(&faces.corners)[corner]
    }

    /// The corner's value, if it has one.
    pub fn at(&self, faces: &Faces, corner: usize) -> Option<T> {
        self.values.get(self.index(faces, corner) as usize).copied()
    }
}

/// Consecutive faces with one material.
#[derive(Debug, Clone, PartialEq)]
pub struct Part {
    pub faces: Range<usize>,
    /// An index into the model's materials; none for the default.
    pub material: Option<usize>,
    /// Whether each face lies back to back with another, and so must show only its front.
    pub has_twins: bool,
}

/// The faces that were left out because a position of theirs is not a finite number.
#[derive(Debug, Clone)]
pub struct LostFaces {
    pub count: usize,
    /// The first vertex that is to blame.
    pub vertex: u32,
    /// Where the file has that vertex, in words.
    pub place: String,
}

/// How many values were not finite numbers, and have been replaced.
#[derive(Debug, Clone, Copy)]
pub struct Mended {
    pub uvs: usize,
    pub colors: usize,
}

/// Polygons whose indices are in range and whose positions are finite.
#[derive(Debug, Clone)]
pub struct Mesh {
    /// Centred and scaled to fit in [−1, 1], so that f32 holds the detail whatever the file's units.
    pub positions: Arc<Vec<Vec3>>,
    /// Takes `positions` back to the file's own coordinates.
    pub file_from_mesh: DAffine3,
    pub faces: Arc<Faces>,
    /// Unit length, or zero where the file's is unusable.
    pub normals: Option<Attribute<Vec3>>,
    /// With v pointing down the image.
    pub uvs: Option<Attribute<Vec2>>,
    /// A second set, for the maps that ask for it. It has one value per vertex.
    pub second_uvs: Option<Attribute<Vec2>>,
    /// Red, green, blue and alpha.
    pub colors: Option<Attribute<Vec4>>,
    /// Whether the file has them as whole numbers, which are meant for a display and so are sRGB.
    pub colors_are_srgb: bool,
    /// As in glTF: the direction of u, then the bitangent's sign.
    pub tangents: Option<Attribute<Vec4>>,
    /// One group per face, 0 for none; empty if the file has no groups.
    pub smoothing: Vec<u32>,
    pub parts: Vec<Part>,
    /// Each face's position in the file; empty if that is its position here.
    pub file_faces: Vec<u32>,
    pub lost_faces: Option<LostFaces>,
    pub mended: Mended,
    /// What [`Self::faces_against_normals`] found, once it has been asked.
    against_normals: OnceLock<usize>,
}
