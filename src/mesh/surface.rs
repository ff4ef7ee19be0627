//! A mesh made ready to draw: one index per corner, a normal at every vertex, and triangles.

use std::sync::Arc;

use glam::{Vec2, Vec3, Vec4};

use super::normals::{self, Normals};
use super::{Attribute, Faces, MISSING, Mesh, Part, polygon, subdivide, tangents};
use crate::image::Transfer;
use crate::settings::choice;

choice! {
    /// How the colours at a mesh's vertices are read.
    enum VertexColors { Linear = "linear", Srgb = "srgb", Off = "off" }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SurfaceOptions {
    pub normals: Normals,
    pub crease_angle: f32,
    pub subdivide: u32,
    pub colors: VertexColors,
    /// Only normal maps need tangents, and they are slow to make.
    pub tangents: bool,
}

/// `uvs`, `colors` and `tangents` are empty, or have one value per vertex.
#[derive(Debug, Clone, Default)]
pub struct Surface {
    pub positions: Arc<Vec<Vec3>>,
    pub normals: Vec<Vec3>,
    pub uvs: Vec<Vec2>,
    pub colors: Vec<Vec4>,
    pub tangents: Vec<Vec4>,
    pub faces: Arc<Faces>,
    /// Empty if the faces are triangles already.
    split_faces: Vec<u32>,
    pub parts: Vec<Part>,
    pub bounds: [Vec3; 2],
}

/// A point at which flat or Gouraud shading lights the surface.
#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
pub struct LitPoint {
    pub color: Vec4,
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
}

impl Surface {
    pub fn new(mesh: &Mesh, options: SurfaceOptions) -> Self {
        let normals = normals::for_mesh(mesh, options.normals, options.crease_angle);
        let made_tangents = match (&mesh.tangents, &mesh.uvs) {
            (None, Some(uvs)) if options.tangents => Some(tangents::generate(mesh, &normals, uvs)),
            _ => None,
        };
        let tangents = made_tangents
            .as_ref()
            .or(mesh.tangents.as_ref())
            .filter(|_| options.tangents);
        let mut surface = Self::with_one_index(mesh, normals, tangents);
        match options.colors {
            VertexColors::Linear => {}
            VertexColors::Srgb => surface
                .colors
                .iter_mut()
                .for_each(|c| *c = Transfer::Srgb.decode_color(*c)),
            VertexColors::Off => surface.colors = Vec::new(),
        }
        if !surface.faces.all_triangles() {
            surface.split_faces = polygon::triangulate(&surface.positions, &surface.faces);
        }
        for _ in 0..options.subdivide {
            subdivide::once(&mut surface);
            surface.split_faces = Vec::new();
        }
        let grow = |[min, max]: [Vec3; 2], &position: &Vec3| [min.min(position), max.max(position)];
        surface.bounds = surface.positions.iter().fold([Vec3::MAX, Vec3::MIN], grow);
        surface
    }

    /// Copies each vertex whose corners disagree about its normal, UV, colour or tangent.
    fn with_one_index(
        mesh: &Mesh,
        normals: Attribute<Vec3>,
        tangents: Option<&Attribute<Vec4>>,
    ) -> Self {
        let (uvs, colors) = (mesh.uvs.as_ref(), mesh.colors.as_ref());
        let lists: Vec<&Vec<u32>> = [Some(&normals.indices), uvs.map(|a| &a.indices)]
            .into_iter()
            .chain([colors, tangents].map(|attribute| attribute.map(|a| &a.indices)))
            .filter_map(|indices| indices?.as_ref())
            .collect();
        let (positions, faces, parts) = (
            mesh.positions.clone(),
            mesh.faces.clone(),
            mesh.parts.clone(),
        );
        if lists.is_empty() {
            fn values<T: Clone>(attribute: Option<&Attribute<T>>) -> Vec<T> {
                attribute
                    .map(|attribute| attribute.values.clone())
                    .unwrap_or_default()
            }
            let (uvs, colors, tangents) = (values(uvs), values(colors), values(tangents));
            return Self {
                positions,
                normals: normals.values,
                uvs,
                colors,
                tangents,
                faces,
                parts,
                ..Self::default()
            };
        }

        // Each vertex takes its values from one corner: the first to use it.
        let mut owners = vec![MISSING; positions.len()];
        let mut copies = rustc_hash::FxHashMap::default();
        let mut positions = positions;
        let mut corners = faces.corners.clone();
        for (corner, vertex) in corners.iter_mut().enumerate() {
            let owner = owners[*vertex as usize];
            if owner == MISSING {
                owners[*vertex as usize] = corner as u32;
            } else if lists
                .iter()
                .any(|list| list[corner] != list[owner as usize])
            {
                let key: [u32; 4] =
                    std::array::from_fn(|i| lists.get(i).map_or(0, |list| list[corner]));
                *vertex = *copies.entry((*vertex, key)).or_insert_with(|| {
                    let position = positions[*vertex as usize];
                    Arc::make_mut(&mut positions).push(position);
                    owners.push(corner as u32);
                    owners.len() as u32 - 1
                });
            }
        }
        Self {
            positions,
            normals: gather(Some(&normals), &faces, &owners, Vec3::Y),
            uvs: gather(uvs, &faces, &owners, Vec2::ZERO),
            colors: gather(colors, &faces, &owners, Vec4::ONE),
            tangents: gather(tangents, &faces, &owners, Vec4::ZERO),
            faces: Arc::new(faces.with_corners(corners)),
            parts,
            ..Self::default()
        }
    }

    #[inline]
    pub fn triangles(&self) -> &[[u32; 3]] {
        if self.faces.all_triangles() {
            &self.faces.corners
        } else {
            &self.split_faces
        }
        .as_chunks()
        .0
    }

    pub fn color(&self, vertex: u32) -> Vec4 {
        self.colors
            .get(vertex as usize)
            .copied()
            .unwrap_or(Vec4::ONE)
    }

    pub fn uv(&self, vertex: u32) -> Vec2 {
        self.uvs.get(vertex as usize).copied().unwrap_or_default()
    }

    pub fn vertex_point(&self, vertex: u32) -> LitPoint {
        let (position, normal) = (
            self.positions[vertex as usize],
            self.normals[vertex as usize],
        );
        LitPoint {
            position,
            normal,
            color: self.color(vertex),
            uv: self.uv(vertex),
        }
    }

    /// The mean of the face's vertices with the face's normal, or else its last vertex as it is.
    pub fn flat_point(&self, face: usize, at_last_vertex: bool) -> LitPoint {
        let vertices = self.faces.vertices(face);
        let last = vertices[vertices.len() - 1];
        if at_last_vertex {
            return self.vertex_point(last);
        }
        LitPoint {
            position: polygon::mean(&self.positions, vertices),
            normal: polygon::area_vector(&self.positions, vertices)
                .normalize_or(self.normals[last as usize]),
            color: if self.colors.is_empty() {
                Vec4::ONE
            } else {
                polygon::mean(&self.colors, vertices)
            },
            uv: if self.uvs.is_empty() {
                Vec2::ZERO
            } else {
                polygon::mean(&self.uvs, vertices)
            },
        }
    }
}

fn gather<T: Copy>(
    attribute: Option<&Attribute<T>>,
    faces: &Faces,
    corners: &[u32],
    absent: T,
) -> Vec<T> {
    let Some(attribute) = attribute else {
        return Vec::new();
    };
    let value = |&corner: &u32| {
        (corner != MISSING)
            .then(|| attribute.at(faces, corner as usize))
            .flatten()
    };
    corners
        .iter()
        .map(|corner| value(corner).unwrap_or(absent))
        .collect()
}
