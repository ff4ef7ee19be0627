//! What came of checking one scene.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::error::{Error, printable_path};
use crate::image::{Comparison, Image};

/// How a check ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The picture matches its reference.
    Passed,
    /// It did not, and is now the reference.
    Updated,
    /// It differs from its reference, or has none.
    Differs,
    /// The scene could not be rendered, or a file could not be read or written.
    Error,
}

impl Outcome {
    /// Whether a job in CI should go on.
    pub fn is_success(self) -> bool {
        self.severity() == 0
    }

    /// Larger is worse.
    pub(super) fn severity(self) -> u8 {
        match self {
            Self::Passed | Self::Updated => 0,
            Self::Differs => 1,
            Self::Error => 2,
        }
    }

    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Passed => "ok",
            Self::Updated => "updated",
            Self::Differs => "FAILED",
            Self::Error => "ERROR",
        }
    }
}

/// One checked scene. It prints as its line in the output of `shadelab check`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The scene file.
    pub input: PathBuf,
    /// How its check ended.
    pub outcome: Outcome,
    /// Why, in one line for a person to read.
    pub detail: String,
    /// The cause of [`Outcome::Error`].
    pub error: Option<Error>,
    /// The figures, if there was a reference of the same size.
    pub comparison: Option<Comparison>,
    /// The reference, as it was before any update.
    pub expected: Option<Image>,
    /// The picture that was rendered.
    pub actual: Option<Image>,
    /// A heat map of where the two differ.
    pub difference: Option<Image>,
}

impl Entry {
    pub(super) fn of_error(input: &Path, error: Error) -> Self {
        Self {
            input: input.to_owned(),
            outcome: Outcome::Error,
            detail: error.to_string(),
            error: Some(error),
            comparison: None,
            expected: None,
            actual: None,
            difference: None,
        }
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = format!("{}: ", printable_path(&self.input));
        // An error in the scene file starts with the same name.
        let detail = self.detail.strip_prefix(&name).unwrap_or(&self.detail);
        write!(out, "{:7} {name}{detail}", self.outcome.word())
    }
}
