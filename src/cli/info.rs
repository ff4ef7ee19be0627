//! `shadelab info`

use std::path::PathBuf;

use super::Status;
use super::options::SceneOptions;
use crate::Scene;
use crate::error::Result;

/// Count what is in a mesh or scene, and find the causes of bad shading
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  shadelab info model.obj\n  shadelab info model.glb --json")]
pub struct Arguments {
    /// A mesh file, a scene file, builtin:NAME or lesson:NAME
    input: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    scene: SceneOptions,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    arguments
        .scene
        .report(&arguments.input, arguments.json, Scene::info)
}
