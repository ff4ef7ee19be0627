//! Textures with their mipmaps.

mod level;
mod map;
mod sampling;

use std::path::Path;
use std::sync::OnceLock;

use glam::{Vec2, Vec3, Vec4};

pub use level::{Level, Reading};
pub use map::{Channel, Filter, Footprint, Map, Sampler, Wrap, uses_mipmaps};

use super::{Image, Transfer};
use crate::error::{Result, unknown};
use crate::files::Files;

pub const BUILTIN: &[(&str, &str)] = &[("checker", "a colour texture"), ("studs", "a normal map")];

/// An image and its mipmaps, which are made when they are first needed.
#[derive(Debug)]
pub struct Texture {
    pub image: Level,
    /// The smaller levels under each transfer, plain and then weighted by alpha: the light that is
    /// seen is what must be averaged.
    mipmaps: [[OnceLock<Vec<OnceLock<Level>>>; 2]; Transfer::ALL.len()],
    has_transparency: OnceLock<bool>,
}

impl Texture {
    pub fn new(image: Image) -> Self {
        Self::of_level(Level::Bytes(image))
    }

    pub fn of_level(image: Level) -> Self {
        Self {
            image,
            mipmaps: Default::default(),
            has_transparency: OnceLock::new(),
        }
    }

    /// From the bytes of an image file.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        Level::decode(bytes).map(Self::of_level)
    }

    pub fn read(files: &Files, path: &Path) -> Result<Self> {
        Self::decode(&files.read(path)?).map_err(|error| error.in_file(path))
    }

    /// Opens a file or `builtin:NAME`.
    pub fn open(files: &Files, name: &str) -> Result<Self> {
        let size = [512; 2];
        Ok(Self::new(match name.strip_prefix("builtin:") {
            None => return Self::read(files, Path::new(name)),
            Some("checker") => Image::from_fn(size, |x, y| {
                if (x / 64 + y / 64) % 2 == 0 {
                    [240, 236, 226, 255]
                } else {
                    [40, 96, 170, 255]
                }
            }),
            Some("studs") => Image::from_fn([1024, 512], |x, y| {
                let from_centre = Vec2::new((x % 64) as f32 - 31.5, 31.5 - (y % 64) as f32) / 24.0;
                let slope =
                    from_centre * 0.8 * ((1.04 - from_centre.length()) / 0.08).clamp(0.0, 1.0);
                let normal = slope.extend((1.0 - slope.length_squared()).sqrt());
                Transfer::None.levels(encode_normal(normal))
            }),
            Some(other) => {
                return Err(unknown(
                    "built-in texture",
                    other,
                    BUILTIN.iter().map(|texture| texture.0),
                ));
            }
        }))
    }

    pub fn has_transparency(&self) -> bool {
        *self.has_transparency.get_or_init(|| match &self.image {
            Level::Bytes(image) => !image.is_opaque(),
            finer => !finer.all(|texel| texel.w == 1.0),
        })
    }

    /// Whether it has more than 8 bits.
    pub fn is_fine(&self) -> bool {
        !matches!(self.image, Level::Bytes(_))
    }

    /// Within two levels, which JPEG may have added.
    pub fn is_grey(&self) -> bool {
        let is_near = |a: f32, b: f32| (a - b).abs() < 2.5 / 255.0;
        self.image
            .all(|texel| is_near(texel.x, texel.y) && is_near(texel.x, texel.z))
    }

    /// The normal map of this texture read as heights, where white stands a hundredth of the width above black.
    pub fn normals_from_heights(&self, channel: Channel) -> Self {
        let [width, height] = self.image.size();
        let at = |x: u32, y: u32| {
            let texel = self.image.texel(x % width, y % height, Transfer::None);
            texel.dot(channel.weights)
        };
        Self::of_level(self.image.like([width, height], Transfer::None, |x, y| {
            let fall = Vec2::new(
                at(x + width - 1, y) - at(x + 1, y),
                at(x, y + 1) - at(x, y + height - 1),
            ) / 2.0;
            encode_normal((fall * 0.01 * width as f32).extend(1.0).normalize())
        }))
    }

    pub fn texel_count(&self) -> usize {
        let [width, height] = self.image.size();
        width as usize * height as usize
    }

    /// The number of the level that has one texel. The image is level 0.
    #[inline]
    pub fn coarsest_level(&self) -> usize {
        let [width, height] = self.image.size();
        width.max(height).ilog2() as usize
    }

    #[inline]
    pub fn mipmaps(&self, reading: Reading) -> Mipmaps<'_> {
        let kept = &self.mipmaps[reading.transfer as usize][usize::from(reading.premultiplies)];
        let smaller = kept.get_or_init(|| {
            (0..self.coarsest_level())
                .map(|_| OnceLock::new())
                .collect()
        });
        Mipmaps {
            image: &self.image,
            smaller,
            reading,
        }
    }

    /// The image, then each half the size of the one before, down to one pixel.
    pub fn levels(&self, reading: Reading) -> impl Iterator<Item = &Level> + Clone {
        let mipmaps = self.mipmaps(reading);
        (0..=self.coarsest_level()).map(move |number| mipmaps.level(number))
    }
}

/// A texture's levels under one reading. Each is made when it is first reached.
#[derive(Clone, Copy)]
pub struct Mipmaps<'a> {
    image: &'a Level,
    smaller: &'a [OnceLock<Level>],
    reading: Reading,
}

impl<'a> Mipmaps<'a> {
    #[inline]
    pub fn level(self, number: usize) -> &'a Level {
        match number.checked_sub(1) {
            None => self.image,
            Some(finer) => self.smaller[finer]
                .get()
                .unwrap_or_else(|| self.make(number)),
        }
    }

    #[cold]
    fn make(self, number: usize) -> &'a Level {
        self.smaller[number - 1].get_or_init(|| self.level(number - 1).halved(self.reading))
    }
}

fn encode_normal(normal: Vec3) -> Vec4 {
    (normal * 0.5 + 0.5).extend(1.0)
}
