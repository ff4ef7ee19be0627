//! The reflectance models. Each file here is the twin of one in `shaders/reflectance`.
//!
//! This is where a highlight is computed. A model gives what one white light adds at a point, as a
//! matte part and a highlight: the manual's D and S. Inside a microfacet model `D` is something
//! else, the facets' distribution, as in the books; the manual writes B or GGX for that.
//!
//! The two parts add up to π × BRDF × n·l, so a white matte surface that faces a white light shows 1.

mod blinn;
mod cook_torrance;
mod ggx;
mod lambert;
mod phong;
mod tabulated;
pub mod terms;
mod toon;

use std::sync::Arc;

use glam::{Vec3, Vec3A};

use super::{Material, measured};
use crate::settings::choice;

choice! {
    /// What is evaluated where a surface is lit.
    enum Reflectance {
        Lambert = "lambert",
        Phong = "phong",
        Blinn = "blinn",
        Toon = "toon",
        CookTorrance = "cook-torrance",
        Ggx = "ggx",
        Measured = "measured",
        Custom = "custom",
    }
}

impl Reflectance {
    /// Whether the highlight is a cosine raised to `shininess`.
    pub fn has_cosine_power(self) -> bool {
        matches!(self, Self::Phong | Self::Blinn | Self::Toon)
    }

    pub fn model(self) -> &'static Model {
        match self {
            Self::Lambert => &lambert::MODEL,
            Self::Phong => &phong::MODEL,
            Self::Blinn => &blinn::MODEL,
            Self::Toon => &toon::MODEL,
            Self::CookTorrance => &cook_torrance::MODEL,
            Self::Ggx => &ggx::MODEL,
            Self::Measured => &tabulated::MEASURED,
            Self::Custom => &tabulated::CUSTOM,
        }
    }
}

/// A material's measured tables; most have none.
pub type Tables = [Arc<measured::Table>];

/// One reflectance model, in WGSL, in Rust and in words.
pub struct Model {
    pub wgsl: &'static str,
    /// D and S, as people write them.
    pub equations: [&'static str; 2],
    /// The material keys that the equations use.
    pub keys: &'static [&'static str],
    /// D and S for a light that is above the horizon.
    pub reflectance: fn(m: &Material, tables: &Tables, directions: &Directions) -> Reflected,
    /// Where a light probe is worth sampling: three GGX widths α. Equal ones mean that S is one
    /// lobe of that width and D is matte; rising ones, that D may hold a lobe of any width; zeros,
    /// that there is no lobe to sample.
    pub lobe_widths: fn(m: &Material, n_v: f32) -> [f32; 3],
}

/// The unit vectors at a lit point, all in one space.
#[derive(Debug, Clone, Copy)]
pub struct Directions {
    /// The normal.
    pub n: Vec3,
    /// Toward the light.
    pub l: Vec3,
    /// Toward the eye.
    pub v: Vec3,
    /// Halfway between `l` and `v`.
    pub h: Vec3,
}

impl Directions {
    #[inline]
    pub fn new(n: Vec3, l: Vec3, v: Vec3) -> Self {
        let h = (l + v).normalize_or_zero();
        Self { n, l, v, h }
    }
}

/// D and S of the lighting equation: the matte part and the highlight.
#[derive(Debug, Clone, Copy, Default)]
pub struct Reflected {
    pub diffuse: Vec3A,
    pub specular: Vec3A,
}

impl Reflected {
    #[inline]
    pub fn new(diffuse: Vec3, specular: Vec3) -> Self {
        Self {
            diffuse: diffuse.into(),
            specular: specular.into(),
        }
    }

    #[inline]
    pub fn sum(self) -> Vec3 {
        (self.diffuse + self.specular).into()
    }
}
