//! The numbers after a PLY header, one at a time.

use super::header::Scalar;
use crate::error::{Error, Result, bail, quoted};
use crate::files::text;
use crate::import::tally::Tally;
use crate::mesh::Faces;

/// The file's numbers in order, whatever their encoding.
pub trait Values {
    fn next(&mut self, scalar: Scalar) -> Result<f64>;
    /// Takes up to `most` triangles that are a byte 3 and three 32-bit indices below `limit`: how
    /// nearly every large file is laid out. It stops before anything else, which [`Self::next`] then reads.
    fn triangles(&mut self, most: usize, limit: usize, faces: &mut Faces) -> usize;
    /// In text, moves past any values that the row's line has too many.
    fn end_row(&mut self);
    /// Whether more than padding is left.
    fn has_more(&self) -> bool;
    /// No more values than this can follow.
    fn remaining(&self) -> usize;
    /// The place of the last value read.
    fn place(&self) -> String;
}

/// A place in the file. The encoding is in the type, so that each gets a loop with no test for it.
pub struct Cursor<'a, const TEXT: bool, const BIG_ENDIAN: bool> {
    /// The whole file.
    pub bytes: &'a [u8],
    pub at: usize,
    /// Whether a row of text ends with its line. If not, the next row may follow on that line.
    pub rows_end_lines: bool,
    /// The lines that have more values than their row.
    pub surplus: Tally,
}

fn truncated() -> Error {
    Error::new("truncated: the file ends before the header's counts are reached")
}

impl<'a, const TEXT: bool, const BIG_ENDIAN: bool> Cursor<'a, TEXT, BIG_ENDIAN> {
    /// At the start of the data.
    pub fn new(bytes: &'a [u8], at: usize) -> Self {
        Self {
            bytes,
            at,
            rows_end_lines: true,
            surplus: Tally::default(),
        }
    }

    /// The next word of a text file, as a number.
    fn word(&mut self) -> Result<f64> {
        let rest = self.bytes[self.at..].trim_ascii_start();
        let mut words = rest.split(u8::is_ascii_whitespace);
        let word = words.next().unwrap_or_default();
        if word.is_empty() {
            return Err(truncated());
        }
        self.at = self.bytes.len() - rest.len() + word.len();
        match text::number(word) {
            Some(number) => Ok(number),
            None => bail!(
                "expected a number, found {}",
                quoted(&String::from_utf8_lossy(word))
            ),
        }
    }

    /// The next bytes, least significant first.
    #[inline]
    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = *self.bytes[self.at..]
            .first_chunk::<N>()
            .ok_or_else(truncated)?;
        self.at += N;
        if BIG_ENDIAN {
            bytes.reverse();
        }
        Ok(bytes)
    }
}

impl<const TEXT: bool, const BIG_ENDIAN: bool> Values for Cursor<'_, TEXT, BIG_ENDIAN> {
    #[inline(always)]
    fn next(&mut self, scalar: Scalar) -> Result<f64> {
        Ok(match scalar {
            _ if TEXT => self.word()?,
            Scalar::I8 => i8::from_le_bytes(self.take()?).into(),
            Scalar::U8 => u8::from_le_bytes(self.take()?).into(),
            Scalar::I16 => i16::from_le_bytes(self.take()?).into(),
            Scalar::U16 => u16::from_le_bytes(self.take()?).into(),
            Scalar::I32 => i32::from_le_bytes(self.take()?).into(),
            Scalar::U32 => u32::from_le_bytes(self.take()?).into(),
            Scalar::I64 => i64::from_le_bytes(self.take()?) as f64,
            Scalar::U64 => u64::from_le_bytes(self.take()?) as f64,
            Scalar::F32 => f32::from_le_bytes(self.take()?).into(),
            Scalar::F64 => f64::from_le_bytes(self.take()?),
        })
    }

    fn triangles(&mut self, most: usize, limit: usize, faces: &mut Faces) -> usize {
        // One byte for the list's length, and four for each index.
        const RECORD_LENGTH: usize = 13;
        if TEXT {
            return 0;
        }
        let index = if BIG_ENDIAN {
            u32::from_be_bytes
        } else {
            u32::from_le_bytes
        };
        let (records, _) = self.bytes[self.at..].as_chunks::<RECORD_LENGTH>();
        let mut count = 0;
        for [length, indices @ ..] in records.iter().take(most) {
            let (indices, _) = indices.as_chunks();
            let triangle = [index(indices[0]), index(indices[1]), index(indices[2])];
            if *length != 3 || triangle.iter().any(|&vertex| vertex as usize >= limit) {
                break;
            }
            faces.push(&triangle);
            count += 1;
        }
        self.at += RECORD_LENGTH * count;
        count
    }

    #[inline(always)]
    fn end_row(&mut self) {
        if !TEXT || !self.rows_end_lines {
            return;
        }
        let rest = &self.bytes[self.at..];
        let length = rest
            .iter()
            .take_while(|&&byte| byte != b'\n' && byte != b'\r')
            .count();
        if !matches!(rest[..length].trim_ascii(), [] | [b'#' | b'{', ..]) {
            self.surplus.add(self.at);
        }
        self.at += length;
    }

    fn has_more(&self) -> bool {
        self.bytes[self.at..].iter().any(|&byte| byte > b' ')
    }

    fn remaining(&self) -> usize {
        self.bytes.len() - self.at
    }

    fn place(&self) -> String {
        if TEXT {
            format!("line {}", text::line_at(self.bytes, self.at))
        } else {
            format!("byte {}", self.at)
        }
    }
}
