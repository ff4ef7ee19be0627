//! Finding, reading and writing files.

mod cache;
pub mod compressed;
mod disk;
mod locate;
mod memory;
pub mod names;
mod output;
mod overlay;
mod piped;
mod scene_text;
mod system;
pub mod text;
mod warnings;

use std::path::{Component, Path, PathBuf};

use crate::error::{Error, Result};
pub use cache::Cache;
pub use output::{exit_between_writes, write};
pub use piped::is_standard_input;
pub use scene_text::SceneText;
pub use system::Files;
#[cfg(target_family = "wasm")]
pub use {
    memory::plain,
    system::{Entry, FileSystem},
};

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
        return Ok(without_verbatim_prefix(path));
    }
    let up = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir);
    let down = path.components().skip(shared);
    Ok(up.chain(down).collect())
}

/// On Windows a canonical path starts with `\\?\`, which does not work with forward slashes.
fn without_verbatim_prefix(path: PathBuf) -> PathBuf {
    let Some(rest) = path.to_str().and_then(|text| text.strip_prefix(r"\\?\")) else {
        return path;
    };
    match rest.strip_prefix(r"UNC\") {
        Some(share) => format!(r"\\{share}").into(),
        None => rest.into(),
    }
}

/// Says what a file is when it is one of the things that people get in place of the file they wanted.
pub fn refuse_impostor(bytes: &[u8]) -> Result<()> {
    let start = text::decode(&bytes[..bytes.len().min(256)])
        .trim_start()
        .to_lowercase();
    let is_web_page = ["<!doctype html", "<html", "<head"]
        .iter()
        .any(|tag| start.starts_with(tag));
    // Zip, gzip, Zstandard, xz, 7-Zip and RAR.
    let archives: [&[u8]; 6] = [
        b"PK\x03\x04",
        b"\x1f\x8b\x08",
        b"\x28\xb5\x2f\xfd",
        b"\xfd7zXZ",
        b"7z\xbc\xaf",
        b"Rar!\x1a",
    ];
    let is_archive = archives.iter().any(|magic| bytes.starts_with(magic));
    let cause = if bytes.is_empty() {
        "the file is empty"
    } else if start.starts_with("version https://git-lfs") {
        "this is a Git LFS pointer, not the file itself; run `git lfs pull`"
    } else if is_web_page {
        "this is a saved web page, not the file itself; download the raw file"
    } else if is_archive {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_canonical_windows_path_becomes_an_ordinary_one() {
        for (canonical, ordinary) in [
            (r"\\?\D:\models\a.obj", r"D:\models\a.obj"),
            (r"\\?\UNC\server\share\a.obj", r"\\server\share\a.obj"),
            ("/models/a.obj", "/models/a.obj"),
        ] {
            assert_eq!(
                without_verbatim_prefix(canonical.into()),
                Path::new(ordinary)
            );
        }
    }
}
