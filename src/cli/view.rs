//! `shadelab [INPUT...]`

use std::path::PathBuf;

use super::Status;
use super::options::SceneOptions;
use crate::error::Result;

// What `shadelab` takes when no command is named.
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
pub fn run(arguments: Arguments) -> Result<Status> {
    use crate::viewer::{self, Input, Opener};
    use crate::{batch, vary};

    let jobs = batch::find(&arguments.inputs, None)?;
    let inputs: Vec<Input> = jobs.into_iter().map(|job| Some(job.input)).collect();
    let options = arguments.scene;
    let backend = options.backend();
    let opener: Opener = std::sync::Arc::new(move |input| {
        let scene = options.describe(input)?;
        if options.strict {
            scene.frame()?;
            options.warn(&scene)?;
        }
        vary::as_panels(scene, &options.axes()?)
    });
    viewer::run(inputs, opener, backend)?;
    Ok(Status::Done)
}

#[cfg(not(feature = "viewer"))]
pub fn run(_: Arguments) -> Result<Status> {
    crate::error::bail!(
        "this build has no viewer; `shadelab render INPUT -o OUT.png` makes a picture"
    )
}
