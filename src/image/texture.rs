//! Textures with their mipmaps, sampled as a GPU samples them.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use glam::{Affine2, Vec2, Vec3, Vec4};

use super::{Image, Transfer};
use crate::error::{Result, unknown};
use crate::files::Files;
use crate::settings::choice;

pub const BUILTIN: &[(&str, &str)] = &[("checker", "a colour texture"), ("studs", "a normal map")];

choice! {
    /// How a texture is read between its texels, and between its mipmaps.
    enum Filter { Trilinear = "trilinear", Bilinear = "bilinear", Nearest = "nearest" }
}

/// An image and its mipmaps, which are made when they are first needed.
#[derive(Debug)]
pub struct Texture {
    pub image: Image,
    /// The smaller levels under each transfer: light is what must be averaged.
    mipmaps: [OnceLock<Vec<Image>>; Transfer::ALL.len()],
    has_transparency: OnceLock<bool>,
}

/// What lies beyond a texture's edge.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub enum Wrap {
    #[default]
    Repeat,
    Mirror,
    Clamp,
}

/// How a model asks for a texture to be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Sampler {
    /// Along u and along v.
    pub wrap: [Wrap; 2],
    pub nearest: bool,
}

impl Sampler {
    /// Whether the nearest texel is taken, when the scene asks for `filter`.
    pub fn is_nearest(self, filter: Option<Filter>) -> bool {
        filter.map_or(self.nearest, |filter| filter == Filter::Nearest)
    }
}

pub fn uses_mipmaps(filter: Option<Filter>) -> bool {
    matches!(filter, None | Some(Filter::Trilinear))
}

/// A texture as a material uses it.
#[derive(Debug, Clone)]
pub struct Map {
    pub texture: Arc<Texture>,
    pub sampler: Sampler,
    pub transform: Affine2,
}

/// A place on a texture, and how it moves from one pixel to the next across and down.
#[derive(Debug, Clone, Copy, Default)]
pub struct Footprint {
    pub uv: Vec2,
    pub steps: [Vec2; 2],
}

impl Texture {
    pub fn new(image: Image) -> Self {
        Self {
            image,
            mipmaps: Default::default(),
            has_transparency: OnceLock::new(),
        }
    }

    pub fn read(files: &Files, path: &Path) -> Result<Self> {
        Image::open_in(files, path).map(Self::new)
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
                encode_normal(slope.extend((1.0 - slope.length_squared()).sqrt()))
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
        *self
            .has_transparency
            .get_or_init(|| self.image.pixels.iter().any(|&[.., alpha]| alpha < 255))
    }

    pub fn is_grey(&self) -> bool {
        self.image
            .pixels
            .iter()
            .all(|&[r, g, b, _]| r.abs_diff(g) <= 2 && r.abs_diff(b) <= 2)
    }

    /// The normal map of this texture read as heights, where white stands a hundredth of the width above black.
    pub fn normals_from_heights(&self) -> Self {
        let [width, height] = self.image.size();
        let at = |x: u32, y: u32| f32::from(self.image.pixel(x % width, y % height)[0]) / 255.0;
        Self::new(Image::from_fn([width, height], |x, y| {
            let fall = Vec2::new(
                at(x + width - 1, y) - at(x + 1, y),
                at(x, y + 1) - at(x, y + height - 1),
            ) / 2.0;
            encode_normal((fall * 0.01 * width as f32).extend(1.0).normalize())
        }))
    }

    /// The image, then each half the size of the one before, down to one pixel.
    pub fn levels(&self, transfer: Transfer) -> impl Iterator<Item = &Image> + Clone {
        let smaller = self.mipmaps[transfer as usize].get_or_init(|| {
            std::iter::successors(halve(&self.image, transfer), |last| halve(last, transfer))
                .collect()
        });
        std::iter::once(&self.image).chain(smaller)
    }
}

fn encode_normal(normal: Vec3) -> [u8; 4] {
    Transfer::None.levels((normal * 0.5 + 0.5).extend(1.0))
}

/// The next mipmap: each texel is the mean light of those that it covers.
fn halve(image: &Image, transfer: Transfer) -> Option<Image> {
    let size = image.size().map(|side| (side / 2).max(1));
    let covered = |axis: usize, at: u32| {
        let edge = |at: u32| {
            (u64::from(at) * u64::from(image.size()[axis]) / u64::from(size[axis])) as u32
        };
        edge(at)..edge(at + 1)
    };
    (size != image.size()).then(|| {
        Image::from_fn(size, |x, y| {
            let columns = covered(0, x);
            let rows = covered(1, y);
            let count = (columns.len() * rows.len()) as f32;
            let pixels = rows.flat_map(|y| {
                columns
                    .clone()
                    .map(move |x| transfer.light(image.pixel(x, y)))
            });
            transfer.levels(pixels.sum::<Vec4>() / count)
        })
    })
}

impl Wrap {
    fn texel(self, at: i64, count: u32) -> u32 {
        let count = i64::from(count);
        (match self {
            Self::Repeat => at.rem_euclid(count),
            Self::Mirror => at
                .rem_euclid(2 * count)
                .min(2 * count - 1 - at.rem_euclid(2 * count)),
            Self::Clamp => at.clamp(0, count - 1),
        }) as u32
    }
}

impl Map {
    pub fn new(texture: Arc<Texture>) -> Self {
        Self {
            texture,
            sampler: Sampler::default(),
            transform: Affine2::IDENTITY,
        }
    }

    /// Trilinear filtering: bilinear in the two levels whose texels are nearest the pixel's size.
    pub fn sample(&self, at: &Footprint, transfer: Transfer, filter: Option<Filter>) -> Vec4 {
        let uv = self.transform.transform_point2(at.uv);
        let is_nearest = self.sampler.is_nearest(filter);
        let sample_level = |image: &Image| self.sample_level(image, uv, transfer, is_nearest);
        if !uses_mipmaps(filter) {
            return sample_level(&self.texture.image);
        }
        let level = self.level_of_detail(at);
        let mut mipmaps = self.texture.levels(transfer).skip(level as usize);
        let fine = mipmaps.next().map(sample_level).unwrap_or_default();
        match mipmaps.next() {
            Some(coarse) if level.fract() != 0.0 => fine.lerp(sample_level(coarse), level.fract()),
            _ => fine,
        }
    }

    /// The mipmap in which a texel is as large as the pixel; a fraction lies between two.
    fn level_of_detail(&self, at: &Footprint) -> f32 {
        let size = glam::UVec2::from(self.texture.image.size()).as_vec2();
        let [across, down] = at
            .steps
            .map(|step| (self.transform.transform_vector2(step) * size).length());
        let coarsest = size.max_element().log2().floor();
        across.max(down).log2().max(0.0).min(coarsest)
    }

    fn sample_level(&self, image: &Image, uv: Vec2, transfer: Transfer, is_nearest: bool) -> Vec4 {
        let [width, height] = image.size();
        let [wrap_u, wrap_v] = self.sampler.wrap;
        let texel = |at: Vec2| {
            let x = wrap_u.texel(at.x as i64, width);
            let y = wrap_v.texel(at.y as i64, height);
            transfer.light(image.pixel(x, y))
        };
        let place = uv * Vec2::new(width as f32, height as f32);
        if is_nearest {
            return texel(place.floor());
        }
        // A texel's value belongs to its centre.
        let corner = (place - 0.5).floor();
        let blend = (place - 0.5).fract_gl();
        let row = |left: Vec2| texel(left).lerp(texel(left + Vec2::X), blend.x);
        row(corner).lerp(row(corner + Vec2::Y), blend.y)
    }
}
