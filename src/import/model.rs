//! What a mesh file holds, whatever its format.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use glam::DAffine3;
use rayon::prelude::*;

use crate::material::FileMaterial;
use crate::mesh::{Mesh, Surface, SurfaceOptions};

/// One surface for each of a model's meshes.
pub type Surfaces = Vec<Arc<Surface>>;

/// The meshes of one file, where they stand, and their materials.
#[derive(Debug, Default)]
pub struct Model {
    pub meshes: Vec<Mesh>,
    pub instances: Vec<Instance>,
    pub materials: Vec<FileMaterial>,
    /// The newest first.
    recent_surfaces: Mutex<VecDeque<(SurfaceOptions, Surfaces)>>,
}

/// One place where a mesh is drawn. Only glTF can draw a mesh in several.
#[derive(Debug, Clone, Copy)]
pub struct Instance {
    /// An index into [`Model::meshes`].
    pub mesh: usize,
    /// From the mesh's coordinates in the file to the whole model's.
    pub model_from_file: DAffine3,
}

impl Model {
    pub fn new(meshes: Vec<Mesh>, instances: Vec<Instance>, materials: Vec<FileMaterial>) -> Self {
        Self {
            meshes,
            instances,
            materials,
            recent_surfaces: Mutex::default(),
        }
    }

    /// One mesh, drawn once where its file has it.
    pub fn of_one(mesh: Mesh, materials: Vec<FileMaterial>) -> Self {
        let instance = Instance {
            mesh: 0,
            model_from_file: DAffine3::IDENTITY,
        };
        Self::new(vec![mesh], vec![instance], materials)
    }

    /// The meshes made ready to draw. The last few results are kept, since a figure or the viewer
    /// goes back and forth between options.
    pub fn surfaces(&self, options: SurfaceOptions) -> Surfaces {
        const KEPT: usize = 4;
        for (known, surfaces) in self.recent().iter() {
            if *known == options {
                return surfaces.clone();
            }
        }
        let prepare = |mesh: &Mesh| Arc::new(Surface::new(mesh, options));
        let surfaces: Surfaces = self.meshes.par_iter().map(prepare).collect();
        let mut recent = self.recent();
        recent.push_front((options, surfaces.clone()));
        recent.truncate(KEPT);
        surfaces
    }

    fn recent(&self) -> MutexGuard<'_, VecDeque<(SurfaceOptions, Surfaces)>> {
        self.recent_surfaces
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}
