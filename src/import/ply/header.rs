//! A PLY file's header: which elements follow, and how each is laid out.

use crate::error::{Error, Result, bail, quoted};
use crate::files::text;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Binary { big_endian: bool },
}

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

pub struct Property {
    /// In lower case.
    pub name: String,
    pub scalar: Scalar,
    /// The type of a list's length.
    pub list: Option<Scalar>,
}

pub struct Element {
    pub name: String,
    pub count: usize,
    pub properties: Vec<Property>,
    pub line: usize,
}

pub struct Header {
    pub format: Format,
    pub elements: Vec<Element>,
    pub texture: Option<String>,
    /// Where the data begins.
    pub length: usize,
}

impl Scalar {
    fn named(name: &str) -> Result<Self> {
        Ok(match name {
            "char" | "int8" => Self::I8,
            "uchar" | "uint8" => Self::U8,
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
            format: Format::Text,
            elements: Vec::new(),
            texture: None,
            length: 0,
        };
        // Binary data may begin with a line feed, so the first line settles what ends a line.
        let first_end = memchr::memchr2(b'\r', b'\n', bytes).map_or(&[][..], |at| &bytes[at..]);
        let end = if matches!(first_end, [b'\r', next, ..] if !b"\r\n".contains(next)) {
            b'\r'
        } else {
            b'\n'
        };
        for (line, number) in bytes.split_inclusive(|&byte| byte == end).zip(1..) {
            header.length += line.len();
            if header
                .take(&text::decode(line), number)
                .map_err(|error| error.at_line(number))?
            {
                return Ok(header);
            }
        }
        Err(Error::new("truncated: the header has no `end_header`")
            .at_line(text::line_at(bytes, bytes.len())))
    }

    /// True at the header's last line.
    fn take(&mut self, line: &str, number: usize) -> Result<bool> {
        let lower = line.to_lowercase();
        let property = |name: &str, scalar: &str, list: Option<&str>| -> Result<Property> {
            Ok(Property {
                name: name.into(),
                scalar: Scalar::named(scalar)?,
                list: list.map(Scalar::named).transpose()?,
            })
        };
        match (
            &lower.split_whitespace().collect::<Vec<_>>()[..],
            self.elements.last_mut(),
        ) {
            (["end_header", ..], _) => return Ok(true),
            (["format", "ascii", ..], _) => self.format = Format::Text,
            (["format", "binary_little_endian", ..], _) => {
                self.format = Format::Binary { big_endian: false }
            }
            (["format", "binary_big_endian", ..], _) => {
                self.format = Format::Binary { big_endian: true }
            }
            (["element", name, count], _) => {
                let Ok(count) = count.parse() else {
                    bail!("expected a count, found {}", quoted(count))
                };
                self.elements.push(Element {
                    name: (*name).into(),
                    count,
                    properties: Vec::new(),
                    line: number,
                });
            }
            (["property", "list", length, scalar, name, ..], Some(element)) => {
                element
                    .properties
                    .push(property(name, scalar, Some(length))?);
            }
            (["property", scalar, name, ..], Some(element)) => {
                element.properties.push(property(name, scalar, None)?)
            }
            (["comment", "texturefile", ..], _) => {
                self.texture.get_or_insert(
                    line.split_whitespace()
                        .skip(2)
                        .collect::<Vec<_>>()
                        .join(" "),
                );
            }
            (["format" | "element" | "property", ..], _) => {
                bail!("cannot read {}", quoted(line.trim()))
            }
            _ => {}
        }
        Ok(false)
    }
}
