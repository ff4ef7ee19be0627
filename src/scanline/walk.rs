//! Scan conversion: down the edges of a polygon, and along the spans between them.
//!
//! Corners sit on a grid of 1/256 pixel, and edges are stepped in whole numbers, so the fill rule
//! is exact: a sample on a top or left edge is inside, and one on a bottom or right edge is not.

use std::ops::Range;

pub const SUBPIXELS: i64 = 256;

/// A value that can be interpolated.
pub trait Linear: Copy {
    const ZERO: Self;
    /// `self + other × times`
    fn plus(&self, other: &Self, times: f64) -> Self;

    /// The step that leads from `self` to `other` in `steps` steps.
    #[inline]
    fn step_to(&self, other: &Self, steps: f64) -> Self {
        Self::ZERO.plus(&other.plus(self, -1.0), 1.0 / steps)
    }
}

impl Linear for f64 {
    const ZERO: Self = 0.0;

    #[inline]
    fn plus(&self, other: &Self, times: f64) -> Self {
        self + other * times
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Corner<V> {
    pub x: i32,
    pub y: i32,
    pub value: V,
}

/// Where the samples lie: on scanlines `1 << shift` subpixels apart, one sample to a pixel on each.
#[derive(Debug, Clone, Copy)]
pub struct Grid {
    shift: u32,
    /// How far into its pixel the sample is, on four scanlines in turn.
    offsets: [i64; 4],
}

impl Grid {
    pub const CENTRES: Self = Self {
        shift: 8,
        offsets: [128; 4],
    };
    /// The standard pattern of 4× multisampling: four scanlines through each row of pixels.
    pub const FOUR: Self = Self {
        shift: 6,
        offsets: [96, 224, 32, 160],
    };

    pub fn lines_per_row(self) -> usize {
        SUBPIXELS as usize >> self.shift
    }

    #[inline]
    fn y_of(self, line: i64) -> i64 {
        (line << self.shift) + (1 << (self.shift - 1))
    }

    /// The first scanline at or below `y`.
    #[inline]
    pub fn line_from(self, y: i32) -> i64 {
        (i64::from(y) + (1 << (self.shift - 1)) - 1) >> self.shift
    }

    /// The first pixel whose sample on `line` is at or right of `x`.
    #[inline]
    pub fn column_from(self, x: i64, line: i64) -> i64 {
        (x - self.offsets[line as usize % 4] + SUBPIXELS - 1).div_euclid(SUBPIXELS)
    }
}

/// An edge where it crosses the current scanline.
#[derive(Debug, Clone, Copy)]
pub struct Edge<V> {
    /// The numbers of its upper and lower corner.
    pub corners: [usize; 2],
    pub value: V,
    value_step: V,
    first_line: i64,
    end_line: i64,
    /// The crossing is at `x − excess / height` subpixels, with `excess` from 0 to below `height`.
    x: i64,
    excess: i64,
    x_step: i64,
    excess_step: i64,
    height: i64,
}

impl<V: Linear> Edge<V> {
    /// The edge at the first of `lines` that it crosses.
    #[inline]
    fn new(
        outline: &[Corner<V>],
        [a, b]: [usize; 2],
        lines: &Range<i64>,
        grid: Grid,
    ) -> Option<Self> {
        let corners = if outline[a].y < outline[b].y {
            [a, b]
        } else {
            [b, a]
        };
        let (top, bottom) = (&outline[corners[0]], &outline[corners[1]]);
        let (first_line, end_line) = (
            grid.line_from(top.y).max(lines.start),
            grid.line_from(bottom.y).min(lines.end),
        );
        if first_line >= end_line {
            return None;
        }
        let (width, height) = (i64::from(bottom.x - top.x), i64::from(bottom.y - top.y));
        let rounded_up = |run: i64| (-(-run).div_euclid(height), (-run).rem_euclid(height));
        let descent = grid.y_of(first_line) - i64::from(top.y);
        let (x, excess) = rounded_up(width * descent);
        let (x_step, excess_step) = rounded_up(width << grid.shift);
        let spacing = f64::from(1 << grid.shift);
        let value_step = top.value.step_to(&bottom.value, height as f64 / spacing);
        let value = top.value.plus(&value_step, descent as f64 / spacing);
        Some(Self {
            corners,
            value,
            value_step,
            first_line,
            end_line,
            x: x + i64::from(top.x),
            excess,
            x_step,
            excess_step,
            height,
        })
    }

    #[inline]
    fn step_down(&mut self) {
        self.value = self.value.plus(&self.value_step, 1.0);
        self.x += self.x_step;
        self.excess += self.excess_step;
        if self.excess >= self.height {
            self.excess -= self.height;
            self.x -= 1;
        }
    }

    /// The crossing, in pixels.
    #[inline]
    pub fn x(&self) -> f64 {
        (self.x as f64 - self.excess as f64 / self.height as f64) / SUBPIXELS as f64
    }
}

/// The samples of one scanline between two edges.
pub struct Span<'a, V> {
    pub line: usize,
    pub columns: Range<usize>,
    pub left: &'a Edge<V>,
    pub right: &'a Edge<V>,
    /// The change from one pixel to the next.
    pub step: V,
    grid: Grid,
}

impl<V: Linear> Span<'_, V> {
    /// Visits some of the span's columns with their values: one addition for each.
    #[inline]
    pub fn along(&self, columns: Range<usize>, mut visit: impl FnMut(usize, &V)) {
        let first_x =
            columns.start as f64 + self.grid.offsets[self.line % 4] as f64 / SUBPIXELS as f64;
        let mut value = self.left.value.plus(&self.step, first_x - self.left.x());
        for column in columns {
            visit(column, &value);
            value = value.plus(&self.step, 1.0);
        }
    }

    /// The change from one row of pixels to the next, straight down.
    pub fn step_down(&self) -> V {
        let Edge {
            x_step,
            excess_step,
            height,
            value_step,
            ..
        } = self.left;
        let sideways = (*x_step as f64 - *excess_step as f64 / *height as f64) / SUBPIXELS as f64;
        V::ZERO.plus(
            &value_step.plus(&self.step, -sideways),
            self.grid.lines_per_row() as f64,
        )
    }
}

/// The part of the picture being drawn.
#[derive(Debug, Clone)]
pub struct Window {
    pub rows: Range<usize>,
    pub width: usize,
}

/// Scan-converts polygons. It keeps its lists from one to the next, to spare allocating them.
pub struct Walker<V> {
    edges: Vec<Edge<V>>,
    crossing: Vec<usize>,
}

impl<V: Linear> Walker<V> {
    pub fn new() -> Self {
        Self {
            edges: Vec::new(),
            crossing: Vec::new(),
        }
    }

    /// Calls `fill` for each span of a polygon of any shape, by the even-odd rule.
    #[inline]
    pub fn walk(
        &mut self,
        outline: &[Corner<V>],
        grid: Grid,
        window: &Window,
        mut fill: impl FnMut(&Span<'_, V>),
    ) {
        let Self { edges, crossing } = self;
        let per_row = grid.lines_per_row();
        let lines = (window.rows.start * per_row) as i64..(window.rows.end * per_row) as i64;
        edges.clear();
        let sides = (0..outline.len())
            .map(|corner| [corner, if corner == 0 { outline.len() } else { corner } - 1]);
        edges.extend(sides.filter_map(|ends| Edge::new(outline, ends, &lines, grid)));
        let first_line = edges.iter().map(|edge| edge.first_line).min().unwrap_or(0);
        let end_line = edges.iter().map(|edge| edge.end_line).max().unwrap_or(0);

        for line in first_line..end_line {
            crossing.clear();
            crossing
                .extend((0..edges.len()).filter(|&edge| {
                    (edges[edge].first_line..edges[edge].end_line).contains(&line)
                }));
            crossing.sort_unstable_by_key(|&edge| edges[edge].x);
            for [left, right] in crossing
                .as_chunks::<2>()
                .0
                .iter()
                .map(|&[left, right]| [&edges[left], &edges[right]])
            {
                let column = |edge: &Edge<V>| {
                    grid.column_from(edge.x, line).clamp(0, window.width as i64) as usize
                };
                let columns = column(left)..column(right);
                if !columns.is_empty() {
                    let step = left.value.step_to(&right.value, right.x() - left.x());
                    fill(&Span {
                        line: line as usize,
                        columns,
                        left,
                        right,
                        step,
                        grid,
                    });
                }
            }
            crossing.iter().for_each(|&edge| edges[edge].step_down());
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn covered(points: &[(i32, i32)], grid: Grid) -> Vec<(usize, usize)> {
        let outline: Vec<_> = points
            .iter()
            .map(|&(x, y)| Corner { x, y, value: 0.0 })
            .collect();
        let mut samples = Vec::new();
        Walker::new().walk(
            &outline,
            grid,
            &Window {
                rows: 0..8,
                width: 8,
            },
            |span| {
                samples.extend(span.columns.clone().map(|column| (span.line, column)));
            },
        );
        samples
    }

    #[test]
    fn samples_on_the_top_and_left_edges_are_inside() {
        let square = [(128, 128), (640, 128), (640, 640), (128, 640)];
        assert_eq!(
            covered(&square, Grid::CENTRES),
            [(0, 0), (0, 1), (1, 0), (1, 1)]
        );
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        /// Corners on a coarse grid put many samples exactly on edges.
        #[test]
        fn a_fan_covers_each_sample_of_a_square_once(x in 0..=64, y in 0..=64, four in any::<bool>()) {
            let grid = if four { Grid::FOUR } else { Grid::CENTRES };
            let square = [(0, 0), (2048, 0), (2048, 2048), (0, 2048)];
            let mut samples: Vec<_> =
                (0..4).flat_map(|i| covered(&[(32 * x, 32 * y), square[i], square[(i + 1) % 4]], grid)).collect();
            samples.sort_unstable();
            let all: Vec<_> = (0..8 * grid.lines_per_row()).flat_map(|line| (0..8).map(move |x| (line, x))).collect();
            prop_assert_eq!(samples, all);
        }
    }
}
