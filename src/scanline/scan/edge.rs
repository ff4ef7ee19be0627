//! An edge, stepped from scanline to scanline in whole numbers, so that the fill rule is exact.

use std::ops::Range;

use super::grid::{Grid, SUBPIXELS};
use super::linear::Linear;

/// A corner of a polygon, in subpixels, with the value that is interpolated.
#[derive(Debug, Clone, Copy)]
pub struct Corner<V> {
    pub x: i32,
    pub y: i32,
    pub value: V,
}

/// An edge where it crosses the current scanline.
#[derive(Debug, Clone, Copy)]
pub struct Edge<V> {
    /// The numbers of its upper and its lower corner.
    pub corners: [usize; 2],
    pub value: V,
    /// How much the value changes from one scanline to the next.
    pub value_step: V,
    first_line: i64,
    end_line: i64,
    x: Fraction,
    x_step: Fraction,
    /// In subpixels; the denominator of both fractions.
    height: i64,
}

/// Exactly `rounded_up − excess / height` subpixels, with `excess` from 0 to below `height`.
#[derive(Debug, Clone, Copy)]
struct Fraction {
    rounded_up: i64,
    excess: i64,
}

impl Fraction {
    #[inline]
    fn new(numerator: i64, height: i64) -> Self {
        Self {
            rounded_up: -(-numerator).div_euclid(height),
            excess: (-numerator).rem_euclid(height),
        }
    }

    #[inline]
    fn in_pixels(self, height: i64) -> f64 {
        (self.rounded_up as f64 - self.excess as f64 / height as f64) / SUBPIXELS as f64
    }
}

impl<V: Linear> Edge<V> {
    /// The edge between `corner` and the one before it, at the first of `lines` that it crosses.
    #[inline]
    pub fn new(
        polygon: &[Corner<V>],
        corner: usize,
        lines: &Range<i64>,
        grid: Grid,
    ) -> Option<Self> {
        let before = corner.checked_sub(1).unwrap_or(polygon.len() - 1);
        let corners = if polygon[corner].y < polygon[before].y {
            [corner, before]
        } else {
            [before, corner]
        };
        let top = &polygon[corners[0]];
        let bottom = &polygon[corners[1]];
        let height = i64::from(bottom.y - top.y);
        let includes_bottom =
            grid.includes_all_edges && height > 0 && turns_back_up(polygon, corners);
        let first_line = grid.line_from(top.y.into()).max(lines.start);
        let end_line = grid
            .line_from(i64::from(bottom.y) + i64::from(includes_bottom))
            .min(lines.end);
        if first_line >= end_line {
            return None;
        }

        let width = i64::from(bottom.x - top.x);
        // From the upper corner down to the first scanline.
        let descent = grid.y_of(first_line) - i64::from(top.y);
        let mut x = Fraction::new(width * descent, height);
        x.rounded_up += i64::from(top.x);
        let spacing = grid.spacing() as f64;
        let value_step = top.value.step_to(&bottom.value, height as f64 / spacing);
        Some(Self {
            corners,
            value: top.value.plus(&value_step, descent as f64 / spacing),
            value_step,
            first_line,
            end_line,
            x,
            x_step: Fraction::new(width * grid.spacing(), height),
            height,
        })
    }

    /// The scanlines that it crosses.
    #[inline]
    pub fn lines(&self) -> Range<i64> {
        self.first_line..self.end_line
    }

    #[inline]
    pub fn step_down(&mut self) {
        self.value = self.value.plus(&self.value_step, 1.0);
        self.x.rounded_up += self.x_step.rounded_up;
        self.x.excess += self.x_step.excess;
        if self.x.excess >= self.height {
            self.x.excess -= self.height;
            self.x.rounded_up -= 1;
        }
    }

    /// The crossing, in pixels.
    #[inline]
    pub fn x(&self) -> f64 {
        self.x.in_pixels(self.height)
    }

    /// How far the crossing moves from one scanline to the next, in pixels.
    pub fn x_step(&self) -> f64 {
        self.x_step.in_pixels(self.height)
    }

    /// The first subpixel at or right of the crossing.
    #[inline]
    pub fn subpixel_from(&self) -> i64 {
        self.x.rounded_up
    }

    /// The first subpixel right of the crossing.
    #[inline]
    pub fn subpixel_after(&self) -> i64 {
        self.x.rounded_up + i64::from(self.x.excess == 0)
    }

    /// Sorts crossings from left to right, as finely as samples can tell them apart.
    #[inline]
    pub fn order(&self) -> i64 {
        self.subpixel_from() + self.subpixel_after()
    }
}

/// Whether the outline rises again after this edge's lower end. Where it goes on down, the next
/// edge has the scanline through that corner.
#[cold]
fn turns_back_up<V>(polygon: &[Corner<V>], [top, bottom]: [usize; 2]) -> bool {
    let count = polygon.len();
    let stride = (bottom + count - top) % count;
    let lowest = polygon[bottom].y;
    let mut onward = (1..count).map(|step| polygon[(bottom + step * stride) % count].y);
    onward.find(|&y| y != lowest).is_some_and(|y| y < lowest)
}
