//! A PLY file's faces or triangle strips, with the UVs and colours that faces can carry.

use glam::{Vec2, Vec4};

use super::header::{Element, Property, Scalar};
use super::row::Row;
use super::values::Values;
use crate::error::{Error, Result, bail};
use crate::mesh::{Attribute, MISSING, MeshBuilder};

/// Reads an element called `face` or `tristrips`.
pub fn read(
    element: &Element,
    values: &mut impl Values,
    builder: &mut MeshBuilder,
    vertex_count: usize,
) -> Result<()> {
    let mut row = Row::new(element);
    let index_column = index_column(&row)?;
    let is_strips = element.name == "tristrips";
    let mut attributes = FaceAttributes {
        uv_column: row.column("texcoord"),
        // The vertices' colours win over the faces'.
        color_columns: row.color_columns().filter(|_| builder.colors.is_none()),
        ..FaceAttributes::default()
    };
    builder.faces.corners.reserve(3 * element.count);
    let mut rows_taken = 0;
    if has_usual_layout(element) && !is_strips {
        rows_taken = values.triangles(element.count, vertex_count, &mut builder.faces);
    }
    let mut vertices = Vec::new();
    for _ in rows_taken..element.count {
        row.read(values)?;
        vertices.clear();
        for &index in &row.lists[index_column] {
            vertices.push(vertex(index, vertex_count, is_strips)?);
        }
        if is_strips {
            for strip in vertices.split(|&vertex| vertex == MISSING) {
                builder.faces.push_strip(strip);
            }
        } else if vertices.len() >= 3 {
            attributes.add_face(&row, builder.faces.corners.len(), vertices.len());
            builder.faces.push(&vertices);
        }
    }
    attributes.give_to(builder);
    Ok(())
}

/// The list of vertex indices: by its name, or else the first list.
fn index_column(row: &Row<'_>) -> Result<usize> {
    let named = row.column("vertex_indices").or(row.column("vertex_index"));
    let mut properties = row.element.properties.iter();
    let first_list = properties.position(|property| property.list.is_some());
    named.or(first_list).ok_or_else(|| {
        Error::new("the faces have no list of vertex indices").at_line(row.element.line)
    })
}

/// Whether the rows are laid out as [`Values::triangles`] needs.
fn has_usual_layout(element: &Element) -> bool {
    matches!(
        element.properties[..],
        [Property {
            list: Some(Scalar::U8),
            scalar: Scalar::I32 | Scalar::U32,
            ..
        }]
    )
}

/// A checked index. The −1 that ends a strip becomes [`MISSING`].
#[inline]
fn vertex(index: f64, vertex_count: usize, is_strips: bool) -> Result<u32> {
    if is_strips && index == -1.0 {
        return Ok(MISSING);
    }
    if !(0.0..vertex_count as f64).contains(&index) {
        bail!("index {index} is out of range: there are {vertex_count} vertices, counted from 0");
    }
    Ok(index as u32)
}

/// The UVs and colours of the faces so far, and the columns that they come from.
#[derive(Default)]
struct FaceAttributes {
    /// A list of u and v for each corner.
    uv_column: Option<usize>,
    color_columns: Option<[usize; 3]>,
    uvs: Vec<Vec2>,
    uv_indices: Vec<u32>,
    colors: Vec<Vec4>,
    color_indices: Vec<u32>,
}

impl FaceAttributes {
    #[inline]
    fn add_face(&mut self, row: &Row<'_>, first_corner: usize, corner_count: usize) {
        if let Some(column) = self.uv_column
            && row.lists[column].len() == 2 * corner_count
        {
            self.uv_indices.resize(first_corner, MISSING);
            let (uvs, _) = row.lists[column].as_chunks();
            for &[u, v] in uvs {
                self.uv_indices.push(self.uvs.len() as u32);
                self.uvs.push(Vec2::new(u as f32, 1.0 - v as f32));
            }
        }
        if let Some(columns) = self.color_columns {
            let index = self.colors.len() as u32;
            self.colors.push(row.color(columns));
            self.color_indices.resize(first_corner, MISSING);
            self.color_indices
                .resize(first_corner + corner_count, index);
        }
    }

    fn give_to(self, builder: &mut MeshBuilder) {
        if !self.uvs.is_empty() {
            builder.uvs = Attribute::per_corner(self.uvs, self.uv_indices);
        }
        if !self.colors.is_empty() {
            builder.colors = Attribute::per_corner(self.colors, self.color_indices);
        }
    }
}
