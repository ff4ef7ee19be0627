//! PPM, PGM and PBM, as text and binary, after the Netpbm manual's pages of those names.

use ::image::{DynamicImage, ImageBuffer, Luma, Pixel, Rgb};

use super::limit;
use super::words::{Words, parse, shown};
use crate::error::{Error, Result, bail};

struct Header {
    /// The digit after the `P`.
    kind: u8,
    size: [u32; 2],
    channels: usize,
    /// The value that stands for full brightness.
    maxval: u16,
}

pub fn decode(bytes: &[u8]) -> Result<DynamicImage> {
    let byte_order_mark = "\u{feff}".as_bytes();
    let mut words = Words::new(bytes.strip_prefix(byte_order_mark).unwrap_or(bytes));
    let header = Header::read(&mut words)?;
    limit::require_believable(header.size, 2 * header.channels, bytes.len())?;
    let mut values = match header.kind {
        1..=3 => text_values(&mut words, &header)?,
        4 => packed_bits(&words, &header)?,
        _ => binary_values(&words, &header)?,
    };
    // In a bitmap, 1 is black.
    if matches!(header.kind, 1 | 4) {
        values.iter_mut().for_each(|bit| *bit ^= 1);
    }
    Ok(header.image(&values))
}

impl Header {
    fn read(words: &mut Words<'_>) -> Result<Self> {
        let kind = match words.word().unwrap_or_default() {
            [b'P', digit @ b'1'..=b'6'] => digit - b'0',
            b"P7" => bail!("this is a PAM image, which is not read; convert it to PNG"),
            other => {
                let cause = format!("expected P1 to P6 and white space, found {}", shown(other));
                return Err(Error::new(cause).at_line(words.line()));
            }
        };
        let size = words.size()?;
        let maxval = match kind {
            1 | 4 => 1,
            _ => words.number("the maxval, from 1 to 65535", |&maxval| maxval > 0)?,
        };
        let channels = if matches!(kind, 3 | 6) { 3 } else { 1 };
        Ok(Self {
            kind,
            size,
            channels,
            maxval,
        })
    }

    fn value_count(&self) -> usize {
        let [width, height] = self.size;
        width as usize * height as usize * self.channels
    }

    /// The pixel that the value at `index` belongs to, in words.
    fn pixel_of(&self, index: usize) -> String {
        let [width, _] = self.size.map(|side| side as usize);
        let pixel = index / self.channels;
        format!("pixel {},{}", pixel % width, pixel / width)
    }

    fn require_in_range(&self, value: i64) -> Result<u16> {
        let maxval = self.maxval;
        if value < 0 {
            bail!(
                "the value {value} is below 0; clamp colours before writing them, and look for a NaN"
            );
        }
        if value > maxval.into() {
            bail!(
                "the value {value} is above the maxval, {maxval}; clamp colours before writing them"
            );
        }
        Ok(value as u16)
    }

    /// In 8 bits if those hold every value exactly, else in 16.
    fn image(&self, values: &[u16]) -> DynamicImage {
        let maxval = u32::from(self.maxval);
        let scaled = |value: u16, full: u32| (u32::from(value) * full + maxval / 2) / maxval;
        let narrow = || {
            values
                .iter()
                .map(|&value| scaled(value, 255) as u8)
                .collect()
        };
        let wide = || {
            values
                .iter()
                .map(|&value| scaled(value, 65535) as u16)
                .collect()
        };
        match (255 % maxval == 0, self.channels) {
            (true, 1) => self.buffer::<Luma<u8>>(narrow()).into(),
            (true, _) => self.buffer::<Rgb<u8>>(narrow()).into(),
            (false, 1) => self.buffer::<Luma<u16>>(wide()).into(),
            (false, _) => self.buffer::<Rgb<u16>>(wide()).into(),
        }
    }

    fn buffer<P: Pixel>(&self, values: Vec<P::Subpixel>) -> ImageBuffer<P, Vec<P::Subpixel>> {
        let [width, height] = self.size;
        ImageBuffer::from_raw(width, height, values).expect("the values were counted")
    }
}

fn text_values(words: &mut Words<'_>, header: &Header) -> Result<Vec<u16>> {
    let count = header.value_count();
    let mut values = Vec::new();
    for index in 0..count {
        let word = if header.kind == 1 {
            words.letter()
        } else {
            words.word()
        };
        let value = match word {
            Some(word) => text_value(word, header),
            None => Err(Error::new(format!(
                "the file is cut short: it ends after {index} of {count} values"
            ))),
        };
        let place = || format!("line {}, {}", words.line(), header.pixel_of(index));
        values.push(value.map_err(|error| error.at(place()))?);
    }
    // Another image may follow. More values mean that the rows are not what the header says.
    if words.word().is_some_and(|word| !word.starts_with(b"P")) {
        let [width, height] = header.size;
        let cause = format!(
            "more follows the {count} values of {width}x{height} pixels; is the header right?"
        );
        return Err(Error::new(cause).at_line(words.line()));
    }
    Ok(values)
}

fn text_value(word: &[u8], header: &Header) -> Result<u16> {
    match parse(word) {
        Some(value) => header.require_in_range(value),
        None => bail!(
            "expected a whole number from 0 to {}, found {}",
            header.maxval,
            shown(word)
        ),
    }
}

/// A byte each; or two, the high one first, if the maxval needs them.
fn binary_values(words: &Words<'_>, header: &Header) -> Result<Vec<u16>> {
    let value_bytes = if header.maxval > 255 { 2 } else { 1 };
    let raster = words.raster(header.value_count() * value_bytes)?;
    let mut values = Vec::with_capacity(header.value_count());
    for (index, bytes) in raster.chunks_exact(value_bytes).enumerate() {
        let value = bytes
            .iter()
            .fold(0, |high, &low| high << 8 | i64::from(low));
        let value = header.require_in_range(value);
        values.push(value.map_err(|error| error.at(header.pixel_of(index)))?);
    }
    Ok(values)
}

/// Eight pixels to the byte, from its high bit. Each row starts a new byte.
fn packed_bits(words: &Words<'_>, header: &Header) -> Result<Vec<u16>> {
    let [width, height] = header.size.map(|side| side as usize);
    let row_bytes = width.div_ceil(8);
    let mut bits = Vec::new();
    for row in words.raster(row_bytes * height)?.chunks_exact(row_bytes) {
        bits.extend((0..width).map(|x| u16::from(row[x / 8] >> (7 - x % 8) & 1)));
    }
    Ok(bits)
}
