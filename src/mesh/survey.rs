//! A first look at every face: which vertices count, and which faces cannot be drawn.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use glam::DVec3;
use rayon::prelude::*;

use super::Faces;
use crate::error::{Error, Result};

/// How many faces one thread takes at a time.
const BLOCK: usize = 1 << 16;

/// The lists of faces are in order.
pub struct Survey {
    /// For each vertex, whether a face with an area uses it.
    pub used: Vec<bool>,
    /// Faces with no area: at least those that have an unused vertex.
    pub empty: Vec<usize>,
    /// Faces with a position that is not a finite number.
    pub lost: Vec<usize>,
}

/// The faces of one block that belong in [`Survey`]'s lists.
#[derive(Default)]
struct Faulty {
    empty: Vec<usize>,
    lost: Vec<usize>,
}

impl Survey {
    /// This is also where an index out of range is refused.
    pub fn of(positions: &[DVec3], faces: &Faces) -> Result<Self> {
        let used: Vec<AtomicBool> = positions.iter().map(|_| AtomicBool::new(false)).collect();
        let look_from = |first: usize| {
            let block = first..faces.len().min(first + BLOCK);
            look_at(block, positions, faces, &used)
        };
        let firsts = (0..faces.len()).into_par_iter().step_by(BLOCK);
        // All are collected before any error is taken, so that the one reported is the first.
        let blocks: Vec<Result<Faulty>> = firsts.map(look_from).collect();

        let mut survey = Self {
            used: used.into_iter().map(AtomicBool::into_inner).collect(),
            empty: Vec::new(),
            lost: Vec::new(),
        };
        for faulty in blocks {
            let Faulty { empty, lost } = faulty?;
            survey.empty.extend(empty);
            survey.lost.extend(lost);
        }
        // A mesh with no area at all still needs bounds.
        if survey.empty.len() + survey.lost.len() == faces.len() {
            for &vertex in survey.empty.iter().flat_map(|&face| faces.vertices(face)) {
                survey.used[vertex as usize] = true;
            }
        }
        Ok(survey)
    }
}

/// Marks the vertices that the faces of `block` use.
fn look_at(
    block: Range<usize>,
    positions: &[DVec3],
    faces: &Faces,
    used: &[AtomicBool],
) -> Result<Faulty> {
    let count = positions.len();
    let is_used = |&vertex: &u32| {
        used.get(vertex as usize)
            .is_some_and(|mark| mark.load(Relaxed))
    };
    let mut faulty = Faulty::default();
    for face in block {
        let vertices = faces.vertices(face);
        // Most faces bring no new vertex, and so need no check.
        if vertices.iter().all(is_used) {
            continue;
        }
        if let Some(vertex) = vertices.iter().find(|&&vertex| vertex as usize >= count) {
            let cause = format!("index {vertex} is out of range: there are {count} vertices");
            return Err(Error::new(cause).at(format_args!("face {face}")));
        }
        if unsound_vertex(positions, vertices).is_some() {
            faulty.lost.push(face);
        } else if has_area(positions, vertices) {
            for &vertex in vertices {
                used[vertex as usize].store(true, Relaxed);
            }
        } else {
            faulty.empty.push(face);
        }
    }
    Ok(faulty)
}

/// The first of `vertices` that is NaN, infinite, or so far out that its square would be.
#[inline]
pub fn unsound_vertex(positions: &[DVec3], vertices: &[u32]) -> Option<u32> {
    let is_sound = |vertex: u32| {
        positions[vertex as usize]
            .abs()
            .cmple(DVec3::splat(1e100))
            .all()
    };
    vertices.iter().copied().find(|&vertex| !is_sound(vertex))
}

/// Whether any triangle of the polygon's fan has an area.
#[inline]
fn has_area(positions: &[DVec3], vertices: &[u32]) -> bool {
    let from_first = |vertex: u32| positions[vertex as usize] - positions[vertices[0] as usize];
    let mut far_edges = vertices[1..].windows(2);
    far_edges.any(|edge| from_first(edge[0]).cross(from_first(edge[1])) != DVec3::ZERO)
}
