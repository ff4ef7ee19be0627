//! Stanford PLY, as text or binary in either byte order.

mod header;
mod values;

use glam::{DVec3, Vec2, Vec3, Vec4};

use super::{Model, Source, refuse_without_faces};
use crate::error::{Error, Result, bail, quoted};
use crate::files::text;
use crate::image::texture::Map;
use crate::material::{FileMaterial, Maps};
use crate::mesh::{Attribute, MISSING, MeshBuilder};
use header::{Element, Format, Header, Property, Scalar};
use values::{Cursor, Values};

pub fn read(bytes: &[u8], source: Source<'_>) -> Result<Model> {
    let is_wide = bytes.iter().take(4).any(|&byte| byte == 0);
    let decoded = is_wide.then(|| text::decode(bytes));
    let bytes = decoded.as_ref().map_or(bytes, |text| text.as_bytes());
    let header = Header::read(bytes)?;
    let at = header.length;
    let mut draft = match header.format {
        Format::Text => elements(
            &header,
            Cursor::<true, false> {
                bytes: trim_padding(bytes, at),
                at,
            },
        ),
        Format::Binary { big_endian: false } => {
            elements(&header, Cursor::<false, false> { bytes, at })
        }
        Format::Binary { big_endian: true } => {
            elements(&header, Cursor::<false, true> { bytes, at })
        }
    }?;
    if draft.faces.len() == 0 {
        return refuse_without_faces(draft.positions.len());
    }
    let color = header
        .texture
        .and_then(|name| source.texture(&name))
        .map(Map::new);
    let material = color.map(|color| FileMaterial {
        maps: Maps {
            color: Some(color),
            ..Maps::default()
        },
        ..FileMaterial::default()
    });
    draft
        .materials
        .extend(material.as_ref().map(|_| (0, Some(0))));
    Ok(Model::of_one(
        draft.build()?,
        material.into_iter().collect(),
    ))
}

fn trim_padding(bytes: &[u8], header_length: usize) -> &[u8] {
    let padding = bytes[header_length..]
        .iter()
        .rev()
        .take_while(|byte| [0, 0x1a].contains(byte))
        .count();
    &bytes[..bytes.len() - padding]
}

fn elements(header: &Header, mut values: impl Values) -> Result<MeshBuilder> {
    let mut draft = MeshBuilder::default();
    let vertex_count = header
        .elements
        .iter()
        .find(|element| element.name == "vertex")
        .map_or(0, |element| element.count);
    for element in header
        .elements
        .iter()
        .filter(|element| element.count > 0 && !element.properties.is_empty())
    {
        if element.count > values.remaining() / element.properties.len() {
            let (count, name, left) = (element.count, quoted(&element.name), values.remaining());
            let cause =
                format!("truncated: {count} of {name} cannot fit in the {left} bytes that remain");
            return Err(Error::new(cause).at_line(element.line));
        }
        let mut row = Row::new(element);
        let done = match element.name.as_str() {
            "vertex" if draft.positions.is_empty() => vertices(&mut row, &mut values, &mut draft),
            "face" | "tristrips" => faces(&mut row, &mut values, &mut draft, vertex_count),
            _ => (0..element.count).try_for_each(|_| row.read(&mut values)),
        };
        done.map_err(|error| error.at(values.place()))?;
    }
    Ok(draft)
}

/// One item of an element, with a place for each of its properties.
struct Row<'a> {
    element: &'a Element,
    scalars: Vec<f64>,
    lists: Vec<Vec<f64>>,
}

impl<'a> Row<'a> {
    fn new(element: &'a Element) -> Self {
        let count = element.properties.len();
        Self {
            element,
            scalars: vec![0.0; count],
            lists: vec![Vec::new(); count],
        }
    }

    #[inline(always)]
    fn read(&mut self, values: &mut impl Values) -> Result<()> {
        for (at, property) in self.element.properties.iter().enumerate() {
            self.scalars[at] = values.next(property.list.unwrap_or(property.scalar))?;
            if property.list.is_some() {
                let (list, length) = (&mut self.lists[at], self.scalars[at]);
                if !(0.0..=values.remaining() as f64).contains(&length) {
                    bail!(
                        "truncated or corrupt: a list of {length} values cannot fit in the rest of the file"
                    );
                }
                list.clear();
                for _ in 0..length as usize {
                    list.push(values.next(property.scalar)?);
                }
            }
        }
        Ok(())
    }

    /// The positions of the first group of names that is all there.
    fn find<const N: usize>(&self, groups: &[[&str; N]]) -> Option<[usize; N]> {
        let position = |name: &&str| {
            self.element
                .properties
                .iter()
                .position(|property| property.name == *name)
        };
        groups.iter().find_map(|names| {
            names
                .iter()
                .map(position)
                .collect::<Option<Vec<_>>>()?
                .try_into()
                .ok()
        })
    }

    fn find_color(&self) -> Option<[usize; 3]> {
        self.find(&[
            ["red", "green", "blue"],
            ["r", "g", "b"],
            ["diffuse_red", "diffuse_green", "diffuse_blue"],
        ])
    }

    fn get<const N: usize>(&self, positions: [usize; N]) -> [f32; N] {
        positions.map(|at| self.scalars[at] as f32)
    }

    fn color(&self, channels: [usize; 3]) -> Vec4 {
        (Vec3::from(self.get(channels)) / self.element.properties[channels[0]].scalar.full_color())
            .extend(1.0)
    }
}

fn vertices(row: &mut Row<'_>, values: &mut impl Values, draft: &mut MeshBuilder) -> Result<()> {
    let Some(position) = row.find(&[["x", "y", "z"]]) else {
        return Err(Error::new("the vertices have no x, y and z").at_line(row.element.line));
    };
    let normal = row.find(&[["nx", "ny", "nz"], ["normal_x", "normal_y", "normal_z"]]);
    let uv = row.find(&[
        ["s", "t"],
        ["u", "v"],
        ["texture_u", "texture_v"],
        ["texture_s", "texture_t"],
    ]);
    let color = row.find_color();
    let (mut normals, mut uvs, mut colors) = (Vec::new(), Vec::new(), Vec::new());
    draft.positions.reserve(row.element.count);
    for _ in 0..row.element.count {
        row.read(values)?;
        draft
            .positions
            .push(DVec3::from(position.map(|at| row.scalars[at])));
        normals.extend(normal.map(|normal| Vec3::from(row.get(normal))));
        uvs.extend(uv.map(|uv| row.get(uv)).map(|[u, v]| Vec2::new(u, 1.0 - v)));
        colors.extend(color.map(|channels| row.color(channels)));
    }
    draft.normals = Attribute::per_vertex(normals);
    draft.uvs = Attribute::per_vertex(uvs).or(draft.uvs.take());
    draft.colors = Attribute::per_vertex(colors).or(draft.colors.take());
    Ok(())
}

fn faces(
    row: &mut Row<'_>,
    values: &mut impl Values,
    draft: &mut MeshBuilder,
    vertex_count: usize,
) -> Result<()> {
    let first_list = row
        .element
        .properties
        .iter()
        .position(|property| property.list.is_some());
    let Some(indices) = row
        .find(&[["vertex_indices"], ["vertex_index"]])
        .map(|[at]| at)
        .or(first_list)
    else {
        return Err(
            Error::new("the faces have no list of vertex indices").at_line(row.element.line)
        );
    };
    let is_strips = row.element.name == "tristrips";
    let (texcoord, color) = (
        row.find(&[["texcoord"]]),
        row.find_color().filter(|_| draft.colors.is_none()),
    );
    let (mut uvs, mut colors, mut face) = (Vec::new(), Vec::new(), Vec::new());
    let (mut uv_indices, mut color_indices) = (Vec::new(), Vec::new());
    draft.faces.corners.reserve(3 * row.element.count);
    let is_usual = matches!(
        row.element.properties[..],
        [Property {
            list: Some(Scalar::U8),
            scalar: Scalar::I32 | Scalar::U32,
            ..
        }]
    );
    let taken = if is_usual && !is_strips {
        values.triangles(row.element.count, vertex_count, &mut draft.faces)
    } else {
        0
    };
    for _ in taken..row.element.count {
        row.read(values)?;
        face.clear();
        for &index in &row.lists[indices] {
            let ends_strip = is_strips && index == -1.0;
            if !ends_strip && !(0.0..vertex_count as f64).contains(&index) {
                bail!(
                    "index {index} is out of range: there are {vertex_count} vertices, counted from 0"
                );
            }
            face.push(if ends_strip { MISSING } else { index as u32 });
        }
        if is_strips {
            face.split(|&index| index == MISSING)
                .for_each(|strip| draft.faces.push_strip(strip));
        } else if face.len() >= 3 {
            let first_corner = draft.faces.corners.len();
            draft.faces.push(&face);
            if let Some([texcoord]) = texcoord.filter(|&[at]| row.lists[at].len() == 2 * face.len())
            {
                uv_indices.resize(first_corner, MISSING);
                uv_indices.extend((uvs.len() as u32..).take(face.len()));
                uvs.extend(
                    row.lists[texcoord]
                        .chunks(2)
                        .map(|uv| Vec2::new(uv[0] as f32, 1.0 - uv[1] as f32)),
                );
            }
            if let Some(channels) = color {
                color_indices.resize(first_corner, MISSING);
                color_indices.resize(first_corner + face.len(), colors.len() as u32);
                colors.push(row.color(channels));
            }
        }
    }
    if !uvs.is_empty() {
        draft.uvs = Some(Attribute {
            values: uvs,
            indices: Some(uv_indices),
        });
    }
    if !colors.is_empty() {
        draft.colors = Some(Attribute {
            values: colors,
            indices: Some(color_indices),
        });
    }
    Ok(())
}
