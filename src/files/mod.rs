//! Finding, reading and writing files.

mod cache;
mod disk;
mod locate;
mod memory;
mod output;
mod system;
pub mod text;

use std::path::{Component, Path, PathBuf};

use crate::error::{Error, Result};
pub use cache::Cache;
pub use output::{exit_between_writes, write};
pub use system::Files;

/// The last part of the path, or nothing.
pub fn name(path: impl AsRef<Path>) -> String {
    path.as_ref()
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// The extension in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension()
        .map(|text| text.to_string_lossy().to_lowercase())
        .unwrap_or_default()
}

/// The folder that holds `path`, in a form that can be opened.
pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// `path` as seen from `folder`, which is made if need be; absolute where they share no more than the root.
pub fn relative_to(path: &Path, folder: &Path) -> std::io::Result<PathBuf> {
    std::fs::create_dir_all(folder)?;
    let path = path.canonicalize()?;
    let folder = folder.canonicalize()?;
    let pairs = path.components().zip(folder.components());
    let shared = pairs.take_while(|(a, b)| a == b).count();
    let is_named = |step: Component<'_>| matches!(step, Component::Normal(_));
    if !path.components().take(shared).any(is_named) {
        return Ok(path);
    }
    let up = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir);
    let down = path.components().skip(shared);
    Ok(up.chain(down).collect())
}

/// Says what a file is when it is one of the things that people get in place of the file they wanted.
pub fn refuse_impostor(bytes: &[u8]) -> Result<()> {
    let start = text::decode(&bytes[..bytes.len().min(256)])
        .trim_start()
        .to_lowercase();
    let is_web_page = ["<!doctype html", "<html", "<head"]
        .iter()
        .any(|tag| start.starts_with(tag));
    let is_zip = bytes.starts_with(b"PK\x03\x04");
    let is_gzip = bytes.starts_with(b"\x1f\x8b\x08");
    let cause = if bytes.is_empty() {
        "the file is empty"
    } else if start.starts_with("version https://git-lfs") {
        "this is a Git LFS pointer, not the file itself; run `git lfs pull`"
    } else if is_web_page {
        "this is a saved web page, not the file itself; download the raw file"
    } else if is_zip || is_gzip {
        "this is a compressed archive; unpack it first"
    } else {
        return Ok(());
    };
    Err(Error::new(cause))
}

/// Whether both exist and are one file.
pub fn is_same(a: &Path, b: &Path) -> bool {
    match (a.canonicalize(), b.canonicalize()) {
        (Ok(a), Ok(b)) => a == b,
        _ => false,
    }
}
