//! Groups blended triangles into few draw calls, and keeps the order of any two that overlap.

use glam::{UVec2, Vec2};
use rustc_hash::FxHashMap;

use crate::frame::Blended;

/// Overlap is judged on a grid over the picture, with this many cells across and down.
const CELLS: usize = 64;

/// Triangles that one call can draw.
pub struct Batch<Key> {
    pub key: Key,
    pub triangles: Vec<u32>,
}

/// Only triangles with the same key can share a call. Each joins the first such batch that is not
/// drawn before anything under it.
pub fn batches<Key: Copy + Eq + std::hash::Hash>(
    back_to_front: &[Blended],
    key_of: impl Fn(&Blended) -> Key,
) -> Vec<Batch<Key>> {
    let mut batches: Vec<Batch<Key>> = Vec::new();
    let mut batches_by_key: FxHashMap<Key, Vec<usize>> = FxHashMap::default();
    // For each cell, the last batch that draws in it.
    let mut topmost = vec![[0; CELLS]; CELLS];
    for blended in back_to_front {
        let [first, last] = blended.bounds.map(cell_of);
        let rows = &mut topmost[first.y as usize..=last.y as usize];
        let columns = first.x as usize..=last.x as usize;
        let cells = rows.iter().flat_map(|row| &row[columns.clone()]);
        let earliest = cells.copied().max().unwrap_or(0);

        let key = key_of(blended);
        let own = batches_by_key.entry(key).or_default();
        let place = own.partition_point(|&batch| batch < earliest);
        if place == own.len() {
            own.push(batches.len());
            let triangles = Vec::new();
            batches.push(Batch { key, triangles });
        }
        batches[own[place]].triangles.push(blended.triangle);
        for row in rows {
            row[columns.clone()].fill(own[place]);
        }
    }
    batches
}

/// The picture runs from −1 to 1.
fn cell_of(point: Vec2) -> UVec2 {
    let cell = (point + 1.0) / 2.0 * CELLS as f32;
    cell.as_uvec2().min(UVec2::splat(CELLS as u32 - 1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scene;
    use crate::frame::back_to_front;

    #[test]
    fn two_meshes_that_interleave_in_depth_need_few_calls() {
        let text = "material.opacity = 0.5
            object = [{ mesh = 'builtin:sphere:64' }, { mesh = 'builtin:torus:64' }]";
        let frame = Scene::from_toml(text, "").unwrap().frame().unwrap();
        let sorted = back_to_front(&frame);
        let runs = sorted.chunk_by(|a, b| a.draw == b.draw).count();
        let batches = batches(&sorted, |blended| blended.draw);
        let drawn: usize = batches.iter().map(|batch| batch.triangles.len()).sum();
        assert_eq!(drawn, frame.triangle_count());
        assert!(10 * batches.len() < runs, "{} {runs}", batches.len());

        let mut turns = FxHashMap::default();
        for batch in &batches {
            for &triangle in &batch.triangles {
                turns.insert((batch.key, triangle), turns.len());
            }
        }
        let turn = |blended: &Blended| turns[&(blended.draw, blended.triangle)];
        for (place, back) in sorted.iter().enumerate().step_by(37) {
            for front in &sorted[place + 1..] {
                let least = back.bounds[0].max(front.bounds[0]);
                let overlap = least.cmplt(back.bounds[1].min(front.bounds[1])).all();
                assert!(!overlap || turn(back) < turn(front));
            }
        }
    }
}
