//! Files in memory, for where there is no disk.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::system::{Entry, FileSystem, Files};

/// Each file's bytes by its plain path. A folder exists if a file is in it.
struct Memory {
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl Files {
    /// These files and no others, each as its path and its bytes. The disk is never read.
    ///
    /// ```
    /// use shadelab::{Files, Scene};
    ///
    /// let files = Files::in_memory([
    ///     ("scene.toml", "[[object]]\nmesh = 'meshes/triangle.obj'"),
    ///     ("meshes/triangle.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3"),
    /// ]);
    /// let scene = Scene::open_in(&files, "scene.toml")?;
    /// # Ok::<(), shadelab::Error>(())
    /// ```
    pub fn in_memory<P, B>(files: impl IntoIterator<Item = (P, B)>) -> Self
    where
        P: AsRef<Path>,
        B: Into<Vec<u8>>,
    {
        let by_path = files
            .into_iter()
            .map(|(path, bytes)| (plain(path.as_ref()), bytes.into()));
        Self::new(Memory {
            files: by_path.collect(),
        })
    }
}

/// The path with no `.`, and with each `..` taking off the step before it.
pub fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for step in path.components() {
        match step {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            _ => plain.push(step),
        }
    }
    plain
}

fn not_found() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "no such file or directory")
}

impl FileSystem for Memory {
    fn entry(&self, path: &Path) -> io::Result<Entry> {
        let path = plain(path);
        match self.files.get(&path) {
            Some(bytes) => Ok(Entry::File {
                length: bytes.len(),
            }),
            None if self.files.keys().any(|file| file.starts_with(&path)) => Ok(Entry::Folder),
            None => Err(not_found()),
        }
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + Send + '_>> {
        let bytes = self.files.get(&plain(path)).ok_or_else(not_found)?;
        Ok(Box::new(bytes.as_slice()))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let folder = plain(folder);
        let mut names = BTreeSet::new();
        for file in self.files.keys() {
            if let Ok(within) = file.strip_prefix(&folder) {
                names.extend(within.iter().next());
            }
        }
        Ok(names.into_iter().map(OsString::from).collect())
    }
}
