//! Counting the faults of one kind, so that a file with thousands gets one warning.

use crate::error::Error;
use crate::files::text;
pub use crate::numbers::counted;

/// How often something was met in a file, and where first.
#[derive(Debug, Clone, Copy, Default)]
pub struct Tally {
    pub count: usize,
    /// In bytes for text, since counting lines is slow. For binary data, as the reader likes.
    pub first: usize,
}

impl Tally {
    pub fn add(&mut self, place: usize) {
        self.append(Self {
            count: 1,
            first: place,
        });
    }

    /// Adds what was met later in the file.
    pub fn append(&mut self, later: Self) {
        if self.count == 0 {
            self.first = later.first;
        }
        self.count += later.count;
    }

    /// The warning, unless nothing was met. See [`counted`] for the form of `cause`.
    pub fn warning(self, cause: &str) -> Option<Error> {
        (self.count > 0).then(|| Error::new(counted(self.count, cause)))
    }

    /// [`Self::warning`], at the first one's line of `text`.
    pub fn warning_in(self, text: &[u8], cause: &str) -> Option<Error> {
        Some(
            self.warning(cause)?
                .at_line(text::line_at(text, self.first)),
        )
    }
}

/// The warning that every format has for faces that are only points or lines.
pub const SHORT_FACES: &str = "left out # face(s) with fewer than three corners";
/// The error for a file that has no other faces.
pub const ONLY_SHORT_FACES: &str = "every face has fewer than three corners";
