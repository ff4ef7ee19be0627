//! Tangents by MikkTSpace, the convention that normal maps are baked against.

use bevy_mikktspace::{Geometry, TangentSpace};
use glam::{Vec2, Vec3, Vec4};

use super::{Attribute, Faces, Mesh};

/// A mesh as the MikkTSpace library asks about it, and the tangents that it gives back.
struct MikkMesh<'a> {
    mesh: &'a Mesh,
    normals: &'a Attribute<Vec3>,
    uvs: &'a Attribute<Vec2>,
    /// The corners of each triangle or quad: MikkTSpace takes no larger polygons.
    polygons: Vec<Vec<usize>>,
    /// One per corner.
    tangents: Vec<Vec4>,
}

/// A tangent at every corner.
pub fn generate(mesh: &Mesh, normals: &Attribute<Vec3>, uvs: &Attribute<Vec2>) -> Attribute<Vec4> {
    let mut mikk_mesh = MikkMesh {
        mesh,
        normals,
        uvs,
        polygons: triangles_and_quads(&mesh.faces),
        tangents: vec![Vec4::ZERO; mesh.faces.corners.len()],
    };
    // It fails only where there are no faces, and so no tangents to make.
    let _ = bevy_mikktspace::generate_tangents(&mut mikk_mesh);

    // Corners with equal tangents get one index, so that they can go on sharing a vertex.
    let mut first_equal = rustc_hash::FxHashMap::default();
    let mut indices = Vec::with_capacity(mikk_mesh.tangents.len());
    for (tangent, corner) in mikk_mesh.tangents.iter().zip(0..) {
        let bits = tangent.to_array().map(f32::to_bits);
        indices.push(*first_equal.entry(bits).or_insert(corner));
    }
    Attribute {
        values: mikk_mesh.tangents,
        indices: Some(indices),
    }
}

/// The corners of each face, with any larger than a quad split into a fan.
fn triangles_and_quads(faces: &Faces) -> Vec<Vec<usize>> {
    let mut polygons = Vec::new();
    for face in 0..faces.len() {
        let corners = faces.range(face);
        if corners.len() <= 4 {
            polygons.push(corners.collect());
        } else {
            for last in corners.start + 2..corners.end {
                polygons.push(vec![corners.start, last - 1, last]);
            }
        }
    }
    polygons
}

impl Geometry for MikkMesh<'_> {
    fn num_faces(&self) -> usize {
        self.polygons.len()
    }

    fn num_vertices_of_face(&self, polygon: usize) -> usize {
        self.polygons[polygon].len()
    }

    fn position(&self, polygon: usize, at: usize) -> [f32; 3] {
        let vertex = self.mesh.faces.corners[self.polygons[polygon][at]];
        self.mesh.positions[vertex as usize].into()
    }

    fn normal(&self, polygon: usize, at: usize) -> [f32; 3] {
        self.normals
            .at(&self.mesh.faces, self.polygons[polygon][at])
            .unwrap_or(Vec3::Y)
            .into()
    }

    /// With v up, because a normal map's green points up the image.
    fn tex_coord(&self, polygon: usize, at: usize) -> [f32; 2] {
        let uv = self
            .uvs
            .at(&self.mesh.faces, self.polygons[polygon][at])
            .unwrap_or_default();
        [uv.x, 1.0 - uv.y]
    }

    fn set_tangent(&mut self, space: Option<TangentSpace>, polygon: usize, at: usize) {
        if let Some(space) = space {
            self.tangents[self.polygons[polygon][at]] = space.tangent_encoded().into();
        }
    }
}
