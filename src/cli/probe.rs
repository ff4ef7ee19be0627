//! `shadelab probe`

use std::path::PathBuf;

use glam::UVec2;

use super::options::SceneOptions;
use super::{Status, terminal};
use crate::Scene;
use crate::error::{Result, bail, printable, quoted};
use crate::explain::Explanation;

/// Explain why one pixel has its colour
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  shadelab probe model.obj --pixel 640,360
  shadelab probe model.obj --pixel 640,360 --shading gouraud --json
  shadelab probe model.obj --pixel 700,300 --vary shading=flat,gouraud,phong --in-grid")]
pub struct Arguments {
    /// A mesh file, a scene file, builtin:NAME or lesson:NAME
    input: PathBuf,
    /// The column and row in the picture that `render` makes, from 0,0 at the top left; with --vary, in each variant alone
    #[arg(long, value_name = "X,Y", value_parser = parse_pixel)]
    pixel: UVec2,
    /// With --vary: X,Y is in the grid that `render` makes, and only that cell is explained
    #[arg(long, requires = "vary")]
    in_grid: bool,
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

pub fn run(
    &Arguments {
        ref input,
        pixel,
        in_grid,
        json,
        scene: ref options,
    }: &Arguments,
) -> Result<Status> {
    if !in_grid {
        let status = options.report(input, json, |scene| explain(scene, pixel))?;
        if !options.vary.is_empty() {
            terminal::note(
                "that is the same pixel of each variant alone; for a pixel of the grid that `render` makes, add --in-grid",
            );
        }
        return Ok(status);
    }
    let scene = options.describe(Some(input))?;
    let (grid, cells) = options.grid(&scene, &options.axes()?)?;
    let Some((cell, within)) = grid.cell_at(pixel) else {
        bail!(
            "pixel {},{} is outside the cells of the grid",
            pixel.x,
            pixel.y
        )
    };
    note_place(pixel, within, &cells[cell].0);
    let explanation = explain(&cells[cell].1, within).map_err(|error| error.in_file(input))?;
    terminal::warnings(&scene);
    if json {
        terminal::print_json(&explanation)
    } else {
        terminal::print(explanation)
    }
    .map(|()| Status::Done)
}

fn explain(scene: &Scene, pixel: UVec2) -> Result<Explanation> {
    let explanation = scene.explain(pixel.x, pixel.y)?;
    if let Some(label) = &explanation.panel {
        note_place(pixel, explanation.pixel.into(), label);
    }
    Ok(explanation)
}

fn note_place(pixel: UVec2, within: UVec2, label: &str) {
    let panel = if label.is_empty() {
        "its panel".into()
    } else {
        printable(&quoted(label))
    };
    terminal::note(format_args!(
        "pixel {},{} is pixel {},{} of {panel}",
        pixel.x, pixel.y, within.x, within.y
    ));
}
