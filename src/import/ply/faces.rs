//! A PLY file's faces or triangle strips, with the UVs, colours and textures that faces can carry.

use glam::Vec2;

use super::header::{Element, Property, Scalar};
use super::notes::Notes;
use super::row::{ColorColumns, Row};
use super::values::Values;
use crate::error::{Error, Result, bail};
use crate::import::colors::CornerColors;
use crate::mesh::{Attribute, MISSING, MaterialChange, MeshBuilder};

/// Reads an element called `face` or `tristrips`.
pub fn read(
    element: &Element,
    values: &mut impl Values,
    builder: &mut MeshBuilder,
    vertex_count: usize,
    notes: &mut Notes,
) -> Result<()> {
    let mut row = Row::new(element);
    let index_column = index_column(&row)?;
    let is_strips = element.name == "tristrips";
    let mut attributes = FaceAttributes {
        uv_column: row.column("texcoord").or(row.column("texcoords")),
        texture_column: row.column("texnumber"),
        color_columns: row.color_columns(),
        ..FaceAttributes::default()
    };
    builder.faces.corners.reserve(3 * element.count);
    let mut rows_taken = 0;
    if has_usual_layout(element) && !is_strips {
        rows_taken = values.triangles(element.count, vertex_count, &mut builder.faces);
    }
    let mut vertices = Vec::new();
    for number in rows_taken..element.count {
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
            builder.faces.push(&vertices);
            attributes.add_face(&row, number, builder, notes);
        } else {
            notes.short_faces.add(number);
            builder.left_out.push(builder.faces.len());
        }
    }
    attributes.give_to(builder, notes);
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
    /// Which of the header's textures the face has; −1 for none.
    texture_column: Option<usize>,
    color_columns: Option<ColorColumns>,
    uvs: Vec<Vec2>,
    uv_indices: Vec<u32>,
    colors: CornerColors,
}

impl FaceAttributes {
    /// For the builder's latest face, which is the file's face `number`.
    #[inline]
    fn add_face(
        &mut self,
        row: &Row<'_>,
        number: usize,
        builder: &mut MeshBuilder,
        notes: &mut Notes,
    ) {
        let face = builder.faces.len() - 1;
        let corners = builder.faces.range(face);
        let list = self.uv_column.map_or(&[][..], |column| &row.lists[column]);
        if list.len() == 2 * corners.len() {
            self.uv_indices.resize(corners.start, MISSING);
            let (uvs, _) = list.as_chunks();
            for &[u, v] in uvs {
                self.uv_indices.push(self.uvs.len() as u32);
                self.uvs.push(Vec2::new(u as f32, 1.0 - v as f32));
            }
        } else if !list.is_empty() {
            notes.odd_uvs.add(number);
        }
        if let Some(columns) = self.color_columns {
            self.colors.paint(corners, row.color(columns));
        }
        if let Some(column) = self.texture_column {
            let texture = row.scalars[column];
            let material = (texture >= 0.0).then_some(texture as usize);
            if builder
                .materials
                .last()
                .is_none_or(|last| last.material != material)
            {
                builder.materials.push(MaterialChange {
                    first_face: face,
                    material,
                });
            }
        }
    }

    /// The vertices' colours win over the faces'.
    fn give_to(self, builder: &mut MeshBuilder, notes: &mut Notes) {
        if !self.uvs.is_empty() {
            builder.uvs = Attribute::per_corner(self.uvs, self.uv_indices);
        }
        let Some(colors) = self.colors.into_attribute() else {
            return;
        };
        if builder.colors.is_none() {
            builder.colors = Some(colors);
            builder.colors_are_srgb = self.color_columns.is_some_and(|columns| columns.is_srgb);
        } else if colors.values.len() > 1 {
            notes.others.push(Error::new(
                "ignored the faces' colours, since the vertices have colours too",
            ));
        }
    }
}
