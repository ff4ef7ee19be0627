//! The samples of one scanline between two edges.

use std::ops::Range;

use super::edge::Edge;
use super::grid::Grid;
use super::linear::Linear;

pub struct Span<'a, V> {
    pub line: usize,
    pub columns: Range<usize>,
    pub left: &'a Edge<V>,
    pub right: &'a Edge<V>,
    /// How much the value changes from one pixel to the next.
    pub step: V,
    grid: Grid,
}

impl<'a, V: Linear> Span<'a, V> {
    /// Nothing if no sample of the columns `within` lies between the edges.
    #[inline]
    pub fn between(
        left: &'a Edge<V>,
        right: &'a Edge<V>,
        line: i64,
        grid: Grid,
        within: &Range<usize>,
    ) -> Option<Self> {
        let end = if grid.includes_all_edges {
            right.subpixel_after()
        } else {
            right.subpixel_from()
        };
        let column = |x: i64| {
            grid.column_from(x, line)
                .clamp(within.start as i64, within.end as i64) as usize
        };
        let columns = column(left.subpixel_from())..column(end);
        if columns.is_empty() {
            return None;
        }
        // A corner that lies on a sample is a span with no width.
        let width = right.x() - left.x();
        let step = if width > 0.0 {
            left.value.step_to(&right.value, width)
        } else {
            V::ZERO
        };
        Some(Self {
            line: line as usize,
            columns,
            left,
            right,
            step,
            grid,
        })
    }

    #[inline]
    pub fn value_at(&self, column: usize) -> V {
        let from_edge = self.grid.x_of(column, self.line) - self.left.x();
        self.left.value.plus(&self.step, from_edge)
    }

    /// Visits some of the span's columns with their values: one addition for each.
    #[inline(always)]
    pub fn along(&self, columns: Range<usize>, mut visit: impl FnMut(usize, &V)) {
        let mut value = self.value_at(columns.start);
        for column in columns {
            visit(column, &value);
            value = value.plus(&self.step, 1.0);
        }
    }

    /// How much the value changes from one row of pixels to the next, straight down.
    pub fn step_down(&self) -> V {
        // Down the left edge, and back along the span to the same x.
        let per_line = self.left.value_step.plus(&self.step, -self.left.x_step());
        per_line.times(self.grid.lines_per_row() as f64)
    }
}
