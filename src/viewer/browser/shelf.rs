//! The files that a page has been given or has fetched.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use wasm_bindgen::prelude::*;

use crate::files::{Entry, FileSystem, Files, plain};

static CONTENTS: Mutex<Contents> = Mutex::new(Contents {
    files: BTreeMap::new(),
    missed: Vec::new(),
});

struct Contents {
    files: BTreeMap<PathBuf, File>,
    /// What was looked for in vain, in that order.
    missed: Vec<PathBuf>,
}

struct File {
    bytes: Arc<[u8]>,
    /// Whether it came from the user's computer, and not from an address.
    is_dropped: bool,
}

fn contents() -> MutexGuard<'static, Contents> {
    CONTENTS.lock().unwrap_or_else(PoisonError::into_inner)
}

#[wasm_bindgen(js_name = addFile)]
pub fn add_file(path: &str, bytes: Vec<u8>, is_dropped: bool) {
    let bytes = bytes.into();
    contents()
        .files
        .insert(plain(Path::new(path)), File { bytes, is_dropped });
}

/// All of them, also those that are added later.
pub fn files() -> Files {
    Files::new(Shelf)
}

pub fn is_dropped(path: &Path) -> bool {
    contents().find(path).is_some_and(|file| file.is_dropped)
}

pub fn take_missed() -> Vec<PathBuf> {
    std::mem::take(&mut contents().missed)
}

impl Contents {
    /// A file picker drops folders from names, so a dropped file also answers to its name alone.
    fn find(&self, path: &Path) -> Option<&File> {
        let by_name = || self.files.get(Path::new(path.file_name()?));
        let exact = self.files.get(&plain(path));
        exact.or_else(|| by_name().filter(|file| file.is_dropped))
    }
}

struct Shelf;

fn not_found() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "no such file")
}

impl FileSystem for Shelf {
    fn entry(&self, path: &Path) -> io::Result<Entry> {
        let mut contents = contents();
        if let Some(file) = contents.find(path) {
            let length = file.bytes.len();
            return Ok(Entry::File { length });
        }
        let path = plain(path);
        if contents.files.keys().any(|file| file.starts_with(&path)) {
            return Ok(Entry::Folder);
        }
        if !contents.missed.contains(&path) {
            contents.missed.push(path);
        }
        Err(not_found())
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + Send + '_>> {
        let bytes = contents().find(path).ok_or_else(not_found)?.bytes.clone();
        Ok(Box::new(Cursor::new(bytes)))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let folder = plain(folder);
        let mut names = BTreeSet::new();
        for file in contents().files.keys() {
            if let Ok(within) = file.strip_prefix(&folder) {
                names.extend(within.iter().next().map(OsString::from));
            }
        }
        Ok(names.into_iter().collect())
    }
}
