//! A texture as a material uses it.

use std::sync::Arc;

use glam::{Affine2, Mat2, Vec4};

use super::Texture;
use super::level::Reading;
use crate::image::Transfer;
use crate::lanes::{Float, Rgba, Simd, Vector};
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

    #[inline(always)]
    pub fn value<S: Simd>(self, texel: Rgba<S>) -> Float<S> {
        let of_colors = texel
            .rgb
            .dot(Vector::splat(texel.alpha.simd(), self.weights.truncate()));
        (of_colors + texel.alpha * self.weights.w + self.offset).clamp(0.0, 1.0)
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

    pub(super) fn reading(&self, transfer: Transfer) -> Reading {
        Reading {
            transfer,
            premultiplies: self.premultiplies,
        }
    }

    /// Makes the mipmaps now.
    pub fn prepare(&self, transfer: Transfer) {
        let mipmaps = self.texture.mipmaps(self.reading(transfer));
        mipmaps.level(self.texture.coarsest_level());
    }
}
