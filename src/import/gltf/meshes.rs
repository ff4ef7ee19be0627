//! A glTF mesh's primitives, joined into one mesh so that computed normals cross their borders.

use std::ops::Range;

use glam::{DVec4, Vec2, Vec3, Vec4, Vec4Swizzles};
use serde_json::Value;

use super::document::Document;
use super::json::{item, list, whole};
use super::pose::Pose;
use super::primitive::{self, Primitive};
use crate::error::{Result, bail};
use crate::mesh::{Attribute, MaterialChange, Mesh, MeshBuilder};

/// A primitive's vertices among the mesh's.
#[derive(Default)]
struct Added {
    range: Range<usize>,
    /// For each, whether its skin mirrors it. Empty if it has no skin.
    mirrored: Vec<bool>,
}

impl Document<'_> {
    pub fn mesh(&self, index: usize, pose: &Pose) -> Result<Mesh> {
        let mut builder = MeshBuilder::default();
        let mut previous = None;
        let mut added = Added::default();
        let mut all_have_tangents = true;
        let mut not_finite = 0;
        for described in list(&self.json["meshes"][index]["primitives"]) {
            if !primitive::is_surface(described) {
                continue;
            }
            let material = whole(&described["material"]);
            if let Some(material) = material {
                item(list(&self.json["materials"]), material, "material")?;
            }
            let primitive = Primitive::open(self, described)?;
            // Primitives often share all their vertices and differ only in their indices.
            if !previous.is_some_and(|previous| self.share_vertices(previous, described)) {
                added = add_vertices(&primitive, pose, &mut builder)?;
            }
            let first_face = builder.faces.len();
            builder.materials.push(MaterialChange {
                first_face,
                material,
            });
            not_finite += add_triangles(&primitive, &added, &mut builder)?;
            all_have_tangents &= described["attributes"].get("TANGENT").is_some();
            previous = Some(described);
        }
        if !all_have_tangents {
            builder.tangents = None;
        }
        if not_finite > 0 && builder.faces.len() == 0 {
            bail!("every triangle has a position that is not a finite number");
        }
        let message = "left out: a position is not a finite number";
        self.omissions.add(not_finite, "triangle", message);
        builder.build()
    }

    fn share_vertices(&self, a: &Value, b: &Value) -> bool {
        let keys = ["attributes", "targets", "extensions"];
        // With no texture, a primitive carries the first set.
        let carried = |primitive: &Value| {
            let sets = self.uv_sets(primitive);
            if sets.is_empty() { vec![0] } else { sets }
        };
        keys.iter().all(|key| a[key] == b[key]) && carried(a) == carried(b)
    }

    /// Names the primitives of a mesh that are not drawn as the file asks.
    pub fn name_primitive_omissions(&self, index: usize, mesh: &Mesh) {
        // A mesh with no UVs at all gets its warning from the scene, as in any format.
        let has_uvs = mesh.uvs.is_some();
        for described in list(&self.json["meshes"][index]["primitives"]) {
            let lacks = |name: &str| described["attributes"].get(name).is_none();
            let lacks_set = |set: &usize| lacks(&format!("TEXCOORD_{set}"));
            let message = if lacks("POSITION") {
                "left out for lack of positions"
            } else if !primitive::is_surface(described) {
                "points and lines are not drawn"
            } else if has_uvs && self.uv_sets(described).iter().any(lacks_set) {
                "the UVs that a texture needs are missing"
            } else {
                continue;
            };
            self.omissions.add(1, "primitive", message);
        }
    }
}

fn add_vertices(
    primitive: &Primitive<'_>,
    pose: &Pose,
    builder: &mut MeshBuilder,
) -> Result<Added> {
    let vertices = pose.vertices(primitive)?;
    let first = builder.positions.len();
    builder
        .positions
        .extend(vertices.positions.into_iter().map(DVec4::truncate));
    let range = first..builder.positions.len();
    append(
        &mut builder.normals,
        &range,
        vertices.normals,
        Vec4::xyz,
        Vec3::ZERO,
    );
    append(&mut builder.uvs, &range, vertices.uvs, Vec4::xy, Vec2::ZERO);
    append(
        &mut builder.second_uvs,
        &range,
        vertices.second_uvs,
        Vec4::xy,
        Vec2::ZERO,
    );
    append(
        &mut builder.colors,
        &range,
        vertices.colors,
        Vec4::xyzw,
        Vec4::ONE,
    );
    append(
        &mut builder.tangents,
        &range,
        vertices.tangents,
        Vec4::xyzw,
        Vec4::ZERO,
    );
    let mirrored = vertices.mirrored;
    Ok(Added { range, mirrored })
}

/// Gives the number of triangles that are left out because a position is not finite.
fn add_triangles(
    primitive: &Primitive<'_>,
    added: &Added,
    builder: &mut MeshBuilder,
) -> Result<usize> {
    let positions = &builder.positions[added.range.clone()];
    let mut not_finite = 0;
    for mut triangle in primitive.triangles(positions.len())? {
        if !triangle
            .iter()
            .all(|&vertex| positions[vertex as usize].is_finite())
        {
            not_finite += 1;
            continue;
        }
        // A mirror turns the front clockwise.
        if added.mirrored.get(triangle[0] as usize) == Some(&true) {
            triangle.swap(0, 1);
        }
        builder
            .faces
            .push(&triangle.map(|vertex| vertex + added.range.start as u32));
    }
    Ok(not_finite)
}

/// Adds one primitive's values to the mesh's.
/// Once any primitive has an attribute, the vertices of the others get `absent`.
fn append<T: Copy + Default>(
    attribute: &mut Option<Attribute<T>>,
    vertices: &Range<usize>,
    items: Option<Vec<DVec4>>,
    convert: fn(Vec4) -> T,
    absent: T,
) {
    if items.is_some() || attribute.is_some() {
        let values = &mut attribute.get_or_insert_default().values;
        values.resize(vertices.start, absent);
        values.extend(
            items
                .into_iter()
                .flatten()
                .map(|item| convert(item.as_vec4())),
        );
        values.resize(vertices.end, absent);
    }
}
