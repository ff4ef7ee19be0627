//! Vertex normals: weighted means of face normals, kept apart across creases and smoothing groups.

use glam::Vec3;
use rayon::prelude::*;

use super::weights::weigh;
use super::{Attribute, Faces, Mesh, weld};
use crate::settings::choice;

choice! {
    /// Where vertex normals come from, and how faces are weighted in them.
    enum Normals { Auto = "auto", Uniform = "uniform", Area = "area", Angle = "angle" }
}

pub fn for_mesh(mesh: &Mesh, source: Normals, crease_angle: f32) -> Attribute<Vec3> {
    let (faces, groups) = (
        &*mesh.faces,
        if source == Normals::Auto {
            &mesh.smoothing[..]
        } else {
            &[]
        },
    );
    let computed = || compute(&mesh.positions, faces, source, crease_angle, groups);
    let Some(given) = mesh.normals.as_ref().filter(|_| source == Normals::Auto) else {
        return computed();
    };
    let is_usable = |corner: usize| {
        given
            .at(faces, corner)
            .is_some_and(|normal| normal != Vec3::ZERO)
    };
    if (0..faces.corners.len()).all(is_usable) {
        return given.clone();
    }
    let computed = computed();
    let index = |corner: usize| match is_usable(corner) {
        true => given.index(faces, corner),
        false => given.values.len() as u32 + computed.index(faces, corner),
    };
    let indices = Some((0..faces.corners.len()).map(index).collect());
    Attribute {
        values: [&given.values[..], &computed.values].concat(),
        indices,
    }
}

/// The faces around each point of a mesh.
struct Fans<'a> {
    faces: &'a Faces,
    point_of: Vec<u32>,
    face_normals: Vec<Vec3>,
    /// One per corner.
    weights: Vec<f32>,
}

/// A corner at a point that may lie on a crease.
struct Corner {
    point: u32,
    face: u32,
    corner: u32,
}

fn compute(
    positions: &[Vec3],
    faces: &Faces,
    weighting: Normals,
    crease: f32,
    groups: &[u32],
) -> Attribute<Vec3> {
    let (point_of, (face_normals, weights)) = rayon::join(
        || weld::first_at_same_point(positions),
        || weigh(positions, faces, weighting),
    );
    let fans = Fans {
        faces,
        point_of,
        face_normals,
        weights,
    };

    let mut means = vec![Vec3::ZERO; positions.len()];
    for (face, &normal) in fans.face_normals.iter().enumerate() {
        for (&vertex, &weight) in faces
            .vertices(face)
            .iter()
            .zip(&fans.weights[faces.start(face)..])
        {
            means[fans.point_of[vertex as usize] as usize] += normal * weight;
        }
    }
    let mut values: Vec<Vec3> = fans
        .point_of
        .par_iter()
        .map(|&p| means[p as usize].normalize_or(Vec3::Y))
        .collect();

    let doubtful = fans.corners_that_may_split(&values, crease, groups);
    if doubtful.is_empty() {
        return Attribute {
            values,
            indices: None,
        };
    }
    let mut indices = faces.corners.clone();
    for around in doubtful.chunk_by(|a, b| a.point == b.point) {
        let patch_of = match groups.is_empty() {
            true => fans.patches_between_creases(around, crease),
            false => patches_by_group(around, groups),
        };
        let first = values.len();
        values.resize(first + around.len(), Vec3::ZERO);
        for (at, patch) in around.iter().zip(patch_of) {
            values[first + patch] +=
                fans.face_normals[at.face as usize] * fans.weights[at.corner as usize];
            indices[at.corner as usize] = (first + patch) as u32;
        }
        let mean = values[around[0].point as usize];
        values[first..]
            .iter_mut()
            .for_each(|normal| *normal = normal.normalize_or(mean));
    }
    Attribute {
        values,
        indices: Some(indices),
    }
}

impl Fans<'_> {
    #[inline]
    fn point(&self, corner: usize) -> u32 {
        self.point_of[self.faces.corners[corner] as usize]
    }

    /// Sorted by point. Where every face is within half the crease angle of the mean, no two of them
    /// can make a crease; that settles nearly all of a smooth mesh.
    fn corners_that_may_split(&self, means: &[Vec3], crease: f32, groups: &[u32]) -> Vec<Corner> {
        let least_cosine = if crease >= 180.0 {
            -2.0
        } else {
            (crease / 2.0).to_radians().cos()
        };
        let strays = |face: usize, vertex: u32| {
            let normal = self.face_normals[face];
            !groups.is_empty()
                || (normal.dot(means[vertex as usize]) < least_cosine && normal != Vec3::ZERO)
        };
        let stray_vertices =
            (0..self.faces.len())
                .into_par_iter()
                .fold(Vec::new, |mut found: Vec<u32>, face| {
                    self.faces
                        .vertices(face)
                        .iter()
                        .filter(|&&vertex| strays(face, vertex))
                        .for_each(|&vertex| found.push(vertex));
                    found
                });
        let stray_vertices = stray_vertices.collect::<Vec<_>>().concat();
        if stray_vertices.is_empty() {
            return Vec::new();
        }
        let mut may_split = vec![false; means.len()];
        stray_vertices
            .iter()
            .for_each(|&vertex| may_split[self.point_of[vertex as usize] as usize] = true);
        let corners = (0..self.faces.len()).into_par_iter().flat_map_iter(|face| {
            let corner = move |at: usize| Corner {
                point: self.point(at),
                face: face as u32,
                corner: at as u32,
            };
            self.faces
                .range(face)
                .map(corner)
                .filter(|corner| may_split[corner.point as usize])
        });
        let mut corners: Vec<Corner> = corners.collect();
        corners.par_sort_unstable_by_key(|corner| (corner.point, corner.corner));
        corners
    }

    /// Joins the corners around one point across each edge that bends by no more than `crease`.
    fn patches_between_creases(&self, around: &[Corner], crease: f32) -> Vec<usize> {
        let least_cosine = crease.to_radians().cos() - 1e-6;
        let normal = |member: usize| self.face_normals[around[member].face as usize];
        let mut spokes: Vec<(u32, usize)> = Vec::with_capacity(2 * around.len());
        for (member, at) in around
            .iter()
            .enumerate()
            .filter(|&(member, _)| normal(member) != Vec3::ZERO)
        {
            let range = self.faces.range(at.face as usize);
            for step in [1, range.len() - 1] {
                let neighbour =
                    range.start + (at.corner as usize - range.start + step) % range.len();
                spokes.push((self.point(neighbour), member));
            }
        }
        spokes.sort_unstable();
        let mut parent: Vec<usize> = (0..around.len()).collect();
        for edge in spokes.chunk_by(|a, b| a.0 == b.0) {
            // More than two faces share an edge only in odd meshes; a few tries keep those linear.
            let pairs = (0..edge.len())
                .flat_map(|i| edge[i + 1..].iter().take(4).map(move |b| (edge[i].1, b.1)));
            for (a, b) in pairs.filter(|&(a, b)| normal(a).dot(normal(b)) >= least_cosine) {
                let joined = root(&mut parent, a);
                parent[joined] = root(&mut parent, b);
            }
        }
        (0..around.len())
            .map(|member| root(&mut parent, member))
            .collect()
    }
}

fn root(parent: &mut [usize], mut member: usize) -> usize {
    while parent[member] != member {
        parent[member] = parent[parent[member]];
        member = parent[member];
    }
    member
}

fn patches_by_group(around: &[Corner], groups: &[u32]) -> Vec<usize> {
    let mut first_of_group = rustc_hash::FxHashMap::default();
    let patch = |(member, at): (usize, &Corner)| match groups[at.face as usize] {
        0 => member,
        group => *first_of_group.entry(group).or_insert(member),
    };
    around.iter().enumerate().map(patch).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two faces that meet at a right angle, each with its own copy of the shared vertices.
    fn roof(crease: f32, groups: &[u32]) -> [Vec3; 2] {
        let positions = [Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::ZERO, Vec3::Z, Vec3::X];
        let faces = Faces::triangles((0..6).collect());
        let normals = compute(&positions, &faces, Normals::Angle, crease, groups);
        [0, 3].map(|corner| normals.at(&faces, corner).unwrap())
    }

    #[test]
    fn creases_and_groups_decide_what_is_smooth_across_a_seam() {
        let (sharp, smooth) = (
            [Vec3::Z, Vec3::Y],
            [Vec3::new(0.0, 1.0, 1.0).normalize(); 2],
        );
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
