//! What a reader collects, and the one check that every format goes through.

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3, Vec2, Vec3, Vec4};
use rayon::prelude::*;

use super::parts::{self, MaterialChange};
use super::survey::{Survey, unsound_vertex};
use super::{Attribute, Faces, LostFaces, MAX_TRIANGLES, MISSING, Mended, Mesh, twins};
use crate::error::{Result, bail};

/// A mesh as its file gives it, not yet checked. The fields mean what [`Mesh`]'s do.
#[derive(Debug, Clone, Default)]
pub struct MeshBuilder {
    /// In the file's own coordinates.
    pub positions: Vec<DVec3>,
    pub faces: Faces,
    pub normals: Option<Attribute<Vec3>>,
    pub uvs: Option<Attribute<Vec2>>,
    pub second_uvs: Option<Attribute<Vec2>>,
    pub colors: Option<Attribute<Vec4>>,
    pub colors_are_srgb: bool,
    pub tangents: Option<Attribute<Vec4>>,
    pub smoothing: Vec<u32>,
    /// In the order of the faces.
    pub materials: Vec<MaterialChange>,
    /// For each face of the file that is not in `faces`, how many of `faces` came before it.
    pub left_out: Vec<usize>,
}

impl MeshBuilder {
    /// Checks the indices and positions, mends what can be mended, and groups faces by material.
    pub fn build(mut self) -> Result<Mesh> {
        let triangles = self.faces.triangle_count();
        if triangles > MAX_TRIANGLES {
            bail!("{triangles} triangles are more than the limit of {MAX_TRIANGLES}");
        }
        let survey = Survey::of(&self.positions, &self.faces)?;
        let lost_faces = self.describe_lost(&survey.lost);
        self.collapse(&survey.empty, &survey.used);
        let (positions, file_from_mesh) = recentre(&self.positions, &survey.used);
        // Freed now, before the search for twins takes memory.
        self.positions = Vec::new();
        let mended = self.mend_attributes();

        let twins = self.twins(&positions);
        let arranged = parts::arrange(&self.materials, self.faces.len(), &twins, &survey.lost);
        if let Some(order) = &arranged.order {
            self.reorder(order);
        }
        Ok(Mesh {
            positions: Arc::new(positions),
            file_from_mesh,
            file_faces: self.file_faces(arranged.order),
            faces: Arc::new(self.faces),
            normals: self.normals,
            uvs: self.uvs,
            second_uvs: self.second_uvs,
            colors: self.colors,
            colors_are_srgb: self.colors_are_srgb,
            tangents: self.tangents,
            smoothing: self.smoothing,
            parts: arranged.parts,
            lost_faces,
            mended,
            against_normals: OnceLock::new(),
        })
    }

    fn describe_lost(&self, lost: &[usize]) -> Option<LostFaces> {
        let vertex = lost
            .iter()
            .filter_map(|&face| unsound_vertex(&self.positions, self.faces.vertices(face)))
            .min()?;
        Some(LostFaces {
            count: lost.len(),
            vertex,
            place: format!("vertex {vertex}"),
        })
    }

    /// Twins that look alike may both be drawn, so a plain mesh is spared the search.
    fn twins(&self, positions: &[Vec3]) -> Vec<usize> {
        let first_material = match self.materials.first() {
            Some(change) if change.first_face == 0 => change.material,
            _ => None,
        };
        let has_several_materials = self
            .materials
            .iter()
            .any(|change| change.material != first_material);
        if has_several_materials || self.uvs.is_some() || self.colors.is_some() {
            twins::find(positions, &self.faces, has_several_materials)
        } else {
            Vec::new()
        }
    }

    /// Gives [`Mesh::file_faces`], from the order that the faces were put in.
    fn file_faces(&self, order: Option<Vec<u32>>) -> Vec<u32> {
        if self.left_out.is_empty() {
            return order.unwrap_or_default();
        }
        let mut order = order.unwrap_or_else(|| (0..self.faces.len() as u32).collect());
        for face in &mut order {
            *face += self
                .left_out
                .partition_point(|&before| before <= *face as usize) as u32;
        }
        order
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
    fn mend_attributes(&mut self) -> Mended {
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
        // A vertex that the file gives no colour is NaN in every channel. That is no fault.
        mend(
            &mut self.colors,
            |color| !color.is_nan_mask().all(),
            Vec4::ONE,
        );
        // Tangents are only a hint: where there is none, the surface's own normal is lit.
        mend(&mut self.tangents, Vec4::is_finite, Vec4::ZERO);
        Mended {
            uvs: mend(&mut self.uvs, Vec2::is_finite, Vec2::ZERO)
                + mend(&mut self.second_uvs, Vec2::is_finite, Vec2::ZERO),
            colors: mend(&mut self.colors, Vec4::is_finite, Vec4::ONE),
        }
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

/// Some scanners write colours from 0 to 255 where the format means 0 to 1.
fn scale_byte_colors(colors: &mut [Vec4]) {
    let is_too_bright = |color: &Vec4| color.is_finite() && color.max_element() > 2.0;
    if colors.iter().any(is_too_bright) {
        for color in colors {
            let rgb = color.truncate() / 255.0;
            let alpha = if color.w > 1.0 {
                color.w / 255.0
            } else {
                color.w
            };
            *color = rgb.extend(alpha);
        }
    }
}

/// Puts `instead` in the place of each value that is not sound, and counts them.
fn mend<T: Copy>(
    attribute: &mut Option<Attribute<T>>,
    is_sound: impl Fn(T) -> bool,
    instead: T,
) -> usize {
    let mut count = 0;
    for value in attribute
        .iter_mut()
        .flat_map(|attribute| &mut attribute.values)
    {
        if !is_sound(*value) {
            *value = instead;
            count += 1;
        }
    }
    count
}

/// The least and greatest coordinates of the used vertices.
fn bounds(positions: &[DVec3], used: &[bool]) -> [DVec3; 2] {
    let mut min = DVec3::MAX;
    let mut max = DVec3::MIN;
    for (&position, &is_used) in positions.iter().zip(used) {
        if is_used {
            min = min.min(position);
            max = max.max(position);
        }
    }
    [min, max]
}

/// The positions centred and scaled into [−1, 1], and the transform back to the file's.
/// Vertices that no face uses are moved onto a used one, so that they count in no bounds.
fn recentre(positions: &[DVec3], used: &[bool]) -> (Vec<Vec3>, DAffine3) {
    let [min, max] = bounds(positions, used);
    let Some(first_used) = used.iter().position(|&used| used) else {
        return (vec![Vec3::ZERO; positions.len()], DAffine3::IDENTITY);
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
    (placed, file_from_mesh)
}
