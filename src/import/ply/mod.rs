//! Stanford PLY, as text or binary in either byte order.

mod faces;
mod header;
mod materials;
mod notes;
mod row;
mod values;

use glam::{DVec3, Vec2, Vec3};

use super::tally::counted;
use super::{FileStart, Fit, Model, Source, no_faces};
use crate::error::{Error, Result, quoted};
use crate::files::text;
use crate::mesh::{Attribute, MeshBuilder};
use header::{Element, Encoding, Header};
use notes::Notes;
use row::Row;
use values::{Cursor, Values};

pub fn recognise(start: &FileStart<'_>) -> Fit {
    if start.first_word == "ply" {
        Fit::Signature
    } else {
        Fit::No
    }
}

pub fn read(bytes: &[u8], source: Source<'_>) -> Result<Model> {
    // Only UTF-16 and UTF-32 are decoded, since decoding would spoil binary data.
    let is_wide = bytes.iter().take(4).any(|&byte| byte == 0);
    let decoded = is_wide.then(|| text::decode(bytes));
    let bytes = decoded.as_ref().map_or(bytes, |text| text.as_bytes());

    let header = Header::read(bytes)?;
    let (mut builder, notes) = read_body(&header, bytes)?;
    if builder.faces.len() == 0 {
        return Err(no_faces(builder.positions.len()));
    }
    notes.warn(source);
    let materials = materials::make(&header.textures, &mut builder, source);
    Ok(Model::of_one(builder.build()?, materials))
}

fn read_body(header: &Header, bytes: &[u8]) -> Result<(MeshBuilder, Notes)> {
    type LittleEndian<'a> = Cursor<'a, false, false>;
    type BigEndian<'a> = Cursor<'a, false, true>;
    let at = header.length;
    match header.encoding {
        Encoding::Text => read_text(header, trim_padding(bytes, at)),
        Encoding::Binary { big_endian: false } => {
            read_elements(header, &mut LittleEndian::new(bytes, at))
        }
        Encoding::Binary { big_endian: true } => {
            read_elements(header, &mut BigEndian::new(bytes, at))
        }
    }
}

/// More values on a line than its row has are surplus, or else the next rows. If they are rows,
/// skipping them runs out of lines, and then the text is read again.
fn read_text(header: &Header, bytes: &[u8]) -> Result<(MeshBuilder, Notes)> {
    type Text<'a> = Cursor<'a, true, false>;
    let mut by_lines = Text::new(bytes, header.length);
    match read_elements(header, &mut by_lines) {
        Ok((builder, mut notes)) => {
            let cause =
                "ignored the surplus values on # line(s), which the header does not declare";
            notes
                .others
                .extend(by_lines.surplus.warning_in(bytes, cause));
            Ok((builder, notes))
        }
        Err(error) if by_lines.surplus.count > 0 => {
            let mut by_values = Text {
                rows_end_lines: false,
                ..Text::new(bytes, header.length)
            };
            let result = read_elements(header, &mut by_values).ok();
            result.filter(|_| !by_values.has_more()).ok_or(error)
        }
        Err(error) => Err(error),
    }
}

/// Drops NULs and DOS's end-of-file mark from the end of a text file.
fn trim_padding(mut bytes: &[u8], header_length: usize) -> &[u8] {
    while bytes.len() > header_length
        && let [rest @ .., 0 | 0x1a] = bytes
    {
        bytes = rest;
    }
    bytes
}

fn read_elements(header: &Header, values: &mut impl Values) -> Result<(MeshBuilder, Notes)> {
    let mut notes = Notes::default();
    let mut builder = MeshBuilder::default();
    // From the header, because the faces may come before the vertices.
    let vertices = header
        .elements
        .iter()
        .find(|element| element.name == "vertex");
    let vertex_count = vertices.map_or(0, |element| element.count);
    for element in &header.elements {
        if element.count == 0 || element.properties.is_empty() {
            continue;
        }
        check_count(element, values.remaining())?;
        let done = match element.name.as_str() {
            "vertex" if builder.positions.is_empty() => {
                read_vertices(element, values, &mut builder)
            }
            "face" | "tristrips" => {
                faces::read(element, values, &mut builder, vertex_count, &mut notes)
            }
            _ => {
                notes.elements.extend(not_drawn(element));
                skip(element, values)
            }
        };
        done.map_err(|error| error.at(values.place()))?;
    }
    if values.has_more() {
        let cause = "ignored what follows the last row that the header counts";
        notes.others.push(Error::new(cause).at(values.place()));
    }
    Ok((builder, notes))
}

/// The warning for an element that is not read, unless it only says how a scan was made.
fn not_drawn(element: &Element) -> Option<Error> {
    if ["camera", "range_grid"].contains(&element.name.as_str()) {
        return None;
    }
    let rows = counted(element.count, "# row(s)");
    let cause = format!("left out the element {}, of {rows}", quoted(&element.name));
    Some(Error::new(cause).at_line(element.line))
}

/// Refuses a count that the file cannot hold, before any memory is reserved for it.
fn check_count(element: &Element, bytes_left: usize) -> Result<()> {
    let count = element.count;
    if count > bytes_left / element.properties.len() {
        let name = quoted(&element.name);
        let cause = format!(
            "truncated: {count} of {name} cannot fit in the {bytes_left} bytes that remain"
        );
        return Err(Error::new(cause).at_line(element.line));
    }
    Ok(())
}

fn skip(element: &Element, values: &mut impl Values) -> Result<()> {
    let mut row = Row::new(element);
    for _ in 0..element.count {
        row.read(values)?;
    }
    Ok(())
}

fn read_vertices(
    element: &Element,
    values: &mut impl Values,
    builder: &mut MeshBuilder,
) -> Result<()> {
    let mut row = Row::new(element);
    let Some(position_columns) = row.columns(&[["x", "y", "z"]]) else {
        return Err(Error::new("the vertices have no x, y and z").at_line(element.line));
    };
    let normal_columns = row.columns(&[["nx", "ny", "nz"], ["normal_x", "normal_y", "normal_z"]]);
    let uv_columns = row.columns(&[
        ["s", "t"],
        ["u", "v"],
        ["texture_u", "texture_v"],
        ["texture_s", "texture_t"],
    ]);
    let color_columns = row.color_columns();

    let mut normals = Vec::new();
    let mut uvs = Vec::new();
    let mut colors = Vec::new();
    builder.positions.reserve(element.count);
    for _ in 0..element.count {
        row.read(values)?;
        let position = position_columns.map(|column| row.scalars[column]);
        builder.positions.push(DVec3::from(position));
        if let Some(columns) = normal_columns {
            normals.push(Vec3::from(row.get(columns)));
        }
        if let Some(columns) = uv_columns {
            // PLY's v points up the image.
            let [u, v] = row.get(columns);
            uvs.push(Vec2::new(u, 1.0 - v));
        }
        if let Some(columns) = color_columns {
            colors.push(row.color(columns));
        }
    }
    builder.normals = Attribute::per_vertex(normals);
    // Faces that came first may have brought their own.
    builder.uvs = Attribute::per_vertex(uvs).or(builder.uvs.take());
    if let Some(columns) = color_columns {
        builder.colors = Attribute::per_vertex(colors);
        builder.colors_are_srgb = columns.is_srgb;
    }
    Ok(())
}
