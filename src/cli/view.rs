//! `shadelab [INPUT...]`

use std::path::PathBuf;

use super::Status;
use super::options::SceneOptions;
use crate::error::Result;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// What to open in the viewer; the arrow keys step through several
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    scene: SceneOptions,
}

#[cfg(feature = "viewer")]
pub fn run(
    Arguments {
        inputs,
        scene: options,
    }: Arguments,
) -> Result<Status> {
    use crate::viewer::{self, Input, Opener};
    let inputs: Vec<Input> = super::batch::jobs(&inputs, &super::batch::INPUTS, None)?
        .into_iter()
        .map(|job| Some(job.input))
        .collect();
    let backend = options.backend();
    let opener: Opener =
        std::sync::Arc::new(move |input| options.with_panels(options.describe(input)?));
    viewer::run(inputs, opener, backend).map(|()| Status::Done)
}

#[cfg(not(feature = "viewer"))]
pub fn run(_: Arguments) -> Result<Status> {
    crate::error::bail!(
        "this build has no viewer; `shadelab render INPUT -o OUT.png` makes a picture"
    )
}
