//! What an OBJ file may hold that is not drawn.

use crate::error::Error;
use crate::import::tally::{SHORT_FACES, Tally};

/// The statements of each such kind, by the offsets of their lines.
#[derive(Default)]
pub struct LeftOut {
    pub short_faces: Tally,
    points: Tally,
    lines: Tally,
    curves: Tally,
    surfaces: Tally,
    polypaint: Tally,
}

impl LeftOut {
    /// Counts a line that the reader has no use for, if it would change the picture.
    pub fn add(&mut self, keyword: &[u8], line: &[u8], offset: usize) {
        match keyword {
            b"p" => self.points.add(offset),
            b"l" => self.lines.add(offset),
            b"curv" => self.curves.add(offset),
            b"surf" => self.surfaces.add(offset),
            _ if line.starts_with(b"#MRGB") => self.polypaint.add(offset),
            _ => {}
        }
    }

    /// Adds what a later chunk has left out.
    pub fn append(&mut self, later: &Self) {
        self.short_faces.append(later.short_faces);
        self.points.append(later.points);
        self.lines.append(later.lines);
        self.curves.append(later.curves);
        self.surfaces.append(later.surfaces);
        self.polypaint.append(later.polypaint);
    }

    /// One for each kind that the file has.
    pub fn warnings(&self, text: &[u8]) -> Vec<Error> {
        let kinds = [
            (self.short_faces, SHORT_FACES),
            (
                self.points,
                "left out # `p` statement(s): points have no surface to shade",
            ),
            (
                self.lines,
                "left out # `l` statement(s): lines have no surface to shade",
            ),
            (
                self.curves,
                "left out # `curv` statement(s): curves have no surface to shade",
            ),
            (
                self.surfaces,
                "left out # `surf` statement(s): export free-form surfaces as polygons",
            ),
            (
                self.polypaint,
                "ignored # line(s) of ZBrush's colours (`#MRGB`)",
            ),
        ];
        kinds
            .iter()
            .filter_map(|(tally, cause)| tally.warning_in(text, cause))
            .collect()
    }
}
