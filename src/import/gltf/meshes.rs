//! A glTF mesh's primitives, joined into one mesh so that computed normals cross their borders.

use std::ops::Range;

use glam::{DVec3, DVec4, Vec2, Vec3, Vec4, Vec4Swizzles};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;
use gltf::json::{Accessor, Index};

use super::document::Document;
use crate::error::{Result, bail};
use crate::mesh::{Attribute, MaterialChange, Mesh, MeshBuilder};

impl Document<'_> {
    pub fn mesh(&self, mesh: &gltf::json::Mesh) -> Result<Mesh> {
        let mut builder = MeshBuilder::default();
        let mut previous = None;
        let mut vertices = 0..0;
        let mut all_have_tangents = true;
        for primitive in mesh.primitives.iter().filter(|&one| is_surface(one)) {
            if let Some(material) = primitive.material {
                self.get(material, "material")?;
            }
            // Primitives often share all their vertices and differ only in their indices.
            if !previous.is_some_and(|previous| self.share_vertices(previous, primitive)) {
                vertices = self.add_vertices(primitive, &mut builder)?;
            }
            builder.materials.push(MaterialChange {
                first_face: builder.faces.len(),
                material: primitive.material.map(|index| index.value()),
            });
            self.add_triangles(primitive, &vertices, &mut builder)?;
            all_have_tangents &= accessor(primitive, Semantic::Tangents).is_some();
            previous = Some(primitive);
        }
        if !all_have_tangents {
            builder.tangents = None;
        }
        builder.build()
    }

    fn share_vertices(&self, a: &Primitive, b: &Primitive) -> bool {
        a.attributes == b.attributes && self.uv_set(a) == self.uv_set(b)
    }

    /// Gives the range that the primitive's vertices take among the mesh's.
    fn add_vertices(
        &self,
        primitive: &Primitive,
        builder: &mut MeshBuilder,
    ) -> Result<Range<usize>> {
        let first = builder.positions.len();
        if let Some(accessor) = accessor(primitive, Semantic::Positions) {
            let positions = self.items(accessor, |[x, y, z, _]| DVec3::new(x, y, z))?;
            builder.positions.extend(positions);
        }
        let vertices = first..builder.positions.len();
        let read = |semantic: Semantic| self.attribute(primitive, semantic, vertices.len());

        let normals = read(Semantic::Normals)?;
        append(
            &mut builder.normals,
            &vertices,
            normals,
            Vec4::xyz,
            Vec3::ZERO,
        );
        let uvs = read(Semantic::TexCoords(self.uv_set(primitive)))?;
        append(&mut builder.uvs, &vertices, uvs, Vec4::xy, Vec2::ZERO);
        let colors = read(Semantic::Colors(0))?;
        append(
            &mut builder.colors,
            &vertices,
            colors,
            Vec4::xyzw,
            Vec4::ONE,
        );
        let tangents = read(Semantic::Tangents)?;
        append(
            &mut builder.tangents,
            &vertices,
            tangents,
            Vec4::xyzw,
            Vec4::ZERO,
        );
        Ok(vertices)
    }

    /// A value for each vertex, if the primitive has this attribute.
    fn attribute(
        &self,
        primitive: &Primitive,
        semantic: Semantic,
        vertex_count: usize,
    ) -> Result<Option<Vec<Vec4>>> {
        let Some(accessor) = accessor(primitive, semantic) else {
            return Ok(None);
        };
        let items = self.items(accessor, |item| DVec4::from(item).as_vec4())?;
        let count = items.len();
        if count < vertex_count {
            bail!("accessor {accessor} has {count} items for {vertex_count} vertices");
        }
        Ok(Some(items))
    }

    fn add_triangles(
        &self,
        primitive: &Primitive,
        vertices: &Range<usize>,
        builder: &mut MeshBuilder,
    ) -> Result<()> {
        let indices = self.indices(primitive, vertices)?;
        match (primitive.mode, &indices[..]) {
            (Checked::Valid(Mode::TriangleStrip), _) => builder.faces.push_strip(&indices),
            (Checked::Valid(Mode::TriangleFan), [hub, rim @ ..]) => {
                for edge in rim.windows(2) {
                    builder.faces.push(&[*hub, edge[0], edge[1]]);
                }
            }
            _ => {
                for triangle in indices.chunks_exact(3) {
                    builder.faces.push(triangle);
                }
            }
        }
        Ok(())
    }

    /// The primitive's indices, checked, and counted from the first vertex of the whole mesh.
    fn indices(&self, primitive: &Primitive, vertices: &Range<usize>) -> Result<Vec<u32>> {
        let count = vertices.len();
        let mut indices: Vec<u32> = match primitive.indices {
            Some(accessor) => self.items(accessor, |[index, ..]| index as u32)?,
            None => (0..count as u32).collect(),
        };
        if let Some(index) = indices.iter().find(|&&index| index as usize >= count) {
            bail!("index {index} is out of range: there are {count} vertices, counted from 0");
        }
        for index in &mut indices {
            *index += vertices.start as u32;
        }
        Ok(indices)
    }
}

fn accessor(primitive: &Primitive, semantic: Semantic) -> Option<Index<Accessor>> {
    primitive.attributes.get(&Checked::Valid(semantic)).copied()
}

/// False for points and lines.
fn is_surface(primitive: &Primitive) -> bool {
    let is_triangles = matches!(
        primitive.mode,
        Checked::Valid(Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan)
    );
    is_triangles && accessor(primitive, Semantic::Positions).is_some()
}

/// Adds one primitive's values to the mesh's.
/// Once any primitive has an attribute, the vertices of the others get `absent`.
fn append<T: Copy + Default>(
    attribute: &mut Option<Attribute<T>>,
    vertices: &Range<usize>,
    items: Option<Vec<Vec4>>,
    convert: fn(Vec4) -> T,
    absent: T,
) {
    if items.is_some() || attribute.is_some() {
        let values = &mut attribute.get_or_insert_default().values;
        values.resize(vertices.start, absent);
        values.extend(items.into_iter().flatten().map(convert));
        values.resize(vertices.end, absent);
    }
}
