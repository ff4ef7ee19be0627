//! The fill rules.

use proptest::prelude::*;

use super::*;
use crate::keys::Edges;

fn covered(points: &[(i32, i32)], grid: Grid) -> Vec<(usize, usize)> {
    let outline: Vec<_> = points
        .iter()
        .map(|&(x, y)| Corner { x, y, value: 0.0 })
        .collect();
    let mut samples = Vec::new();
    ScanConverter::new().scan(
        &outline,
        grid,
        &Window {
            rows: 0..8,
            columns: 0..8,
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
        covered(&square, Grid::centres(Edges::TopLeft)),
        [(0, 0), (0, 1), (1, 0), (1, 1)]
    );
}

proptest! {
    #![proptest_config(crate::testing::seeded(300))]

    /// Corners on a coarse grid put many samples exactly on edges.
    #[test]
    fn a_fan_covers_each_sample_of_a_square_once(x in 0..=64, y in 0..=64, four in any::<bool>()) {
        let grid = if four { Grid::four_samples(Edges::TopLeft) } else { Grid::centres(Edges::TopLeft) };
        let square = [(0, 0), (2048, 0), (2048, 2048), (0, 2048)];
        let mut samples: Vec<_> =
            (0..4).flat_map(|i| covered(&[(32 * x, 32 * y), square[i], square[(i + 1) % 4]], grid)).collect();
        samples.sort_unstable();
        let all: Vec<_> = (0..8 * grid.lines_per_row()).flat_map(|line| (0..8).map(move |x| (line, x))).collect();
        prop_assert_eq!(samples, all);
    }

    /// Against the definition: a sample is inside unless it is strictly beyond one of the edges.
    #[test]
    fn with_all_edges_a_triangle_covers_its_closure_once(corners in prop::array::uniform3((0..16, 0..16))) {
        let [a, b, c] = corners.map(|(x, y)| glam::IVec2::new(x, y) * 128);
        let area = (b - a).perp_dot(c - a);
        prop_assume!(area != 0);
        let mut expected = Vec::new();
        for (line, column) in (0..8).flat_map(|line| (0..8).map(move |column| (line, column))) {
            let sample = glam::IVec2::new(column as i32, line as i32) * 256 + 128;
            let side = |from: glam::IVec2, to: glam::IVec2| (to - from).perp_dot(sample - from) * area.signum();
            if side(a, b).min(side(b, c)).min(side(c, a)) >= 0 {
                expected.push((line, column));
            }
        }
        prop_assert_eq!(covered(&[a, b, c].map(Into::into), Grid::centres(Edges::All)), expected);
    }
}
