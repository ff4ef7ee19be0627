//! A surface in vertex and index buffers.

use std::ops::Range;
use std::sync::OnceLock;

use bytemuck::Pod;
use glam::Mat2;
use rayon::prelude::*;

use super::Device;
use crate::keys::Shading;
use crate::mesh::{LitPoint, MISSING, Surface};

/// Some of a surface's triangles. There are several only when one buffer cannot hold them all.
pub struct Submesh {
    pub triangles: Range<usize>,
    /// Its triangles over its own vertices; empty if it uses the surface's.
    renumbered: Vec<[u32; 3]>,
    /// Not needed while the triangles are culled for each frame.
    uploaded: OnceLock<wgpu::Buffer>,
    /// In the order of the shaders' locations; nothing for an attribute that the surface lacks.
    pub attributes: Vec<Option<wgpu::Buffer>>,
}

impl Submesh {
    pub fn indices<'a>(&'a self, surface: &'a Surface) -> &'a [[u32; 3]] {
        if self.renumbered.is_empty() {
            surface.triangles()
        } else {
            &self.renumbered
        }
    }

    pub fn index_buffer(&self, device: &Device, surface: &Surface) -> wgpu::Buffer {
        self.uploaded
            .get_or_init(|| index_buffer(device, self.indices(surface)))
            .clone()
    }
}

/// Gouraud and Phong shading use the same buffers.
pub fn layout_of(shading: Shading) -> Shading {
    if shading.is_flat() {
        shading
    } else {
        Shading::Phong
    }
}

/// `max_buffer` is the most bytes that one buffer may have.
pub fn upload(
    device: &Device,
    surface: &Surface,
    shading: Shading,
    max_buffer: usize,
) -> Vec<Submesh> {
    const LARGEST_ATTRIBUTE: usize = 16;
    let all = surface.triangles();
    if !shading.is_flat()
        && size_of_val(all).max(surface.positions.len() * LARGEST_ATTRIBUTE) <= max_buffer
    {
        let attributes = vec![
            attribute(device, &surface.positions),
            attribute(device, &surface.normals),
            if surface.second_uvs.is_empty() {
                attribute(device, &surface.uvs)
            } else {
                let vertices: Vec<u32> = (0..surface.positions.len() as u32).collect();
                uv_column(device, surface, &vertices, |&vertex| {
                    surface.uv_sets(vertex)
                })
            },
            attribute(device, &surface.colors),
            attribute(device, &surface.tangents),
        ];
        return vec![Submesh {
            triangles: 0..all.len(),
            renumbered: Vec::new(),
            uploaded: OnceLock::new(),
            attributes,
        }];
    }
    let most = (max_buffer / (3 * LARGEST_ATTRIBUTE)).max(1);
    let submesh = |first: usize| {
        renumbered(
            device,
            surface,
            shading,
            first..(first + most).min(all.len()),
        )
    };
    (0..all.len()).step_by(most).map(submesh).collect()
}

fn attribute<T: Pod>(device: &Device, values: &[T]) -> Option<wgpu::Buffer> {
    (!values.is_empty()).then(|| {
        device.buffer(
            "vertices",
            wgpu::BufferUsages::VERTEX,
            bytemuck::cast_slice(values),
        )
    })
}

pub fn index_buffer(device: &Device, triangles: &[[u32; 3]]) -> wgpu::Buffer {
    device.buffer(
        "indices",
        wgpu::BufferUsages::INDEX,
        bytemuck::cast_slice(triangles),
    )
}

/// A submesh with its own copy of the vertices that it uses.
fn renumbered(
    device: &Device,
    surface: &Surface,
    shading: Shading,
    range: Range<usize>,
) -> Submesh {
    let provoking = if device.adapter.get_info().backend == wgpu::Backend::Gl {
        2
    } else {
        0
    };
    let mut copies = Copies {
        latest: vec![MISSING; surface.positions.len()],
        all: Vec::new(),
    };
    let mut triangles = surface.triangles()[range.clone()].to_vec();
    let mut face = surface.faces.face_of_triangle(range.start);
    for (triangle, number) in triangles.iter_mut().zip(range.clone()) {
        face += usize::from(
            !surface
                .faces
                .triangle_range(face..face + 1)
                .contains(&number),
        );
        *triangle = triangle.map(|vertex| copies.of(vertex));
        if shading.is_flat() {
            let corner = copies.claim(triangle, face as u32);
            triangle.rotate_left((corner + 3 - provoking) % 3);
        }
    }
    Submesh {
        triangles: range,
        renumbered: triangles,
        uploaded: OnceLock::new(),
        attributes: copied_attributes(device, surface, shading, &copies.all),
    }
}

/// A vertex of a submesh.
#[derive(Clone, Copy)]
struct VertexCopy {
    /// The surface's vertex.
    vertex: u32,
    /// Under flat shading, the face whose lit point it carries, or [`MISSING`].
    face: u32,
}

/// A submesh's vertices while they are collected.
struct Copies {
    /// For each of the surface's vertices, its newest copy.
    latest: Vec<u32>,
    all: Vec<VertexCopy>,
}

impl Copies {
    fn of(&mut self, vertex: u32) -> u32 {
        match self.latest[vertex as usize] {
            MISSING => self.add(vertex),
            copy => copy,
        }
    }

    fn add(&mut self, vertex: u32) -> u32 {
        let copy = self.all.len() as u32;
        self.latest[vertex as usize] = copy;
        self.all.push(VertexCopy {
            vertex,
            face: MISSING,
        });
        copy
    }

    /// Finds the corner of the triangle that will be its provoking vertex, and carry the face's lit
    /// point: one that the face has already, or a free one, or else a new copy.
    fn claim(&mut self, triangle: &mut [u32; 3], face: u32) -> usize {
        let corner_of = |face: u32| {
            triangle
                .iter()
                .position(|&copy| self.all[copy as usize].face == face)
        };
        let corner = corner_of(face)
            .or_else(|| corner_of(MISSING))
            .unwrap_or_else(|| {
                triangle[0] = self.add(self.all[triangle[0] as usize].vertex);
                0
            });
        self.all[triangle[corner] as usize].face = face;
        corner
    }
}

/// The buffers of `Vertex` in `surface.wgsl`. Under flat shading that is the lit point, and the
/// vertex's own position and texture coordinates follow.
fn copied_attributes(
    device: &Device,
    surface: &Surface,
    shading: Shading,
    copies: &[VertexCopy],
) -> Vec<Option<wgpu::Buffer>> {
    let lit_point = |copy: &VertexCopy| match copy.face {
        MISSING => surface.vertex_point(copy.vertex),
        face => surface.flat_point(face as usize, shading == Shading::FlatVertex),
    };
    let points: Vec<LitPoint> = copies.par_iter().map(lit_point).collect();
    let has_tangents = !shading.is_flat() && !surface.tangents.is_empty();
    let mut attributes = vec![
        column(device, true, &points, |point| point.position),
        column(device, true, &points, |point| point.normal),
        uv_column(device, surface, &points, |point| point.uvs),
        column(device, !surface.colors.is_empty(), &points, |point| {
            point.color
        }),
        column(device, has_tangents, copies, |copy| {
            surface.tangents[copy.vertex as usize]
        }),
    ];
    if shading.is_flat() {
        attributes.push(column(device, true, copies, |copy| {
            surface.positions[copy.vertex as usize]
        }));
        attributes.push(uv_column(device, surface, copies, |copy| {
            surface.uv_sets(copy.vertex)
        }));
    }
    attributes
}

/// Texture coordinates: both sets side by side, or only the first if there is no other.
fn uv_column<Row>(
    device: &Device,
    surface: &Surface,
    rows: &[Row],
    uv_sets: impl Fn(&Row) -> Mat2,
) -> Option<wgpu::Buffer> {
    if surface.second_uvs.is_empty() {
        column(device, !surface.uvs.is_empty(), rows, |row| {
            uv_sets(row).col(0)
        })
    } else {
        column(device, true, rows, uv_sets)
    }
}

/// One value of each row, as a vertex buffer.
fn column<Row, T: Pod>(
    device: &Device,
    is_present: bool,
    rows: &[Row],
    value: impl Fn(&Row) -> T,
) -> Option<wgpu::Buffer> {
    if !is_present {
        return None;
    }
    attribute(device, &rows.iter().map(value).collect::<Vec<T>>())
}
