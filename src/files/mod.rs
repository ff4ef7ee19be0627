//! Finding, reading and writing files.

mod cache;
mod output;
pub mod text;

use std::fs::File;
use std::path::{Component, Path, PathBuf};

use crate::error::{Error, Result};
pub use cache::Cache;
pub use output::{exit_between_writes, write};

/// Reads a regular file. A pipe or a device could block or never end, so it is refused.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    require_regular(path)?;
    std::fs::read(path).map_err(|error| Error::from(error).in_file(path))
}

/// As [`read`], for a file that may be read in pieces; with its length.
pub fn open(path: &Path) -> Result<(File, usize)> {
    require_regular(path)?;
    let open = || {
        File::open(path).and_then(|file| file.metadata().map(|found| (file, found.len() as usize)))
    };
    open().map_err(|error| Error::from(error).in_file(path))
}

pub fn require_regular(path: &Path) -> Result<()> {
    match std::fs::metadata(path) {
        Ok(found) if found.is_file() => Ok(()),
        Ok(found) if found.is_dir() => {
            Err(Error::new("this is a folder, not a file").in_file(path))
        }
        Ok(_) => Err(Error::new("not a regular file").in_file(path)),
        Err(error) => Err(Error::from(error).in_file(path)),
    }
}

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

/// Finds a regular file that a model names. The name was written on another computer, so it may
/// have backslashes, the wrong letter case, or folders that only its author had.
pub fn locate(folder: &Path, name: &str) -> Option<PathBuf> {
    let name = name.trim().trim_matches('"').replace('\\', "/");
    // On Windows a name that starts with two slashes would open a network share.
    if !name.starts_with("//") && folder.join(&name).is_file() {
        return Some(folder.join(&name));
    }
    let parts: Vec<&str> = name.split('/').filter(|part| !part.is_empty()).collect();
    let walk = |parts: &[&str]| {
        parts
            .iter()
            .try_fold(folder.to_owned(), |at, part| entry_like(&at, part))
    };
    (parts.len().saturating_sub(16)..parts.len())
        .map(|skipped| walk(&parts[skipped..]))
        .chain(parts.last().map(|file| walk(&["textures", file])))
        .flatten()
        .find(|path| path.is_file())
}

fn entry_like(folder: &Path, name: &str) -> Option<PathBuf> {
    if folder.join(name).exists() {
        return Some(folder.join(name));
    }
    let wanted = name.to_lowercase();
    let entries = std::fs::read_dir(folder_of(&folder.join(name)))
        .ok()?
        .flatten();
    let alike = entries.filter(|entry| {
        text::decode(entry.file_name().as_encoded_bytes()).to_lowercase() == wanted
    });
    alike.map(|entry| folder.join(entry.file_name())).min()
}

/// `path` as seen from `folder`, which is made if need be; absolute where they share no more than the root.
pub fn relative_to(path: &Path, folder: &Path) -> std::io::Result<PathBuf> {
    std::fs::create_dir_all(folder)?;
    let (path, folder) = (path.canonicalize()?, folder.canonicalize()?);
    let shared: Vec<_> = path
        .components()
        .zip(folder.components())
        .take_while(|(a, b)| a == b)
        .collect();
    if !shared
        .iter()
        .any(|(part, _)| matches!(part, Component::Normal(_)))
    {
        return Ok(path);
    }
    let up = folder
        .components()
        .skip(shared.len())
        .map(|_| Component::ParentDir);
    Ok(up.chain(path.components().skip(shared.len())).collect())
}

/// Says what a file is when it is one of the things that people get in place of the file they wanted.
pub fn refuse_impostor(bytes: &[u8]) -> Result<()> {
    let start = text::decode(&bytes[..bytes.len().min(256)])
        .trim_start()
        .to_lowercase();
    let cause = if bytes.is_empty() {
        "the file is empty"
    } else if start.starts_with("version https://git-lfs") {
        "this is a Git LFS pointer, not the file itself; run `git lfs pull`"
    } else if ["<!doctype html", "<html", "<head"]
        .iter()
        .any(|tag| start.starts_with(tag))
    {
        "this is a saved web page, not the file itself; download the raw file"
    } else if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\x1f\x8b\x08") {
        "this is a compressed archive; unpack it first"
    } else {
        return Ok(());
    };
    Err(Error::new(cause))
}

/// Whether both exist and are one file.
pub fn is_same(a: &Path, b: &Path) -> bool {
    b.canonicalize()
        .is_ok_and(|b| a.canonicalize().is_ok_and(|a| a == b))
}
