//! `shadelab info` and `shadelab probe`

use std::path::PathBuf;

use glam::UVec2;

use super::Status;
use super::options::SceneOptions;
use crate::error::{Result, bail};
use crate::figure::Figure;
use crate::inspect::info::Info;
use crate::inspect::pixel;

/// Count what is in a mesh or scene, and find the causes of bad shading
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  shadelab info model.obj\n  shadelab info model.glb --json")]
pub struct InfoArguments {
    /// A mesh file, a scene file, builtin:NAME or lesson:NAME
    input: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    scene: SceneOptions,
}

/// Explain why one pixel has its colour
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  shadelab probe model.obj --pixel 640,360
  shadelab probe model.obj --pixel 640,360 --shading gouraud --json")]
pub struct ProbeArguments {
    /// A mesh file, a scene file, builtin:NAME or lesson:NAME
    input: PathBuf,
    /// The column and row in the picture that `render` makes, from 0,0 at the top left
    #[arg(long, value_name = "X,Y", value_parser = parse_pixel)]
    pixel: UVec2,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    scene: SceneOptions,
}

fn parse_pixel(text: &str) -> Result<UVec2, &'static str> {
    let pixel = text
        .split_once(',')
        .and_then(|(x, y)| Some(UVec2::new(x.trim().parse().ok()?, y.trim().parse().ok()?)));
    pixel.ok_or("expected two whole numbers, such as 640,360")
}

pub fn info(arguments: &InfoArguments) -> Result<Status> {
    arguments.scene.report(&arguments.input, arguments.json, Info::new)
}

pub fn probe(arguments: &ProbeArguments) -> Result<Status> {
    arguments.scene.report(&arguments.input, arguments.json, |scene| {
        let (figure, [width, height]) = (Figure::new(scene, true)?, scene.settings().render.size);
        let Some((cell, within)) = figure.cell_at(arguments.pixel) else {
            let area = if figure.is_plain() { "" } else { "panels of the " };
            bail!(
                "pixel {},{} is outside the {area}{width}x{height} image",
                arguments.pixel.x,
                arguments.pixel.y
            )
        };
        pixel::explain(&figure.cells[cell].scene.frame()?, within)
    })
}
