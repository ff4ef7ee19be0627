//! What is drawn in which order: each part of each mesh, with its material and its transform.

use std::ops::Range;
use std::sync::Arc;

use glam::{Affine3A, DMat3, Mat3};

use super::camera::Camera;
use super::placed::Placed;
use crate::keys::Backfaces;
use crate::material::{AlphaMode, MaterialInstance};
use crate::mesh::Surface;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Pass {
    Opaque,
    Cutout,
    Blend,
}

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
    pub view_from_mesh: Affine3A,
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
        Some(self.view_from_mesh.inverse())
            .filter(Affine3A::is_finite)
            .unwrap_or(Affine3A::ZERO)
    }
}

pub fn draws(placed: &[Placed], camera: &Camera, backfaces: Backfaces) -> Vec<Draw> {
    let mut draws = Vec::new();
    for (number, placed) in placed.iter().enumerate() {
        let view_from_mesh = camera.view_from_world() * placed.world_from_mesh;
        let linear = view_from_mesh.matrix3
            / view_from_mesh
                .matrix3
                .to_cols_array()
                .map(f64::abs)
                .into_iter()
                .fold(1e-300, f64::max);
        let mirrored = linear.determinant() < 0.0;
        // The cofactors turn normals as the inverse transpose does, and exist for a flattened object too.
        let DMat3 {
            x_axis: x,
            y_axis: y,
            z_axis: z,
        } = linear;
        let cofactors = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y))
            * if mirrored { -1.0 } else { 1.0 };
        for (part, material) in placed.surface.parts.iter().zip(&placed.materials) {
            let hides_back = backfaces == Backfaces::Cull
                || (backfaces == Backfaces::Lit && !material.settings.double_sided);
            let sides = if hides_back {
                Sides::Front
            } else {
                Sides::Both
            };
            let mut draw = |pass: Pass, sides: Sides, cutoff: f64| {
                draws.push(Draw {
                    placed: number,
                    surface: placed.surface.clone(),
                    faces: part.faces.clone(),
                    material: material.clone(),
                    view_from_mesh: Affine3A::from_mat3_translation(
                        view_from_mesh.matrix3.as_mat3(),
                        view_from_mesh.translation.as_vec3(),
                    ),
                    normal_from_mesh: cofactors.as_mat3(),
                    mirrored,
                    sides,
                    pass,
                    cutoff: cutoff as f32,
                });
            };
            match material.settings.alpha_mode {
                AlphaMode::Auto | AlphaMode::Opaque => draw(Pass::Opaque, sides, 0.0),
                AlphaMode::Cutout => draw(Pass::Cutout, sides, material.settings.alpha_cutoff),
                // Triangles are not sorted. Drawing what is solid first, then the far side, then the
                // near side gets a convex shape right, and keeps a mostly solid one from showing through itself.
                AlphaMode::Blend => {
                    const SOLID: f64 = 0.998;
                    if material.settings.opacity >= SOLID {
                        draw(Pass::Cutout, sides, SOLID);
                    }
                    if sides == Sides::Both {
                        draw(Pass::Blend, Sides::Back, 0.0);
                    }
                    draw(Pass::Blend, Sides::Front, 0.0);
                }
            }
        }
    }
    let depth = |draw: &Draw| {
        if draw.pass == Pass::Blend {
            draw.view_from_mesh.translation.z
        } else {
            0.0
        }
    };
    draws.sort_by(|a, b| a.pass.cmp(&b.pass).then(depth(a).total_cmp(&depth(b))));
    draws
}
