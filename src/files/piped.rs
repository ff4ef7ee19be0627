//! An input that comes through a pipe. It can be read only once, so it is kept in memory.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::system::{Entry, FileSystem, Files};
use crate::error::Result;

/// What came through the pipe, as one more regular file among the others.
struct Piped {
    path: PathBuf,
    bytes: Arc<Vec<u8>>,
    others: Files,
}

/// Whether `path` is one of the names of standard input.
pub fn is_standard_input(path: &Path) -> bool {
    ["-", "/dev/stdin"]
        .iter()
        .any(|name| path.as_os_str() == *name)
}

impl Files {
    /// These files, and if `input` is a pipe or standard input, all that it gives.
    /// This is only for the input itself: a pipe that a file names stays refused.
    pub(crate) fn with_input(&self, input: &Path) -> Result<Self> {
        let Some(bytes) = self.system.drain_pipe(input) else {
            return Ok(self.clone());
        };
        let bytes = bytes.map_err(|error| error.in_file(input))?;
        Ok(Self::new(Piped {
            path: input.to_owned(),
            bytes,
            others: self.clone(),
        }))
    }
}

impl FileSystem for Piped {
    fn entry(&self, path: &Path) -> io::Result<Entry> {
        if path == self.path {
            return Ok(Entry::File {
                length: self.bytes.len(),
            });
        }
        self.others.system.entry(path)
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + Send + '_>> {
        if path == self.path {
            return Ok(Box::new(&self.bytes[..]));
        }
        self.others.system.open(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        self.others.system.list(folder)
    }
}
