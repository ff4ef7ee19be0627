//! Which input goes to which output.

use std::path::{Path, PathBuf};

use crate::batch::{self, Shard, with_suffix};
use crate::error::{Error, Result};

/// One input to render, and where its picture goes.
pub struct Task {
    /// Nothing for the scene that is shown when there is no input.
    pub input: Option<PathBuf>,
    pub target: PathBuf,
}

/// The pictures in a folder get `extension`.
pub fn plan(
    inputs: &[PathBuf],
    output: &Path,
    extension: &str,
    shard: Option<Shard>,
) -> Result<Vec<Task>> {
    let is_folder = output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator);
    let is_batch = inputs.len() > 1 || inputs.iter().any(|input| input.is_dir()) || shard.is_some();
    if is_batch && !is_folder && (output.extension().is_some() || output == "-") {
        return Err(Error::new("several inputs need a folder: -o DIR/").in_file(output));
    }
    let target = |name: &Path| {
        if is_folder || is_batch {
            output.join(with_suffix(name, &format!(".{extension}")))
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
