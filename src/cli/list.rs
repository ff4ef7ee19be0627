//! `shadelab list`

use super::{Status, terminal};
use crate::error::Result;
use crate::gpu::device;
use crate::scene::lessons;
use crate::{Scene, environment, image, material, mesh};

pub fn run() -> Result<Status> {
    let mut text = String::new();
    let mut section = |heading: &str, prefix: &str, rows: Vec<(&str, String)>| {
        text += &format!("{heading}\n");
        rows.iter().for_each(|(name, about)| {
            text += &format!("  {:28} {about}\n", format!("{prefix}{name}"))
        });
        text += "\n";
    };
    let owned = |(name, about): (&'static str, &str)| (name, about.to_owned());
    let shape = |shape: &mesh::builtin::Shape| {
        (
            shape.name,
            format!("{} (N = {})", shape.about, shape.resolution),
        )
    };
    let lesson = |name: &'static str| {
        Ok((
            name,
            Scene::describe(format!("lesson:{name}").as_ref())?
                .settings()
                .figure
                .title
                .clone(),
        ))
    };
    section(
        "Meshes; builtin:NAME:N sets the resolution",
        "builtin:",
        mesh::builtin::SHAPES.iter().map(shape).collect(),
    );
    section(
        "Materials, for --set material.preset=NAME",
        "",
        material::layers::presets().map(owned).collect(),
    );
    section(
        "Probes, for --set lighting.environment=NAME",
        "builtin:",
        environment::builtin::LIGHT_PROBES
            .iter()
            .copied()
            .map(owned)
            .collect(),
    );
    section(
        "Textures, for material.texture and material.normal_map",
        "builtin:",
        image::texture::BUILTIN.iter().copied().map(owned).collect(),
    );
    section(
        "Lessons",
        "lesson:",
        lessons::names().map(lesson).collect::<Result<_>>()?,
    );
    text += "Adapters\n";
    device::all_adapters()
        .iter()
        .for_each(|adapter| text += &format!("  {adapter}\n"));
    terminal::print(text + "  the scanline engine, which needs none").map(|()| Status::Done)
}
