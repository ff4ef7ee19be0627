//! Files in memory, laid over others.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::system::{Entry, FileSystem, Files};
use crate::error::Result;

struct Overlay {
    top: Files,
    below: Files,
}

impl Files {
    /// These files, and where they have none by a name, the `others`.
    ///
    /// ```
    /// use shadelab::{Files, Scene};
    ///
    /// let triangle = Files::in_memory([("triangle.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3")]);
    /// let scene = Scene::open_in(&triangle.over(&Files::on_disk()), "triangle.obj")?;
    /// # Ok::<(), shadelab::Error>(())
    /// ```
    pub fn over(&self, others: &Self) -> Self {
        Self::new(Overlay {
            top: self.clone(),
            below: others.clone(),
        })
    }
}

impl Overlay {
    fn holder(&self, path: &Path) -> &dyn FileSystem {
        let files = if self.top.exists(path) {
            &self.top
        } else {
            &self.below
        };
        &*files.system
    }
}

impl FileSystem for Overlay {
    fn entry(&self, path: &Path) -> io::Result<Entry> {
        self.holder(path).entry(path)
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + Send + '_>> {
        self.holder(path).open(path)
    }

    fn read_quickly(&self, path: &Path, length: usize) -> Option<Vec<u8>> {
        self.holder(path).read_quickly(path, length)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let mut names = self.top.system.list(folder)?;
        names.extend(self.below.system.list(folder).unwrap_or_default());
        names.sort();
        names.dedup();
        Ok(names)
    }

    fn drain_pipe(&self, path: &Path) -> Option<Result<Arc<Vec<u8>>>> {
        self.holder(path).drain_pipe(path)
    }
}
