//! An assignment kit whose scene shows every mistake, as `shadelab diagnose --starter` writes it.
//!
//! ```no_run
//! shadelab::starter::write("assignment")?;
//! let scene = shadelab::Scene::open("assignment/scene.toml")?;
//! # Ok::<(), shadelab::Error>(())
//! ```

mod meshes;
mod sheet;
mod texture;

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::output::{Format, encode};
use crate::{Renderer, Scene};

const SCENE: &str = include_str!("../../assets/starter/scene.toml");
const SCENE_NAME: &str = "scene.toml";

/// One file of the kit.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// Its name in the kit's folder.
    pub name: &'static str,
    /// What it holds.
    pub bytes: Vec<u8>,
}

impl File {
    fn new(name: &'static str, bytes: impl Into<Vec<u8>>) -> Self {
        let bytes = bytes.into();
        Self { name, bytes }
    }
}

/// The kit, in memory: the scene, its meshes and its texture, the right picture and a README.
pub fn files() -> Result<Vec<File>> {
    let mut kit = vec![
        File::new("README.md", sheet::text(SCENE)?),
        File::new(SCENE_NAME, SCENE),
        File::new("ball.obj", meshes::ball()),
        File::new("ring.obj", meshes::ring()),
        File::new("floor.obj", meshes::floor()),
        File::new("tiles.png", encode(&texture::tiles(), Format::SmallPng)?),
    ];
    let in_memory = Files::in_memory(kit.iter().map(|file| (file.name, file.bytes.clone())));
    let right = Renderer::new().render(&Scene::open_in(&in_memory, SCENE_NAME)?)?;
    kit.push(File::new("right.png", encode(&right, Format::SmallPng)?));
    Ok(kit)
}

/// Writes the kit into `folder`, which is made if need be, and returns the paths. If any of its
/// files is there already, that is an error and nothing is written.
pub fn write(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
    let kit = files()?;
    let place = |file: &File| folder.as_ref().join(file.name);
    let paths: Vec<PathBuf> = kit.iter().map(place).collect();
    // A link that leads nowhere is there too.
    if let Some(taken) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        let cause = "this file exists, and the kit replaces nothing; choose another folder";
        return Err(Error::new(cause).in_file(taken));
    }
    for (file, path) in kit.iter().zip(&paths) {
        files::write(path, &file.bytes)?;
    }
    Ok(paths)
}
