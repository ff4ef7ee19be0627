//! What a mesh file holds, whatever its format.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use glam::DAffine3;
use rayon::prelude::*;

use super::staging::Staging;
use crate::error::Error;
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
    pub staging: Staging,
    /// If the file makes the whole model transparent: a warning in its format's own words.
    pub why_invisible: Option<Error>,
    /// The newest first.
    recent_surfaces: Mutex<VecDeque<(SurfaceOptions, Surfaces)>>,
}

/// One place where a mesh is drawn. Only glTF and 3MF can draw a mesh in several.
#[derive(Debug, Clone, Copy)]
pub struct Instance {
    /// An index into [`Model::meshes`].
    pub mesh: usize,
    /// From the mesh's coordinates in the file to the whole model's.
    pub model_from_file: DAffine3,
}

impl Model {
    pub fn new(
        mut meshes: Vec<Mesh>,
        instances: Vec<Instance>,
        mut materials: Vec<FileMaterial>,
    ) -> Self {
        hide_backs_of_twins(&mut meshes, &mut materials);
        Self {
            meshes,
            instances,
            materials,
            staging: Staging::default(),
            why_invisible: None,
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

/// Gives faces that lie back to back a one-sided copy of their material, so that each is seen from
/// its own side only.
fn hide_backs_of_twins(meshes: &mut [Mesh], materials: &mut Vec<FileMaterial>) {
    let mut copies = HashMap::new();
    let parts = meshes.iter_mut().flat_map(|mesh| &mut mesh.parts);
    for part in parts.filter(|part| part.has_twins) {
        let copy = *copies.entry(part.material).or_insert_with(|| {
            let original = part.material.map(|number| materials[number].clone());
            let mut one_sided = original.unwrap_or_default();
            one_sided.keys.insert("double_sided".into(), false.into());
            materials.push(one_sided);
            materials.len() - 1
        });
        part.material = Some(copy);
    }
}
