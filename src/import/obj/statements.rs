//! The statements in one chunk of an OBJ file.

use std::ops::Range;

use glam::{DVec3, U64Vec3, Vec2, Vec3, Vec4};

use super::lines::{Words, lines};
use crate::error::{Error, Result, bail, quoted};
use crate::files::text;
use crate::mesh::{Faces, MISSING};

/// How many `v`, `vt` and `vn` statements there are, in the order of a corner's slots.
pub type Counts = U64Vec3;

#[derive(Clone, Copy, Default)]
pub struct Numbering {
    pub before: Counts,
    pub total: Counts,
    pub first_index: i64,
}

pub struct Fault {
    pub offset: usize,
    pub error: Error,
    pub is_zero_index: bool,
}

/// Indices count from the start of the file, and faces from the start of the chunk.
#[derive(Default)]
pub struct Chunk {
    pub positions: Vec<DVec3>,
    pub colors: Vec<Vec4>,
    pub uvs: Vec<Vec2>,
    pub normals: Vec<Vec3>,
    pub faces: Faces,
    pub uv_indices: Vec<u32>,
    pub normal_indices: Vec<u32>,
    pub libraries: Vec<String>,
    pub materials: Vec<(usize, String)>,
    pub groups: Vec<(usize, u32)>,
    pub short_face: Option<Fault>,
    numbering: Numbering,
    saw_zero_index: bool,
    face: Vec<u32>,
}

pub fn count(text: &[u8]) -> Counts {
    let slot = |line: &[u8]| match Words(line).next() {
        Some(b"v") => Counts::X,
        Some(b"vt") => Counts::Y,
        Some(b"vn") => Counts::Z,
        _ => Counts::ZERO,
    };
    lines(text).map(|(_, line)| slot(line)).sum()
}

impl Chunk {
    pub fn read(text: &[u8], range: Range<usize>, numbering: Numbering) -> Result<Self, Fault> {
        let mut chunk = Self {
            numbering,
            ..Self::default()
        };
        for (start, line) in lines(&text[range.clone()]) {
            let offset = range.start + start;
            let fault = |error: Error| Fault {
                offset,
                error,
                is_zero_index: false,
            };
            match chunk.statement(Words(line)) {
                Err(error) => {
                    return Err(Fault {
                        is_zero_index: chunk.saw_zero_index,
                        ..fault(error)
                    });
                }
                Ok(true) => {}
                Ok(false) if offset + line.len() == text.len() => {
                    return Err(fault(Error::new(
                        "truncated: the last face has fewer than three corners",
                    )));
                }
                Ok(false) => drop(chunk.short_face.get_or_insert_with(|| {
                    fault(Error::new("a face has fewer than three corners"))
                })),
            }
        }
        Ok(chunk)
    }

    /// False for a face that is too short to keep.
    #[inline]
    fn statement(&mut self, mut words: Words<'_>) -> Result<bool> {
        match words.next().unwrap_or_default() {
            b"v" => self.vertex(words)?,
            b"f" | b"fo" => return self.polygon(words),
            b"vt" => {
                let [u, v] =
                    [number(&mut words)?, number(&mut words)?].map(|n| n.unwrap_or(0.0) as f32);
                self.uvs.push(Vec2::new(u, 1.0 - v));
            }
            b"vn" => {
                let normal = [
                    number(&mut words)?,
                    number(&mut words)?,
                    number(&mut words)?,
                ];
                self.normals
                    .push(normal.map(|n| n.unwrap_or(0.0) as f32).into());
            }
            b"s" => {
                let group = match words.next().unwrap_or(b"off") {
                    word if word.eq_ignore_ascii_case(b"on") => 1,
                    word => text::number(word).unwrap_or(0.0) as u32,
                };
                self.groups.push((self.faces.len(), group));
            }
            b"usemtl" => self.materials.push((self.faces.len(), words.name())),
            b"mtllib" => self
                .libraries
                .push(String::from_utf8_lossy(words.0).trim().to_owned()),
            _ => {}
        }
        Ok(true)
    }

    #[inline]
    fn vertex(&mut self, mut words: Words<'_>) -> Result<()> {
        let mut coordinate = || match number(&mut words)? {
            Some(coordinate) if coordinate.is_finite() => Ok(coordinate),
            Some(coordinate) => bail!("a coordinate is {coordinate}, not a finite number"),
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

    #[inline]
    fn polygon(&mut self, mut words: Words<'_>) -> Result<bool> {
        self.face.clear();
        while words.skip_space() {
            let start = words.clone();
            let Some([vertex, uv, normal]) = corner(&mut words.0) else {
                let word = String::from_utf8_lossy(start.clone().next().unwrap_or_default());
                bail!(
                    "expected a corner such as 1, 1/2, 1//3 or 1/2/3, found {}",
                    quoted(&word)
                );
            };
            let position = self.faces.corners.len() + self.face.len();
            let vertex = self.resolve(0, vertex.unwrap_or_default())?;
            self.face.push(vertex);
            for (slot, index) in [(1, uv), (2, normal)] {
                // Exporters fill a slot that has no value with 0, or count on in a list that they never wrote.
                let is_filler = |index: i64| {
                    index >= 0
                        && (index < self.numbering.first_index || self.numbering.total[slot] == 0)
                };
                if let Some(index) = index.filter(|&index| !is_filler(index)) {
                    let index = self.resolve(slot, index)?;
                    let list = if slot == 1 {
                        &mut self.uv_indices
                    } else {
                        &mut self.normal_indices
                    };
                    list.resize(position, MISSING);
                    list.push(index);
                }
            }
        }
        if self.face.len() >= 3 {
            self.faces.push(&self.face);
        } else {
            self.uv_indices.truncate(self.faces.corners.len());
            self.normal_indices.truncate(self.faces.corners.len());
        }
        Ok(self.face.len() >= 3)
    }

    #[inline]
    fn resolve(&mut self, slot: usize, index: i64) -> Result<u32> {
        let Numbering {
            before,
            total,
            first_index,
        } = self.numbering;
        let so_far = before[slot] as i64
            + [self.positions.len(), self.uvs.len(), self.normals.len()][slot] as i64;
        let resolved = if index < 0 {
            so_far + index
        } else {
            index - first_index
        };
        if !(0..total[slot] as i64).contains(&resolved) {
            self.saw_zero_index = index == 0;
            let (what, count) = (
                ["v", "vt", "vn"][slot],
                if index < 0 {
                    so_far
                } else {
                    total[slot] as i64
                },
            );
            bail!(
                "index {index} is out of range: there are {count} `{what}` lines, counted from 1"
            );
        }
        Ok(resolved as u32)
    }
}

#[inline]
fn number(words: &mut Words<'_>) -> Result<Option<f64>> {
    if !words.skip_space() {
        return Ok(None);
    }
    if let Ok((number, length)) = fast_float2::parse_partial(words.0)
        && words.0.get(length).is_none_or(|&next| next <= b' ')
    {
        words.0 = &words.0[length..];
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
    matches!(text, [] | [..=b' ' | b'#' | 0xc2, ..]).then_some(slots)
}

#[inline]
fn integer(text: &mut &[u8]) -> Option<i64> {
    let (sign, mut rest) = match *text {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    };
    let (mut value, length) = (0, rest.len());
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        (value, rest) = ((value * 10 + i64::from(digit - b'0')).min(1 << 56), after);
    }
    (rest.len() < length).then(|| {
        *text = rest;
        sign * value
    })
}
