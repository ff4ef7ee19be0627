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

pub fn run(_: Arguments) -> Result<Status> {
    crate::error::bail!("this build has no viewer; `shadelab render INPUT -o OUT.png` makes a picture")
}
