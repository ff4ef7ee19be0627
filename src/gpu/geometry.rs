//! A surface in vertex and index buffers.

use std::ops::Range;
use std::sync::OnceLock;

use bytemuck::Pod;
use rayon::prelude::*;

use super::Device;
use crate::keys::Shading;
use crate::mesh::{LitPoint, MISSING, Surface};

/// Some of a surface's triangles. There are several only when one buffer cannot hold them all.
pub struct Submesh {
    pub triangles: Range<usize>,
    /// Its triangles over its own vertices; empty if it uses the surface's.
    renumbered: Vec<[u32; 3]>,
    /// Not needed while the triangles are sifted for each frame.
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
            attribute(device, &surface.uvs),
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

/// A piece with its own copy of the vertices that it uses. Under flat shading each face also
/// claims one of them, to carry its lit point and be the provoking vertex of its triangles.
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
    let mut copy_of = vec![MISSING; surface.positions.len()];
    // For each copy: the vertex, and the face that has claimed it.
    let mut copies: Vec<(u32, u32)> = Vec::new();
    let mut triangles = surface.triangles()[range.clone()].to_vec();
    let mut face = surface.faces.face_of_triangle(range.start);
    for (triangle, number) in triangles.iter_mut().zip(range.clone()) {
        face += usize::from(
            !surface
                .faces
                .triangle_range(face..face + 1)
                .contains(&number),
        );
        let mut copy = |vertex: u32, anew: bool, copies: &mut Vec<(u32, u32)>| {
            if anew || copy_of[vertex as usize] == MISSING {
                copy_of[vertex as usize] = copies.len() as u32;
                copies.push((vertex, MISSING));
            }
            copy_of[vertex as usize]
        };
        let first_vertex = triangle[0];
        *triangle = triangle.map(|vertex| copy(vertex, false, &mut copies));
        if shading.is_flat() {
            let claimed_by = |face: u32| {
                triangle
                    .iter()
                    .position(|&copy| copies[copy as usize].1 == face)
            };
            let carrier = claimed_by(face as u32)
                .or_else(|| claimed_by(MISSING))
                .unwrap_or_else(|| {
                    triangle[0] = copy(first_vertex, true, &mut copies);
                    0
                });
            copies[triangle[carrier] as usize].1 = face as u32;
            triangle.rotate_left((carrier + 3 - provoking) % 3);
        }
    }

    let lit_point = |&(vertex, face): &(u32, u32)| match face {
        MISSING => surface.vertex_point(vertex),
        _ => surface.flat_point(face as usize, shading == Shading::FlatVertex),
    };
    let points: Vec<LitPoint> = copies.par_iter().map(lit_point).collect();
    fn column<S, T: Pod>(
        device: &Device,
        present: bool,
        rows: &[S],
        value: impl Fn(&S) -> T,
    ) -> Option<wgpu::Buffer> {
        present
            .then(|| attribute(device, &rows.iter().map(value).collect::<Vec<T>>()))
            .flatten()
    }
    let (has_uvs, is_flat) = (!surface.uvs.is_empty(), shading.is_flat());
    let mut attributes = vec![
        column(device, true, &points, |point| point.position),
        column(device, true, &points, |point| point.normal),
        column(device, has_uvs, &points, |point| point.uv),
        column(device, !surface.colors.is_empty(), &points, |point| {
            point.color
        }),
        column(
            device,
            !is_flat && !surface.tangents.is_empty(),
            &copies,
            |copy| surface.tangents[copy.0 as usize],
        ),
    ];
    if is_flat {
        attributes.push(column(device, true, &copies, |copy| {
            surface.positions[copy.0 as usize]
        }));
        attributes.push(column(device, has_uvs, &copies, |copy| surface.uv(copy.0)));
    }
    Submesh {
        triangles: range,
        renumbered: triangles,
        uploaded: OnceLock::new(),
        attributes,
    }
}
