//! Files on the disk.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::Path;

use super::system::{Entry, FileSystem, Files};

/// The operating system's files.
struct Disk;

impl Files {
    /// This computer's files.
    pub fn on_disk() -> Self {
        Self::new(Disk)
    }
}

impl FileSystem for Disk {
    fn entry(&self, path: &Path) -> io::Result<Entry> {
        let found = std::fs::metadata(path)?;
        Ok(if found.is_file() {
            Entry::File {
                length: found.len() as usize,
            }
        } else if found.is_dir() {
            Entry::Folder
        } else {
            Entry::Other
        })
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + Send + '_>> {
        Ok(Box::new(std::fs::File::open(path)?))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        std::fs::read_dir(folder)?
            .map(|entry| Ok(entry?.file_name()))
            .collect()
    }
}
