//! Where a command's picture goes.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::terminal;
use crate::error::{Error, Result};
use crate::files;

/// `-` is standard output. One of the `sources` that the scene was made from, such as its texture, is never replaced.
pub fn write(sources: &BTreeSet<PathBuf>, target: &Path, bytes: &[u8]) -> Result<()> {
    if target == "-" {
        return terminal::write(bytes);
    }
    if sources.iter().any(|read| files::is_same(read, target)) {
        return Err(Error::new(
            "the scene reads this file, so it is not replaced; choose another output",
        )
        .in_file(target));
    }
    files::write(target, bytes)
}
