//! `shadelab list`

use super::{Status, terminal};
use crate::error::Result;
use crate::list::{self, Item};

pub fn run() -> Result<Status> {
    let built_in = list::built_in()?;
    let mut text = String::new();
    for (heading, items) in [
        (
            "Meshes; builtin:NAME:N sets the resolution",
            built_in.meshes,
        ),
        (
            "Materials, for --set material.preset=NAME",
            built_in.materials,
        ),
        (
            "Probes, for --set lighting.environment=NAME",
            built_in.light_probes,
        ),
        (
            "Textures, for material.texture and material.normal_map",
            built_in.textures,
        ),
        ("Lessons", built_in.lessons),
    ] {
        text += &format!("{heading}\n");
        for Item { name, about } in items {
            text += &format!("  {name:28} {about}\n");
        }
        text += "\n";
    }
    text += "Adapters\n";
    for adapter in list::adapters() {
        text += &format!("  {adapter}\n");
    }
    terminal::print(text + "  the scanline engine, which needs none")?;
    Ok(Status::Done)
}
