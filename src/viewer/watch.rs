//! Notices when the scene's files are saved.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use crate::files;

/// Folders are watched, not files, because editors save by renaming a new file over the old one.
pub struct Watch {
    watcher: Option<RecommendedWatcher>,
    asked_for: BTreeSet<PathBuf>,
    files: BTreeSet<PathBuf>,
    folders: BTreeSet<PathBuf>,
}

impl Watch {
    /// `changed` is called on another thread, for any file in the watched folders.
    pub fn new(changed: impl Fn(PathBuf) + Send + 'static) -> Self {
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            let writes = event
                .into_iter()
                .filter(|event| !matches!(event.kind, EventKind::Access(_)));
            writes.flat_map(|event| event.paths).for_each(&changed);
        });
        Self {
            watcher: watcher.ok(),
            asked_for: BTreeSet::new(),
            files: BTreeSet::new(),
            folders: BTreeSet::new(),
        }
    }

    pub fn follow(&mut self, wanted: BTreeSet<PathBuf>) {
        let Some(watcher) = self.watcher.as_mut().filter(|_| wanted != self.asked_for) else {
            return;
        };
        let in_real_folder = |file: &PathBuf| {
            Some(
                files::folder_of(file)
                    .canonicalize()
                    .ok()?
                    .join(file.file_name()?),
            )
        };
        self.files = wanted
            .iter()
            .flat_map(|file| [file.canonicalize().ok(), in_real_folder(file)])
            .flatten()
            .collect();
        let folders: BTreeSet<PathBuf> = self
            .files
            .iter()
            .map(|file| files::folder_of(file).to_owned())
            .collect();
        // A folder that cannot be watched only means that its files do not reload.
        self.folders
            .difference(&folders)
            .for_each(|folder| drop(watcher.unwatch(folder)));
        folders
            .difference(&self.folders)
            .for_each(|folder| drop(watcher.watch(folder, RecursiveMode::NonRecursive)));
        (self.asked_for, self.folders) = (wanted, folders);
    }

    pub fn concerns(&self, file: &Path) -> bool {
        self.files.contains(file)
    }
}
