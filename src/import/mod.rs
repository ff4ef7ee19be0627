//! Mesh files, one reader per format, all ending in the same checked [`Model`].

mod gltf;
mod obj;
mod ply;
mod stl;

use std::collections::VecDeque;
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use glam::DAffine3;
use rayon::prelude::*;

use crate::error::{Error, Result, bail, quoted};
use crate::files::{self, Cache, text};
use crate::image::texture::Texture;
use crate::material::FileMaterial;
use crate::mesh::{Mesh, Surface, SurfaceOptions, builtin};

/// One surface for each of a model's meshes.
pub type Surfaces = Vec<Arc<Surface>>;

#[derive(Debug, Default)]
pub struct Model {
    pub meshes: Vec<Mesh>,
    pub instances: Vec<Instance>,
    pub materials: Vec<FileMaterial>,
    recent_surfaces: Mutex<VecDeque<(SurfaceOptions, Surfaces)>>,
}

#[derive(Debug, Clone, Copy)]
pub struct Instance {
    pub mesh: usize,
    pub model_from_file: DAffine3,
}

/// The file being read, for finding the files that it names and for warning about it.
#[derive(Clone, Copy)]
struct Source<'a> {
    path: &'a Path,
    cache: &'a Cache,
}

impl Model {
    /// Opens a file or `builtin:NAME`.
    pub fn open(name: &str, cache: &Cache) -> Result<Arc<Self>> {
        cache.get(name, || match name.strip_prefix("builtin:") {
            Some(shape) => Ok(Self::of_one(builtin::build(shape)?, Vec::new())),
            None => Self::read(Path::new(name), cache),
        })
    }

    /// The content decides the format; the extension only settles what the content leaves open.
    pub fn read(path: &Path, cache: &Cache) -> Result<Self> {
        const START: usize = 1024;
        let (mut file, length) = cache.files.open(path)?;
        let mut bytes = Vec::new();
        file.by_ref().take(START as u64).read_to_end(&mut bytes)?;
        if stl::is_binary(&bytes, length) {
            return stl::read_binary(bytes.chain(file), length);
        }
        file.read_to_end(&mut bytes)?;
        let (bytes, source) = (&bytes[..], Source { path, cache });
        files::refuse_impostor(bytes)?;
        let start = text::decode(&bytes[..bytes.len().min(START)]);
        let first_word = start
            .split_whitespace()
            .next()
            .unwrap_or_default()
            .to_lowercase();
        // A stray control code or two does not make a file binary.
        let is_text = start.bytes().filter(|&byte| byte < b'\t').count() <= start.len() / 100;
        match (first_word.as_str(), files::extension(path).as_str()) {
            ("ply", _) => ply::read(bytes, source),
            _ if bytes.starts_with(b"glTF") || first_word.starts_with('{') => {
                gltf::read(bytes, source)
            }
            ("solid" | "facet", _) if is_text => stl::read_text(bytes),
            (_, "stl") if !is_text => stl::read_binary(bytes, bytes.len()),
            _ if is_text => obj::read(bytes, source),
            _ => Err(not_a_mesh()),
        }
    }

    pub fn of_one(mesh: Mesh, materials: Vec<FileMaterial>) -> Self {
        let instances = vec![Instance {
            mesh: 0,
            model_from_file: DAffine3::IDENTITY,
        }];
        Self {
            meshes: vec![mesh],
            instances,
            materials,
            ..Self::default()
        }
    }

    /// The last few are kept, since a figure or the viewer goes back and forth between options.
    pub fn surfaces(&self, options: SurfaceOptions) -> Surfaces {
        let recent = || {
            self.recent_surfaces
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        if let Some((_, surfaces)) = recent().iter().find(|known| known.0 == options) {
            return surfaces.clone();
        }
        let surfaces: Surfaces = self
            .meshes
            .par_iter()
            .map(|mesh| Arc::new(Surface::new(mesh, options)))
            .collect();
        let mut recent = recent();
        recent.truncate(3);
        recent.push_front((options, surfaces.clone()));
        surfaces
    }
}

fn not_a_mesh() -> Error {
    Error::new("not a mesh in a format that shadelab reads (OBJ, STL, PLY, glTF, GLB)")
}

fn refuse_without_faces<T>(vertices: usize) -> Result<T> {
    bail!("{vertices} vertices and no faces: points and lines have no surface to shade")
}

impl Source<'_> {
    fn warn(self, warning: Error) {
        self.cache.warn(warning.in_file(self.path));
    }

    /// A texture that this file names. One that is missing or broken is a warning.
    fn texture(self, name: &str) -> Option<Arc<Texture>> {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let Some(path) = self.cache.files.locate(folder, name) else {
            self.warn(Error::new(format!(
                "texture {} not found; drawing without it",
                quoted(name)
            )));
            return None;
        };
        let open = || Texture::read(&self.cache.files, &path);
        self.cache
            .get(&path.to_string_lossy(), open)
            .map_err(|error| self.warn(error))
            .ok()
    }
}
