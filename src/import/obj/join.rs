//! Joins the chunks of an OBJ file into one mesh.

use glam::Vec4;

use super::statements::Chunk;
use crate::error::{Error, quoted};
use crate::files::names::{self, Names};
use crate::import::Source;
use crate::material::FileMaterial;
use crate::mesh::{Attribute, Faces, MISSING, MaterialChange, MeshBuilder};

/// All but the materials.
pub fn geometry(chunks: &[Chunk]) -> MeshBuilder {
    let corner_count = |chunk: &Chunk| chunk.faces.corners.len();
    let vertex_count = |chunk: &Chunk| chunk.positions.len();
    let mut builder = MeshBuilder {
        positions: joined(chunks, |chunk| &chunk.positions),
        ..MeshBuilder::default()
    };
    if let Some(indices) = padded(chunks, |chunk| &chunk.normal_indices, corner_count, MISSING) {
        let normals = joined(chunks, |chunk| &chunk.normals);
        builder.normals = Attribute::per_corner(normals, indices);
    }
    if let Some(indices) = padded(chunks, |chunk| &chunk.uv_indices, corner_count, MISSING) {
        let uvs = joined(chunks, |chunk| &chunk.uvs);
        builder.uvs = Attribute::per_corner(uvs, indices);
    }
    // A vertex with no colour is NaN until the mesh is built, and then white.
    if let Some(colors) = padded(chunks, |chunk| &chunk.colors, vertex_count, Vec4::NAN) {
        builder.colors = Attribute::per_vertex(colors);
    }
    builder.faces = faces(chunks);
    builder.smoothing = smoothing_groups(chunks);
    let mut faces_before = 0;
    for chunk in chunks {
        builder
            .left_out
            .extend(chunk.short_faces.iter().map(|face| faces_before + face));
        faces_before += chunk.faces.len();
    }
    builder
}

/// One list of every chunk, end to end.
fn joined<T: Copy>(chunks: &[Chunk], list: impl Fn(&Chunk) -> &[T]) -> Vec<T> {
    let lists: Vec<&[T]> = chunks.iter().map(list).collect();
    lists.concat()
}

/// [`joined`] for lists that stop at their last value: each is filled with `absent` to its
/// `full_length`. Nothing if no chunk has a value.
fn padded<T: Copy>(
    chunks: &[Chunk],
    list: impl Fn(&Chunk) -> &[T],
    full_length: impl Fn(&Chunk) -> usize,
    absent: T,
) -> Option<Vec<T>> {
    if chunks.iter().all(|chunk| list(chunk).is_empty()) {
        return None;
    }
    let mut all = Vec::new();
    for chunk in chunks {
        let end = all.len() + full_length(chunk);
        all.extend_from_slice(list(chunk));
        all.resize(end, absent);
    }
    Some(all)
}

fn faces(chunks: &[Chunk]) -> Faces {
    let corner_count = chunks.iter().map(|chunk| chunk.faces.corners.len()).sum();
    let mut faces = Faces::default();
    faces.corners.reserve(corner_count);
    for chunk in chunks {
        faces.append(&chunk.faces);
    }
    faces
}

/// Each face's smoothing group, or nothing if the file has none.
fn smoothing_groups(chunks: &[Chunk]) -> Vec<u32> {
    // Exporters write `s off` for a mesh that has no groups at all, so alone it says nothing.
    let mut changes = chunks.iter().flat_map(|chunk| &chunk.groups);
    if changes.all(|&(_, group)| group == 0) {
        return Vec::new();
    }
    let mut groups = Vec::new();
    let mut current = 0;
    for chunk in chunks {
        let first_face = groups.len();
        for &(face, group) in &chunk.groups {
            groups.resize(first_face + face, current);
            current = group;
        }
        groups.resize(first_face + chunk.faces.len(), current);
    }
    groups
}

/// What the `usemtl` statements mean. `warn_to` is told of materials that are used and not defined.
pub fn material_changes(
    chunks: &[Chunk],
    materials: &[FileMaterial],
    warn_to: Option<Source<'_>>,
) -> Vec<MaterialChange> {
    let defined: Vec<&str> = materials
        .iter()
        .map(|material| material.name.as_str())
        .collect();
    let defined = Names::new(&defined);
    let mut changes = Vec::new();
    let mut faces_before = 0;
    for chunk in chunks {
        for (face, name) in &chunk.materials {
            let material = defined.find_in_any_case(name);
            if material.is_none()
                && !means_no_material(name)
                && let Some(source) = warn_to
            {
                let name = quoted(&names::readable(name));
                let cause = format!("material {name} is not defined; using the default");
                source.warn_of_kind("undefined material", Error::new(cause));
            }
            changes.push(MaterialChange {
                first_face: faces_before + face,
                material,
            });
        }
        faces_before += chunk.faces.len();
    }
    changes
}

/// What exporters write after `usemtl` for faces that have none.
fn means_no_material(name: &str) -> bool {
    ["", "none", "(null)", "default"]
        .iter()
        .any(|known| known.eq_ignore_ascii_case(name))
}
