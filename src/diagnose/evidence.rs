//! Whether a picture bears a change out. A false accusation is worse than no answer, so a mistake
//! must not only help: wherever it changes the picture, it must be right.

use super::residual::{background_of, error, is_on_edge, pixel_at};
use crate::image::Image;

/// Fewer pixels than this prove nothing.
pub const LEAST_PIXELS: usize = 16;

/// Counts of pixels, in a picture drawn with a change and one drawn without it, held against theirs.
#[derive(Debug, Clone, Copy, Default)]
pub struct Evidence {
    /// Wrong with the change.
    left: usize,
    /// Of those, away from edges.
    left_inside: usize,
    /// Wrong without the change, and right with it.
    mended: usize,
    /// Of those, away from edges.
    mended_inside: usize,
    /// Of those again, wrong by a step that can be seen.
    mended_plainly: usize,
    /// Mended, but only just within the tolerance: near, where the true cause would be exact.
    mended_barely: usize,
    /// Right without the change, and wrong with it.
    broken: usize,
    /// Changed, and wrong both ways, away from edges.
    missed: usize,
    /// Where only one of the picture and theirs shows the background: with the change, and without.
    outline_errors: [usize; 2],
    /// Where theirs shows none.
    their_model: usize,
}

impl Evidence {
    pub fn new(with: &Image, without: &Image, theirs: &Image, tolerance: u8) -> Self {
        let mut evidence = Self::default();
        let backgrounds = [with, without, theirs].map(background_of);
        for index in 0..theirs.pixels.len() {
            let colors = [
                with.pixels[index],
                without.pixels[index],
                theirs.pixels[index],
            ];
            let is_empty = |image: usize| error(colors[image], backgrounds[image]) <= tolerance;
            let is_theirs_empty = is_empty(2);
            evidence.their_model += usize::from(!is_theirs_empty);
            evidence.outline_errors[0] += usize::from(is_empty(0) != is_theirs_empty);
            evidence.outline_errors[1] += usize::from(is_empty(1) != is_theirs_empty);

            let [with_color, without_color, their_color] = colors;
            let error_with = error(with_color, their_color);
            let error_without = error(without_color, their_color);
            let is_inside = |ours: &Image| !is_on_edge(ours, theirs, pixel_at(index, theirs));
            if error_with > tolerance {
                let is_inside = is_inside(with);
                let is_changed = error(with_color, without_color) > tolerance;
                evidence.left += 1;
                evidence.left_inside += usize::from(is_inside);
                evidence.broken += usize::from(error_without <= tolerance);
                evidence.missed +=
                    usize::from(error_without > tolerance && is_changed && is_inside);
            } else if error_without > tolerance {
                let is_inside = is_inside(without);
                evidence.mended += 1;
                evidence.mended_barely += usize::from(error_with == tolerance);
                evidence.mended_inside += usize::from(is_inside);
                evidence.mended_plainly += usize::from(is_inside && error_without > 2 * tolerance);
            }
        }
        evidence
    }

    /// Of the pixels that the change has a say in, the share that it gets right.
    fn accuracy(&self) -> f32 {
        self.mended as f32 / (self.mended + self.broken + self.missed).max(1) as f32
    }

    fn gain(&self) -> usize {
        self.mended.saturating_sub(self.broken)
    }

    /// Whether the change removes most of what is left without it, of all pixels or of those away from edges.
    pub fn removes_most(&self) -> bool {
        let is_most_inside = self.mended_inside >= LEAST_PIXELS.max(4 * self.left_inside);
        self.gain() >= LEAST_PIXELS && (self.gain() >= self.left || is_most_inside)
    }

    /// Whether it is more than a rasteriser's rounding: patches of pixels, and not only edges.
    pub fn is_more_than_edges(&self) -> bool {
        self.mended_inside >= LEAST_PIXELS && self.mended_plainly >= LEAST_PIXELS / 2
    }

    /// Whether the change is the very thing, and no look-alike.
    pub fn is_exact(&self) -> bool {
        self.accuracy() >= 0.9 && self.mended_barely * 5 <= self.mended
    }

    /// Whether it is more right than wrong, which is enough for a convention.
    pub fn is_plausible(&self) -> bool {
        self.accuracy() >= 0.6
    }

    /// Whether it does a good part of the work, in a picture that stays unexplained.
    pub fn helps_clearly(&self) -> bool {
        self.gain() >= (4 * LEAST_PIXELS).max(self.left / 5)
    }

    /// Whether it brings the silhouettes together, whatever the colours are.
    pub fn mends_outline(&self) -> bool {
        let [with, without] = self.outline_errors;
        with * 50 <= self.their_model && without * 10 >= self.their_model && without >= 10 * with
    }
}
