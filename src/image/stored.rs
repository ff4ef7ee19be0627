//! A picture at the precision of its file.

use std::path::Path;

use ::image::{ColorType, DynamicImage};

use super::compare::{Levels, Pair};
use super::{Comparison, FloatImage, Image, Tolerance, Transfer, decode};
use crate::error::Result;
use crate::files::Files;

/// A picture with nothing rounded or clamped away: 8 bits, 16 bits or floats.
#[derive(Debug, Clone)]
pub struct StoredImage {
    pixels: Pixels,
    is_jpeg: bool,
}

#[derive(Debug, Clone)]
enum Pixels {
    /// 8 bits, as displayed.
    Whole(Image),
    /// 16 bits, as displayed. The values are the file's, from 0 to 65535.
    Fine(FloatImage),
    /// Light, or a buffer's numbers.
    Linear(FloatImage),
}

impl StoredImage {
    pub fn open_in(files: &Files, path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::decode(&files.read(path)?).map_err(|error| error.in_file(path))
    }

    /// From the bytes of an image file.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        Ok(Self {
            pixels: Pixels::new(decode::any(bytes)?)?,
            is_jpeg: decode::is_jpeg(bytes),
        })
    }

    pub fn size(&self) -> [u32; 2] {
        match &self.pixels {
            Pixels::Whole(image) => image.size(),
            Pixels::Fine(image) | Pixels::Linear(image) => image.size(),
        }
    }

    /// Whether the file was a JPEG, whose pixels are only near those that were saved.
    pub fn is_jpeg(&self) -> bool {
        self.is_jpeg
    }

    /// Whether it holds floats, which are on no transfer curve.
    pub fn is_linear(&self) -> bool {
        matches!(self.pixels, Pixels::Linear(_))
    }

    /// Rounded to 8 bits. Only floats are clamped and encoded with `transfer`.
    pub fn to_image(&self, transfer: Transfer) -> Image {
        match &self.pixels {
            Pixels::Whole(image) => image.clone(),
            Pixels::Fine(image) => Image::from_fn(image.size(), |x, y| {
                let values = image.pixel(x, y);
                std::array::from_fn(|channel| (values[channel] / 257.0).round() as u8)
            }),
            Pixels::Linear(image) => image.to_image(transfer),
        }
    }

    /// [`Self::to_image`], with no copy of 8-bit pixels.
    pub fn into_image(self, transfer: Transfer) -> Image {
        match self.pixels {
            Pixels::Whole(image) => image,
            _ => self.to_image(transfer),
        }
    }

    /// Compares at full precision. If only one of the two is linear, that one is clamped and
    /// encoded with `transfer`, since the other was.
    pub fn compare(
        &self,
        other: &Self,
        tolerance: Tolerance,
        transfer: Transfer,
    ) -> Result<Comparison> {
        Ok(self.pair(other, tolerance, transfer)?.comparison())
    }

    /// Where [`Self::compare`] finds differences, as [`Image::heat_map`] shows them.
    pub fn heat_map(
        &self,
        other: &Self,
        tolerance: Tolerance,
        transfer: Transfer,
    ) -> Result<Image> {
        Ok(self
            .pair(other, tolerance, transfer)?
            .heat_map(&self.to_image(transfer)))
    }

    fn pair<'a>(
        &'a self,
        other: &'a Self,
        tolerance: Tolerance,
        transfer: Transfer,
    ) -> Result<Pair<'a>> {
        let ours = self.levels_against(other, transfer);
        let theirs = other.levels_against(self, transfer);
        Pair::new(ours, theirs, tolerance)
    }

    fn levels_against(&self, other: &Self, transfer: Transfer) -> Levels<'_> {
        match &self.pixels {
            Pixels::Whole(image) if matches!(other.pixels, Pixels::Whole(_)) => {
                Levels::Rounded(image)
            }
            Pixels::Whole(image) => Levels::Whole(image),
            Pixels::Fine(image) => Levels::Fine(image),
            Pixels::Linear(image) if other.is_linear() => Levels::Linear(image),
            Pixels::Linear(image) => Levels::Encoded(image, transfer),
        }
    }
}

impl Pixels {
    fn new(image: DynamicImage) -> Result<Self> {
        let width = image.width();
        let height = image.height();
        Ok(match image.color() {
            _ if decode::is_float(&image) => Self::Linear(FloatImage::new(
                width,
                height,
                4,
                image.into_rgba32f().into_raw(),
            )?),
            ColorType::L16 | ColorType::La16 | ColorType::Rgb16 | ColorType::Rgba16 => {
                let values = image.into_rgba16().iter().copied().map(f32::from).collect();
                Self::Fine(FloatImage::new(width, height, 4, values)?)
            }
            _ => Self::Whole(Image::from_rgba(width, height, &image.into_rgba8())?),
        })
    }
}

impl From<Image> for StoredImage {
    fn from(image: Image) -> Self {
        Self {
            pixels: Pixels::Whole(image),
            is_jpeg: false,
        }
    }
}

impl From<FloatImage> for StoredImage {
    fn from(image: FloatImage) -> Self {
        Self {
            pixels: Pixels::Linear(image),
            is_jpeg: false,
        }
    }
}
