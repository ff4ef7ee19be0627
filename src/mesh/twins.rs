//! *Twins*: faces that lie on each other, back to back. That is how modellers such as SketchUp give
//! the two sides of a sheet different looks.
//!
//! Each face gets a key from its outline, such that the same outline the other way round has the
//! negative key. It is the shoelace formula, over hashes of the positions in place of coordinates.

use glam::Vec3;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Faces, polygon, weld};

/// The faces that have a twin, in order. With `join_halves`, a quad also counts if its two sides
/// were cut along different diagonals. A large mesh is searched only if a sample of it has twins.
pub fn find(positions: &[Vec3], faces: &Faces, join_halves: bool) -> Vec<usize> {
    // The search would add a tenth to the time that a large scan takes to load.
    const ALWAYS_SEARCHED: usize = 100_000;
    if faces.len() > ALWAYS_SEARCHED
        && search(positions, &sample(positions, faces), join_halves).is_empty()
    {
        return Vec::new();
    }
    search(positions, faces, join_halves)
}

/// The faces around one point in 128. The position alone picks a point, so twins come together.
fn sample(positions: &[Vec3], faces: &Faces) -> Faces {
    let is_picked: Vec<bool> = positions
        .iter()
        .map(|position| hash(position) & 127 == 0)
        .collect();
    let has_picked = |&face: &usize| {
        faces
            .vertices(face)
            .iter()
            .any(|&vertex| is_picked[vertex as usize])
    };
    let picked: Vec<usize> = (0..faces.len())
        .into_par_iter()
        .filter(has_picked)
        .collect();
    let mut sample = Faces::default();
    for face in picked {
        sample.push(faces.vertices(face));
    }
    sample
}

fn search(positions: &[Vec3], faces: &Faces, join_halves: bool) -> Vec<usize> {
    let count = faces.len();
    let key_of_face = |face: usize| outline_key(positions, faces.vertices(face));
    let mut keys: Vec<i64> = (0..count).into_par_iter().map(key_of_face).collect();
    if join_halves {
        // The edge between two faces cancels out, so their keys add up to that of their outline.
        for face in 1..count {
            keys.push(keys[face - 1].wrapping_add(keys[face]));
        }
    }
    let mut twins = Vec::new();
    for found in with_negatives(&keys) {
        match found.checked_sub(count) {
            None => twins.push(found),
            // Two faces of a tetrahedron have the outline of the other two, but are not flat.
            Some(face) if are_in_one_plane(positions, faces, [face, face + 1]) => {
                twins.extend([face, face + 1])
            }
            Some(_) => {}
        }
    }
    twins.sort_unstable();
    twins.dedup();
    twins
}

/// Equal for equal positions, and unrelated for others.
#[inline]
fn hash(position: &Vec3) -> i64 {
    let mut hash = 1u64;
    // Adding zero turns −0 into 0.
    for coordinate in (position + 0.0).to_array() {
        hash = (hash ^ u64::from(coordinate.to_bits())).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        hash ^= hash >> 29;
    }
    hash as i64
}

/// Zero for a face that is only a point or a line.
#[inline]
fn outline_key(positions: &[Vec3], vertices: &[u32]) -> i64 {
    let mut key = 0i64;
    let mut from = hash(&positions[vertices[vertices.len() - 1] as usize]);
    for &vertex in vertices {
        let to = hash(&positions[vertex as usize]);
        key = key.wrapping_add(from.wrapping_mul(to.rotate_left(32)));
        key = key.wrapping_sub(to.wrapping_mul(from.rotate_left(32)));
        from = to;
    }
    key
}

/// Where the keys are whose negatives are there too. Most meshes have none, and a table of bits
/// proves that for nearly every key; only the rest need a hash set.
fn with_negatives(keys: &[i64]) -> Vec<usize> {
    let slot_count = (16 * keys.len() as u64)
        .clamp(64, 1 << 31)
        .next_power_of_two();
    let slot_of = |key: i64| weld::slot(key.unsigned_abs(), slot_count.ilog2()) as usize;
    let mut has_positive = vec![0u32; (slot_count / 32) as usize];
    for &key in keys {
        let slot = slot_of(key);
        has_positive[slot / 32] |= u32::from(key > 0) << (slot % 32);
    }
    let may_have_positive = |&&key: &&i64| {
        let slot = slot_of(key);
        (has_positive[slot / 32] >> (slot % 32) & u32::from(key < 0)) == 1
    };
    let wanted: FxHashSet<i64> = keys
        .par_iter()
        .filter(may_have_positive)
        .map(|key| key.wrapping_neg())
        .collect();
    let paired: FxHashSet<i64> = keys
        .par_iter()
        .copied()
        .filter(|key| wanted.contains(key))
        .collect();
    if paired.is_empty() {
        return Vec::new();
    }
    (0..keys.len())
        .filter(|&at| paired.contains(&keys[at].wrapping_abs()))
        .collect()
}

fn are_in_one_plane(positions: &[Vec3], faces: &Faces, pair: [usize; 2]) -> bool {
    let [a, b] =
        pair.map(|face| polygon::area_vector(positions, faces.vertices(face)).normalize_or_zero());
    a.dot(b) > 0.999
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::builtin;

    #[test]
    fn a_sheet_is_found_in_a_large_mesh() {
        const SIDE: u32 = 250;
        let position = |vertex: u32| Vec3::new((vertex % SIDE) as f32, (vertex / SIDE) as f32, 0.0);
        let positions: Vec<Vec3> = (0..SIDE * SIDE).map(position).collect();
        let mut faces = Faces::default();
        for cell in (0..SIDE * (SIDE - 1)).filter(|cell| cell % SIDE < SIDE - 1) {
            faces.push(&[cell, cell + 1, cell + SIDE]);
            faces.push(&[cell + 1, cell + SIDE + 1, cell + SIDE]);
        }
        assert_eq!(find(&positions, &faces, false), [0; 0]);
        for face in 0..2000 {
            let mut back = faces.vertices(face).to_vec();
            back.reverse();
            faces.push(&back);
        }
        assert_eq!(find(&positions, &faces, false).len(), 4000);
    }

    #[test]
    fn only_faces_that_are_back_to_back_are_twins() {
        let square_and_apex = [
            Vec3::ZERO,
            Vec3::X,
            Vec3::X + Vec3::Y,
            Vec3::Y,
            Vec3::Z,
            -Vec3::ZERO,
        ];
        let cases: [(&[u32], &[usize]); 4] = [
            (&[0, 1, 2, 0, 1, 4, 1, 5, 2], &[0, 2]),
            (&[0, 1, 2, 1, 2, 0], &[]),
            (&[0, 1, 2, 0, 2, 3, 3, 2, 1, 3, 1, 0], &[0, 1, 2, 3]),
            (&[0, 3, 1, 0, 1, 4, 1, 3, 4, 3, 0, 4], &[]),
        ];
        for (corners, expected) in cases {
            let faces = Faces::triangles(corners.to_vec());
            assert_eq!(
                find(&square_and_apex, &faces, true),
                expected,
                "{corners:?}"
            );
        }
        for name in ["cube", "sphere:64", "torus", "plane"] {
            let mesh = builtin::build(name).unwrap();
            assert_eq!(find(&mesh.positions, &mesh.faces, true), [0; 0], "{name}");
        }
    }
}
