//! What a reader collects, and the one check that every format goes through.

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3, Vec2, Vec3, Vec4};
use rayon::prelude::*;

use super::{Attribute, Faces, MAX_TRIANGLES, MISSING, Mesh, Part};
use crate::error::{Error, Result, bail};

/// A mesh as its file gives it, not yet checked. The fields mean what [`Mesh`]'s do.
#[derive(Debug, Clone, Default)]
pub struct MeshBuilder {
    /// In the file's own coordinates.
    pub positions: Vec<DVec3>,
    pub faces: Faces,
    pub normals: Option<Attribute<Vec3>>,
    pub uvs: Option<Attribute<Vec2>>,
    pub colors: Option<Attribute<Vec4>>,
    pub tangents: Option<Attribute<Vec4>>,
    pub smoothing: Vec<u32>,
    /// In the order of the faces.
    pub materials: Vec<MaterialChange>,
}

/// A material that holds from one face until the next change.
#[derive(Debug, Clone, Copy)]
pub struct MaterialChange {
    pub first_face: usize,
    pub material: Option<usize>,
}

impl MeshBuilder {
    /// Checks the indices and positions, mends what can be mended, and groups faces by material.
    pub fn build(mut self) -> Result<Mesh> {
        let triangles = self.faces.triangle_count();
        if triangles > MAX_TRIANGLES {
            bail!("{triangles} triangles are more than the limit of {MAX_TRIANGLES}");
        }
        let (used, empty_faces) = self.used_vertices_and_empty_faces()?;
        self.collapse(&empty_faces, &used);
        let (positions, file_from_mesh) = recentre(&self.positions, &used)?;
        self.mend_attributes();
        let (parts, file_faces) = self.group_by_material();
        Ok(Mesh {
            positions: Arc::new(positions),
            file_from_mesh,
            faces: Arc::new(self.faces),
            normals: self.normals,
            uvs: self.uvs,
            colors: self.colors,
            tangents: self.tangents,
            smoothing: self.smoothing,
            parts,
            file_faces,
            against_normals: OnceLock::new(),
        })
    }

    /// For each vertex, whether a face with an area uses it; and the faces found to have none.
    /// This is also where an index out of range is refused.
    fn used_vertices_and_empty_faces(&self) -> Result<(Vec<bool>, Vec<usize>)> {
        let count = self.positions.len();
        let mut used = vec![false; count];
        let mut empty_faces = Vec::new();
        for face in 0..self.faces.len() {
            let vertices = self.faces.vertices(face);
            // Most faces bring no new vertex, and so need no check.
            if vertices
                .iter()
                .all(|&vertex| used.get(vertex as usize) == Some(&true))
            {
                continue;
            }
            if let Some(vertex) = vertices.iter().find(|&&vertex| vertex as usize >= count) {
                let cause = format!("index {vertex} is out of range: there are {count} vertices");
                return Err(Error::new(cause).at(format_args!("face {face}")));
            }
            if has_area(&self.positions, vertices) {
                for &vertex in vertices {
                    used[vertex as usize] = true;
                }
            } else {
                empty_faces.push(face);
            }
        }
        // A mesh with no area at all still needs bounds.
        if empty_faces.len() == self.faces.len() {
            for &vertex in &self.faces.corners {
                used[vertex as usize] = true;
            }
        }
        Ok((used, empty_faces))
    }

    /// Shrinks to a point each empty face that reaches an unused vertex, so that it stays unseen
    /// when [`recentre`] moves that vertex.
    fn collapse(&mut self, empty_faces: &[usize], used: &[bool]) {
        for &face in empty_faces {
            let corners = self.faces.range(face);
            let vertices = &mut self.faces.corners[corners];
            if !vertices.iter().all(|&vertex| used[vertex as usize]) {
                vertices.fill(vertices[0]);
            }
        }
    }

    /// Leaves normals of unit length or zero, an index at every corner, and only finite values.
    fn mend_attributes(&mut self) {
        if let Some(normals) = &mut self.normals {
            for normal in &mut normals.values {
                *normal = normal.as_dvec3().normalize_or_zero().as_vec3();
            }
        }
        let corner_count = self.faces.corners.len();
        for indices in self.corner_lists() {
            indices.resize(corner_count, MISSING);
        }
        if let Some(colors) = &mut self.colors {
            scale_byte_colors(&mut colors.values);
        }
        mend(&mut self.uvs, Vec2::is_finite, Vec2::ZERO);
        mend(&mut self.colors, Vec4::is_finite, Vec4::ONE);
        mend(&mut self.tangents, Vec4::is_finite, Vec4::ZERO);
    }

    /// Makes one part per material, reordering the faces if a material comes back later in the file.
    /// Gives [`Mesh::parts`] and [`Mesh::file_faces`].
    fn group_by_material(&mut self) -> (Vec<Part>, Vec<u32>) {
        let mut runs = self.material_runs();
        let in_order = runs.is_sorted_by_key(|run| run.material);
        runs.sort_by_key(|run| run.material);

        let mut parts: Vec<Part> = Vec::new();
        for same in runs.chunk_by(|a, b| a.material == b.material) {
            let start = parts.last().map_or(0, |part| part.faces.end);
            let count: usize = same.iter().map(|run| run.faces.len()).sum();
            parts.push(Part {
                faces: start..start + count,
                material: same[0].material,
            });
        }
        if in_order {
            return (parts, Vec::new());
        }
        let faces = runs.into_iter().flat_map(|run| run.faces);
        let order: Vec<u32> = faces.map(|face| face as u32).collect();
        self.reorder(&order);
        (parts, order)
    }

    /// The faces between one change of material and the next, in the file's order.
    fn material_runs(&self) -> Vec<Part> {
        let mut runs = Vec::new();
        let mut start = 0;
        let mut material = None;
        for change in &self.materials {
            runs.push(Part {
                faces: start..change.first_face,
                material,
            });
            start = change.first_face;
            material = change.material;
        }
        runs.push(Part {
            faces: start..self.faces.len(),
            material,
        });
        runs.retain(|run| !run.faces.is_empty());
        runs
    }

    /// The indices of each attribute that has one for every corner.
    fn corner_lists(&mut self) -> impl Iterator<Item = &mut Vec<u32>> {
        let normals = self
            .normals
            .as_mut()
            .and_then(|normals| normals.indices.as_mut());
        let uvs = self.uvs.as_mut().and_then(|uvs| uvs.indices.as_mut());
        let colors = self
            .colors
            .as_mut()
            .and_then(|colors| colors.indices.as_mut());
        [normals, uvs, colors].into_iter().flatten()
    }

    /// Puts the faces in `order`, and with them all that is kept per face or per corner.
    fn reorder(&mut self, order: &[u32]) {
        let old = std::mem::take(&mut self.faces);
        for &face in order {
            self.faces.push(old.vertices(face as usize));
        }
        for indices in self.corner_lists() {
            let mut reordered = Vec::with_capacity(indices.len());
            for &face in order {
                reordered.extend_from_slice(&indices[old.range(face as usize)]);
            }
            *indices = reordered;
        }
        if !self.smoothing.is_empty() {
            let groups = order.iter().map(|&face| self.smoothing[face as usize]);
            self.smoothing = groups.collect();
        }
    }
}

/// Whether any triangle of the polygon's fan has an area.
fn has_area(positions: &[DVec3], vertices: &[u32]) -> bool {
    let from_first = |vertex: u32| positions[vertex as usize] - positions[vertices[0] as usize];
    let mut far_edges = vertices[1..].windows(2);
    far_edges.any(|edge| from_first(edge[0]).cross(from_first(edge[1])) != DVec3::ZERO)
}

/// Some scanners write colours from 0 to 255 where the format means 0 to 1.
fn scale_byte_colors(colors: &mut [Vec4]) {
    let is_too_bright = |color: &Vec4| color.is_finite() && color.max_element() > 2.0;
    if colors.iter().any(is_too_bright) {
        for color in colors {
            let rgb = color.truncate() / 255.0;
            *color = rgb.extend(1.0);
        }
    }
}

/// Puts `instead` in the place of each value that is not sound.
fn mend<T: Copy>(attribute: &mut Option<Attribute<T>>, is_sound: impl Fn(T) -> bool, instead: T) {
    let Some(attribute) = attribute else { return };
    for value in &mut attribute.values {
        if !is_sound(*value) {
            *value = instead;
        }
    }
}

/// The least and greatest coordinates of the used vertices, which must be finite.
fn bounds(positions: &[DVec3], used: &[bool]) -> Result<[DVec3; 2]> {
    let mut min = DVec3::MAX;
    let mut max = DVec3::MIN;
    for (vertex, &position) in positions.iter().enumerate() {
        if !used[vertex] {
            continue;
        }
        if !position.is_finite() || position.abs().max_element() > 1e100 {
            let error = Error::new("the position is not a finite number");
            return Err(error.at(format_args!("vertex {vertex}")));
        }
        min = min.min(position);
        max = max.max(position);
    }
    Ok([min, max])
}

/// The positions centred and scaled into [−1, 1], and the transform back to the file's.
/// Vertices that no face uses are moved onto a used one, so that they count in no bounds.
fn recentre(positions: &[DVec3], used: &[bool]) -> Result<(Vec<Vec3>, DAffine3)> {
    let [min, max] = bounds(positions, used)?;
    let Some(first_used) = used.iter().position(|&used| used) else {
        return Ok((Vec::new(), DAffine3::IDENTITY));
    };
    let centre = (min + max) / 2.0;
    let reach = (max - min).max_element() / 2.0;
    // A power of two scales without rounding.
    let scale = if reach > 1e-100 {
        reach.log2().ceil().exp2()
    } else {
        1.0
    };
    let place = |(&position, &is_used): (&DVec3, &bool)| {
        let position = if is_used {
            position
        } else {
            positions[first_used]
        };
        ((position - centre) * scale.recip()).as_vec3()
    };
    let placed = positions.par_iter().zip(used).map(place).collect();
    let file_from_mesh =
        DAffine3::from_translation(centre) * DAffine3::from_scale(DVec3::splat(scale));
    Ok((placed, file_from_mesh))
}
