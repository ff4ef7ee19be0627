//! Counts the faults of a mesh that show up as bad shading.

use glam::Vec3;
use rayon::prelude::*;

use super::{Mesh, polygon, t_junctions, weld};

/// A kind of fault. Each says what is counted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Problem {
    /// Faces with a corner that the file gives no normal.
    MissingNormals,
    /// Faces with a corner whose normal has no direction.
    ZeroNormals,
    /// Faces of a curved surface that have their face normal at every corner, and so look flat.
    FacetedNormals,
    /// Faces whose normals point to their back.
    NormalsAgainstWinding,
    /// Edges between two faces that disagree about which side is the front.
    InconsistentWinding,
    /// Faces with no area.
    DegenerateFaces,
    /// Edges with one face.
    OpenEdges,
    /// Edges with more than two faces.
    NonManifoldEdges,
    /// Points that lie inside another face's edge.
    TJunctions,
}

/// Faces that meet at less than this, in cosine, are meant to be one curved surface.
const GENTLE_BEND: f32 = 0.766;
/// Faces that meet at less than this, in cosine, lie in one plane.
const NO_BEND: f32 = 0.999;
/// The cosine of 135°. Normals that are further than this from the face's own point to its back.
const OPPOSED: f32 = -std::f32::consts::FRAC_1_SQRT_2;

/// One face's use of an edge between two points.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct HalfEdge {
    /// The lower-numbered point first, so that all halves of an edge sort together.
    ends: [u32; 2],
    /// Whether the face's winding runs from the first end to the second.
    forward: bool,
    face: u32,
}

/// What is found by looking at the faces along each edge.
struct EdgeFaults {
    /// The two points of each edge that has one face.
    open: Vec<[u32; 2]>,
    inconsistent: usize,
    non_manifold: usize,
    /// For each face, whether it counts in [`Problem::FacetedNormals`].
    faceted: Vec<bool>,
}

/// Every problem, with how often it occurs.
pub fn count(mesh: &Mesh) -> [(Problem, usize); 9] {
    let faces = (0..mesh.faces.len()).into_par_iter();
    let face_normals: Vec<Vec3> = faces.map(|face| face_normal(mesh, face)).collect();
    let edges = edge_faults(mesh, &face_normals);

    let faces_with_normal = |wanted: Option<Vec3>| {
        count_faces(mesh, |face| {
            given_normals(mesh, face).any(|normal| normal == wanted)
        })
    };
    let faceted = count_faces(mesh, |face| edges.faceted[face]);
    let degenerate = count_faces(mesh, |face| face_normals[face] == Vec3::ZERO);
    let junctions = t_junctions::count(&mesh.positions, &edges.open);
    [
        (Problem::MissingNormals, faces_with_normal(None)),
        (Problem::ZeroNormals, faces_with_normal(Some(Vec3::ZERO))),
        (Problem::FacetedNormals, faceted),
        (Problem::NormalsAgainstWinding, mesh.faces_against_normals()),
        (Problem::InconsistentWinding, edges.inconsistent),
        (Problem::DegenerateFaces, degenerate),
        (Problem::OpenEdges, edges.open.len()),
        (Problem::NonManifoldEdges, edges.non_manifold),
        (Problem::TJunctions, junctions),
    ]
}

impl Mesh {
    /// How many faces have normals from the file that point to their back, and so are lit from the
    /// wrong side. It is counted once, and looks at no edges.
    pub fn faces_against_normals(&self) -> usize {
        if self.normals.is_none() {
            return 0;
        }
        if let Some(&count) = self.against_normals.get() {
            return count;
        }
        // Not inside `get_or_init`: a thread that waits for the others may be given this same job.
        let count = count_faces(self, |face| is_against_normals(self, face));
        *self.against_normals.get_or_init(|| count)
    }
}

/// Whether every normal is behind the face, and their mean points nearly straight back. At a thin
/// rim or a sliver, sound smooth normals can lean past a face's plane, but not as far as that.
fn is_against_normals(mesh: &Mesh, face: usize) -> bool {
    let front = polygon::area_vector(&mesh.positions, mesh.faces.vertices(face));
    let mut sum = Vec3::ZERO;
    for normal in given_normals(mesh, face).flatten() {
        if normal.dot(front) > 0.0 {
            return false;
        }
        sum += normal;
    }
    sum.normalize_or_zero().dot(face_normal(mesh, face)) < OPPOSED
}

fn count_faces(mesh: &Mesh, test: impl Fn(usize) -> bool + Sync) -> usize {
    let faces = (0..mesh.faces.len()).into_par_iter();
    faces.filter(|&face| test(face)).count()
}

/// The file's normal at each corner of `face`, where it has one.
fn given_normals(mesh: &Mesh, face: usize) -> impl Iterator<Item = Option<Vec3>> {
    let corners = mesh.faces.range(face);
    corners.map(|corner| mesh.normals.as_ref()?.at(&mesh.faces, corner))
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

/// The edges of every face that has an area, sorted.
fn half_edges(mesh: &Mesh, face_normals: &[Vec3]) -> Vec<HalfEdge> {
    let point_of = weld::first_at_same_point(&mesh.positions);
    let mut halves = Vec::with_capacity(mesh.faces.corners.len());
    for (face, &normal) in face_normals.iter().enumerate() {
        if normal == Vec3::ZERO {
            continue;
        }
        for (from, to) in mesh.faces.edges(face) {
            let from = point_of[from as usize];
            let to = point_of[to as usize];
            if from != to {
                halves.push(HalfEdge {
                    ends: [from.min(to), from.max(to)],
                    forward: from < to,
                    face: face as u32,
                });
            }
        }
    }
    halves.par_sort_unstable();
    halves
}

/// A sound edge has two faces, which run along it in opposite directions.
fn edge_faults(mesh: &Mesh, face_normals: &[Vec3]) -> EdgeFaults {
    let mut faults = EdgeFaults {
        open: Vec::new(),
        inconsistent: 0,
        non_manifold: 0,
        faceted: vec![false; face_normals.len()],
    };
    let looks_flat = |face: usize| {
        let is_face_normal = |normal: Vec3| normal.dot(face_normals[face]) > 0.9999;
        given_normals(mesh, face).all(|normal| normal.is_some_and(is_face_normal))
    };
    for edge in half_edges(mesh, face_normals).chunk_by(|a, b| a.ends == b.ends) {
        match edge {
            [only] => faults.open.push(only.ends),
            [a, b] if a.forward == b.forward => faults.inconsistent += 1,
            [a, b] => {
                let a = a.face as usize;
                let b = b.face as usize;
                let is_curved =
                    (GENTLE_BEND..NO_BEND).contains(&face_normals[a].dot(face_normals[b]));
                if is_curved && looks_flat(a) && looks_flat(b) {
                    faults.faceted[a] = true;
                    faults.faceted[b] = true;
                }
            }
            _ => faults.non_manifold += 1,
        }
    }
    faults
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::mesh::{Attribute, Faces, MeshBuilder, builtin};

    /// The shape with its first `flipped` faces wound the other way, and its normals as they were.
    fn with_flipped_faces(name: &str, flipped: usize) -> Mesh {
        let mut mesh = builtin::build(name).unwrap();
        let mut corners = mesh.faces.corners.clone();
        for face in 0..flipped {
            corners[mesh.faces.range(face)].reverse();
        }
        mesh.faces = mesh.faces.with_corners(corners).into();
        mesh
    }

    #[test]
    fn each_flipped_face_is_against_its_normals() {
        for name in ["cube", "sphere:4", "torus", "knot"] {
            for flipped in [0, 3] {
                let mesh = with_flipped_faces(name, flipped);
                assert_eq!(mesh.faces_against_normals(), flipped, "{name}");
                assert!(count(&mesh).contains(&(Problem::NormalsAgainstWinding, flipped)));
            }
        }
        let without_normals = with_flipped_faces("zigzag", 3);
        assert_eq!(without_normals.faces_against_normals(), 0);
    }

    #[test]
    fn normals_that_only_lean_far_are_not_against_their_face() {
        // Each corner's normal, in degrees from the face's.
        for (leans, expected) in [
            ([100.0, 110.0, 120.0], 0),
            ([80.0, 180.0, 180.0], 0),
            ([150.0, 160.0, 170.0], 1),
        ] {
            let normal = |lean: f32| {
                let (sine, cosine) = lean.to_radians().sin_cos();
                Vec3::new(sine, 0.0, cosine)
            };
            let builder = MeshBuilder {
                positions: vec![DVec3::ZERO, DVec3::X, DVec3::Y],
                faces: Faces::triangles(vec![0, 1, 2]),
                normals: Attribute::per_vertex(leans.map(normal).to_vec()),
                ..MeshBuilder::default()
            };
            let mesh = builder.build().unwrap();
            assert_eq!(mesh.faces_against_normals(), expected, "{leans:?}");
        }
    }
}
