//! Vertex normals: weighted means of face normals, kept apart across creases and smoothing groups.

use glam::Vec3;
use rayon::prelude::*;

use super::creases::{Corner, Fans};
use super::weights::{Weighting, weigh};
use super::{Attribute, Faces, Mesh, weld};
use crate::settings::choice;

choice! {
    /// Where vertex normals come from, and how faces are weighted in them.
    enum Normals { Auto = "auto", Uniform = "uniform", Area = "area", Angle = "angle" }
}

/// A normal at every corner. Under `Auto` it is the file's, wherever the file has a usable one.
/// `crease_angle` is in degrees.
pub fn for_mesh(mesh: &Mesh, source: Normals, crease_angle: f32) -> Attribute<Vec3> {
    let faces = &*mesh.faces;
    let weighting = match source {
        Normals::Uniform => Weighting::Uniform,
        Normals::Area => Weighting::Area,
        Normals::Angle | Normals::Auto => Weighting::Angle,
    };
    let computed =
        |groups: &[u32]| compute(&mesh.positions, faces, weighting, crease_angle, groups);
    if source != Normals::Auto {
        return computed(&[]);
    }
    let Some(given) = &mesh.normals else {
        return computed(&mesh.smoothing);
    };
    if (0..faces.corners.len()).all(|corner| is_usable(given, faces, corner)) {
        return given.clone();
    }
    fill_gaps(given, &computed(&mesh.smoothing), faces)
}

fn is_usable(normals: &Attribute<Vec3>, faces: &Faces, corner: usize) -> bool {
    normals
        .at(faces, corner)
        .is_some_and(|normal| normal != Vec3::ZERO)
}

/// The given normals, with a computed one at each corner that has no usable one.
fn fill_gaps(
    given: &Attribute<Vec3>,
    computed: &Attribute<Vec3>,
    faces: &Faces,
) -> Attribute<Vec3> {
    let index = |corner: usize| {
        if is_usable(given, faces, corner) {
            given.index(faces, corner)
        } else {
            given.values.len() as u32 + computed.index(faces, corner)
        }
    };
    Attribute {
        values: [&given.values[..], &computed.values].concat(),
        indices: Some((0..faces.corners.len()).map(index).collect()),
    }
}

/// Smooths everything first, and then splits the normals where the surface should stay sharp:
/// between smoothing `groups` (one per face) if there are any, or else along creases.
fn compute(
    positions: &[Vec3],
    faces: &Faces,
    weighting: Weighting,
    crease_angle: f32,
    groups: &[u32],
) -> Attribute<Vec3> {
    let (point_of, weighed) = rayon::join(
        || weld::first_at_same_point(positions),
        || weigh(positions, faces, weighting),
    );
    let fans = Fans {
        faces,
        point_of,
        face_normals: weighed.face_normals,
        weights: weighed.corner_weights,
    };
    let mut values = smooth_normals(&fans);

    let doubtful = fans.corners_that_may_split(&values, crease_angle, groups);
    if doubtful.is_empty() {
        return Attribute {
            values,
            indices: None,
        };
    }
    let mut indices = faces.corners.clone();
    for around in doubtful.chunk_by(|a, b| a.point == b.point) {
        let patch_of = fans.patches(around, crease_angle, groups);
        add_patch_normals(&fans, around, &patch_of, &mut values, &mut indices);
    }
    Attribute {
        values,
        indices: Some(indices),
    }
}

/// For each vertex, the weighted mean of the normals of all the faces around its point.
fn smooth_normals(fans: &Fans<'_>) -> Vec<Vec3> {
    let mut sums = vec![Vec3::ZERO; fans.point_of.len()];
    for (face, &normal) in fans.face_normals.iter().enumerate() {
        let weights = &fans.weights[fans.faces.start(face)..];
        for (&vertex, &weight) in fans.faces.vertices(face).iter().zip(weights) {
            let point = fans.point_of[vertex as usize];
            sums[point as usize] += normal * weight;
        }
    }
    let unit_normal = |&point: &u32| sums[point as usize].normalize_or(Vec3::Y);
    fans.point_of.par_iter().map(unit_normal).collect()
}

/// Gives each patch around one point a normal of its own: the weighted mean over its faces alone.
fn add_patch_normals(
    fans: &Fans<'_>,
    around: &[Corner],
    patch_of: &[usize],
    values: &mut Vec<Vec3>,
    indices: &mut [u32],
) {
    let first = values.len();
    values.resize(first + around.len(), Vec3::ZERO);
    for (corner, &patch) in around.iter().zip(patch_of) {
        let normal = fans.face_normals[corner.face as usize];
        values[first + patch] += normal * fans.weights[corner.index as usize];
        indices[corner.index as usize] = (first + patch) as u32;
    }
    let smooth = values[around[0].point as usize];
    for normal in &mut values[first..] {
        *normal = normal.normalize_or(smooth);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two faces that meet at a right angle, each with its own copy of the shared vertices.
    fn roof(crease: f32, groups: &[u32]) -> [Vec3; 2] {
        let positions = [Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::ZERO, Vec3::Z, Vec3::X];
        let faces = Faces::triangles((0..6).collect());
        let normals = compute(&positions, &faces, Weighting::Angle, crease, groups);
        [0, 3].map(|corner| normals.at(&faces, corner).unwrap())
    }

    #[test]
    fn the_two_sides_of_a_sheet_do_not_cancel() {
        let positions = [Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::Z];
        // The roof, and the same turned over.
        let faces = Faces::triangles(vec![0, 1, 2, 0, 3, 1, 0, 2, 1, 0, 1, 3]);
        let smooth = Vec3::new(0.0, 1.0, 1.0).normalize();
        for (crease, groups) in [(100.0, &[][..]), (180.0, &[]), (10.0, &[1; 4])] {
            let normals = compute(&positions, &faces, Weighting::Angle, crease, groups);
            for (corner, expected) in [(0, smooth), (3, smooth), (6, -smooth), (9, -smooth)] {
                let found = normals.at(&faces, corner).unwrap();
                assert!(found.abs_diff_eq(expected, 1e-5), "{crease}: {found}");
            }
        }
    }

    #[test]
    fn creases_and_groups_decide_what_is_smooth_across_a_seam() {
        let sharp = [Vec3::Z, Vec3::Y];
        let smooth = [Vec3::new(0.0, 1.0, 1.0).normalize(); 2];
        for (crease, groups, expected) in [
            (89.0, &[][..], sharp),
            (91.0, &[], smooth),
            (10.0, &[1, 1], smooth),
            (180.0, &[1, 2], sharp),
        ] {
            for (found, expected) in roof(crease, groups).into_iter().zip(expected) {
                assert!(
                    found.abs_diff_eq(expected, 1e-5),
                    "{crease} {groups:?}: {found}"
                );
            }
        }
    }
}
