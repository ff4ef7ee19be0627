//! Where the samples are, and the fill rule. Positions are in subpixels, with y down.

use std::ops::Range;

use crate::keys::Edges;

/// Subpixels in a pixel, across and down.
pub const SUBPIXELS: i64 = 256;

/// Samples lie on evenly spaced scanlines, one to a pixel on each.
#[derive(Debug, Clone, Copy)]
pub struct Grid {
    /// Scanlines are 2 to this power subpixels apart.
    spacing_log2: u32,
    /// How far into its pixel the sample is, on four scanlines in turn.
    offsets: [i64; 4],
    /// A sample on a top or left edge is inside. One on a bottom or right edge belongs to the
    /// neighbour, so that two polygons share no sample, unless this is set.
    pub includes_all_edges: bool,
}

impl Grid {
    /// One sample at each pixel's centre.
    pub fn centres(edges: Edges) -> Self {
        Self {
            spacing_log2: 8,
            offsets: [128; 4],
            includes_all_edges: edges == Edges::All,
        }
    }

    /// The standard pattern of 4× multisampling: four scanlines through each row of pixels.
    pub fn four_samples(edges: Edges) -> Self {
        Self {
            spacing_log2: 6,
            offsets: [96, 224, 32, 160],
            ..Self::centres(edges)
        }
    }

    /// The pixels' centres, under the same fill rule.
    pub fn at_centres(self) -> Self {
        Self {
            includes_all_edges: self.includes_all_edges,
            ..Self::centres(Edges::TopLeft)
        }
    }

    /// Subpixels from one scanline to the next.
    #[inline]
    pub fn spacing(self) -> i64 {
        1 << self.spacing_log2
    }

    #[inline]
    pub fn lines_per_row(self) -> usize {
        SUBPIXELS as usize >> self.spacing_log2
    }

    #[inline]
    pub fn lines_of(self, rows: &Range<usize>) -> Range<i64> {
        (rows.start * self.lines_per_row()) as i64..(rows.end * self.lines_per_row()) as i64
    }

    /// The rows that some scanlines run through.
    #[inline]
    pub fn rows_of(self, lines: &Range<usize>) -> Range<usize> {
        let shift = SUBPIXELS.ilog2() - self.spacing_log2;
        lines.start >> shift..(lines.end + self.lines_per_row() - 1) >> shift
    }

    #[inline]
    pub fn y_of(self, line: i64) -> i64 {
        line * self.spacing() + (self.spacing() >> 1)
    }

    /// Where a pixel's sample is on `line`, in pixels.
    #[inline]
    pub fn x_of(self, column: usize, line: usize) -> f64 {
        column as f64 + self.offsets[line % 4] as f64 / SUBPIXELS as f64
    }

    /// The same in subpixels.
    #[inline]
    pub fn subpixel_of(&self, column: usize, line: usize) -> i64 {
        column as i64 * SUBPIXELS + self.offsets[line % 4]
    }

    /// How many subpixels a pixel's sample moves right, from each of four scanlines to the next.
    #[inline]
    pub fn sideways_steps(&self) -> [i32; 4] {
        let [a, b, c, d] = self.offsets.map(|offset| offset as i32);
        [b - a, c - b, d - c, a - d]
    }

    /// The first scanline at or below `y`.
    #[inline]
    pub fn line_from(self, y: i64) -> i64 {
        (y + (self.spacing() >> 1) - 1) >> self.spacing_log2
    }

    /// The first pixel whose sample on `line` is at or right of `x`.
    #[inline]
    pub fn column_from(&self, x: i64, line: i64) -> i64 {
        (x - self.offsets[line as usize % 4] + SUBPIXELS - 1) >> SUBPIXELS.ilog2()
    }
}
