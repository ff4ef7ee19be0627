//! Pixels: the 8-bit image, transfer curves, image files, comparison, textures and drawing.

pub mod canvas;
mod compare;
pub mod decode;
pub mod encode;
mod float;
mod stored;
pub mod texture;
mod transfer;

use std::path::Path;

use rayon::prelude::*;

pub use compare::{Comparison, Tolerance, heat};
pub use float::FloatImage;
pub use stored::StoredImage;
pub use transfer::{Lights, Transfer, luminance};

use crate::error::{Result, bail};
use crate::files::{self, Files};

/// A picture as it is displayed: rows from the top, 8-bit RGBA, alpha not premultiplied.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    width: u32,
    height: u32,
    pub(crate) pixels: Vec<[u8; 4]>,
}

impl Image {
    /// Wraps `width × height × 4` bytes, for example another renderer's output, to compare it.
    pub fn from_rgba(width: u32, height: u32, bytes: &[u8]) -> Result<Self> {
        let (pixels, rest) = bytes.as_chunks();
        if pixels.is_empty()
            || !rest.is_empty()
            || pixels.len() as u64 != u64::from(width) * u64::from(height)
        {
            bail!(
                "{} bytes are not a {width}x{height} RGBA image",
                bytes.len()
            );
        }
        Ok(Self {
            width,
            height,
            pixels: pixels.to_vec(),
        })
    }

    /// Reads a PNG, JPEG, PPM, PGM, TGA, BMP, GIF, WebP, TIFF or DDS of any depth, and rounds it to
    /// 8 bits. An EXR, PFM or Radiance HDR is linear, so it is clamped and encoded as sRGB.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_in(&Files::on_disk(), path)
    }

    /// [`Self::open`], among `files`.
    pub fn open_in(files: &Files, path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::decode(&files.read(path)?).map_err(|error| error.in_file(path))
    }

    /// Writes a PPM, PGM, TGA, BMP, EXR or PFM if `path` has that extension, and else a PNG.
    /// If that fails, a file already at `path` stays as it was.
    ///
    /// PPM, PGM and PFM hold no alpha, so they get the picture over black. EXR and PFM get the light
    /// that the levels stand for in sRGB.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let format = encode::Format::for_saving(path);
        let bytes = encode::still(self, format).map_err(|error| error.in_file(path))?;
        files::write(path, &bytes)
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// Red, green, blue and alpha at column `x` of row `y`.
    ///
    /// # Panics
    /// If the pixel is outside the image.
    pub fn pixel(&self, x: u32, y: u32) -> [u8; 4] {
        self.row(y)[x as usize]
    }

    /// All pixels, four bytes each.
    pub fn as_rgba(&self) -> &[u8] {
        self.pixels.as_flattened()
    }

    /// From the bytes of an image file.
    pub(crate) fn decode(bytes: &[u8]) -> Result<Self> {
        Ok(StoredImage::decode(bytes)?.into_image(Transfer::Srgb))
    }

    /// There must be as many `pixels` as `size` says.
    pub(crate) fn of_pixels([width, height]: [u32; 2], pixels: Vec<[u8; 4]>) -> Self {
        Self {
            width,
            height,
            pixels,
        }
    }

    /// In 8 bits, with no copy but the one that adds alpha.
    pub(crate) fn of_decoded(image: ::image::DynamicImage) -> Self {
        let size = [image.width(), image.height()];
        let pixels = match image {
            ::image::DynamicImage::ImageRgb8(rgb) => rgb
                .as_chunks()
                .0
                .iter()
                .map(|&[r, g, b]| [r, g, b, 255])
                .collect(),
            other => bytemuck::try_cast_vec(other.into_rgba8().into_raw())
                .unwrap_or_else(|(_, bytes)| bytes.as_chunks().0.to_vec()),
        };
        Self::of_pixels(size, pixels)
    }

    pub(crate) fn filled([width, height]: [u32; 2], color: [u8; 4]) -> Self {
        let count = width as usize * height as usize;
        // Zeroed memory comes from the system without being written.
        let pixels = if color == [0; 4] {
            bytemuck::zeroed_vec(count)
        } else {
            vec![color; count]
        };
        Self {
            width,
            height,
            pixels,
        }
    }

    /// `pixel` is given a column and a row.
    pub(crate) fn from_fn(
        [width, height]: [u32; 2],
        pixel: impl Fn(u32, u32) -> [u8; 4] + Sync,
    ) -> Self {
        let mut image = Self::filled([width, height], [0; 4]);
        let rows = image.pixels.par_chunks_mut(width as usize).enumerate();
        rows.for_each(|(y, row)| {
            for (out, x) in row.iter_mut().zip(0..) {
                *out = pixel(x, y as u32);
            }
        });
        image
    }

    /// Multiplies the levels by alpha, as a compositor wants them.
    pub(crate) fn premultiply(&mut self) {
        for pixel in &mut self.pixels {
            let [_, _, _, alpha] = *pixel;
            if alpha < 255 {
                *pixel = compare::premultiplied(*pixel);
            }
        }
    }

    pub(crate) fn is_opaque(&self) -> bool {
        // With no early exit, the compiler can take many pixels at a time.
        let common_bits = self
            .pixels
            .iter()
            .fold(255, |bits, &[_, _, _, alpha]| bits & alpha);
        common_bits == 255
    }

    pub(crate) fn size(&self) -> [u32; 2] {
        [self.width, self.height]
    }

    #[inline]
    pub(crate) fn row(&self, y: u32) -> &[[u8; 4]] {
        &self.pixels[y as usize * self.width as usize..][..self.width as usize]
    }

    pub(crate) fn row_mut(&mut self, y: u32) -> &mut [[u8; 4]] {
        &mut self.pixels[y as usize * self.width as usize..][..self.width as usize]
    }
}

impl std::fmt::Debug for Image {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Image({}x{})", self.width, self.height)
    }
}
