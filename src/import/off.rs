//! Geomview's Object File Format: a keyword, three counts, the vertices, and then the faces.
//!
//! Letters before `OFF` say what a vertex has after its position: `N` a normal, `C` a colour and
//! `ST` texture coordinates, in that order. A face may have a colour after its indices.

use glam::{DVec3, Vec2, Vec3, Vec4};

use super::colors::{CornerColors, material_for_alpha};
use super::tally::{SHORT_FACES, Tally};
use super::{FileStart, Fit, Model, Source, no_faces};
use crate::error::{Error, Result, bail, quoted};
use crate::files::text;
use crate::mesh::{Attribute, MaterialChange, MeshBuilder};

pub fn recognise(start: &FileStart<'_>) -> Fit {
    let text = text::as_bytes(start.bytes);
    let mut words = Words { text: &text, at: 0 };
    let has_keyword = Layout::read(&mut words).is_some();
    // The keyword is optional.
    if has_keyword || (start.extension == "off" && words.whole_number().is_ok()) {
        Fit::Signature
    } else {
        Fit::No
    }
}

pub fn read(bytes: &[u8], source: Source<'_>) -> Result<Model> {
    let text = text::as_bytes(bytes);
    let mut words = Words { text: &text, at: 0 };
    let layout = Layout::read(&mut words).unwrap_or_default();
    let mut contents = Contents::default();
    let done = contents.read(&mut words, layout);
    done.map_err(|error| error.at_line(text::line_at(&text, words.at)))?;
    if contents.builder.faces.len() == 0 {
        return Err(no_faces(contents.builder.positions.len()));
    }

    source.warn_if(contents.short_faces.warning_in(&text, SHORT_FACES));
    let cause = "ignored values that are no colour, or index a colour map, at the end of # line(s)";
    source.warn_if(contents.surplus.warning_in(&text, cause));
    if words.skip_to_word() {
        let cause = "ignored what follows the last face that the header counts";
        source.warn(Error::new(cause).at_line(text::line_at(&text, words.at)));
    }
    let mut builder = contents.into_builder();
    let material = material_for_alpha(&mut builder, source);
    builder.materials.push(MaterialChange {
        first_face: 0,
        material: material.is_some().then_some(0),
    });
    Ok(Model::of_one(builder.build()?, Vec::from_iter(material)))
}

/// What the keyword says of each vertex.
#[derive(Clone, Copy, Default)]
struct Layout {
    has_uv: bool,
    has_color: bool,
    has_normal: bool,
    /// A fourth coordinate, which divides the others.
    has_weight: bool,
    /// The number of dimensions comes before the counts.
    states_dimensions: bool,
}

impl Layout {
    /// Moves past the keyword, if there is one. In ModelNet the counts follow it with no space.
    fn read(words: &mut Words<'_>) -> Option<Self> {
        const LONGEST: &str = "STCN4nOFF";
        words.skip_to_word();
        let rest = &words.text[words.at..];
        let mut threes = rest.windows(3).take(LONGEST.len() - 2);
        let length = threes.position(|three| three.eq_ignore_ascii_case(b"OFF"))?;
        let letters = &rest[..length];
        let goes_on = rest.get(length + 3).is_some_and(u8::is_ascii_alphabetic);
        if goes_on || !letters.iter().all(|letter| b"STCN4nstc".contains(letter)) {
            return None;
        }
        words.at += length + 3;
        let has = |letter: u8| {
            letters.contains(&letter) || letters.contains(&letter.to_ascii_lowercase())
        };
        // A small n is the letter for dimensions, unless the whole keyword is in lower case.
        let states_dimensions = letters.contains(&b'n') && rest[length] == b'O';
        Some(Self {
            has_uv: has(b'S'),
            has_color: has(b'C'),
            has_normal: letters.contains(&b'N') || (has(b'N') && !states_dimensions),
            has_weight: has(b'4'),
            states_dimensions,
        })
    }
}

/// What has been read so far.
#[derive(Default)]
struct Contents {
    builder: MeshBuilder,
    /// One per vertex, up to the last that has a colour.
    vertex_colors: Vec<Option<Color>>,
    /// One per face, in the same way.
    face_colors: Vec<Option<Color>>,
    short_faces: Tally,
    surplus: Tally,
}

impl Contents {
    fn read(&mut self, words: &mut Words<'_>, layout: Layout) -> Result<()> {
        words.skip_to_word();
        if words.text[words.at..].starts_with(b"BINARY") {
            bail!("binary OFF is not read; save it as text");
        }
        if layout.states_dimensions && words.whole_number()? != 3 {
            bail!("only OFF in three dimensions is read");
        }
        let vertex_count = words.whole_number()?;
        let face_count = words.whole_number()?;
        // The count of edges means nothing, and some leave it out.
        words.next_on_line();
        let mut extra = Vec::new();
        for _ in 0..vertex_count {
            self.vertex(words, layout, &mut extra)?;
        }
        let mut vertices = Vec::new();
        for _ in 0..face_count {
            vertices.clear();
            for _ in 0..words.whole_number()? {
                let index = words.whole_number()?;
                if index >= vertex_count {
                    bail!(
                        "index {index} is out of range: there are {vertex_count} vertices, counted from 0"
                    );
                }
                vertices.push(index as u32);
            }
            words.rest_of_line(&mut extra)?;
            self.face(&vertices, &extra, words.at);
        }
        Ok(())
    }

    /// `extra` is only room to work in.
    fn vertex(
        &mut self,
        words: &mut Words<'_>,
        layout: Layout,
        extra: &mut Vec<f64>,
    ) -> Result<()> {
        let mut position = words.vector()?;
        if layout.has_weight {
            position /= words.number()?;
        }
        self.builder.positions.push(position);
        if layout.has_normal {
            let normals = self.builder.normals.get_or_insert_default();
            normals.values.push(words.vector()?.as_vec3());
        }
        words.rest_of_line(extra)?;
        if layout.has_uv {
            let (Some(v), Some(u)) = (extra.pop(), extra.pop()) else {
                bail!("the keyword has `ST`, but this vertex has no texture coordinates");
            };
            // OFF's v points up the image.
            let uvs = self.builder.uvs.get_or_insert_default();
            uvs.values.push(Vec2::new(u as f32, 1.0 - v as f32));
        }
        match Color::read(extra) {
            Some(color) if layout.has_color => {
                self.vertex_colors
                    .resize(self.builder.positions.len() - 1, None);
                self.vertex_colors.push(Some(color));
            }
            _ if extra.is_empty() => {}
            _ => self.surplus.add(words.at),
        }
        Ok(())
    }

    fn face(&mut self, vertices: &[u32], extra: &[f64], offset: usize) {
        let face = self.builder.faces.len();
        if vertices.len() < 3 {
            self.short_faces.add(offset);
            return self.builder.left_out.push(face);
        }
        self.builder.faces.push(vertices);
        if let Some(color) = Color::read(extra) {
            self.face_colors.resize(face, None);
            self.face_colors.push(Some(color));
        } else if !extra.is_empty() {
            self.surplus.add(offset);
        }
    }

    /// A face's own colour wins over those of its vertices.
    fn into_builder(mut self) -> MeshBuilder {
        let mut builder = self.builder;
        builder.colors_are_srgb =
            has_byte_values(&self.vertex_colors) || has_byte_values(&self.face_colors);
        if !self.vertex_colors.is_empty() {
            self.vertex_colors.resize(builder.positions.len(), None);
        }
        let of_vertices =
            scaled_to_one(&self.vertex_colors).map(|color| color.unwrap_or(Vec4::ONE));
        let of_vertices: Vec<Vec4> = of_vertices.collect();
        let of_faces: Vec<Option<Vec4>> = scaled_to_one(&self.face_colors).collect();
        if of_faces.is_empty() {
            builder.colors = Attribute::per_vertex(of_vertices);
            return builder;
        }
        let mut colors = CornerColors::default();
        for face in 0..builder.faces.len() {
            let of_face = of_faces.get(face).copied().flatten();
            for corner in builder.faces.range(face) {
                let of_vertex = of_vertices.get(builder.faces.corners[corner] as usize);
                if let Some(color) = of_face.or(of_vertex.copied()) {
                    colors.paint(corner..corner + 1, color);
                }
            }
        }
        builder.colors = colors.into_attribute();
        builder
    }
}

/// As the file has it: from 0 to 1 or from 0 to 255, and only the values tell which.
#[derive(Clone, Copy)]
struct Color {
    rgb: Vec3,
    alpha: Option<f32>,
}

impl Color {
    /// From three or four values.
    fn read(values: &[f64]) -> Option<Self> {
        (3..=4).contains(&values.len()).then(|| Self {
            rgb: DVec3::from_slice(values).as_vec3(),
            alpha: values.get(3).map(|&alpha| alpha as f32),
        })
    }
}

fn is_byte(value: f32) -> bool {
    value.is_finite() && value >= 2.0
}

fn has_byte_values(colors: &[Option<Color>]) -> bool {
    colors
        .iter()
        .flatten()
        .any(|color| is_byte(color.rgb.max_element()))
}

/// Red, green, blue and alpha, from 0 to 1.
fn scaled_to_one(colors: &[Option<Color>]) -> impl Iterator<Item = Option<Vec4>> {
    let has_byte_alpha = colors
        .iter()
        .flatten()
        .any(|color| color.alpha.is_some_and(is_byte));
    let full_alpha = if has_byte_alpha { 255.0 } else { 1.0 };
    let full_color = if has_byte_values(colors) { 255.0 } else { 1.0 };
    colors.iter().map(move |color| {
        let Color { rgb, alpha } = (*color)?;
        let alpha = alpha.map_or(1.0, |alpha| (alpha / full_alpha).min(1.0));
        Some((rgb / full_color).extend(alpha))
    })
}

/// A place in the text. Values that must be there may be on any line; optional ones end with theirs.
struct Words<'a> {
    text: &'a [u8],
    at: usize,
}

impl<'a> Words<'a> {
    /// Moves past spaces, line ends and comments. False at the end of the text.
    fn skip_to_word(&mut self) -> bool {
        while let Some(&byte) = self.text.get(self.at) {
            let rest = &self.text[self.at..];
            self.at += match byte {
                b'#' => memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
                ..=b' ' => 1,
                _ => return true,
            };
        }
        false
    }

    fn next_on_line(&mut self) -> Option<&'a [u8]> {
        while let Some(b' ' | b'\t') = self.text.get(self.at) {
            self.at += 1;
        }
        let rest = &self.text[self.at..];
        let mut length = 0;
        // The `#` of `1.#QNAN` opens no comment.
        while rest
            .get(length)
            .is_some_and(|&byte| byte > b' ' && (byte != b'#' || rest[..length].ends_with(b"1.")))
        {
            length += 1;
        }
        self.at += length;
        (length > 0).then(|| &rest[..length])
    }

    fn number(&mut self) -> Result<f64> {
        self.skip_to_word();
        match self.next_on_line() {
            Some(word) => parse(word),
            None => bail!("truncated: the file ends before the header's counts are reached"),
        }
    }

    fn vector(&mut self) -> Result<DVec3> {
        Ok(DVec3::new(self.number()?, self.number()?, self.number()?))
    }

    fn whole_number(&mut self) -> Result<usize> {
        let number = self.number()?;
        if number < 0.0 || number.fract() != 0.0 {
            bail!("expected a count or an index, found {number}");
        }
        Ok(number as usize)
    }

    fn rest_of_line(&mut self, numbers: &mut Vec<f64>) -> Result<()> {
        numbers.clear();
        while let Some(word) = self.next_on_line() {
            numbers.push(parse(word)?);
        }
        Ok(())
    }
}

fn parse(word: &[u8]) -> Result<f64> {
    match text::number(word) {
        Some(number) => Ok(number),
        None => bail!(
            "expected a number, found {}",
            quoted(&String::from_utf8_lossy(word))
        ),
    }
}
