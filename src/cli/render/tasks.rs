//! Which input goes to which output.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use crate::batch::{self, Shard, with_suffix};
use crate::error::{Error, Result, bail};
use crate::files;

/// One input to render, and where its picture goes.
pub struct Task {
    /// Nothing for the scene that is shown when there is no input.
    pub input: Option<PathBuf>,
    pub target: PathBuf,
}

pub fn plan(inputs: &[PathBuf], output: &Path, shard: Option<Shard>) -> Result<Vec<Task>> {
    let is_folder = output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator);
    let is_batch = inputs.len() > 1 || inputs.iter().any(|input| input.is_dir()) || shard.is_some();
    if is_batch && !is_folder && (output.extension().is_some() || output == "-") {
        return Err(Error::new("several inputs need a folder: -o DIR/").in_file(output));
    }
    let target = |name: &Path| {
        if is_folder || is_batch {
            output.join(with_suffix(name, ".png"))
        } else {
            output.to_owned()
        }
    };

    let mut tasks = Vec::new();
    for job in batch::find(inputs, shard)? {
        tasks.push(Task {
            input: Some(job.input),
            target: target(&job.name),
        });
    }
    if inputs.is_empty() {
        tasks.push(Task {
            input: None,
            target: target(Path::new("shadelab")),
        });
    }
    Ok(tasks)
}

impl Task {
    /// Refuses a target that cannot take a picture, before any time is spent on one.
    pub fn check_target(&self) -> Result<()> {
        if !["png", "apng", "gif", ""].contains(&files::extension(&self.target).as_str()) {
            let cause = "shadelab writes .png, and .apng or .gif for animations";
            return Err(Error::new(cause).in_file(&self.target));
        }
        if self.target == Path::new("-") && std::io::stdout().is_terminal() {
            bail!("-o - writes a PNG to standard output, which is a terminal here; redirect it");
        }
        Ok(())
    }
}
