//! A PLY file's header: which elements follow, and how each is laid out.

use crate::error::{Error, Result, bail, quoted};
use crate::files::text;

/// How the numbers after the header are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Text,
    Binary { big_endian: bool },
}

/// The type of one number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

/// One column of an element: a number, or a list of numbers.
pub struct Property {
    /// In lower case.
    pub name: String,
    pub scalar: Scalar,
    /// For a list, the type of its length.
    pub list: Option<Scalar>,
}

/// A table in the file, such as its vertices or its faces.
pub struct Element {
    /// In lower case, and for vertices and faces in the usual spelling.
    pub name: String,
    /// How many rows it has.
    pub count: usize,
    pub properties: Vec<Property>,
    /// The header's line that declares it.
    pub line: usize,
}

/// The text at the start of every PLY file.
pub struct Header {
    pub encoding: Encoding,
    pub elements: Vec<Element>,
    /// The images that `comment TextureFile` names, in order.
    pub textures: Vec<String>,
    /// Where the data begins.
    pub length: usize,
}

impl Scalar {
    fn named(name: &str) -> Result<Self> {
        Ok(match name.trim_end_matches("_t") {
            "char" | "int8" => Self::I8,
            "uchar" | "uint8" | "byte" => Self::U8,
            "short" | "int16" => Self::I16,
            "ushort" | "uint16" => Self::U16,
            "int" | "int32" => Self::I32,
            "uint" | "uint32" => Self::U32,
            "long" | "int64" => Self::I64,
            "ulong" | "uint64" => Self::U64,
            "float" | "float32" => Self::F32,
            "double" | "float64" => Self::F64,
            _ => bail!("unknown type {}", quoted(name)),
        })
    }

    pub fn is_whole(self) -> bool {
        !matches!(self, Self::F32 | Self::F64)
    }

    /// The value of a colour channel that is fully on.
    pub fn full_color(self) -> f32 {
        match self {
            Self::F32 | Self::F64 => 1.0,
            Self::U16 => 65535.0,
            _ => 255.0,
        }
    }
}

impl Header {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut header = Self {
            encoding: Encoding::Text,
            elements: Vec::new(),
            textures: Vec::new(),
            length: 0,
        };
        let end = line_end(bytes);
        for (line, number) in bytes.split_inclusive(|&byte| byte == end).zip(1..) {
            header.length += line.len();
            let line = text::decode(line);
            let letters = line.to_lowercase().replace([' ', '\t', '_'], "");
            if letters.starts_with("endheader") {
                return Ok(header);
            }
            header
                .add_line(&line, number)
                .map_err(|error| error.at_line(number))?;
        }
        let last_line = text::line_at(bytes, bytes.len());
        Err(Error::new("truncated: the header has no `end_header`").at_line(last_line))
    }

    fn add_line(&mut self, line: &str, number: usize) -> Result<()> {
        let lower = line.to_lowercase().replace("unsigned ", "u");
        let words: Vec<&str> = lower.split_whitespace().collect();
        // A property belongs to the latest element.
        match (&words[..], self.elements.last_mut()) {
            (["format", "ascii", ..], _) => self.encoding = Encoding::Text,
            (["format", "binary_little_endian", ..], _) => {
                self.encoding = Encoding::Binary { big_endian: false }
            }
            (["format", "binary_big_endian", ..], _) => {
                self.encoding = Encoding::Binary { big_endian: true }
            }
            (["element", name, count, ..], _) => {
                let Ok(count) = count.parse() else {
                    bail!("expected a count, found {}", quoted(count))
                };
                self.elements.push(Element {
                    name: usual_name(name).into(),
                    count,
                    properties: Vec::new(),
                    line: number,
                });
            }
            (["property", "list", length, scalar, name, ..], Some(element)) => {
                let property = Property::new(name, scalar, Some(length))?;
                element.properties.push(property);
            }
            (["property", scalar, name, ..], Some(element)) => {
                element.properties.push(Property::new(name, scalar, None)?);
            }
            (
                [
                    "comment" | "obj_info",
                    "texturefile" | "texturefile:",
                    _,
                    ..,
                ],
                _,
            ) => {
                // From the line itself, since a file's name keeps its letter case.
                let name: Vec<&str> = line.split_ascii_whitespace().skip(2).collect();
                self.textures.push(name.join(" "));
            }
            (["format" | "element" | "property", ..], _) => {
                bail!("cannot read {}", quoted(line.trim()))
            }
            _ => {}
        }
        Ok(())
    }
}

impl Property {
    fn new(name: &str, scalar: &str, list: Option<&str>) -> Result<Self> {
        Ok(Self {
            name: name.into(),
            scalar: Scalar::named(scalar)?,
            list: list.map(Scalar::named).transpose()?,
        })
    }
}

fn usual_name(element: &str) -> &str {
    match element {
        "vertices" => "vertex",
        "faces" | "polygon" | "polygons" | "triangle" | "triangles" => "face",
        other => other,
    }
}

/// Binary data may begin with a line feed, so the first line settles which byte ends a line.
fn line_end(bytes: &[u8]) -> u8 {
    let first_end = memchr::memchr2(b'\r', b'\n', bytes).unwrap_or(bytes.len());
    match bytes[first_end..] {
        [b'\r', next, ..] if next != b'\r' && next != b'\n' => b'\r',
        _ => b'\n',
    }
}
