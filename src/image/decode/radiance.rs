//! Radiance HDR, after Ward's "Radiance File Formats". The header is read here, and the `image`
//! crate unpacks the scanlines.

use std::io::Read;

use ::image::codecs::hdr::HdrDecoder;
use ::image::{DynamicImage, Rgb, Rgb32FImage};
use glam::Vec3;

use super::limit;
use crate::error::{Error, Result, bail, quoted};

struct Header<'a> {
    /// What the radiance was multiplied by before it was stored.
    exposure: Vec3,
    /// The axis from one scanline to the next.
    across: Axis,
    /// The axis along a scanline.
    along: Axis,
    scanlines: &'a [u8],
}

/// One half of a resolution line such as `-Y 512 +X 1024`.
#[derive(Clone, Copy)]
struct Axis {
    is_vertical: bool,
    /// Whether it runs up or to the left, against the order of our pixels.
    is_reversed: bool,
    length: u32,
}

pub fn decode(bytes: &[u8]) -> Result<DynamicImage> {
    let Header {
        exposure,
        across,
        along,
        scanlines,
    } = Header::read(bytes)?;
    let [width, height] = if across.is_vertical {
        [along.length, across.length]
    } else {
        [across.length, along.length]
    };
    limit::require_believable([width, height], size_of::<Rgb<f32>>(), bytes.len())?;

    let plain_header = format!("#?RADIANCE\n\n-Y {} +X {}\n", across.length, along.length);
    let decoder = HdrDecoder::new_nonstrict(plain_header.as_bytes().chain(scanlines));
    let stored = decoder.and_then(DynamicImage::from_decoder);
    let mut image = stored
        .map_err(|error| Error::new(format!("broken image: {error}")))?
        .into_rgb32f();
    for Rgb(color) in image.pixels_mut() {
        *color = (Vec3::from(*color) / exposure).into();
    }
    let is_in_our_order = across.is_vertical && !across.is_reversed && !along.is_reversed;
    if !is_in_our_order {
        let pixel = |x, y| *image.get_pixel(along.index(x, y), across.index(x, y));
        image = Rgb32FImage::from_fn(width, height, pixel);
    }
    Ok(image.into())
}

impl<'a> Header<'a> {
    fn read(bytes: &'a [u8]) -> Result<Self> {
        let mut exposure = Vec3::ONE;
        let mut rest = bytes;
        let mut follows_blank_line = false;
        for (line, number) in bytes.split_inclusive(|&byte| byte == b'\n').zip(1..) {
            rest = &rest[line.len()..];
            let line = String::from_utf8_lossy(line.trim_ascii_end());
            let at_line = |error: Error| error.at_line(number);
            if line.is_empty() {
                follows_blank_line = true;
            } else if follows_blank_line {
                let [across, along] = resolution(&line).map_err(at_line)?;
                return Ok(Self {
                    exposure,
                    across,
                    along,
                    scanlines: rest,
                });
            } else {
                exposure *= factor_of(&line).map_err(at_line)?;
            }
        }
        bail!("broken image: the file ends within its header");
    }
}

/// What one line of the header says the pixels were multiplied by. An indented line is the history
/// of another picture, and says nothing.
fn factor_of(line: &str) -> Result<Vec3> {
    let (key, value) = line.split_once('=').unwrap_or_default();
    let positive = |word: &str| {
        word.parse()
            .ok()
            .filter(|&n: &f32| n.is_normal() && n > 0.0)
    };
    let numbers: Option<Vec<f32>> = value.split_whitespace().map(positive).collect();
    match (key, numbers.as_deref()) {
        ("EXPOSURE", Some(&[factor])) => Ok(Vec3::splat(factor)),
        ("COLORCORR", Some(&[red, green, blue])) => Ok(Vec3::new(red, green, blue)),
        // Some programs write 0 to mean that they state no exposure.
        ("EXPOSURE", _) if value.trim().parse() == Ok(0.0) => Ok(Vec3::ONE),
        ("EXPOSURE", _) => bail!("EXPOSURE takes a number above 0, not {}", quoted(value)),
        ("COLORCORR", _) => bail!(
            "COLORCORR takes three numbers above 0, not {}",
            quoted(value)
        ),
        ("FORMAT", _) if value.trim() != "32-bit_rle_rgbe" => {
            bail!(
                "the format {} is not read; convert the picture to RGBE",
                quoted(value)
            )
        }
        _ => Ok(Vec3::ONE),
    }
}

fn resolution(line: &str) -> Result<[Axis; 2]> {
    let words: Vec<&str> = line.split_whitespace().collect();
    if let [first, first_length, second, second_length, ..] = words[..]
        && let Some(across) = Axis::parse(first, first_length)
        && let Some(along) = Axis::parse(second, second_length)
        && across.is_vertical != along.is_vertical
    {
        return Ok([across, along]);
    }
    bail!(
        "expected a size such as `-Y 512 +X 1024`, found {}",
        quoted(line)
    );
}

impl Axis {
    /// Radiance's y points up.
    fn parse(direction: &str, length: &str) -> Option<Self> {
        let is_known = ["-Y", "+Y", "-X", "+X"].contains(&direction);
        is_known.then_some(Self {
            is_vertical: direction.ends_with('Y'),
            is_reversed: matches!(direction, "+Y" | "-X"),
            length: length.parse().ok()?,
        })
    }

    /// How far along this axis the file has the pixel at column `x` of row `y`.
    fn index(self, x: u32, y: u32) -> u32 {
        let place = if self.is_vertical { y } else { x };
        if self.is_reversed {
            self.length - 1 - place
        } else {
            place
        }
    }
}
