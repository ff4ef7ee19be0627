//! A glTF mesh's primitives, joined into one mesh so that computed normals cross their borders.

use glam::{DVec3, DVec4, Vec2, Vec3, Vec4};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;

use super::Document;
use crate::error::{Result, bail};
use crate::mesh::{Attribute, Mesh, MeshBuilder};

impl Document<'_> {
    pub fn mesh(&self, mesh: &gltf::json::Mesh) -> Result<Mesh> {
        let has = |primitive: &Primitive, semantic: Semantic| {
            primitive.attributes.contains_key(&Checked::Valid(semantic))
        };
        let is_surface = |primitive: &&Primitive| {
            matches!(
                primitive.mode,
                Checked::Valid(Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan)
            ) && has(primitive, Semantic::Positions)
        };
        let primitives: Vec<&Primitive> = mesh.primitives.iter().filter(is_surface).collect();
        let mut draft = MeshBuilder::default();
        let mut previous: Option<(&Primitive, std::ops::Range<usize>)> = None;
        for &primitive in &primitives {
            let material = primitive
                .material
                .map(|index| self.get(index, "material").map(|_| index.value()))
                .transpose()?;
            // Primitives often share all their vertices and differ only in their indices.
            let vertices = match previous {
                Some((other, vertices))
                    if other.attributes == primitive.attributes
                        && self.uv_set(other) == self.uv_set(primitive) =>
                {
                    vertices
                }
                _ => self.vertices(primitive, &mut draft)?,
            };
            draft.materials.push((draft.faces.len(), material));
            self.triangles(primitive, &vertices, &mut draft)?;
            previous = Some((primitive, vertices));
        }
        if !primitives
            .iter()
            .all(|primitive| has(primitive, Semantic::Tangents))
        {
            draft.tangents = None;
        }
        draft.build()
    }

    fn vertices(
        &self,
        primitive: &Primitive,
        draft: &mut MeshBuilder,
    ) -> Result<std::ops::Range<usize>> {
        let accessor =
            |semantic: Semantic| primitive.attributes.get(&Checked::Valid(semantic)).copied();
        let first = draft.positions.len();
        if let Some(positions) = accessor(Semantic::Positions) {
            draft
                .positions
                .extend(self.items(positions, |[x, y, z, _]| DVec3::new(x, y, z))?);
        }
        let vertices = first..draft.positions.len();
        let read = |semantic: Semantic| -> Result<Option<Vec<Vec4>>> {
            let Some(accessor) = accessor(semantic) else {
                return Ok(None);
            };
            let items = self.items(accessor, |item| DVec4::from(item).as_vec4())?;
            if items.len() < vertices.len() {
                bail!(
                    "accessor {accessor} has {} items for {} vertices",
                    items.len(),
                    vertices.len()
                );
            }
            Ok(Some(items))
        };
        let uvs = Semantic::TexCoords(self.uv_set(primitive));
        append(
            &mut draft.normals,
            &vertices,
            read(Semantic::Normals)?,
            Vec4::truncate,
            Vec3::ZERO,
        );
        append(
            &mut draft.uvs,
            &vertices,
            read(uvs)?,
            |uv| Vec2::new(uv.x, uv.y),
            Vec2::ZERO,
        );
        append(
            &mut draft.colors,
            &vertices,
            read(Semantic::Colors(0))?,
            |color| color,
            Vec4::ONE,
        );
        append(
            &mut draft.tangents,
            &vertices,
            read(Semantic::Tangents)?,
            |tangent| tangent,
            Vec4::ZERO,
        );
        Ok(vertices)
    }

    fn triangles(
        &self,
        primitive: &Primitive,
        vertices: &std::ops::Range<usize>,
        draft: &mut MeshBuilder,
    ) -> Result<()> {
        let mut indices: Vec<u32> = match primitive.indices {
            Some(accessor) => self.items(accessor, |[index, ..]| index as u32)?,
            None => (0..vertices.len() as u32).collect(),
        };
        if let Some(index) = indices
            .iter()
            .find(|&&index| index as usize >= vertices.len())
        {
            bail!(
                "index {index} is out of range: there are {} vertices, counted from 0",
                vertices.len()
            );
        }
        indices
            .iter_mut()
            .for_each(|index| *index += vertices.start as u32);
        let faces = &mut draft.faces;
        match (primitive.mode, &indices[..]) {
            (Checked::Valid(Mode::TriangleStrip), _) => faces.push_strip(&indices),
            (Checked::Valid(Mode::TriangleFan), [hub, rim @ ..]) => {
                rim.windows(2)
                    .for_each(|edge| faces.push(&[*hub, edge[0], edge[1]]));
            }
            _ => indices
                .chunks_exact(3)
                .for_each(|triangle| faces.push(triangle)),
        }
        Ok(())
    }
}

/// Once any primitive has an attribute, the vertices of the others get `absent`.
fn append<T: Copy + Default>(
    attribute: &mut Option<Attribute<T>>,
    vertices: &std::ops::Range<usize>,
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
