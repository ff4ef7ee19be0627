//! `shadelab bench`

use std::path::PathBuf;

use super::Status;
use super::options::SceneOptions;
use crate::error::Result;
use crate::{Scene, bench};

/// Measure what a frame costs under each shading, waiting for each frame
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  shadelab bench model.obj\n  shadelab bench model.obj --engine scanline --samples 1 --json"
)]
pub struct Arguments {
    /// A mesh file, a scene file or builtin:NAME
    input: PathBuf,
    /// How many frames of each shading the median is taken from
    #[arg(long, value_name = "N", default_value_t = 11, value_parser = clap::value_parser!(u32).range(1..=i64::from(bench::MAX_FRAMES)))]
    frames: u32,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    scene: SceneOptions,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let options = &arguments.scene;
    let mut renderer = options.renderer();
    let measure = |scene: &Scene| bench::measure(scene, arguments.frames, &mut renderer);
    options.report(&arguments.input, arguments.json, measure)
}
