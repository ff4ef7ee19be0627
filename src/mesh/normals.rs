//! Vertex normals: weighted means of face normals, kept apart across creases and smoothing groups.

use std::f32::consts::PI;

use glam::{Vec3, Vec3A};
use rayon::prelude::*;

use super::{Attribute, Faces, Mesh, polygon, weld};
use crate::settings::choice;

choice! {
    /// Where vertex normals come from, and how faces are weighted in them.
    enum Normals { Auto = "auto", Uniform = "uniform", Area = "area", Angle = "angle" }
}

pub fn for_mesh(mesh: &Mesh, source: Normals, crease_angle: f32) -> Attribute<Vec3> {
    let (faces, groups) = (&*mesh.faces, if source == Normals::Auto { &mesh.smoothing[..] } else { &[] });
    let computed = || compute(&mesh.positions, faces, source, crease_angle, groups);
    let Some(given) = mesh.normals.as_ref().filter(|_| source == Normals::Auto) else { return computed() };
    let is_usable = |corner: usize| given.at(faces, corner).is_some_and(|normal| normal != Vec3::ZERO);
    if (0..faces.corners.len()).all(is_usable) {
        return given.clone();
    }
    let computed = computed();
    let index = |corner: usize| match is_usable(corner) {
        true => given.index(faces, corner),
        false => given.values.len() as u32 + computed.index(faces, corner),
    };
    let indices = Some((0..faces.corners.len()).map(index).collect());
    Attribute { values: [&given.values[..], &computed.values].concat(), indices }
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
    let (point_of, (face_normals, weights)) =
        rayon::join(|| weld::first_at_same_point(positions), || weigh(positions, faces, weighting));
    let fans = Fans { faces, point_of, face_normals, weights };

    let mut means = vec![Vec3::ZERO; positions.len()];
    for (face, &normal) in fans.face_normals.iter().enumerate() {
        for (&vertex, &weight) in faces.vertices(face).iter().zip(&fans.weights[faces.start(face)..]) {
            means[fans.point_of[vertex as usize] as usize] += normal * weight;
        }
    }
    let mut values: Vec<Vec3> =
        fans.point_of.par_iter().map(|&p| means[p as usize].normalize_or(Vec3::Y)).collect();

    let doubtful = fans.corners_that_may_split(&values, crease, groups);
    if doubtful.is_empty() {
        return Attribute { values, indices: None };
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
            values[first + patch] += fans.face_normals[at.face as usize] * fans.weights[at.corner as usize];
            indices[at.corner as usize] = (first + patch) as u32;
        }
        let mean = values[around[0].point as usize];
        values[first..].iter_mut().for_each(|normal| *normal = normal.normalize_or(mean));
    }
    Attribute { values, indices: Some(indices) }
}

/// Each face's unit normal, and each corner's weight.
fn weigh(positions: &[Vec3], faces: &Faces, weighting: Normals) -> (Vec<Vec3>, Vec<f32>) {
    const BLOCK: usize = 4096;
    let (mut normals, mut weights) = (bytemuck::zeroed_vec(faces.len()), vec![0.0; faces.corners.len()]);
    let mut rest = weights.as_mut_slice();
    let mut blocks = Vec::new();
    for (normals, first) in normals.chunks_mut(BLOCK).zip((0..).step_by(BLOCK)) {
        let weights;
        (weights, rest) = rest.split_at_mut(faces.start(first + normals.len()) - faces.start(first));
        blocks.push((first, normals, weights));
    }
    blocks.into_par_iter().for_each(|(first, normals, mut rest): (usize, &mut [Vec3], &mut [f32])| {
        for (normal, face) in normals.iter_mut().zip(first..) {
            let weights;
            (weights, rest) = rest.split_at_mut(faces.range(face).len());
            // Saying the length lets the compiler make a copy without loops for triangles.
            *normal = match (faces.vertices(face), weights) {
                (three @ [_, _, _], weights @ [_, _, _]) => weigh_face(positions, three, weighting, weights),
                (vertices, weights) => weigh_face(positions, vertices, weighting, weights),
            };
        }
    });
    (normals, weights)
}

#[inline(always)]
fn weigh_face(positions: &[Vec3], vertices: &[u32], weighting: Normals, weights: &mut [f32]) -> Vec3 {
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
fn corner_angles(positions: &[Vec3], vertices: &[u32], normal: Vec3, area: f32, angles: &mut [f32]) {
    let at = |corner: usize| Vec3A::from(positions[vertices[corner] as usize]);
    // A triangle's three corners have the same cross product, and are worked out side by side.
    if let [_, _, _] = angles {
        let (ab, bc, ca) = (at(1) - at(0), at(2) - at(1), at(0) - at(2));
        return angle_of(area, -Vec3A::new(ca.dot(ab), ab.dot(bc), bc.dot(ca))).write_to_slice(angles);
    }
    let mut arriving = at(0) - at(vertices.len() - 1);
    for (corner, angle) in angles.iter_mut().enumerate() {
        let leaving = at(if corner + 1 == vertices.len() { 0 } else { corner + 1 }) - at(corner);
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
        + t * (0.999_866 + s * (-0.330_299_5 + s * (0.180_141 + s * (-0.085_133 + s * 0.020_835_1))));
    Vec3A::select(x.cmplt(Vec3A::ZERO), PI - acute, acute)
}

impl Fans<'_> {
    #[inline]
    fn point(&self, corner: usize) -> u32 {
        self.point_of[self.faces.corners[corner] as usize]
    }

    /// Sorted by point. Where every face is within half the crease angle of the mean, no two of them
    /// can make a crease; that settles nearly all of a smooth mesh.
    fn corners_that_may_split(&self, means: &[Vec3], crease: f32, groups: &[u32]) -> Vec<Corner> {
        let least_cosine = if crease >= 180.0 { -2.0 } else { (crease / 2.0).to_radians().cos() };
        let strays = |face: usize, vertex: u32| {
            let normal = self.face_normals[face];
            !groups.is_empty() || (normal.dot(means[vertex as usize]) < least_cosine && normal != Vec3::ZERO)
        };
        let stray_vertices =
            (0..self.faces.len()).into_par_iter().fold(Vec::new, |mut found: Vec<u32>, face| {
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
        stray_vertices.iter().for_each(|&vertex| may_split[self.point_of[vertex as usize] as usize] = true);
        let corners = (0..self.faces.len()).into_par_iter().flat_map_iter(|face| {
            let corner =
                move |at: usize| Corner { point: self.point(at), face: face as u32, corner: at as u32 };
            self.faces.range(face).map(corner).filter(|corner| may_split[corner.point as usize])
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
        for (member, at) in around.iter().enumerate().filter(|&(member, _)| normal(member) != Vec3::ZERO) {
            let range = self.faces.range(at.face as usize);
            for step in [1, range.len() - 1] {
                let neighbour = range.start + (at.corner as usize - range.start + step) % range.len();
                spokes.push((self.point(neighbour), member));
            }
        }
        spokes.sort_unstable();
        let mut parent: Vec<usize> = (0..around.len()).collect();
        for edge in spokes.chunk_by(|a, b| a.0 == b.0) {
            // More than two faces share an edge only in odd meshes; a few tries keep those linear.
            let pairs =
                (0..edge.len()).flat_map(|i| edge[i + 1..].iter().take(4).map(move |b| (edge[i].1, b.1)));
            for (a, b) in pairs.filter(|&(a, b)| normal(a).dot(normal(b)) >= least_cosine) {
                let joined = root(&mut parent, a);
                parent[joined] = root(&mut parent, b);
            }
        }
        (0..around.len()).map(|member| root(&mut parent, member)).collect()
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
        let (sharp, smooth) = ([Vec3::Z, Vec3::Y], [Vec3::new(0.0, 1.0, 1.0).normalize(); 2]);
        for (crease, groups, expected) in
            [(89.0, &[][..], sharp), (91.0, &[], smooth), (10.0, &[1, 1], smooth), (180.0, &[1, 2], sharp)]
        {
            for (found, expected) in roof(crease, groups).into_iter().zip(expected) {
                assert!(found.abs_diff_eq(expected, 1e-5), "{crease} {groups:?}: {found}");
            }
        }
    }

    #[test]
    fn the_quick_angle_matches_atan2() {
        for degrees in 0..=180 {
            let angle = (degrees as f32).to_radians();
            assert!(
                (angle_of(3.0 * angle.sin().abs(), Vec3A::splat(3.0 * angle.cos())).x - angle).abs() < 2e-5
            );
        }
    }
}
