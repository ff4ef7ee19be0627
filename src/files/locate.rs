//! Finding a file that a model names. The name was written on another computer, so it may have
//! backslashes, the wrong letter case, another encoding, or folders that only its author had.

use std::path::{Path, PathBuf};

use super::names::{self, Names};
use super::system::Files;
use super::{folder_of, text};

/// How many of a name's last steps are tried.
const MOST_STEPS: usize = 16;

impl Files {
    /// The regular file that `name` most likely means, for a model in `folder`.
    pub(crate) fn locate(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        // In Shift-JIS and GBK half of a letter may be a backslash, so decoding comes first.
        let readings = names::readings(name);
        readings
            .iter()
            .find_map(|name| self.locate_decoded(folder, name))
    }

    /// `path` as the disk spells it: with accents composed or not, and in any encoding.
    pub(crate) fn respell(&self, path: &Path) -> Option<PathBuf> {
        let mut respelled = PathBuf::new();
        for step in path {
            respelled = self.entry_like(&respelled, step.to_str()?, Names::find)?;
        }
        Some(respelled)
    }

    fn locate_decoded(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        let name = name.trim_ascii().trim_matches('"').replace('\\', "/");
        // On Windows a name that starts with two slashes would open a network share.
        if !name.starts_with("//") && self.is_file(&folder.join(&name)) {
            return Some(folder.join(&name));
        }
        let steps: Vec<&str> = name.split('/').filter(|step| !step.is_empty()).collect();
        // Drop the author's folders one by one from the front, until what is left is found here.
        for skipped in steps.len().saturating_sub(MOST_STEPS)..steps.len() {
            if let Some(path) = self.follow(folder, &steps[skipped..]) {
                return Some(path);
            }
        }
        self.follow(folder, &["textures", steps.last()?])
    }

    /// The regular file at the end of `steps`, in any letter case.
    fn follow(&self, folder: &Path, steps: &[&str]) -> Option<PathBuf> {
        let mut path = folder.to_owned();
        for step in steps {
            path = self.entry_like(&path, step, Names::find_in_any_case)?;
        }
        self.is_file(&path).then_some(path)
    }

    /// The entry of `folder` called `name`: exactly, or else as `find` compares names.
    fn entry_like(
        &self,
        folder: &Path,
        name: &str,
        find: fn(&Names, &str) -> Option<usize>,
    ) -> Option<PathBuf> {
        let exact = folder.join(name);
        if self.exists(&exact) {
            return Some(exact);
        }
        let mut entries = self.list(folder_of(&exact)).ok()?;
        entries.sort();
        let decoded: Vec<_> = entries
            .iter()
            .map(|entry| text::decode(entry.as_encoded_bytes()))
            .collect();
        let position = find(&Names::new(&decoded), name)?;
        Some(folder.join(&entries[position]))
    }
}
