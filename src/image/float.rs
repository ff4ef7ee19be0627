//! A picture of numbers: linear colour, or a buffer such as depth.

use glam::Vec4;

use super::{Image, Transfer};
use crate::error::{Result, bail};

/// Rows from the top, with the same number of 32-bit floats for each pixel. Nothing is clamped
/// and nothing is on a transfer curve.
#[derive(Clone, PartialEq)]
pub struct FloatImage {
    width: u32,
    height: u32,
    channels: usize,
    values: Vec<f32>,
}

impl FloatImage {
    /// Wraps `width × height × channels` values. A pixel has 1 channel, 3, or 4 with alpha, which
    /// is not premultiplied.
    pub fn new(width: u32, height: u32, channels: usize, values: Vec<f32>) -> Result<Self> {
        if ![1, 3, 4].contains(&channels) {
            bail!("a pixel has 1, 3 or 4 channels, not {channels}");
        }
        let expected = u128::from(width) * u128::from(height) * channels as u128;
        if values.is_empty() || values.len() as u128 != expected {
            bail!(
                "{} values are not a {width}x{height} image of {channels} channels",
                values.len()
            );
        }
        Ok(Self {
            width,
            height,
            channels,
            values,
        })
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// How many values each pixel has.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The values at column `x` of row `y`.
    ///
    /// # Panics
    /// If the pixel is outside the image.
    pub fn pixel(&self, x: u32, y: u32) -> &[f32] {
        let row_length = self.width as usize * self.channels;
        let row = &self.values[y as usize * row_length..][..row_length];
        &row[x as usize * self.channels..][..self.channels]
    }

    /// All values, pixel after pixel.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// [`Self::values`], to keep.
    pub fn into_values(self) -> Vec<f32> {
        self.values
    }

    /// The light that the levels of `image` stand for.
    pub(crate) fn from_image(image: &Image, transfer: Transfer) -> Self {
        let light = |&pixel: &[u8; 4]| transfer.light(pixel).to_array();
        Self {
            width: image.width(),
            height: image.height(),
            channels: 4,
            values: image.pixels.iter().flat_map(light).collect(),
        }
    }

    /// Clamped, encoded and rounded.
    pub(crate) fn to_image(&self, transfer: Transfer) -> Image {
        Image::from_fn(self.size(), |x, y| {
            let color = self.rgba(y as usize * self.width as usize + x as usize);
            transfer.levels(Vec4::select(color.is_nan_mask(), Vec4::ZERO, color))
        })
    }

    pub(crate) fn size(&self) -> [u32; 2] {
        [self.width, self.height]
    }

    /// The pixel at `index`, counted row by row. One channel is grey.
    pub(crate) fn rgba(&self, index: usize) -> Vec4 {
        match self.values[index * self.channels..][..self.channels] {
            [grey] => Vec4::new(grey, grey, grey, 1.0),
            [red, green, blue] => Vec4::new(red, green, blue, 1.0),
            ref all => Vec4::from_slice(all),
        }
    }

    /// [`Self::rgba`] of each pixel.
    pub(crate) fn colors(&self) -> impl Iterator<Item = Vec4> {
        (0..self.values.len() / self.channels).map(|index| self.rgba(index))
    }

    pub(crate) fn is_opaque(&self) -> bool {
        self.colors().all(|color| color.w == 1.0)
    }
}

impl std::fmt::Debug for FloatImage {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            out,
            "FloatImage({}x{}x{})",
            self.width, self.height, self.channels
        )
    }
}
