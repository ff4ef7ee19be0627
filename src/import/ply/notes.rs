//! What was found in a PLY file and is not drawn.

use crate::error::Error;
use crate::import::Source;
use crate::import::tally::{SHORT_FACES, Tally};

/// It is kept until the whole file is read, since a first try may be given up.
#[derive(Default)]
pub struct Notes {
    /// By the face's number in the file.
    pub short_faces: Tally,
    pub odd_uvs: Tally,
    pub others: Vec<Error>,
    /// One for each element that is left out.
    pub elements: Vec<Error>,
}

impl Notes {
    pub fn warn(self, source: Source<'_>) {
        let odd_uvs =
            "ignored the `texcoord` of # face(s), which does not have two values a corner";
        for (tally, cause) in [(self.short_faces, SHORT_FACES), (self.odd_uvs, odd_uvs)] {
            let at_face = |warning: Error| warning.at(format_args!("face {}", tally.first));
            source.warn_if(tally.warning(cause).map(at_face));
        }
        for warning in self.others {
            source.warn(warning);
        }
        for warning in self.elements {
            source.warn_of_kind("element", warning);
        }
    }
}
