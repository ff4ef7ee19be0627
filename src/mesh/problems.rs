//! Counts the faults of a mesh that show up as bad shading.

use glam::{IVec3, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Mesh, polygon, weld};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Problem {
    MissingNormals,
    ZeroNormals,
    FacetedNormals,
    NormalsAgainstWinding,
    InconsistentWinding,
    DegenerateFaces,
    OpenEdges,
    NonManifoldEdges,
    TJunctions,
}

/// Faces that meet at less than this, in cosine, are meant to be one curved surface.
const GENTLE_BEND: f32 = 0.766;

/// One face's use of an edge between two points.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Side {
    ends: [u32; 2],
    forward: bool,
    face: u32,
}

/// Every problem, with how often it occurs.
pub fn count(mesh: &Mesh) -> [(Problem, usize); 9] {
    let faces = &*mesh.faces;
    let normals: Vec<Vec3> = (0..faces.len())
        .into_par_iter()
        .map(|face| face_normal(mesh, face))
        .collect();
    let given = |face: usize| {
        faces
            .range(face)
            .map(|corner| mesh.normals.as_ref()?.at(faces, corner))
    };
    let faces_where = |test: &(dyn Fn(usize) -> bool + Sync)| {
        (0..faces.len())
            .into_par_iter()
            .filter(|&f| test(f))
            .count()
    };

    let point_of = weld::first_at_same_point(&mesh.positions);
    let mut sides = Vec::with_capacity(faces.corners.len());
    for face in (0..faces.len()).filter(|&face| normals[face] != Vec3::ZERO) {
        let ends = faces
            .edges(face)
            .map(|(a, b)| (point_of[a as usize], point_of[b as usize]));
        let side = |(a, b): (u32, u32)| Side {
            ends: [a.min(b), a.max(b)],
            forward: a < b,
            face: face as u32,
        };
        sides.extend(ends.filter(|(a, b)| a != b).map(side));
    }
    sides.par_sort_unstable();

    let is_faceted =
        |face: usize| given(face).all(|n| n.is_some_and(|n| n.dot(normals[face]) > 0.9999));
    let mut faceted = vec![false; faces.len()];
    let (mut open, mut inconsistent, mut non_manifold) = (Vec::new(), 0, 0);
    for edge in sides.chunk_by(|a, b| a.ends == b.ends) {
        match edge {
            [only] => open.push(only.ends),
            [a, b] if a.forward == b.forward => inconsistent += 1,
            [a, b] => {
                let (a, b) = (a.face as usize, b.face as usize);
                if (GENTLE_BEND..0.999).contains(&normals[a].dot(normals[b]))
                    && is_faceted(a)
                    && is_faceted(b)
                {
                    (faceted[a], faceted[b]) = (true, true);
                }
            }
            _ => non_manifold += 1,
        }
    }
    [
        (
            Problem::MissingNormals,
            faces_where(&|face| given(face).any(|normal| normal.is_none())),
        ),
        (
            Problem::ZeroNormals,
            faces_where(&|face| given(face).any(|normal| normal == Some(Vec3::ZERO))),
        ),
        (Problem::FacetedNormals, faces_where(&|face| faceted[face])),
        (
            Problem::NormalsAgainstWinding,
            faces_where(&|f| given(f).flatten().sum::<Vec3>().dot(normals[f]) < 0.0),
        ),
        (Problem::InconsistentWinding, inconsistent),
        (
            Problem::DegenerateFaces,
            faces_where(&|face| normals[face] == Vec3::ZERO),
        ),
        (Problem::OpenEdges, open.len()),
        (Problem::NonManifoldEdges, non_manifold),
        (Problem::TJunctions, t_junctions(&mesh.positions, &open)),
    ]
}

/// Zero for a face whose corners lie on one line, to within rounding.
fn face_normal(mesh: &Mesh, face: usize) -> Vec3 {
    let area = polygon::area_vector(&mesh.positions, mesh.faces.vertices(face));
    let length =
        |(a, b): (u32, u32)| mesh.positions[a as usize].distance(mesh.positions[b as usize]);
    let longest = mesh.faces.edges(face).map(length).fold(0.0, f32::max);
    if area.length() > 1e-7 * longest {
        area.normalize_or_zero()
    } else {
        Vec3::ZERO
    }
}

/// Points that lie inside an open edge. Both sides of such a seam are open, so only those are searched.
fn t_junctions(positions: &[Vec3], open: &[[u32; 2]]) -> usize {
    let ends = |edge: &[u32; 2]| edge.map(|point| positions[point as usize]);
    let total_length: f64 = open
        .iter()
        .map(ends)
        .map(|[a, b]| f64::from(a.distance(b)))
        .sum();
    let cell_size = (total_length / open.len().max(1) as f64).max(1e-5) as f32;
    let cell_of = |position: Vec3| (position / cell_size).floor().as_ivec3();
    let mut points: Vec<u32> = open.as_flattened().to_vec();
    points.par_sort_unstable();
    points.dedup();
    let mut grid: FxHashMap<IVec3, Vec<u32>> = FxHashMap::default();
    points.iter().for_each(|&point| {
        grid.entry(cell_of(positions[point as usize]))
            .or_default()
            .push(point)
    });

    let inside = |edge: &[u32; 2]| {
        let [a, b] = ends(edge);
        let (length, mut found) = (a.distance(b), Vec::new());
        let (slack, steps) = (1e-4 * length + 2e-7, (length / cell_size).ceil().max(1.0));
        for step in 0..steps as u32 {
            let [from, to] = [step, step + 1].map(|step| a.lerp(b, step as f32 / steps));
            let (min, max) = (cell_of(from.min(to) - slack), cell_of(from.max(to) + slack));
            let column = |x: i32| {
                (min.y..=max.y).flat_map(move |y| (min.z..=max.z).map(move |z| IVec3::new(x, y, z)))
            };
            // The cap keeps a heap of overlapping faces from taking quadratic time.
            let near = (min.x..=max.x)
                .flat_map(column)
                .filter_map(|cell| grid.get(&cell))
                .flatten()
                .take(4096);
            found.extend(near.filter(|&&point| {
                let offset = positions[point as usize] - a;
                let along = offset.dot(b - a) / (length * length);
                (0.001..0.999).contains(&along) && offset.distance((b - a) * along) <= slack
            }));
        }
        found
    };
    let mut junctions: Vec<u32> = open.par_iter().flat_map_iter(inside).collect();
    junctions.par_sort_unstable();
    junctions.dedup();
    junctions.len()
}
