//! A texture's image or one of its mipmaps, at the precision of its file.

use std::sync::OnceLock;

use ::image::{ColorType, DynamicImage};
use glam::Vec4;
use rayon::prelude::*;

use crate::error::Result;
use crate::image::{Image, Transfer, decode};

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
            _ => Self::Bytes(Image::from_rgba(size[0], size[1], &image.into_rgba8())?),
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

    /// Whether `holds` of every texel as it is stored, with 1 for full.
    pub fn all(&self, holds: impl Fn(Vec4) -> bool) -> bool {
        let [width, height] = self.size();
        (0..height).all(|y| (0..width).all(|x| holds(self.texel(x, y, Transfer::None))))
    }

    /// The next mipmap: each texel is the mean light of those that it covers.
    pub fn halved(&self, reading: Reading) -> Option<Self> {
        let size = self.size().map(|side| (side / 2).max(1));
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
        (size != self.size()).then(|| self.like(size, reading.transfer, mean))
    }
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
