//! T-junctions: points that lie inside another face's edge. Gouraud shading jumps there, since one
//! side is lit at the point and the other only interpolates.

use glam::{IVec3, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// Keeps a heap of overlapping faces from taking quadratic time.
const MOST_POINTS_PER_STEP: usize = 4096;

/// How many points lie inside an open edge. Both sides of such a seam are open, so only the ends
/// of open edges are searched.
pub fn count(positions: &[Vec3], open_edges: &[[u32; 2]]) -> usize {
    let grid = Grid::new(positions, open_edges);
    let mut junctions: Vec<u32> = open_edges
        .par_iter()
        .flat_map_iter(|&edge| grid.points_inside(edge))
        .collect();
    junctions.par_sort_unstable();
    junctions.dedup();
    junctions.len()
}

/// The ends of some edges, sorted into cubic cells as wide as the mean edge is long.
struct Grid<'a> {
    positions: &'a [Vec3],
    cell_size: f32,
    cells: FxHashMap<IVec3, Vec<u32>>,
}

impl<'a> Grid<'a> {
    fn new(positions: &'a [Vec3], edges: &[[u32; 2]]) -> Self {
        let mut total_length = 0.0;
        for &[a, b] in edges {
            total_length += f64::from(positions[a as usize].distance(positions[b as usize]));
        }
        let mean_length = total_length / edges.len().max(1) as f64;
        let mut grid = Self {
            positions,
            cell_size: mean_length.max(1e-5) as f32,
            cells: FxHashMap::default(),
        };
        let mut points = edges.as_flattened().to_vec();
        points.par_sort_unstable();
        points.dedup();
        for point in points {
            let cell = grid.cell_of(positions[point as usize]);
            grid.cells.entry(cell).or_default().push(point);
        }
        grid
    }

    fn cell_of(&self, position: Vec3) -> IVec3 {
        (position / self.cell_size).floor().as_ivec3()
    }

    /// The points in every cell that the box from `min` to `max` touches.
    fn points_near(&self, min: Vec3, max: Vec3) -> impl Iterator<Item = u32> {
        let min = self.cell_of(min);
        let max = self.cell_of(max);
        let row = move |x: i32, y: i32| (min.z..=max.z).map(move |z| IVec3::new(x, y, z));
        let layer = move |x: i32| (min.y..=max.y).flat_map(move |y| row(x, y));
        let cells = (min.x..=max.x).flat_map(layer);
        cells
            .filter_map(|cell| self.cells.get(&cell))
            .flatten()
            .copied()
    }

    /// Walks along the edge a cell's width at a time. A point may be listed more than once.
    fn points_inside(&self, edge: [u32; 2]) -> Vec<u32> {
        let [a, b] = edge.map(|point| self.positions[point as usize]);
        let length = a.distance(b);
        // How far from the edge a point may lie and still count as on it.
        let slack = 1e-4 * length + 2e-7;
        let steps = (length / self.cell_size).ceil().max(1.0);
        let mut found = Vec::new();
        for step in 0..steps as u32 {
            let from = a.lerp(b, step as f32 / steps);
            let to = a.lerp(b, (step + 1) as f32 / steps);
            let near = self.points_near(from.min(to) - slack, from.max(to) + slack);
            for point in near.take(MOST_POINTS_PER_STEP) {
                let offset = self.positions[point as usize] - a;
                // 0 at `a`, and 1 at `b`.
                let along = offset.dot(b - a) / (length * length);
                if (0.001..0.999).contains(&along) && offset.distance((b - a) * along) <= slack {
                    found.push(point);
                }
            }
        }
        found
    }
}
