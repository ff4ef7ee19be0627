//! Splits each triangle into four. The shape stays as it is; only the vertices get denser.

use std::ops::{Add, Mul};
use std::sync::Arc;

use super::Surface;
use crate::mesh::Faces;

/// One step of subdivision: a new vertex in the middle of each edge.
pub fn once(surface: &mut Surface) {
    let first_new = surface.positions.len() as u32;
    // The edge that each new vertex halves. Triangles that share an edge share its midpoint.
    let mut edges: Vec<[u32; 2]> = Vec::new();
    let mut midpoints = rustc_hash::FxHashMap::default();
    let mut midpoint = |a: u32, b: u32| {
        *midpoints.entry([a.min(b), a.max(b)]).or_insert_with(|| {
            edges.push([a, b]);
            first_new + edges.len() as u32 - 1
        })
    };
    let mut corners = Vec::with_capacity(12 * surface.triangles().len());
    for &[a, b, c] in surface.triangles() {
        let ab = midpoint(a, b);
        let bc = midpoint(b, c);
        let ca = midpoint(c, a);
        // A triangle at each corner, and one in the middle.
        corners.extend([a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca]);
    }
    for part in &mut surface.parts {
        let triangles = surface.faces.triangle_range(part.faces.clone());
        part.faces = 4 * triangles.start..4 * triangles.end;
    }
    surface.faces = Arc::new(Faces::triangles(corners));
    add_midpoints(Arc::make_mut(&mut surface.positions), &edges);
    // Left unnormalised, these are exactly the normals that Phong shading gives the coarse triangle.
    add_midpoints(&mut surface.normals, &edges);
    add_midpoints(&mut surface.uvs, &edges);
    add_midpoints(&mut surface.second_uvs, &edges);
    add_midpoints(&mut surface.colors, &edges);
    add_midpoints(&mut surface.tangents, &edges);
}

/// Appends the mean of each edge's two values, unless the surface has no such values.
fn add_midpoints<T: Copy + Add<Output = T> + Mul<f32, Output = T>>(
    values: &mut Vec<T>,
    edges: &[[u32; 2]],
) {
    if !values.is_empty() {
        values.reserve_exact(edges.len());
        for &[a, b] in edges {
            values.push((values[a as usize] + values[b as usize]) * 0.5);
        }
    }
}
