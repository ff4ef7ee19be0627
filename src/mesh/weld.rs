//! Which vertices lie at one point. Files repeat a vertex wherever a texture has a seam.

use glam::Vec3;

/// For each vertex, the first vertex at the same point. Positions are within [−1, 1], and points
/// closer than about a millionth of that are one.
pub fn first_at_same_point(positions: &[Vec3]) -> Vec<u32> {
    let cell = |position: Vec3| {
        // The odd offset keeps round coordinates away from the borders between cells.
        let [x, y, z] = (position * 1e6 + 1_000_001.3).as_uvec3().to_array().map(u64::from);
        x << 42 | y << 21 | z
    };
    let mut first = rustc_hash::FxHashMap::with_capacity_and_hasher(positions.len(), Default::default());
    positions
        .iter()
        .zip(0..)
        .map(|(&position, vertex)| *first.entry(cell(position)).or_insert(vertex))
        .collect()
}
