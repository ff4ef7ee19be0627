//! Scan conversion: down the edges of a polygon, and along the spans between them.
//!
//! The loop is here. The fixed-point arithmetic that makes it exact is in [`edge`] and [`grid`].

mod edge;
mod grid;
mod linear;
mod span;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use edge::{Corner, Edge};
pub use grid::{Grid, SUBPIXELS};
pub use linear::Linear;
pub(super) use linear::linear;
pub use span::Span;

/// The pixels being drawn.
#[derive(Debug, Clone)]
pub struct Window {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

/// Turns polygons into spans. It keeps its lists from one polygon to the next, to spare allocating them.
pub struct ScanConverter<V> {
    edges: Vec<Edge<V>>,
    /// The edges that cross the current scanline, from left to right.
    active: Vec<usize>,
}

impl<V: Linear> ScanConverter<V> {
    pub fn new() -> Self {
        Self {
            edges: Vec::new(),
            active: Vec::new(),
        }
    }

    /// Calls `fill` for each span of a polygon of any shape.
    #[inline(always)]
    pub fn scan(
        &mut self,
        polygon: &[Corner<V>],
        grid: Grid,
        window: &Window,
        mut fill: impl FnMut(&Span<'_, V>),
    ) {
        for line in self.set_up_edges(polygon, grid, window) {
            self.find_active_edges(line);
            // The even-odd rule: the inside lies between the first edge and the second, and so on.
            for &[left, right] in self.active.as_chunks().0 {
                let left = &self.edges[left];
                let right = &self.edges[right];
                if let Some(span) = Span::between(left, right, line, grid, &window.columns) {
                    fill(&span);
                }
            }
            // One addition takes an edge's x and its values to the next scanline.
            for &edge in &self.active {
                self.edges[edge].step_down();
            }
        }
    }

    /// Lists the edges that cross a scanline of the window, and returns the scanlines that they cover.
    #[inline]
    fn set_up_edges(&mut self, polygon: &[Corner<V>], grid: Grid, window: &Window) -> Range<i64> {
        let lines = grid.lines_of(&window.rows);
        self.edges.clear();
        for corner in 0..polygon.len() {
            self.edges.extend(Edge::new(polygon, corner, &lines, grid));
        }
        let first = self.edges.iter().map(|edge| edge.lines().start).min();
        let end = self.edges.iter().map(|edge| edge.lines().end).max();
        first.unwrap_or(0)..end.unwrap_or(0)
    }

    #[inline]
    fn find_active_edges(&mut self, line: i64) {
        let Self { edges, active } = self;
        active.clear();
        active.extend((0..edges.len()).filter(|&edge| edges[edge].lines().contains(&line)));
        active.sort_unstable_by_key(|&edge| edges[edge].order());
    }
}
