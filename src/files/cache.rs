//! What a scene has loaded, so that changing a setting reads no file again.

use std::any::{Any, TypeId};
use std::collections::{BTreeSet, HashMap};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::system::Files;
use super::warnings::Warnings;
use crate::error::{Error, Result};

/// The meshes, textures and other things that a scene has loaded, and the warnings about them.
pub struct Cache {
    /// Where files are read from.
    pub files: Files,
    contents: Mutex<Contents>,
}

/// The part of a [`Cache`] that changes.
#[derive(Default)]
struct Contents {
    /// By type and name, since one file can be loaded as two kinds of thing.
    loaded: HashMap<(TypeId, OsString), Arc<dyn Any + Send + Sync>>,
    sources: BTreeSet<PathBuf>,
    warnings: Warnings,
}

impl Cache {
    pub fn new(files: Files) -> Self {
        Self {
            files,
            contents: Mutex::default(),
        }
    }

    /// The `T` called `name`, loaded on first use. `name` is a path or `builtin:…`.
    pub fn get<T: Any + Send + Sync>(
        &self,
        name: &str,
        load: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        self.get_file(Path::new(name), load)
    }

    /// [`Self::get`], for a name that need not be Unicode.
    pub fn get_file<T: Any + Send + Sync>(
        &self,
        name: &Path,
        load: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        let key = (TypeId::of::<T>(), name.as_os_str().to_owned());
        let known = self.contents().loaded.get(&key).cloned();
        if let Some(Ok(known)) = known.map(Arc::downcast) {
            return Ok(known);
        }
        if !name.to_string_lossy().starts_with("builtin:") {
            self.depend_on(name);
        }
        // No lock is held here, because loading one file may load others.
        let loaded = Arc::new(load().map_err(|error| error.in_file(name))?);
        self.contents().loaded.insert(key, loaded.clone());
        Ok(loaded)
    }

    /// So that the file is read again when it is next needed.
    #[cfg(target_family = "wasm")]
    pub fn forget(&self, file: &Path) {
        self.contents().loaded.retain(|(_, name), _| name != file);
    }

    /// Notes a file whose change should make the scene load again.
    pub fn depend_on(&self, file: &Path) {
        self.contents().sources.insert(file.to_owned());
    }

    /// Every file that was read or tried.
    pub fn sources(&self) -> BTreeSet<PathBuf> {
        self.contents().sources.clone()
    }

    /// Those of them that something was loaded from.
    pub fn loaded_files(&self) -> BTreeSet<PathBuf> {
        let names = |(_, name): &(TypeId, OsString)| PathBuf::from(name);
        self.contents().loaded.keys().map(names).collect()
    }

    /// Keeps a warning, once.
    pub fn warn(&self, warning: Error) {
        self.contents().warnings.add(None, warning);
    }

    /// Keeps the first warning of its `kind`, and counts the others.
    pub fn warn_of_kind(&self, kind: String, warning: Error) {
        self.contents().warnings.add(Some(kind), warning);
    }

    pub fn warnings(&self) -> Vec<Error> {
        self.contents().warnings.list()
    }

    fn contents(&self) -> MutexGuard<'_, Contents> {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
