//! A mesh made ready to draw: one index per corner, a normal at every vertex, and triangles.

mod subdivide;

use std::sync::Arc;

use glam::{Mat2, Vec2, Vec3, Vec4};

use super::normals::{self, Normals};
use super::{Attribute, Faces, MISSING, Mesh, Part, polygon, tangents};
use crate::image::Transfer;
use crate::settings::choice;

choice! {
    /// How the colours at a mesh's vertices are read.
    enum VertexColors { Auto = "auto", Linear = "linear", Srgb = "srgb", Off = "off" }
}

/// The settings that decide which surface a mesh becomes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SurfaceOptions {
    pub normals: Normals,
    /// In degrees.
    pub crease_angle: f32,
    /// How many times each triangle is split into four.
    pub subdivide: u32,
    pub colors: VertexColors,
    /// Only normal maps need tangents, and they are slow to make.
    pub tangents: bool,
}

/// What an engine draws, in the space of [`Mesh::positions`].
/// `uvs`, `second_uvs`, `colors` and `tangents` are empty, or have one value per vertex.
#[derive(Debug, Clone, Default)]
pub struct Surface {
    pub positions: Arc<Vec<Vec3>>,
    pub normals: Vec<Vec3>,
    pub uvs: Vec<Vec2>,
    pub second_uvs: Vec<Vec2>,
    pub colors: Vec<Vec4>,
    pub tangents: Vec<Vec4>,
    pub faces: Arc<Faces>,
    /// Three vertices for each triangle; empty if the faces are triangles already.
    split_faces: Vec<u32>,
    pub parts: Vec<Part>,
    /// The least and the greatest coordinates.
    pub bounds: [Vec3; 2],
}

/// A point at which flat or Gouraud shading lights the surface, in the mesh's space.
#[derive(Clone, Copy)]
pub struct LitPoint {
    pub color: Vec4,
    pub position: Vec3,
    pub normal: Vec3,
    /// A column for each set.
    pub uvs: Mat2,
}

impl Surface {
    pub fn new(mesh: &Mesh, options: SurfaceOptions) -> Self {
        let normals = normals::for_mesh(mesh, options.normals, options.crease_angle);
        let generated;
        let tangents = match (&mesh.tangents, &mesh.uvs) {
            _ if !options.tangents => None,
            (Some(given), _) => Some(given),
            (None, Some(uvs)) => {
                generated = tangents::generate(mesh, &normals, uvs);
                Some(&generated)
            }
            (None, None) => None,
        };
        let mut surface = Self::with_one_index(mesh, normals, tangents);
        surface.decode_colors(options.colors, mesh.colors_are_srgb);
        if !surface.faces.all_triangles() {
            surface.split_faces = polygon::triangulate(&surface.positions, &surface.faces);
        }
        for _ in 0..options.subdivide {
            subdivide::once(&mut surface);
            surface.split_faces = Vec::new();
        }
        surface.bounds = bounds(&surface.positions);
        surface
    }

    /// A file may index each attribute by itself, but a GPU has one index for them all.
    fn with_one_index(
        mesh: &Mesh,
        normals: Attribute<Vec3>,
        tangents: Option<&Attribute<Vec4>>,
    ) -> Self {
        let uvs = mesh.uvs.as_ref();
        let second_uvs = mesh.second_uvs.as_ref();
        let colors = mesh.colors.as_ref();
        let index_lists = [
            own_indices(Some(&normals)),
            own_indices(uvs),
            own_indices(colors),
            own_indices(tangents),
        ];
        let index_lists: Vec<&[u32]> = index_lists.into_iter().flatten().collect();
        if index_lists.is_empty() {
            return Self {
                positions: mesh.positions.clone(),
                normals: normals.values,
                uvs: values(uvs),
                second_uvs: values(second_uvs),
                colors: values(colors),
                tangents: values(tangents),
                faces: mesh.faces.clone(),
                parts: mesh.parts.clone(),
                ..Self::default()
            };
        }
        let split = SplitVertices::new(mesh, &index_lists);
        Self {
            positions: split.positions,
            normals: gather(Some(&normals), &mesh.faces, &split.owners, Vec3::Y),
            uvs: gather(uvs, &mesh.faces, &split.owners, Vec2::ZERO),
            second_uvs: gather(second_uvs, &mesh.faces, &split.owners, Vec2::ZERO),
            colors: gather(colors, &mesh.faces, &split.owners, Vec4::ONE),
            tangents: gather(tangents, &mesh.faces, &split.owners, Vec4::ZERO),
            faces: Arc::new(mesh.faces.with_corners(split.corners)),
            parts: mesh.parts.clone(),
            ..Self::default()
        }
    }

    fn decode_colors(&mut self, encoding: VertexColors, file_says_srgb: bool) {
        match encoding {
            VertexColors::Linear => {}
            VertexColors::Auto if !file_says_srgb => {}
            VertexColors::Srgb | VertexColors::Auto => {
                for color in &mut self.colors {
                    *color = Transfer::Srgb.decode_color(*color);
                }
            }
            VertexColors::Off => self.colors = Vec::new(),
        }
    }

    /// The three vertices of each triangle, face after face.
    #[inline]
    pub fn triangles(&self) -> &[[u32; 3]] {
        let corners = if self.faces.all_triangles() {
            &self.faces.corners
        } else {
            &self.split_faces
        };
        let (triangles, _) = corners.as_chunks();
        triangles
    }

    /// White where the mesh has no colours.
    pub fn color(&self, vertex: u32) -> Vec4 {
        self.colors
            .get(vertex as usize)
            .copied()
            .unwrap_or(Vec4::ONE)
    }

    /// A column for each set of texture coordinates. The first stands in for a missing second.
    #[inline]
    pub fn uv_sets(&self, vertex: u32) -> Mat2 {
        let first = self.uvs.get(vertex as usize).copied().unwrap_or_default();
        let second = self.second_uvs.get(vertex as usize).copied();
        Mat2::from_cols(first, second.unwrap_or(first))
    }

    /// Where Gouraud shading lights the surface.
    pub fn vertex_point(&self, vertex: u32) -> LitPoint {
        LitPoint {
            position: self.positions[vertex as usize],
            normal: self.normals[vertex as usize],
            color: self.color(vertex),
            uvs: self.uv_sets(vertex),
        }
    }

    /// Where flat shading lights a face.
    /// The mean of the face's vertices with the face's normal, or else its last vertex as it is.
    pub fn flat_point(&self, face: usize, at_last_vertex: bool) -> LitPoint {
        let vertices = self.faces.vertices(face);
        let last = vertices[vertices.len() - 1];
        if at_last_vertex {
            return self.vertex_point(last);
        }
        let mean_of = |uvs: &[Vec2]| (!uvs.is_empty()).then(|| polygon::mean(uvs, vertices));
        let uv = mean_of(&self.uvs).unwrap_or_default();
        LitPoint {
            position: polygon::mean(&self.positions, vertices),
            normal: polygon::area_vector(&self.positions, vertices)
                .normalize_or(self.normals[last as usize]),
            color: if self.colors.is_empty() {
                Vec4::ONE
            } else {
                polygon::mean(&self.colors, vertices)
            },
            uvs: Mat2::from_cols(uv, mean_of(&self.second_uvs).unwrap_or(uv)),
        }
    }
}

/// A mesh's vertices, with a copy of each whose corners disagree about an attribute.
struct SplitVertices {
    positions: Arc<Vec<Vec3>>,
    /// The vertex at each corner.
    corners: Vec<u32>,
    /// For each vertex, the corner that it takes its values from: the first to use it, or [`MISSING`].
    owners: Vec<u32>,
}

impl SplitVertices {
    /// `index_lists` are those of up to four attributes, with an index for each corner.
    fn new(mesh: &Mesh, index_lists: &[&[u32]]) -> Self {
        let mut positions = mesh.positions.clone();
        let mut corners = mesh.faces.corners.clone();
        let mut owners = vec![MISSING; positions.len()];
        let mut copies = rustc_hash::FxHashMap::default();
        for (corner, vertex) in corners.iter_mut().enumerate() {
            let owner = owners[*vertex as usize];
            if owner == MISSING {
                owners[*vertex as usize] = corner as u32;
                continue;
            }
            if index_lists
                .iter()
                .all(|list| list[corner] == list[owner as usize])
            {
                continue;
            }
            // Corners that agree with each other share one copy.
            let mut indices = [0; 4];
            for (index, list) in indices.iter_mut().zip(index_lists) {
                *index = list[corner];
            }
            *vertex = *copies.entry((*vertex, indices)).or_insert_with(|| {
                let position = positions[*vertex as usize];
                Arc::make_mut(&mut positions).push(position);
                owners.push(corner as u32);
                owners.len() as u32 - 1
            });
        }
        Self {
            positions,
            corners,
            owners,
        }
    }
}

fn own_indices<T>(attribute: Option<&Attribute<T>>) -> Option<&[u32]> {
    attribute?.indices.as_deref()
}

fn values<T: Clone>(attribute: Option<&Attribute<T>>) -> Vec<T> {
    attribute.map_or_else(Vec::new, |attribute| attribute.values.clone())
}

fn bounds(positions: &[Vec3]) -> [Vec3; 2] {
    let mut min = Vec3::MAX;
    let mut max = Vec3::MIN;
    for &position in positions {
        min = min.min(position);
        max = max.max(position);
    }
    [min, max]
}

/// The attribute's value at each of `corners`, or `absent` where it has none.
fn gather<T: Copy>(
    attribute: Option<&Attribute<T>>,
    faces: &Faces,
    corners: &[u32],
    absent: T,
) -> Vec<T> {
    let Some(attribute) = attribute else {
        return Vec::new();
    };
    let value = |&corner: &u32| match corner {
        MISSING => absent,
        _ => attribute.at(faces, corner as usize).unwrap_or(absent),
    };
    corners.iter().map(value).collect()
}
