//! Files on the disk.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::compressed::gunzip;
use super::piped::is_standard_input;
use super::system::{Entry, FileSystem, Files};
use crate::error::{Result, bail};

/// The most that is taken from a pipe, in GiB.
const MOST_PIPED: u64 = 2;
/// A file of more bytes than this is read by two threads.
const LARGE: usize = 8 << 20;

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
        Ok(Box::new(File::open(path)?))
    }

    /// Copying from the system's cache keeps a core busy, so each half gets one. If anything fails,
    /// the plain way is tried, and reports it.
    fn read_quickly(&self, path: &Path, length: usize) -> Option<Vec<u8>> {
        if length <= LARGE || rayon::current_num_threads() == 1 {
            return None;
        }
        let mut bytes = bytemuck::try_zeroed_vec(length).ok()?;
        let middle = length / 2;
        let (first, second) = bytes.split_at_mut(middle);
        std::thread::scope(|scope| {
            let helper = std::thread::Builder::new();
            let helper = helper
                .spawn_scoped(scope, || read_at(path, 0, first))
                .ok()?;
            read_at(path, middle, second).ok()?;
            helper.join().ok()?.ok()
        })?;
        let is_unchanged = self.entry(path).ok()? == Entry::File { length };
        is_unchanged.then_some(bytes)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        std::fs::read_dir(folder)?
            .map(|entry| Ok(entry?.file_name()))
            .collect()
    }

    fn drain_pipe(&self, path: &Path) -> Option<Result<Arc<Vec<u8>>>> {
        if is_standard_input(path) {
            return Some(standard_input());
        }
        is_pipe(path).then(|| read_within_limit(File::open(path)?))
    }
}

fn read_at(path: &Path, offset: usize, bytes: &mut [u8]) -> io::Result<()> {
    let mut file = File::open(path)?;
    file.seek(SeekFrom::Start(offset as u64))?;
    file.read_exact(bytes)
}

/// A process has one standard input, so whoever asks again gets the same bytes.
fn standard_input() -> Result<Arc<Vec<u8>>> {
    static READ: OnceLock<Result<Arc<Vec<u8>>>> = OnceLock::new();
    if io::stdin().is_terminal() {
        bail!("this means standard input, which is a terminal here; pipe a file into it");
    }
    READ.get_or_init(|| read_within_limit(io::stdin())).clone()
}

/// All that a pipe gives, unpacked if it is gzipped.
fn read_within_limit(pipe: impl Read) -> Result<Arc<Vec<u8>>> {
    let limit = MOST_PIPED << 30;
    let mut bytes = Vec::new();
    if pipe.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        bail!("more than the limit of {MOST_PIPED} GiB came through the pipe; save it as a file");
    }
    gunzip(bytes).map(Arc::new)
}

#[cfg(unix)]
fn is_pipe(path: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;
    std::fs::metadata(path).is_ok_and(|found| found.file_type().is_fifo())
}

#[cfg(not(unix))]
fn is_pipe(_path: &Path) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_file_is_read_whole_also_if_its_length_has_changed() {
        let bytes: Vec<u8> = (0..LARGE + 3).map(|at| (at % 251) as u8).collect();
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, &bytes).unwrap();
        assert!(Files::on_disk().read(file.path()).unwrap() == bytes);
        for stale in [LARGE + 2, LARGE + 4] {
            assert!(Disk.read_quickly(file.path(), stale).is_none());
        }
    }
}
