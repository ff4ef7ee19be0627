//! How much each face counts in the normals of its vertices.

use std::f32::consts::PI;

use glam::{Vec3, Vec3A};
use rayon::prelude::*;

use super::normals::Normals;
use super::{Faces, polygon};

/// Each face's unit normal, and each corner's weight.
pub fn weigh(positions: &[Vec3], faces: &Faces, weighting: Normals) -> (Vec<Vec3>, Vec<f32>) {
    const BLOCK: usize = 4096;
    let (mut normals, mut weights) = (
        bytemuck::zeroed_vec(faces.len()),
        vec![0.0; faces.corners.len()],
    );
    let mut rest = weights.as_mut_slice();
    let mut blocks = Vec::new();
    for (normals, first) in normals.chunks_mut(BLOCK).zip((0..).step_by(BLOCK)) {
        let weights;
        (weights, rest) =
            rest.split_at_mut(faces.start(first + normals.len()) - faces.start(first));
        blocks.push((first, normals, weights));
    }
    blocks.into_par_iter().for_each(
        |(first, normals, mut rest): (usize, &mut [Vec3], &mut [f32])| {
            for (normal, face) in normals.iter_mut().zip(first..) {
                let weights;
                (weights, rest) = rest.split_at_mut(faces.range(face).len());
                // Saying the length lets the compiler make a copy without loops for triangles.
                *normal = match (faces.vertices(face), weights) {
                    (three @ [_, _, _], weights @ [_, _, _]) => {
                        weigh_face(positions, three, weighting, weights)
                    }
                    (vertices, weights) => weigh_face(positions, vertices, weighting, weights),
                };
            }
        },
    );
    (normals, weights)
}

#[inline(always)]
fn weigh_face(
    positions: &[Vec3],
    vertices: &[u32],
    weighting: Normals,
    weights: &mut [f32],
) -> Vec3 {
    let (normal, area) = polygon::area_vector(positions, vertices).normalize_and_length();
    match weighting {
        _ if area == 0.0 => return Vec3::ZERO,
        Normals::Uniform => weights.fill(1.0),
        Normals::Area => weights.fill(area),
        Normals::Angle | Normals::Auto => corner_angles(positions, vertices, normal, area, weights),
    }
    normal
}

#[inline(always)]
fn corner_angles(
    positions: &[Vec3],
    vertices: &[u32],
    normal: Vec3,
    area: f32,
    angles: &mut [f32],
) {
    let at = |corner: usize| Vec3A::from(positions[vertices[corner] as usize]);
    // A triangle's three corners have the same cross product, and are worked out side by side.
    if let [_, _, _] = angles {
        let (ab, bc, ca) = (at(1) - at(0), at(2) - at(1), at(0) - at(2));
        return angle_of(area, -Vec3A::new(ca.dot(ab), ab.dot(bc), bc.dot(ca)))
            .write_to_slice(angles);
    }
    let mut arriving = at(0) - at(vertices.len() - 1);
    for (corner, angle) in angles.iter_mut().enumerate() {
        let leaving = at(if corner + 1 == vertices.len() {
            0
        } else {
            corner + 1
        }) - at(corner);
        let sine = arriving.cross(leaving);
        *angle = angle_of(sine.length(), Vec3A::splat(-arriving.dot(leaving))).x;
        if sine.dot(normal.into()) < 0.0 {
            *angle = 2.0 * PI - *angle;
        }
        arriving = leaving;
    }
}

/// `atan2(y, x)` for y ≥ 0, to 1e-5, by Abramowitz and Stegun's 4.4.47: the library's would take
/// half the time of all the normals.
#[inline]
fn angle_of(y: f32, x: Vec3A) -> Vec3A {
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
