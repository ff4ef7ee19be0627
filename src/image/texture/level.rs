//! A texture's image or one of its mipmaps, at the precision of its file.

use std::sync::OnceLock;

use ::image::{ColorType, DynamicImage};
use glam::Vec4;
use rayon::prelude::*;

use crate::error::Result;
use crate::image::{Image, Lights, Transfer, decode};

/// The most that a GPU's 16-bit floats hold, with some room.
const BRIGHTEST: f32 = 60_000.0;

/// How stored texels become the values that are filtered.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Reading {
    pub transfer: Transfer,
    /// Whether the colour is multiplied by alpha.
    pub premultiplies: bool,
}

/// Rows of texels from the top. Their colours are not multiplied by alpha.
#[derive(Debug)]
pub enum Level {
    Bytes(Image),
    /// 16 bits, which like 8 are on the transfer curve.
    Words {
        size: [u32; 2],
        texels: Vec<[u16; 4]>,
    },
    /// On no curve.
    Floats {
        size: [u32; 2],
        texels: Vec<Vec4>,
    },
}

impl Level {
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        let image = decode::any(bytes)?;
        let size = [image.width(), image.height()];
        Ok(match image.color() {
            _ if decode::is_float(&image) => Self::of_floats(image),
            ColorType::L16 | ColorType::La16 | ColorType::Rgb16 | ColorType::Rgba16 => {
                let texels = image.into_rgba16().as_chunks().0.to_vec();
                Self::Words { size, texels }
            }
            _ => Self::Bytes(Image::of_decoded(image)),
        })
    }

    /// NaN becomes 0. Negative values stay, since heights may have them.
    fn of_floats(image: DynamicImage) -> Self {
        let image = image.into_rgba32f();
        let least = Vec4::splat(-BRIGHTEST).with_w(0.0);
        let most = Vec4::splat(BRIGHTEST).with_w(1.0);
        Self::from_fn([image.width(), image.height()], |x, y| {
            let texel = Vec4::from(image.get_pixel(x, y).0);
            Vec4::select(texel.is_nan_mask(), Vec4::ZERO, texel).clamp(least, most)
        })
    }

    /// Floats. `texel` is given a column and a row.
    pub fn from_fn(size: [u32; 2], texel: impl Fn(u32, u32) -> Vec4 + Sync) -> Self {
        let [width, height] = size.map(|side| side as usize);
        let at_index = |index: usize| texel((index % width) as u32, (index / width) as u32);
        let texels = (0..width * height).into_par_iter().map(at_index).collect();
        Self::Floats { size, texels }
    }

    /// A level that is as precise as this one, from values that are on no curve.
    pub fn like(
        &self,
        size: [u32; 2],
        transfer: Transfer,
        texel: impl Fn(u32, u32) -> Vec4 + Sync,
    ) -> Self {
        match self {
            Self::Bytes(_) => {
                Self::Bytes(Image::from_fn(size, |x, y| transfer.levels(texel(x, y))))
            }
            _ => Self::from_fn(size, texel),
        }
    }

    #[inline]
    pub fn size(&self) -> [u32; 2] {
        match self {
            Self::Bytes(image) => image.size(),
            Self::Words { size, .. } | Self::Floats { size, .. } => *size,
        }
    }

    /// The texel at column `x` of row `y`, taken off the curve.
    #[inline]
    pub fn texel(&self, x: u32, y: u32, transfer: Transfer) -> Vec4 {
        let index = |[width, _]: [u32; 2]| y as usize * width as usize + x as usize;
        match self {
            Self::Bytes(image) => transfer.light(image.pixel(x, y)),
            Self::Words { size, texels } => light_of_words(texels[index(*size)], transfer),
            Self::Floats { size, texels } => texels[index(*size)],
        }
    }

    /// The texel as it is filtered. No light is negative.
    #[inline]
    pub fn read(&self, x: u32, y: u32, reading: Reading) -> Vec4 {
        let texel = self.texel(x, y, reading.transfer).max(Vec4::ZERO);
        if reading.premultiplies {
            (texel * texel.w).with_w(texel.w)
        } else {
            texel
        }
    }

    /// [`Self::read`] of two columns in each of two rows. `lights` are the reading's transfer's.
    #[inline(always)]
    pub fn square(
        &self,
        [left, right]: [u32; 2],
        [top, bottom]: [u32; 2],
        reading: Reading,
        lights: &Lights,
    ) -> [[Vec4; 2]; 2] {
        match self {
            Self::Bytes(image) if !reading.premultiplies => {
                let [upper, lower] = [image.row(top), image.row(bottom)];
                [
                    [
                        lights.of(upper[left as usize]),
                        lights.of(upper[right as usize]),
                    ],
                    [
                        lights.of(lower[left as usize]),
                        lights.of(lower[right as usize]),
                    ],
                ]
            }
            _ => [top, bottom].map(|y| [left, right].map(|x| self.read(x, y, reading))),
        }
    }

    /// Whether `holds` of every texel as it is stored, with 1 for full.
    pub fn all(&self, holds: impl Fn(Vec4) -> bool) -> bool {
        let [width, height] = self.size();
        (0..height).all(|y| (0..width).all(|x| holds(self.texel(x, y, Transfer::None))))
    }

    /// The next mipmap: each texel is the mean light of those that it covers. It takes one thread,
    /// since others may be waiting for it.
    pub fn halved(&self, reading: Reading) -> Self {
        let size = self.size().map(|side| (side / 2).max(1));
        if let Self::Bytes(image) = self
            && !reading.premultiplies
            && image.size() == size.map(|side| 2 * side)
        {
            return Self::Bytes(halved_evenly(image, reading.transfer));
        }
        let covered = |axis: usize, at: u32| {
            let edge = |at: u32| {
                (u64::from(at) * u64::from(self.size()[axis]) / u64::from(size[axis])) as u32
            };
            edge(at)..edge(at + 1)
        };
        let mean = |x: u32, y: u32| {
            let columns = covered(0, x);
            let rows = covered(1, y);
            let count = (columns.len() * rows.len()) as f32;
            let texels = rows.flat_map(|y| columns.clone().map(move |x| self.read(x, y, reading)));
            reading.straight(texels.sum::<Vec4>() / count)
        };
        let [width, height] = size;
        let means = (0..height).flat_map(|y| (0..width).map(move |x| mean(x, y)));
        match self {
            Self::Bytes(_) => Self::Bytes(Image::of_pixels(
                size,
                means.map(|mean| reading.transfer.levels(mean)).collect(),
            )),
            _ => Self::Floats {
                size,
                texels: means.collect(),
            },
        }
    }
}

/// The usual case, in which each texel covers four.
fn halved_evenly(image: &Image, transfer: Transfer) -> Image {
    let mut halved = Image::filled(image.size().map(|side| side / 2), [0; 4]);
    let lights = transfer.lights();
    for y in 0..halved.height() {
        let [upper, lower] = [2 * y, 2 * y + 1].map(|y| image.row(y).as_chunks::<2>().0);
        let squares = halved.row_mut(y).iter_mut().zip(upper.iter().zip(lower));
        if transfer == Transfer::None {
            for (texel, (&[a, b], &[c, d])) in squares {
                *texel = mean_of_levels([a, b, c, d]);
            }
        } else {
            for (texel, (&[a, b], &[c, d])) in squares {
                *texel = transfer
                    .levels((lights.of(a) + lights.of(b) + lights.of(c) + lights.of(d)) / 4.0);
            }
        }
    }
    halved
}

/// Every second channel is summed in one u32, where each has 16 bits to grow into.
#[inline(always)]
fn mean_of_levels(texels: [[u8; 4]; 4]) -> [u8; 4] {
    const EVERY_SECOND: u32 = 0x00ff_00ff;
    const FOR_ROUNDING: u32 = 0x0002_0002;
    let [a, b, c, d] = texels.map(u32::from_le_bytes);
    let mean = |shift: u32| {
        let part = |texel: u32| texel >> shift & EVERY_SECOND;
        ((part(a) + part(b) + part(c) + part(d) + FOR_ROUNDING) >> 2 & EVERY_SECOND) << shift
    };
    (mean(0) | mean(8)).to_le_bytes()
}

impl Reading {
    /// Takes alpha out of a filtered colour again, if it was multiplied in.
    #[inline]
    pub fn straight(self, texel: Vec4) -> Vec4 {
        if self.premultiplies {
            (texel / texel.w.max(1e-9)).with_w(texel.w)
        } else {
            texel
        }
    }
}

/// Alpha is never on a curve.
fn light_of_words(texel: [u16; 4], transfer: Transfer) -> Vec4 {
    static TABLES: [OnceLock<Vec<f32>>; Transfer::ALL.len()] = [const { OnceLock::new() }; _];
    let stored = |word: u16| f32::from(word) / f32::from(u16::MAX);
    let table = TABLES[transfer as usize].get_or_init(|| {
        (0..=u16::MAX)
            .map(|word| transfer.decode(stored(word)))
            .collect()
    });
    let [red, green, blue, alpha] = texel;
    let light = |word: u16| table[usize::from(word)];
    Vec4::new(light(red), light(green), light(blue), stored(alpha))
}
