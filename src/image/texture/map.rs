//! A texture as a material uses it, sampled as a GPU samples it.

use std::sync::Arc;

use glam::{Affine2, Mat2, Vec2, Vec4};

use super::Texture;
use super::level::{Level, Reading};
use crate::image::Transfer;
use crate::settings::choice;

choice! {
    /// How a texture is read between its texels, and between its mipmaps.
    enum Filter { Trilinear = "trilinear", Bilinear = "bilinear", Nearest = "nearest" }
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
    /// Which of a surface's two sets of texture coordinates it lies on: 0 or 1.
    pub uv_set: usize,
    /// For a map that gives one number.
    pub channel: Channel,
    /// Whether colours are filtered premultiplied, so that what cannot be seen leaves no fringe.
    pub premultiplies: bool,
}

/// How a texel becomes one number from 0 to 1: a weighted sum of its channels, plus an offset.
#[derive(Debug, Clone, Copy)]
pub struct Channel {
    pub weights: Vec4,
    pub offset: f32,
}

impl Channel {
    pub const RED: Self = Self::of(Vec4::X);
    pub const GREEN: Self = Self::of(Vec4::Y);
    pub const BLUE: Self = Self::of(Vec4::Z);
    pub const ALPHA: Self = Self::of(Vec4::W);
    /// With the weights of Rec. 709.
    pub const LUMINANCE: Self = Self::of(Vec4::new(0.2126, 0.7152, 0.0722, 0.0));

    const fn of(weights: Vec4) -> Self {
        Self {
            weights,
            offset: 0.0,
        }
    }

    /// `base + gain × value`
    pub fn scaled(self, base: f32, gain: f32) -> Self {
        Self {
            weights: gain * self.weights,
            offset: base + gain * self.offset,
        }
    }

    pub fn value(self, texel: Vec4) -> f32 {
        (texel.dot(self.weights) + self.offset).clamp(0.0, 1.0)
    }
}

/// A place on a surface's textures, and how it moves from one pixel to the next across and down.
/// Each matrix has a column for each set of texture coordinates.
#[derive(Debug, Clone, Copy)]
pub struct Footprint {
    pub uvs: Mat2,
    pub steps: [Mat2; 2],
}

impl Footprint {
    /// One with no size, which reads the largest level.
    pub const fn point(uvs: Mat2) -> Self {
        Self {
            uvs,
            steps: [Mat2::ZERO; 2],
        }
    }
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
            uv_set: 0,
            channel: Channel::LUMINANCE,
            premultiplies: false,
        }
    }

    fn reading(&self, transfer: Transfer) -> Reading {
        Reading {
            transfer,
            premultiplies: self.premultiplies,
        }
    }

    /// The filtered texel, not multiplied by its alpha.
    pub fn sample(&self, at: &Footprint, transfer: Transfer, filter: Option<Filter>) -> Vec4 {
        let reading = self.reading(transfer);
        reading.straight(self.filtered(at, reading, filter))
    }

    /// Trilinear filtering: bilinear in the two levels whose texels are nearest the pixel's size.
    fn filtered(&self, at: &Footprint, reading: Reading, filter: Option<Filter>) -> Vec4 {
        let uv = self.transform.transform_point2(at.uvs.col(self.uv_set));
        let is_nearest = self.sampler.is_nearest(filter);
        let sample_level = |image: &Level| self.sample_level(image, uv, reading, is_nearest);
        if !uses_mipmaps(filter) {
            return sample_level(&self.texture.image);
        }
        let level = self.level_of_detail(at);
        let mut mipmaps = self.texture.levels(reading).skip(level as usize);
        let fine = mipmaps.next().map(sample_level).unwrap_or_default();
        match mipmaps.next() {
            Some(coarse) if level.fract() != 0.0 => fine.lerp(sample_level(coarse), level.fract()),
            _ => fine,
        }
    }

    /// The mipmap in which a texel is as large as the pixel; a fraction lies between two.
    fn level_of_detail(&self, at: &Footprint) -> f32 {
        let size = glam::UVec2::from(self.texture.image.size()).as_vec2();
        let in_texels = |step: Mat2| self.transform.transform_vector2(step.col(self.uv_set)) * size;
        let [across, down] = at.steps.map(|step| in_texels(step).length());
        let coarsest = size.max_element().log2().floor();
        across.max(down).log2().max(0.0).min(coarsest)
    }

    fn sample_level(&self, image: &Level, uv: Vec2, reading: Reading, is_nearest: bool) -> Vec4 {
        let [width, height] = image.size();
        let [wrap_u, wrap_v] = self.sampler.wrap;
        let texel = |at: Vec2| {
            let x = wrap_u.texel(at.x as i64, width);
            let y = wrap_v.texel(at.y as i64, height);
            image.read(x, y, reading)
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
