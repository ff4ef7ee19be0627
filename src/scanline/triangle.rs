//! A short cut past the scan converter, for small triangles, whose edges would cost more to set up
//! than to fill. It tests eight samples at a time against the three edges (Pineda 1988), and covers
//! exactly the samples that [`scan`](super::scan) does.

use std::hint::select_unpredictable;
use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x4, i32x8, mask32x8};
use glam::{IVec2, Vec2};

use super::scan::{Grid, Linear, SUBPIXELS, Window};
use super::setup::Projected;

/// How many samples of a scanline are tested at once.
pub const STRIP: usize = 8;
/// In subpixels. Up to this size, an edge function stays within an i32.
const LARGEST: i32 = 96 * SUBPIXELS as i32;

/// A triangle within a window.
pub struct Triangle<S: Simd> {
    /// Each is opposite one corner. The corners are taken clockwise from the top, so that faces
    /// with the same corners get the same depths.
    edges: [EdgeFunction<S>; 3],
    first_depth: f32,
    /// What one unit of the second and of the third edge function adds to that.
    depth_steps: [f32; 2],
    /// What their biases take away.
    lost_depth: f32,
    /// The scanlines and the columns of its box that are in the window.
    pub lines: Range<usize>,
    pub columns: Range<usize>,
}

/// Twice the area of the triangle that a point makes with an edge. It is negative outside.
struct EdgeFunction<S: Simd> {
    from: IVec2,
    run: IVec2,
    /// It is lowered by 1, unless this is a top or a left edge, which keep their samples.
    bias: i32,
    /// What it gains from the first of eight samples to each.
    across: i32x8<S>,
    /// What it gains from each of four scanlines to the next.
    down: [i32; 4],
}

/// The three edge functions at eight samples of a scanline.
pub type Areas<S> = [i32x8<S>; 3];

impl<S: Simd> EdgeFunction<S> {
    #[inline(always)]
    fn new(simd: S, from: IVec2, to: IVec2, grid: &Grid) -> Self {
        const PIXELS: [i32; STRIP] = [0, 1, 2, 3, 4, 5, 6, 7];
        let run = to - from;
        let is_top_or_left = (run.y < 0) | ((run.y == 0) & (run.x > 0));
        let sideways = i32x4::load_array(simd, grid.sideways_steps());
        Self {
            from,
            run,
            bias: i32::from(!is_top_or_left),
            across: i32x8::load_array(simd, PIXELS) * (-run.y * SUBPIXELS as i32),
            down: (sideways * -run.y + run.x * grid.spacing() as i32).to_array(),
        }
    }

    /// At eight samples of a scanline, from `first` on.
    #[inline(always)]
    fn at(&self, first: IVec2) -> i32x8<S> {
        self.across + (self.run.perp_dot(first - self.from) - self.bias)
    }
}

impl<S: Simd> Triangle<S> {
    /// Nothing if it is for the scan converter.
    #[inline(always)]
    pub fn new(simd: S, corners: [Projected; 3], grid: &Grid, window: &Window) -> Option<Self> {
        let [a, b, c] = corners;
        let min = a.at.min(b.at).min(c.at);
        let max = a.at.max(b.at).max(c.at);
        if (max - min).max_element() > LARGEST || grid.includes_all_edges {
            return None;
        }
        let twice_area = (b.at - a.at).perp_dot(c.at - a.at);
        let per_area = 1.0 / twice_area.abs() as f32;
        let is_clockwise = twice_area > 0;
        let [a, b, c] = from_top([a, either(is_clockwise, b, c), either(is_clockwise, c, b)]);
        let edges = [
            EdgeFunction::new(simd, b.at, c.at, grid),
            EdgeFunction::new(simd, c.at, a.at, grid),
            EdgeFunction::new(simd, a.at, b.at, grid),
        ];
        let depth_steps = [
            (b.depth - a.depth) * per_area,
            (c.depth - a.depth) * per_area,
        ];

        let lines = grid.lines_of(&window.rows);
        let line = |y: i32| grid.line_from(y.into()).max(lines.start).min(lines.end) as usize;
        let column = |x: i32| {
            (x.max(0) as usize / SUBPIXELS as usize)
                .max(window.columns.start)
                .min(window.columns.end)
        };
        Some(Self {
            first_depth: a.depth,
            depth_steps,
            lost_depth: edges[1].bias as f32 * depth_steps[0]
                + edges[2].bias as f32 * depth_steps[1],
            edges,
            lines: line(min.y)..line(max.y),
            columns: column(min.x)..column(max.x + SUBPIXELS as i32 - 1),
        })
    }

    /// On its first scanline, from `column` on.
    #[inline(always)]
    pub fn first_areas(&self, grid: &Grid, column: usize) -> Areas<S> {
        let line = self.lines.start;
        let first = IVec2::new(
            grid.subpixel_of(column, line) as i32,
            grid.y_of(line as i64) as i32,
        );
        let [a, b, c] = &self.edges;
        [a.at(first), b.at(first), c.at(first)]
    }

    /// From those on `line` to those on the next scanline.
    #[inline(always)]
    pub fn step_down(&self, areas: &mut Areas<S>, line: usize) {
        for (area, edge) in areas.iter_mut().zip(&self.edges) {
            *area += edge.down[line % 4];
        }
    }

    /// Which of the eight samples are inside, and the depth at each.
    #[inline(always)]
    pub fn cover(&self, [a, b, c]: Areas<S>) -> (mask32x8<S>, f32x8<S>) {
        // The areas are the barycentric coordinates, times the whole area.
        let toward_b = b.to_float::<f32x8<S>>() * self.depth_steps[0];
        let toward_c = c.to_float::<f32x8<S>>() * self.depth_steps[1];
        (
            (a | b | c).simd_gt(-1),
            toward_b + toward_c + self.lost_depth + self.first_depth,
        )
    }
}

/// The same corners in the same turn, beginning with the topmost, and of two the left one.
#[inline(always)]
fn from_top([a, b, c]: [Projected; 3]) -> [Projected; 3] {
    let place = |corner: &Projected| (i64::from(corner.at.y) << 32) + i64::from(corner.at.x);
    let is_b = place(&b) < place(&a);
    let turned = [either(is_b, b, a), either(is_b, c, b), either(is_b, a, c)];
    let is_c = place(&c) < place(&turned[0]);
    [
        either(is_c, c, turned[0]),
        either(is_c, a, turned[1]),
        either(is_c, b, turned[2]),
    ]
}

/// With no branch, which the processor could not predict.
#[inline(always)]
fn either(is_first: bool, first: Projected, second: Projected) -> Projected {
    Projected {
        at: IVec2::new(
            select_unpredictable(is_first, first.at.x, second.at.x),
            select_unpredictable(is_first, first.at.y, second.at.y),
        ),
        depth: f32::from_bits(select_unpredictable(
            is_first,
            first.depth.to_bits(),
            second.depth.to_bits(),
        )),
        inverse_w: select_unpredictable(is_first, first.inverse_w, second.inverse_w),
    }
}

/// A value that is linear on the screen.
pub struct Plane<V> {
    /// In subpixels.
    origin: IVec2,
    at_origin: V,
    /// How much the value changes from one pixel to the next.
    pub across: V,
    pub down: V,
}

impl<V: Linear> Plane<V> {
    /// The one that has these values at a small triangle's corners.
    #[inline(always)]
    pub fn through(corners: &[Projected; 3], values: &[V; 3]) -> Self {
        let origin = corners[0].at;
        let [to_b, to_c] = [corners[1].at - origin, corners[2].at - origin];
        let scale = SUBPIXELS as f32 / to_b.perp_dot(to_c) as f32;
        // The gradients of the second and the third barycentric coordinate.
        let toward_b = -to_c.perp().as_vec2() * scale;
        let toward_c = to_b.perp().as_vec2() * scale;
        let rise_to_b = values[1].plus(&values[0], -1.0);
        let rise_to_c = values[2].plus(&values[0], -1.0);
        Self {
            origin,
            at_origin: values[0],
            across: rise_to_b
                .times(toward_b.x.into())
                .plus(&rise_to_c, toward_c.x.into()),
            down: rise_to_b
                .times(toward_b.y.into())
                .plus(&rise_to_c, toward_c.y.into()),
        }
    }

    /// `place` is in subpixels.
    #[inline(always)]
    pub fn at(&self, place: IVec2) -> V {
        let Vec2 { x, y } = (place - self.origin).as_vec2() / SUBPIXELS as f32;
        self.at_origin
            .plus(&self.across, x.into())
            .plus(&self.down, y.into())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::keys::Edges;
    use crate::scanline::scan::ScanConverter;

    proptest! {
        #![proptest_config(crate::testing::seeded(600))]

        /// Corners on a coarse grid put many samples exactly on edges.
        #[test]
        fn it_draws_what_the_scan_converter_draws(
            places in prop::array::uniform3((-40..160, -40..160, 0.1f32..0.9)),
            coarseness in prop::sample::select(vec![7, 32, 120]),
            four in any::<bool>(),
        ) {
            let corners = places.map(|(x, y, depth)| Projected { at: IVec2::new(x, y) * coarseness, depth, inverse_w: 1.0 });
            prop_assume!((corners[1].at - corners[0].at).perp_dot(corners[2].at - corners[0].at) != 0);
            let grid = if four { Grid::four_samples(Edges::TopLeft) } else { Grid::centres(Edges::TopLeft) };
            let window = Window { rows: 1..40, columns: 2..50 };
            let mut expected = Vec::new();
            let polygon = corners.map(|corner| corner.with(f64::from(corner.depth)));
            ScanConverter::new().scan(&polygon, grid, &window, |span| {
                span.along(span.columns.clone(), |column, &depth| expected.push((span.line, column, depth)));
            });

            let triangle = Triangle::new(crate::lanes::baseline(), corners, &grid, &window).unwrap();
            let plane = Plane::through(&corners, &polygon.map(|corner| corner.value));
            let mut expected = expected.into_iter();
            for line in triangle.lines.clone() {
                for column in triangle.columns.clone() {
                    let lane = (column - triangle.columns.start) % STRIP;
                    let mut areas = triangle.first_areas(&grid, column - lane);
                    (triangle.lines.start..line).for_each(|above| triangle.step_down(&mut areas, above));
                    let (inside, depths) = triangle.cover(areas);
                    if inside.test(lane) {
                        let (expected_line, expected_column, depth) = expected.next().unwrap();
                        prop_assert_eq!((line, column), (expected_line, expected_column));
                        prop_assert!((f64::from(depths[lane]) - depth).abs() < 1e-6);
                        let place = IVec2::new(grid.subpixel_of(column, line) as i32, grid.y_of(line as i64) as i32);
                        prop_assert!((plane.at(place) - depth).abs() < 1e-3);
                    }
                }
            }
            prop_assert!(expected.next().is_none());
        }
    }
}
