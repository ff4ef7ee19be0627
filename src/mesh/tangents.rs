//! Tangents by MikkTSpace, the convention that normal maps are baked against.

use bevy_mikktspace::{Geometry, TangentSpace};
use glam::{Vec2, Vec3, Vec4};

use super::{Attribute, Mesh};

struct Baker<'a> {
    mesh: &'a Mesh,
    normals: &'a Attribute<Vec3>,
    uvs: &'a Attribute<Vec2>,
    /// The corners of each triangle or quad: MikkTSpace takes no larger polygons.
    submeshes: Vec<Vec<usize>>,
    tangents: Vec<Vec4>,
}

pub fn generate(mesh: &Mesh, normals: &Attribute<Vec3>, uvs: &Attribute<Vec2>) -> Attribute<Vec4> {
    let mut submeshes = Vec::new();
    for corners in (0..mesh.faces.len()).map(|face| mesh.faces.range(face)) {
        match corners.len() {
            3 | 4 => submeshes.push(corners.collect()),
            _ => submeshes.extend(
                (corners.start + 2..corners.end).map(|last| vec![corners.start, last - 1, last]),
            ),
        }
    }
    let mut baker = Baker {
        mesh,
        normals,
        uvs,
        submeshes,
        tangents: vec![Vec4::ZERO; mesh.faces.corners.len()],
    };
    // It fails only where there are no faces, and so no tangents to make.
    let _ = bevy_mikktspace::generate_tangents(&mut baker);

    let mut first_equal = rustc_hash::FxHashMap::default();
    let index = |(tangent, corner): (&Vec4, u32)| {
        *first_equal
            .entry(tangent.to_array().map(f32::to_bits))
            .or_insert(corner)
    };
    let indices = Some(baker.tangents.iter().zip(0..).map(index).collect());
    Attribute {
        values: baker.tangents,
        indices,
    }
}

impl Geometry for Baker<'_> {
    fn num_faces(&self) -> usize {
        self.submeshes.len()
    }

    fn num_vertices_of_face(&self, submesh: usize) -> usize {
        self.submeshes[submesh].len()
    }

    fn position(&self, submesh: usize, at: usize) -> [f32; 3] {
        self.mesh.positions[self.mesh.faces.corners[self.submeshes[submesh][at]] as usize].into()
    }

    fn normal(&self, submesh: usize, at: usize) -> [f32; 3] {
        self.normals
            .at(&self.mesh.faces, self.submeshes[submesh][at])
            .unwrap_or(Vec3::Y)
            .into()
    }

    /// With v up, because a normal map's green points up the image.
    fn tex_coord(&self, submesh: usize, at: usize) -> [f32; 2] {
        let uv = self
            .uvs
            .at(&self.mesh.faces, self.submeshes[submesh][at])
            .unwrap_or_default();
        [uv.x, 1.0 - uv.y]
    }

    fn set_tangent(&mut self, space: Option<TangentSpace>, submesh: usize, at: usize) {
        if let Some(space) = space {
            self.tangents[self.submeshes[submesh][at]] = space.tangent_encoded().into();
        }
    }
}
