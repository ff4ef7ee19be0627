//! `shadelab probe`

use std::path::PathBuf;

use glam::UVec2;

use super::options::SceneOptions;
use super::{Status, terminal};
use crate::Scene;
use crate::error::{Result, bail, printable, quoted};
use crate::explain::Explanation;
use crate::vary::Grid;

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
    const EXPECTED: &str = "expected two whole numbers, such as 640,360";
    let (x, y) = text.split_once(',').ok_or(EXPECTED)?;
    let number = |text: &str| text.trim().parse().map_err(|_| EXPECTED);
    Ok(UVec2::new(number(x)?, number(y)?))
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    if arguments.in_grid {
        explain_in_grid(arguments)
    } else {
        explain_each_variant(arguments)
    }
}

fn explain_each_variant(arguments: &Arguments) -> Result<Status> {
    let options = &arguments.scene;
    let explain_pixel = |scene: &Scene| explain(scene, arguments.pixel);
    let status = options.report(&arguments.input, arguments.json, explain_pixel)?;
    if !options.vary.is_empty() {
        terminal::note(
            "that is the same pixel of each variant alone; for a pixel of the grid that `render` makes, add --in-grid",
        );
    }
    Ok(status)
}

fn explain_in_grid(arguments: &Arguments) -> Result<Status> {
    let scene = arguments.scene.describe(Some(&arguments.input))?;
    let grid = Grid::new(&scene, &arguments.scene.axes()?)?;
    let UVec2 { x, y } = arguments.pixel;
    let Some((cell, within)) = grid.cell_at(x, y) else {
        bail!("pixel {x},{y} is outside the cells of the grid")
    };
    note_place(arguments.pixel, within.into(), &cell.label);
    let explanation =
        explain(&cell.scene, within.into()).map_err(|error| error.in_file(&arguments.input))?;
    arguments.scene.warn(&scene)?;
    terminal::print_result(&explanation, arguments.json)?;
    Ok(Status::Done)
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
