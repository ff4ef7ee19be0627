//! A mesh where it stands in the world.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use crate::import::Model;
use crate::material::MaterialInstance;
use crate::mesh::{Mesh, Surface};

/// One mesh of one object, where it stands.
#[derive(Clone)]
pub struct Placed {
    /// Its object's place in the scene.
    pub object: usize,
    /// The file or the built-in that the model is from.
    pub name: String,
    pub model: Arc<Model>,
    /// Its place among the model's meshes.
    pub mesh: usize,
    pub surface: Arc<Surface>,
    pub world_from_mesh: DAffine3,
    /// One for each of the surface's parts.
    pub materials: Vec<Arc<MaterialInstance>>,
}

impl Placed {
    pub fn mesh(&self) -> &Mesh {
        &self.model.meshes[self.mesh]
    }

    /// The linear part of the model matrix: it acts on the coordinates that the file has.
    pub fn model_matrix(&self) -> glam::DMat3 {
        self.world_from_mesh.matrix3 / self.mesh().file_from_mesh.matrix3.x_axis.x
    }

    /// How many triangles subdivision has made of each; 1 if there was none.
    fn multiple(&self) -> usize {
        self.surface.triangles().len() / self.mesh().faces.triangle_count()
    }

    /// The position in the file of the face that the surface's `face` comes from.
    pub fn file_face(&self, face: usize) -> usize {
        let mesh = self.mesh();
        let face = if self.multiple() > 1 {
            mesh.faces.face_of_triangle(face / self.multiple())
        } else {
            face
        };
        mesh.file_faces
            .get(face)
            .map_or(face, |&in_file| in_file as usize)
    }

    /// The position in the file of one of that face's vertices, unless the surface is subdivided.
    pub fn file_vertex(&self, face: usize, vertex: u32) -> Option<u32> {
        let corner = self
            .surface
            .faces
            .vertices(face)
            .iter()
            .position(|&other| other == vertex)?;
        (self.multiple() == 1).then(|| self.mesh().faces.vertices(face)[corner])
    }

    /// The corners of a box around it, in the world.
    pub fn corners(&self) -> [DVec3; 8] {
        let [min, max] = self.surface.bounds;
        let corner = |i: usize| {
            glam::Vec3::select(glam::BVec3::new(i & 1 > 0, i & 2 > 0, i & 4 > 0), max, min)
        };
        std::array::from_fn(|i| self.world_from_mesh.transform_point3(corner(i).as_dvec3()))
    }

    pub fn world_positions(&self) -> impl Iterator<Item = DVec3> + Clone {
        self.surface
            .positions
            .iter()
            .map(|position| self.world_from_mesh.transform_point3(position.as_dvec3()))
    }
}

/// The least and the greatest corner of the box around `points`.
pub fn bounds(points: impl IntoIterator<Item = DVec3>) -> Option<[DVec3; 2]> {
    let mut points = points.into_iter();
    let first = points.next()?;
    Some(points.fold([first; 2], |[min, max], point| {
        [min.min(point), max.max(point)]
    }))
}
