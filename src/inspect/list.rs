//! What is built in, and what this machine can render with, as `shadelab list` shows.

use serde::Serialize;

use crate::error::Result;
use crate::gpu::adapters;
use crate::scene::{Scene, lessons};
use crate::{environment, image, material, mesh};

/// Everything that has a name and needs no file.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct BuiltIn {
    /// For [`Scene::open`]. `:N` after a name sets the resolution.
    pub meshes: Vec<Item>,
    /// For `material.preset`.
    pub materials: Vec<Item>,
    /// For `lighting.environment`.
    pub light_probes: Vec<Item>,
    /// For `material.texture` and `material.normal_map`.
    pub textures: Vec<Item>,
    /// For [`Scene::open`].
    pub lessons: Vec<Item>,
}

/// One built-in thing.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Item {
    /// The name as it is typed, such as `builtin:sphere`.
    pub name: String,
    /// What it is, in a few words.
    pub about: String,
}

/// Lists what is built in. It opens no graphics device.
pub fn built_in() -> Result<BuiltIn> {
    Ok(BuiltIn {
        meshes: meshes(),
        materials: items("", material::layers::presets()),
        light_probes: items(
            "builtin:",
            environment::builtin::LIGHT_PROBES.iter().copied(),
        ),
        textures: items("builtin:", image::texture::BUILTIN.iter().copied()),
        lessons: titled_lessons()?,
    })
}

/// The name of each graphics adapter, with its backend. This starts the drivers, which takes a moment.
pub fn adapters() -> Vec<String> {
    pollster::block_on(adapters::all_adapters())
}

fn items<'a>(prefix: &str, table: impl Iterator<Item = (&'a str, &'a str)>) -> Vec<Item> {
    let item = |(name, about): (&str, &str)| Item {
        name: format!("{prefix}{name}"),
        about: about.to_owned(),
    };
    table.map(item).collect()
}

fn meshes() -> Vec<Item> {
    let item = |shape: &mesh::builtin::Shape| Item {
        name: format!("builtin:{}", shape.name),
        about: format!("{} (N = {})", shape.about, shape.resolution),
    };
    mesh::builtin::SHAPES.iter().map(item).collect()
}

fn titled_lessons() -> Result<Vec<Item>> {
    let mut items = Vec::new();
    for lesson in lessons::names() {
        let name = format!("lesson:{lesson}");
        let scene = Scene::describe(name.as_ref())?;
        let about = scene.settings().figure.title.clone();
        items.push(Item { name, about });
    }
    Ok(items)
}
