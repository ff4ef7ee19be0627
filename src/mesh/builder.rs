//! What a reader collects, and the one check that every format goes through.

use std::sync::Arc;

use glam::{DAffine3, DVec3, Vec2, Vec3, Vec4};
use rayon::prelude::*;

use super::{Attribute, Faces, MAX_TRIANGLES, MISSING, Mesh, Part};
use crate::error::{Error, Result, bail};

#[derive(Debug, Clone, Default)]
pub struct MeshBuilder {
    pub positions: Vec<DVec3>,
    pub faces: Faces,
    pub normals: Option<Attribute<Vec3>>,
    pub uvs: Option<Attribute<Vec2>>,
    pub colors: Option<Attribute<Vec4>>,
    pub tangents: Option<Attribute<Vec4>>,
    pub smoothing: Vec<u32>,
    /// Each change of material: the first face that it applies to, and the material.
    pub materials: Vec<(usize, Option<usize>)>,
}

impl MeshBuilder {
    pub fn build(mut self) -> Result<Mesh> {
        if self.faces.triangle_count() > MAX_TRIANGLES {
            bail!(
                "{} triangles are more than the limit of {MAX_TRIANGLES}",
                self.faces.triangle_count()
            );
        }
        let used = self.used_vertices()?;
        let (positions, file_from_mesh) = recentre(&self.positions, &used)?;
        if let Some(normals) = &mut self.normals {
            normals
                .values
                .iter_mut()
                .for_each(|n| *n = n.as_dvec3().normalize_or_zero().as_vec3());
        }
        let corner_count = self.faces.corners.len();
        self.corner_lists()
            .for_each(|indices| indices.resize(corner_count, MISSING));
        mend(&mut self.uvs, |uv| uv.is_finite(), Vec2::ZERO);
        // Some scanners write colours from 0 to 255 where the format means 0 to 1.
        if let Some(colors) = self.colors.as_mut().filter(|c| {
            c.values
                .iter()
                .any(|c| c.is_finite() && c.max_element() > 2.0)
        }) {
            colors
                .values
                .iter_mut()
                .for_each(|color| *color = (*color / 255.0).with_w(1.0));
        }
        mend(&mut self.colors, |color| color.is_finite(), Vec4::ONE);
        mend(
            &mut self.tangents,
            |tangent| tangent.is_finite(),
            Vec4::ZERO,
        );
        let (parts, file_faces) = self.group_by_material();
        let Self {
            faces,
            normals,
            uvs,
            colors,
            tangents,
            smoothing,
            ..
        } = self;
        let (positions, faces) = (Arc::new(positions), Arc::new(faces));
        Ok(Mesh {
            positions,
            file_from_mesh,
            faces,
            normals,
            uvs,
            colors,
            tangents,
            smoothing,
            parts,
            file_faces,
        })
    }

    /// The vertices of the faces that have an area. A face with none is shrunk to a point if it
    /// reaches other vertices, so that it counts in no bounds and stays unseen when they move.
    fn used_vertices(&mut self) -> Result<Vec<bool>> {
        let (positions, faces) = (&self.positions, &mut self.faces);
        let (mut used, mut empty_faces) = (vec![false; positions.len()], Vec::new());
        for face in 0..faces.len() {
            let vertices = faces.vertices(face);
            if vertices
                .iter()
                .all(|&vertex| used.get(vertex as usize) == Some(&true))
            {
                continue;
            }
            if let Some(vertex) = vertices
                .iter()
                .find(|&&vertex| vertex as usize >= positions.len())
            {
                let cause = format!(
                    "index {vertex} is out of range: there are {} vertices",
                    positions.len()
                );
                return Err(Error::new(cause).at(format_args!("face {face}")));
            }
            let from_first =
                |vertex: u32| positions[vertex as usize] - positions[vertices[0] as usize];
            if vertices[1..]
                .windows(2)
                .all(|edge| from_first(edge[0]).cross(from_first(edge[1])) == DVec3::ZERO)
            {
                empty_faces.push(face);
            } else {
                vertices
                    .iter()
                    .for_each(|&vertex| used[vertex as usize] = true);
            }
        }
        if faces.len() > 0 && empty_faces.len() == faces.len() {
            faces
                .corners
                .iter()
                .for_each(|&vertex| used[vertex as usize] = true);
        }
        for corners in empty_faces
            .into_iter()
            .map(|face| faces.range(face))
            .collect::<Vec<_>>()
        {
            let vertices = &mut faces.corners[corners];
            if !vertices.iter().all(|&vertex| used[vertex as usize]) {
                vertices.fill(vertices[0]);
            }
        }
        Ok(used)
    }

    /// Makes one part per material, reordering the faces if a material comes back later in the file.
    fn group_by_material(&mut self) -> (Vec<Part>, Vec<u32>) {
        let changes = [
            &[(0, None)],
            self.materials.as_slice(),
            &[(self.faces.len(), None)],
        ]
        .concat();
        let mut runs: Vec<Part> = changes
            .windows(2)
            .map(|pair| Part {
                faces: pair[0].0..pair[1].0,
                material: pair[0].1,
            })
            .collect();
        runs.retain(|run| !run.faces.is_empty());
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
        let order: Vec<u32> = runs
            .into_iter()
            .flat_map(|run| run.faces)
            .map(|face| face as u32)
            .collect();
        self.reorder(&order);
        (parts, order)
    }

    fn corner_lists(&mut self) -> impl Iterator<Item = &mut Vec<u32>> {
        let normals = self.normals.as_mut().map(|normals| &mut normals.indices);
        let uvs = self.uvs.as_mut().map(|uvs| &mut uvs.indices);
        let colors = self.colors.as_mut().map(|colors| &mut colors.indices);
        [normals, uvs, colors].into_iter().flatten().flatten()
    }

    fn reorder(&mut self, order: &[u32]) {
        let old = std::mem::take(&mut self.faces);
        order
            .iter()
            .for_each(|&face| self.faces.push(old.vertices(face as usize)));
        for indices in self.corner_lists() {
            *indices = order
                .iter()
                .flat_map(|&face| &indices[old.range(face as usize)])
                .copied()
                .collect();
        }
        if !self.smoothing.is_empty() {
            self.smoothing = order
                .iter()
                .map(|&face| self.smoothing[face as usize])
                .collect();
        }
    }
}

fn mend<T: Copy>(attribute: &mut Option<Attribute<T>>, is_sound: impl Fn(&T) -> bool, instead: T) {
    let values = attribute
        .iter_mut()
        .flat_map(|attribute| &mut attribute.values);
    values
        .filter(|value| !is_sound(value))
        .for_each(|value| *value = instead);
}

/// Vertices that no face uses are moved onto a used one, so that they count in no bounds.
fn recentre(positions: &[DVec3], used: &[bool]) -> Result<(Vec<Vec3>, DAffine3)> {
    let (mut min, mut max) = (DVec3::MAX, DVec3::MIN);
    for (vertex, &position) in positions
        .iter()
        .enumerate()
        .filter(|&(vertex, _)| used[vertex])
    {
        if !position.is_finite() || position.abs().max_element() > 1e100 {
            return Err(Error::new("the position is not a finite number")
                .at(format_args!("vertex {vertex}")));
        }
        (min, max) = (min.min(position), max.max(position));
    }
    let Some(first_used) = used.iter().position(|&used| used) else {
        return Ok((Vec::new(), DAffine3::IDENTITY));
    };
    let (centre, reach) = ((min + max) / 2.0, (max - min).max_element() / 2.0);
    // A power of two scales without rounding.
    let scale = if reach > 1e-100 {
        reach.log2().ceil().exp2()
    } else {
        1.0
    };
    let place = |position: DVec3| ((position - centre) * scale.recip()).as_vec3();
    let placed = positions
        .par_iter()
        .zip(used)
        .map(|(&p, &used)| place(if used { p } else { positions[first_used] }));
    Ok((
        placed.collect(),
        DAffine3::from_translation(centre) * DAffine3::from_scale(DVec3::splat(scale)),
    ))
}
