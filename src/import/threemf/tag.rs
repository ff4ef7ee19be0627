//! The tags of an XML part. 3MF keeps all its data in their attributes.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event as XmlEvent};

use crate::error::{Error, Result, bail, quoted};
use crate::files::text;

/// What is met in XML. An empty element opens and closes. Names have no namespace prefix.
pub enum Event<'a> {
    Open(&'a Tag<'a>),
    Close(&'a [u8]),
}

/// An opening tag.
pub struct Tag<'a> {
    pub name: &'a [u8],
    /// Where it starts in the text.
    pub offset: usize,
    /// Each one's name and its value, still escaped.
    attributes: Vec<(&'a [u8], Cow<'a, [u8]>)>,
}

/// Calls `visit` for each event in the part called `name`. An error gets that name and its line.
pub fn for_each(
    name: &str,
    xml: &[u8],
    mut visit: impl FnMut(Event<'_>) -> Result<()>,
) -> Result<()> {
    let xml = text::as_bytes(xml);
    let mut reader = quick_xml::Reader::from_reader(&xml[..]);
    let mut depth = 0usize;
    loop {
        let offset = reader.buffer_position() as usize;
        let mut open = |start: &BytesStart<'_>| visit(Event::Open(&Tag::new(start, offset)?));
        let done = match reader.read_event() {
            Ok(XmlEvent::Start(start)) => {
                depth += 1;
                open(&start)
            }
            Ok(XmlEvent::Empty(start)) => {
                open(&start).and_then(|()| visit(Event::Close(start.local_name().into_inner())))
            }
            Ok(XmlEvent::End(end)) => {
                depth = depth.saturating_sub(1);
                visit(Event::Close(end.local_name().into_inner()))
            }
            Ok(XmlEvent::Eof) if depth == 0 => return Ok(()),
            Ok(XmlEvent::Eof) => Err(Error::new("truncated: the XML ends inside an element")),
            Ok(_) => Ok(()),
            Err(error) => Err(not_xml(error)),
        };
        done.map_err(|error| error.at(place(name, &xml, offset)))?;
    }
}

/// A place in a part, in words.
pub fn place(name: &str, xml: &[u8], offset: usize) -> String {
    format!(
        "{name}, line {}",
        text::line_at(&text::as_bytes(xml), offset)
    )
}

fn not_xml(error: impl std::fmt::Display) -> Error {
    Error::new(format!("not valid XML: {error}"))
}

impl<'a> Tag<'a> {
    fn new(start: &'a BytesStart<'_>, offset: usize) -> Result<Self> {
        let mut attributes = Vec::new();
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(not_xml)?;
            attributes.push((attribute.key.local_name().into_inner(), attribute.value));
        }
        Ok(Self {
            name: start.local_name().into_inner(),
            offset,
            attributes,
        })
    }

    fn value(&self, name: &str) -> Option<&[u8]> {
        let (_, value) = self
            .attributes
            .iter()
            .find(|(known, _)| *known == name.as_bytes())?;
        Some(value.trim_ascii()).filter(|value| !value.is_empty())
    }

    pub fn has(&self, name: &str) -> bool {
        self.value(name).is_some()
    }

    pub fn text(&self, name: &str) -> Option<String> {
        let escaped = text::from_narrow(self.value(name)?);
        let unescaped = quick_xml::escape::unescape(&escaped);
        Some(unescaped.as_deref().unwrap_or(&escaped).to_owned())
    }

    /// A number that must be there.
    pub fn number(&self, name: &str) -> Result<f64> {
        self.value(name)
            .and_then(text::number)
            .ok_or_else(|| self.expected("a number", name))
    }

    /// An id or an index that must be there.
    pub fn index(&self, name: &str) -> Result<u32> {
        let index = self
            .value(name)
            .and_then(|value| str::from_utf8(value).ok()?.parse().ok());
        index.ok_or_else(|| self.expected("a whole number", name))
    }

    pub fn optional_index(&self, name: &str) -> Result<Option<u32>> {
        self.has(name).then(|| self.index(name)).transpose()
    }

    /// `#rrggbb` or `#rrggbbaa`, from 0 to 1.
    pub fn color(&self, name: &str) -> Result<glam::Vec4> {
        let text = self.text(name).unwrap_or_default();
        let digits = text.trim_start_matches('#');
        let rgba = match (digits.len(), u32::from_str_radix(digits, 16)) {
            (6, Ok(rgb)) => rgb << 8 | 0xff,
            (8, Ok(rgba)) => rgba,
            _ => return Err(self.expected("a colour such as #ff8000", name)),
        };
        Ok(glam::Vec4::from(rgba.to_be_bytes().map(f32::from)) / 255.0)
    }

    /// The images of the three axes and of the origin: twelve numbers, or none for no change.
    pub fn transform(&self) -> Result<glam::DAffine3> {
        let Some(text) = self.text("transform") else {
            return Ok(glam::DAffine3::IDENTITY);
        };
        let words = text.split_whitespace();
        let numbers: Option<Vec<f64>> = words.map(|word| text::number(word.as_bytes())).collect();
        match numbers {
            Some(numbers)
                if numbers.len() == 12 && numbers.iter().all(|number| number.is_finite()) =>
            {
                Ok(glam::DAffine3::from_cols_slice(&numbers))
            }
            _ => bail!(
                "a transform needs twelve finite numbers, found {}",
                quoted(&text)
            ),
        }
    }

    fn expected(&self, what: &str, name: &str) -> Error {
        let found = self
            .text(name)
            .map_or("nothing".to_owned(), |text| quoted(&text));
        Error::new(format!("expected {what} for `{name}`, found {found}"))
    }
}
