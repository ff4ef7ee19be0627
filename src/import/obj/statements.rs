//! The statements in one chunk of an OBJ file.

use std::ops::Range;

use glam::{DVec3, Vec2, Vec3, Vec4};

use super::counting::{Counts, List};
use super::left_out::LeftOut;
use super::lines::{NO_BREAK_SPACE, Words, lines};
use crate::error::{Error, Result, bail, quoted};
use crate::files::text;
use crate::mesh::{Faces, MISSING};

/// What a chunk must know of the rest of the file to resolve its indices.
#[derive(Clone, Copy, Default)]
pub struct Numbering {
    /// In the chunks before this one.
    pub before: Counts,
    /// In the whole file.
    pub total: Counts,
    /// 1, as the format says, or 0 for a file that counts from there.
    pub first_index: i64,
}

/// An error that does not know its line yet: counting lines is left until one is needed.
pub struct Fault {
    /// Where the line starts, in bytes.
    pub offset: usize,
    pub error: Error,
    pub is_zero_index: bool,
}

impl Fault {
    pub fn with_line(&self, text: &[u8]) -> Error {
        self.error.clone().at_line(text::line_at(text, self.offset))
    }
}

/// What became of a statement that has no error.
enum Outcome {
    Done,
    /// A face with fewer than three corners, which is left out.
    ShortFace,
    /// A comment, or a statement that is not read.
    Unused,
}

/// What one chunk says. Indices count from the start of the file, and faces from that of the chunk.
#[derive(Default)]
pub struct Chunk {
    pub positions: Vec<DVec3>,
    /// One per vertex, up to the last that has a colour.
    pub colors: Vec<Vec4>,
    pub uvs: Vec<Vec2>,
    pub normals: Vec<Vec3>,
    pub faces: Faces,
    /// One per corner, up to the last that has a UV.
    pub uv_indices: Vec<u32>,
    /// One per corner, up to the last that has a normal.
    pub normal_indices: Vec<u32>,
    /// What follows each `mtllib`.
    pub libraries: Vec<String>,
    /// Each `usemtl`: the first face that it applies to, and the name.
    pub materials: Vec<(usize, String)>,
    /// Each `s`: the first face that it applies to, and the smoothing group.
    pub groups: Vec<(usize, u32)>,
    pub left_out: LeftOut,
    /// For each face that was left out, how many of `faces` came before it.
    pub short_faces: Vec<usize>,
    numbering: Numbering,
    saw_zero_index: bool,
    /// The vertices of the face being read, kept here so that no face allocates.
    face: Vec<u32>,
}

impl Chunk {
    /// The second pass over the chunk at `range` of the whole `text`.
    pub fn read(text: &[u8], range: Range<usize>, numbering: Numbering) -> Result<Self, Fault> {
        let mut chunk = Self {
            numbering,
            ..Self::default()
        };
        for (start, line) in lines(&text[range.clone()]) {
            if let [b'f', corners @ ..] = line
                && let Some(triangle) = plain_triangle(corners, &numbering)
            {
                chunk.faces.push(&triangle);
                continue;
            }
            let offset = range.start + start;
            match chunk.statement(Words::new(line)) {
                Ok(Outcome::Done) => {}
                Ok(Outcome::Unused) => {
                    let keyword = Words::new(line).next().unwrap_or_default();
                    chunk.left_out.add(keyword, line, offset);
                }
                Ok(Outcome::ShortFace) if offset + line.len() == text.len() => {
                    return Err(Fault {
                        offset,
                        error: Error::new("truncated: the last face has fewer than three corners"),
                        is_zero_index: false,
                    });
                }
                Ok(Outcome::ShortFace) => {
                    chunk.left_out.short_faces.add(offset);
                    chunk.short_faces.push(chunk.faces.len());
                }
                Err(error) => {
                    return Err(Fault {
                        offset,
                        error,
                        is_zero_index: chunk.saw_zero_index,
                    });
                }
            }
        }
        Ok(chunk)
    }

    #[inline]
    fn statement(&mut self, mut words: Words<'_>) -> Result<Outcome> {
        match words.next().unwrap_or_default() {
            b"v" => self.vertex(words)?,
            b"f" | b"fo" => return self.polygon(words),
            b"vt" => {
                let u = number_or_zero(&mut words)?;
                let v = number_or_zero(&mut words)?;
                // OBJ's v points up the image.
                self.uvs.push(Vec2::new(u, 1.0 - v));
            }
            b"vn" => {
                let x = number_or_zero(&mut words)?;
                let y = number_or_zero(&mut words)?;
                let z = number_or_zero(&mut words)?;
                self.normals.push(Vec3::new(x, y, z));
            }
            b"s" => {
                let group = match words.next().unwrap_or(b"off") {
                    word if word.eq_ignore_ascii_case(b"on") => 1,
                    word => text::number(word).unwrap_or(0.0) as u32,
                };
                self.groups.push((self.faces.len(), group));
            }
            b"usemtl" => self.materials.push((self.faces.len(), words.name())),
            b"mtllib" => {
                let names = text::from_narrow(words.rest);
                self.libraries.push(names.trim_ascii().to_owned());
            }
            _ => return Ok(Outcome::Unused),
        }
        Ok(Outcome::Done)
    }

    /// `v x y z`, perhaps followed by a colour.
    #[inline]
    fn vertex(&mut self, mut words: Words<'_>) -> Result<()> {
        let mut coordinate = || match number(&mut words)? {
            Some(coordinate) => Ok(coordinate),
            None => bail!("a vertex needs three coordinates"),
        };
        self.positions
            .push(DVec3::new(coordinate()?, coordinate()?, coordinate()?));
        if words.skip_space() {
            // One more number is a weight for curves, which does not move a polygon's vertex.
            let extra: Vec<f32> = words
                .map_while(text::number)
                .map(|number| number as f32)
                .collect();
            if let [r, g, b, ..] = extra[..] {
                self.colors.resize(self.positions.len() - 1, Vec4::NAN);
                self.colors.push(Vec4::new(r, g, b, 1.0));
            }
        }
        Ok(())
    }

    /// `f` and its corners.
    #[inline]
    fn polygon(&mut self, mut words: Words<'_>) -> Result<Outcome> {
        self.face.clear();
        while words.skip_space() {
            let mut from_corner = words.clone();
            let Some([vertex, uv, normal]) = corner(&mut words.rest) else {
                let word = String::from_utf8_lossy(from_corner.next().unwrap_or_default());
                bail!(
                    "expected a corner such as 1, 1/2, 1//3 or 1/2/3, found {}",
                    quoted(&word)
                );
            };
            let corner = self.faces.corners.len() + self.face.len();
            let vertex = self.resolve(List::Positions, vertex.unwrap_or_default())?;
            self.face.push(vertex);
            if let Some(uv) = uv
                && !self.is_filler(List::Uvs, uv)
            {
                let uv = self.resolve(List::Uvs, uv)?;
                self.uv_indices.resize(corner, MISSING);
                self.uv_indices.push(uv);
            }
            if let Some(normal) = normal
                && !self.is_filler(List::Normals, normal)
            {
                let normal = self.resolve(List::Normals, normal)?;
                self.normal_indices.resize(corner, MISSING);
                self.normal_indices.push(normal);
            }
        }
        if self.face.len() < 3 {
            self.uv_indices.truncate(self.faces.corners.len());
            self.normal_indices.truncate(self.faces.corners.len());
            return Ok(Outcome::ShortFace);
        }
        self.faces.push(&self.face);
        Ok(Outcome::Done)
    }

    /// Exporters fill a slot that has no value with 0, or count on in a list that they never wrote.
    #[inline]
    fn is_filler(&self, list: List, index: i64) -> bool {
        let is_unwritten = self.numbering.total[list as usize] == 0;
        index >= 0 && (index < self.numbering.first_index || is_unwritten)
    }

    /// The index counted from 0. A negative one counts back from the list's latest item.
    #[inline]
    fn resolve(&mut self, list: List, index: i64) -> Result<u32> {
        let in_chunk = match list {
            List::Positions => self.positions.len(),
            List::Uvs => self.uvs.len(),
            List::Normals => self.normals.len(),
        };
        let so_far = self.numbering.before[list as usize] as i64 + in_chunk as i64;
        let total = self.numbering.total[list as usize] as i64;
        let resolved = if index < 0 {
            so_far + index
        } else {
            index - self.numbering.first_index
        };
        if !(0..total).contains(&resolved) {
            self.saw_zero_index = index == 0;
            let count = if index < 0 { so_far } else { total };
            return Err(out_of_range(list, index, count));
        }
        Ok(resolved as u32)
    }
}

/// What follows `f` in the commonest line of a large file: three sound indices, each after one
/// space. For anything else it gives nothing, and [`Chunk::polygon`] reads the line.
#[inline]
fn plain_triangle(mut rest: &[u8], numbering: &Numbering) -> Option<[u32; 3]> {
    let mut triangle = [0; 3];
    for vertex in &mut triangle {
        let [b' ', digits @ ..] = rest else {
            return None;
        };
        let mut index: u64 = 0;
        rest = digits;
        while let [digit @ b'0'..=b'9', after @ ..] = rest {
            index = index.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
            rest = after;
        }
        let from_zero = index.wrapping_sub(numbering.first_index as u64);
        let is_sound = (1..=10).contains(&(digits.len() - rest.len()))
            && from_zero < numbering.total[List::Positions as usize];
        *vertex = is_sound.then_some(from_zero as u32)?;
    }
    matches!(rest, [] | [b'\r']).then_some(triangle)
}

#[cold]
fn out_of_range(list: List, index: i64, count: i64) -> Error {
    let keyword = match list {
        List::Positions => "v",
        List::Uvs => "vt",
        List::Normals => "vn",
    };
    Error::new(format!(
        "index {index} is out of range: there are {count} `{keyword}` lines, counted from 1"
    ))
}

#[inline]
fn number_or_zero(words: &mut Words<'_>) -> Result<f32> {
    Ok(number(words)?.unwrap_or(0.0) as f32)
}

/// The next word as a number, or nothing at the end of the line.
#[inline]
fn number(words: &mut Words<'_>) -> Result<Option<f64>> {
    if !words.skip_space() {
        return Ok(None);
    }
    // A plainly spelled number is read without first finding the word's end.
    if let Ok((number, length)) = fast_float2::parse_partial(words.rest)
        && words.rest.get(length).is_none_or(|&next| next <= b' ')
    {
        words.rest = &words.rest[length..];
        return Ok(Some(number));
    }
    let word = words.next().unwrap_or_default();
    match text::number(word) {
        None => bail!(
            "expected a number, found {}",
            quoted(&String::from_utf8_lossy(word))
        ),
        number => Ok(number),
    }
}

/// Takes `v`, `v/vt`, `v//vn` or `v/vt/vn` off the front of `text`.
#[inline]
fn corner(text: &mut &[u8]) -> Option<[Option<i64>; 3]> {
    let mut slots = [Some(integer(text)?), None, None];
    for slot in &mut slots[1..] {
        let [b'/', rest @ ..] = *text else { break };
        *text = rest;
        *slot = integer(text);
    }
    matches!(text, [] | [..=b' ' | b'#' | NO_BREAK_SPACE | 0xa0, ..]).then_some(slots)
}

/// Takes a whole number off the front of `text`.
#[inline]
fn integer(text: &mut &[u8]) -> Option<i64> {
    let (sign, mut rest) = match *text {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    };
    // Far beyond any real index, and small enough that one more digit cannot overflow.
    const CAP: i64 = 1 << 56;
    let length = rest.len();
    let mut value = 0;
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        value = (value * 10 + i64::from(digit - b'0')).min(CAP);
        rest = after;
    }
    if rest.len() == length {
        return None;
    }
    *text = rest;
    Some(sign * value)
}
