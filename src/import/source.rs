//! What every reader is given besides the bytes.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Error, Result, quoted};
use crate::files::{Cache, names};
use crate::image::texture::Texture;

/// The file being read, for finding the files that it names and for warning about it.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub path: &'a Path,
    pub cache: &'a Cache,
}

impl Source<'_> {
    pub fn warn(self, warning: Error) {
        self.cache.warn(warning.in_file(self.path));
    }

    pub fn warn_if(self, warning: Option<Error>) {
        if let Some(warning) = warning {
            self.warn(warning);
        }
    }

    /// Of this file's warnings of one `kind`, the first is shown, with their count.
    pub fn warn_of_kind(self, kind: &str, warning: Error) {
        let kind = format!("{}: {kind}", self.path.display());
        self.cache.warn_of_kind(kind, warning.in_file(self.path));
    }

    /// The file that this one means by `name`.
    pub fn locate(self, name: &str) -> Option<PathBuf> {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        self.cache.files.locate(folder, name)
    }

    /// The bytes of another file that the model is made from.
    pub fn read(self, path: &Path) -> Result<Vec<u8>> {
        self.cache.depend_on(path);
        self.cache.files.read(path)
    }

    /// A texture that this file names. One that is missing or broken is a warning.
    pub fn texture(self, name: &str) -> Option<Arc<Texture>> {
        let Some(path) = self.locate(name) else {
            let name = quoted(&names::readable(name));
            let cause = format!("texture {name} not found; drawing without it");
            self.warn_of_kind("missing texture", Error::new(cause));
            return None;
        };
        let read = || Texture::read(&self.cache.files, &path);
        let texture = self.cache.get_file(&path, read);
        texture
            .map_err(|error| self.warn_of_kind("broken texture", error))
            .ok()
    }
}
