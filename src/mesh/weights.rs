//! How much each face counts in the normals of its vertices.

use std::f32::consts::PI;

use glam::{Vec3, Vec3A};
use rayon::prelude::*;

use super::{Faces, polygon};

/// What a face's weight at a corner is.
#[derive(Debug, Clone, Copy)]
pub enum Weighting {
    /// The same for every face.
    Uniform,
    /// The face's area.
    Area,
    /// The corner's angle, which does not depend on how the surface was cut into faces.
    Angle,
}

/// What vertex normals are the weighted mean of.
pub struct WeighedFaces {
    /// Unit length, or zero for a face with no area.
    pub face_normals: Vec<Vec3>,
    pub corner_weights: Vec<f32>,
}

/// The stretch of a [`WeighedFaces`] that one thread fills.
struct Block<'a> {
    first_face: usize,
    face_normals: &'a mut [Vec3],
    corner_weights: &'a mut [f32],
}

/// Each face's normal and each corner's weight, worked out in parallel.
pub fn weigh(positions: &[Vec3], faces: &Faces, weighting: Weighting) -> WeighedFaces {
    let mut weighed = WeighedFaces {
        face_normals: bytemuck::zeroed_vec(faces.len()),
        corner_weights: vec![0.0; faces.corners.len()],
    };
    let blocks = split_into_blocks(&mut weighed, faces);
    blocks
        .into_par_iter()
        .for_each(|block| weigh_block(positions, faces, weighting, block));
    weighed
}

fn split_into_blocks<'a>(weighed: &'a mut WeighedFaces, faces: &Faces) -> Vec<Block<'a>> {
    const FACES_PER_BLOCK: usize = 4096;
    let mut blocks = Vec::new();
    let mut first_face = 0;
    let mut rest = weighed.corner_weights.as_mut_slice();
    for face_normals in weighed.face_normals.chunks_mut(FACES_PER_BLOCK) {
        let end_face = first_face + face_normals.len();
        let corner_count = faces.start(end_face) - faces.start(first_face);
        let (corner_weights, after) = rest.split_at_mut(corner_count);
        blocks.push(Block {
            first_face,
            face_normals,
            corner_weights,
        });
        rest = after;
        first_face = end_face;
    }
    blocks
}

fn weigh_block(positions: &[Vec3], faces: &Faces, weighting: Weighting, block: Block<'_>) {
    let mut rest = block.corner_weights;
    for (normal, face) in block.face_normals.iter_mut().zip(block.first_face..) {
        let (weights, after) = rest.split_at_mut(faces.range(face).len());
        rest = after;
        // Saying the length lets the compiler make a copy without loops for triangles.
        *normal = match (faces.vertices(face), weights) {
            (three @ [_, _, _], weights @ [_, _, _]) => {
                weigh_face(positions, three, weighting, weights)
            }
            (vertices, weights) => weigh_face(positions, vertices, weighting, weights),
        };
    }
}

/// Fills in the weights of one face's corners, and gives its normal.
#[inline(always)]
fn weigh_face(
    positions: &[Vec3],
    vertices: &[u32],
    weighting: Weighting,
    weights: &mut [f32],
) -> Vec3 {
    let (normal, twice_area) = polygon::area_vector(positions, vertices).normalize_and_length();
    match weighting {
        _ if twice_area == 0.0 => return Vec3::ZERO,
        Weighting::Uniform => weights.fill(1.0),
        Weighting::Area => weights.fill(twice_area),
        Weighting::Angle => corner_angles(positions, vertices, normal, twice_area, weights),
    }
    normal
}

/// The angle inside the polygon at each corner, in radians.
#[inline(always)]
fn corner_angles(
    positions: &[Vec3],
    vertices: &[u32],
    normal: Vec3,
    twice_area: f32,
    angles: &mut [f32],
) {
    let at = |corner: usize| Vec3A::from(positions[vertices[corner] as usize]);
    // A triangle's three corners have the same cross product, and are worked out side by side.
    if let [_, _, _] = angles {
        let ab = at(1) - at(0);
        let bc = at(2) - at(1);
        let ca = at(0) - at(2);
        let dots = -Vec3A::new(ca.dot(ab), ab.dot(bc), bc.dot(ca));
        return angle_of(twice_area, dots).write_to_slice(angles);
    }
    let mut arriving = at(0) - at(vertices.len() - 1);
    for (corner, angle) in angles.iter_mut().enumerate() {
        let is_last = corner + 1 == vertices.len();
        let next = if is_last { 0 } else { corner + 1 };
        let leaving = at(next) - at(corner);
        let cross = arriving.cross(leaving);
        let dot = -arriving.dot(leaving);
        *angle = angle_of(cross.length(), Vec3A::splat(dot))[0];
        // The outline turns the other way at a concave corner.
        if cross.dot(normal.into()) < 0.0 {
            *angle = 2.0 * PI - *angle;
        }
        arriving = leaving;
    }
}

/// `atan2(y, x)` for y ≥ 0 and three x at once, to 1e-5, by Abramowitz and Stegun's 4.4.47:
/// the library's would take half the time of all the normals.
#[inline]
fn angle_of(y: f32, x: Vec3A) -> Vec3A {
    // The tangent of the acute angle less 45°: within [−1, 1], where the polynomial holds.
    let t = (y - x.abs()) / (y + x.abs()).max(Vec3A::splat(f32::MIN_POSITIVE));
    let s = t * t;
    let acute = PI / 4.0
        + t * (0.999_866
            + s * (-0.330_299_5 + s * (0.180_141 + s * (-0.085_133 + s * 0.020_835_1))));
    Vec3A::select(x.cmplt(Vec3A::ZERO), PI - acute, acute)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_angle_matches_atan2() {
        for degrees in 0..=180 {
            let angle = (degrees as f32).to_radians();
            assert!(
                (angle_of(3.0 * angle.sin().abs(), Vec3A::splat(3.0 * angle.cos())).x - angle)
                    .abs()
                    < 2e-5
            );
        }
    }
}
