//! The one interface through which the core reads files.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use crate::error::{Error, Result};

/// What a path leads to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    File {
        length: usize,
    },
    Folder,
    /// A pipe, a socket or a device.
    Other,
}

/// A place that holds files: the disk, or memory.
pub trait FileSystem: Send + Sync {
    /// What is at `path`, or an error if nothing is.
    fn entry(&self, path: &Path) -> io::Result<Entry>;
    /// A reader from the start of a file.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + Send + '_>>;
    /// A whole file of this `length`, if there is a quicker way to it than [`Self::open`].
    fn read_quickly(&self, _path: &Path, _length: usize) -> Option<Vec<u8>> {
        None
    }
    /// The names in a folder, in any order.
    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>>;
    /// All that `path` gives, if it is a pipe or standard input. It waits for the pipe to close.
    fn drain_pipe(&self, _path: &Path) -> Option<Result<Arc<Vec<u8>>>> {
        None
    }
}

/// Where a scene's files come from: [the disk](Self::on_disk) or [memory](Self::in_memory).
/// A clone is cheap.
#[derive(Clone)]
pub struct Files {
    pub(super) system: Arc<dyn FileSystem>,
}

impl Files {
    pub(crate) fn new(system: impl FileSystem + 'static) -> Self {
        Self {
            system: Arc::new(system),
        }
    }

    /// The whole of a regular file.
    pub(crate) fn read(&self, path: &Path) -> Result<Vec<u8>> {
        let (mut reader, length) = self.open(path)?;
        if let Some(bytes) = self.system.read_quickly(path, length) {
            return Ok(bytes);
        }
        let mut bytes = Vec::new();
        bytes
            .try_reserve_exact(length)
            .map_err(|_| Error::new("the file is too large for memory").in_file(path))?;
        reader
            .read_to_end(&mut bytes)
            .map_err(|error| Error::from(error).in_file(path))?;
        Ok(bytes)
    }

    /// A regular file that is read bit by bit, and its length.
    pub(crate) fn open(&self, path: &Path) -> Result<(Box<dyn Read + Send + '_>, usize)> {
        let length = self.require_regular(path)?;
        let reader = self
            .system
            .open(path)
            .map_err(|error| Error::from(error).in_file(path))?;
        Ok((reader, length))
    }

    /// The file's length. A pipe or a device could block or never end, so it is refused.
    pub(crate) fn require_regular(&self, path: &Path) -> Result<usize> {
        let error = match self.system.entry(path) {
            Ok(Entry::File { length }) => return Ok(length),
            Ok(Entry::Folder) => Error::new("this is a folder, not a file"),
            Ok(Entry::Other) => Error::new("not a regular file"),
            Err(error) => Error::from(error),
        };
        Err(error.in_file(path))
    }

    pub(crate) fn exists(&self, path: &Path) -> bool {
        self.system.entry(path).is_ok()
    }

    pub(crate) fn is_file(&self, path: &Path) -> bool {
        matches!(self.system.entry(path), Ok(Entry::File { .. }))
    }

    pub(crate) fn list(&self, folder: &Path) -> Result<Vec<OsString>> {
        self.system
            .list(folder)
            .map_err(|error| Error::from(error).in_file(folder))
    }
}

impl std::fmt::Debug for Files {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Files").finish_non_exhaustive()
    }
}
