//! What is drawn in which order: each part of each mesh, with its material and its transform.

use std::ops::Range;
use std::sync::Arc;

use glam::{Affine3A, DMat3, Mat3};

use super::camera::Camera;
use super::placed::Placed;
use crate::keys::{Backfaces, VertexNormals};
use crate::material::{AlphaMode, MaterialInstance, MaterialSettings};
use crate::mesh::Surface;

/// What a draw does with alpha. Passes are drawn in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Pass {
    Opaque,
    Cutout,
    Blend,
}

/// The faces that are not culled.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sides {
    Both,
    Front,
    Back,
}

/// Faces of one surface with one material.
#[derive(Clone)]
pub struct Draw {
    /// Its place in [`super::Frame::placed`].
    pub placed: usize,
    pub surface: Arc<Surface>,
    pub faces: Range<usize>,
    pub material: Arc<MaterialInstance>,
    /// Whether the material has any texture.
    pub has_maps: bool,
    pub view_from_mesh: Affine3A,
    /// Turns a normal into view space.
    pub normal_from_mesh: Mat3,
    /// A mirrored transform turns the winding round, so its front faces are clockwise.
    pub mirrored: bool,
    pub sides: Sides,
    pub pass: Pass,
    /// Under [`Pass::Cutout`], the least alpha that is drawn.
    pub cutoff: f32,
}

impl Draw {
    /// For masks, which stay put on the mesh. A flattened mesh has none, and is masked evenly.
    pub fn mesh_from_view(&self) -> Affine3A {
        let inverse = self.view_from_mesh.inverse();
        if inverse.is_finite() {
            inverse
        } else {
            Affine3A::ZERO
        }
    }
}

/// Every draw of a frame, in order.
pub fn draws(
    placed: &[Placed],
    camera: &Camera,
    backfaces: Backfaces,
    normals: VertexNormals,
) -> Vec<Draw> {
    let mut draws = Vec::new();
    for (number, placed) in placed.iter().enumerate() {
        let view_from_mesh = camera.view_from_world() * placed.world_from_mesh;
        let linear = near_unit_size(view_from_mesh.matrix3);
        let scaled = camera.axes().transpose() * placed.model_matrix().inverse().transpose();
        let normal_from_mesh = match normals {
            VertexNormals::Scaled if scaled.as_mat3().determinant().is_normal() => scaled,
            _ => cofactors(linear),
        };
        for (part, material) in placed.surface.parts.iter().zip(&placed.materials) {
            for (pass, sides, cutoff) in passes(&material.settings, backfaces) {
                draws.push(Draw {
                    placed: number,
                    surface: placed.surface.clone(),
                    faces: part.faces.clone(),
                    material: material.clone(),
                    has_maps: !material.maps.is_empty(),
                    view_from_mesh: Affine3A::from_mat3_translation(
                        view_from_mesh.matrix3.as_mat3(),
                        view_from_mesh.translation.as_vec3(),
                    ),
                    normal_from_mesh: normal_from_mesh.as_mat3(),
                    mirrored: linear.determinant() < 0.0,
                    sides,
                    pass,
                    cutoff: cutoff as f32,
                });
            }
        }
    }
    draws.sort_by_key(|draw| draw.pass);
    draws
}

/// The matrix divided by its largest entry, so that products of entries stay within f32.
fn near_unit_size(matrix: DMat3) -> DMat3 {
    let entries = matrix.to_cols_array().map(f64::abs);
    matrix / entries.into_iter().fold(1e-300, f64::max)
}

/// They turn normals as the inverse transpose does, and exist for a flattened object too.
fn cofactors(matrix: DMat3) -> DMat3 {
    let DMat3 {
        x_axis: x,
        y_axis: y,
        z_axis: z,
    } = matrix;
    let sign = if matrix.determinant() < 0.0 {
        -1.0
    } else {
        1.0
    };
    DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * sign
}

/// Each time that a material's faces are drawn: the pass, the sides, and the least alpha.
fn passes(material: &MaterialSettings, backfaces: Backfaces) -> Vec<(Pass, Sides, f64)> {
    const SOLID: f64 = 0.998;
    let hides_back =
        backfaces == Backfaces::Cull || (backfaces == Backfaces::Lit && !material.double_sided);
    let sides = if hides_back {
        Sides::Front
    } else {
        Sides::Both
    };
    match material.alpha_mode {
        AlphaMode::Auto | AlphaMode::Opaque => vec![(Pass::Opaque, sides, 0.0)],
        AlphaMode::Cutout => vec![(Pass::Cutout, sides, material.alpha_cutoff)],
        // What is solid goes first, with a depth test: that is right also where triangles cross.
        AlphaMode::Blend if material.opacity >= SOLID => {
            vec![(Pass::Cutout, sides, SOLID), (Pass::Blend, sides, 0.0)]
        }
        AlphaMode::Blend => vec![(Pass::Blend, sides, 0.0)],
    }
}
