//! Where a command's picture goes.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::terminal;
use crate::error::Result;
use crate::output::write_sparing;

/// `-` is standard output. None of the `sources` that the scene was made from is replaced.
pub fn write(sources: &BTreeSet<PathBuf>, target: &Path, bytes: &[u8]) -> Result<()> {
    if target == "-" {
        terminal::write(bytes)
    } else {
        write_sparing(sources, target, bytes)
    }
}
