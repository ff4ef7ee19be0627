//! Notices when the scene's files are saved.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use crate::files;

/// Folders are watched, not files, because editors save by renaming a new file over the old one.
pub struct Watch {
    /// None where the system cannot watch files.
    watcher: Option<RecommendedWatcher>,
    /// The files as the lab names them.
    asked_for: BTreeSet<PathBuf>,
    /// The same as the system reports them.
    files: BTreeSet<PathBuf>,
    folders: BTreeSet<PathBuf>,
}

impl Watch {
    /// `changed` is called on another thread, for any file in the watched folders.
    pub fn new(changed: impl Fn(PathBuf) + Send + 'static) -> Self {
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            let Ok(event) = event else { return };
            if matches!(event.kind, EventKind::Access(_)) {
                return;
            }
            for path in event.paths {
                changed(path);
            }
        });
        Self {
            watcher: watcher.ok(),
            asked_for: BTreeSet::new(),
            files: BTreeSet::new(),
            folders: BTreeSet::new(),
        }
    }

    /// Watches `wanted` from now on, and nothing else.
    pub fn follow(&mut self, wanted: BTreeSet<PathBuf>) {
        let Some(watcher) = &mut self.watcher else {
            return;
        };
        if wanted == self.asked_for {
            return;
        }
        self.files.clear();
        for file in &wanted {
            // A link changes when its target is saved, and also when it is replaced itself.
            self.files.extend(file.canonicalize().ok());
            self.files.extend(in_real_folder(file));
        }
        let folders: BTreeSet<PathBuf> = self
            .files
            .iter()
            .map(|file| files::folder_of(file).to_owned())
            .collect();
        // A folder that cannot be watched only means that its files do not reload.
        for folder in self.folders.difference(&folders) {
            let _ = watcher.unwatch(folder);
        }
        for folder in folders.difference(&self.folders) {
            let _ = watcher.watch(folder, RecursiveMode::NonRecursive);
        }
        self.asked_for = wanted;
        self.folders = folders;
    }

    /// Whether a file that has changed is one of those that are followed.
    pub fn concerns(&self, file: &Path) -> bool {
        self.files.contains(file)
    }
}

/// `file` with the links in its folder's path resolved. The file itself need not exist.
fn in_real_folder(file: &Path) -> Option<PathBuf> {
    let folder = files::folder_of(file).canonicalize().ok()?;
    Some(folder.join(file.file_name()?))
}
