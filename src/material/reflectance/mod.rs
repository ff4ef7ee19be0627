//! The reflectance models. Each file here is the twin of one in `shaders/reflectance`.
//!
//! This is where a highlight is computed. A model gives what one white light adds at a point, as a
//! matte part and a highlight: the manual's D and S. Inside a microfacet model `D` is something
//! else, the facets' distribution, as in the books; the manual writes B or GGX for that.
//!
//! Each works on sixteen points at once: see [`lanes`](crate::lanes).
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

use super::{Materials, measured};
use crate::lanes::{Float, Simd, Vector};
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

    /// The matte part and the highlight, for a light that is above the horizon.
    #[inline(always)]
    pub fn evaluate<S: Simd>(
        self,
        m: &Materials<S>,
        tables: &Tables,
        directions: &Directions<S>,
    ) -> Reflected<S> {
        match self {
            Self::Lambert => lambert::reflectance(m, directions),
            Self::Phong => phong::reflectance(m, directions),
            Self::Blinn => blinn::reflectance(m, directions),
            Self::Toon => toon::reflectance(m, directions),
            Self::CookTorrance => cook_torrance::reflectance(m, directions),
            Self::Ggx => ggx::reflectance(m, directions),
            Self::Measured => tabulated::reflectance(m, tables, directions),
            // A user's WGSL has no twin, and the scanline engine refuses it before it gets here.
            Self::Custom => Reflected::zero(directions.n.simd()),
        }
    }

    /// Where a light probe is worth sampling.
    #[inline(always)]
    pub fn lobe<S: Simd>(self, m: &Materials<S>, n_v: Float<S>) -> Lobe<S> {
        match self {
            Self::Lambert => Lobe::None,
            Self::Phong => Lobe::Highlight(phong::lobe_width(m, n_v)),
            Self::Blinn | Self::Toon => Lobe::Highlight(terms::alpha_of_exponent(m.shininess)),
            Self::CookTorrance | Self::Ggx => Lobe::Highlight(terms::alpha_of(m)),
            Self::Measured | Self::Custom => Lobe::Unknown,
        }
    }
}

/// A material's measured tables; most have none.
pub type Tables = [Arc<measured::Table>];

/// One reflectance model, in WGSL and in words.
pub struct Model {
    pub wgsl: &'static str,
    /// The matte part and the highlight, as people write them.
    pub equations: [&'static str; 2],
    /// The material keys that the equations use.
    pub keys: &'static [&'static str],
}

/// What a model reflects besides its matte part.
pub enum Lobe<S: Simd> {
    None,
    /// About a GGX lobe of this width α.
    Highlight(Float<S>),
    /// The model gives one sum, which may hold a lobe of any width.
    Unknown,
}

/// The unit vectors at a lit point, all in one space.
#[derive(Clone, Copy)]
pub struct Directions<S: Simd> {
    /// The normal.
    pub n: Vector<S>,
    /// Toward the light.
    pub l: Vector<S>,
    /// Toward the eye.
    pub v: Vector<S>,
    /// Halfway between `l` and `v`.
    pub h: Vector<S>,
}

impl<S: Simd> Directions<S> {
    #[inline(always)]
    pub fn new(n: Vector<S>, l: Vector<S>, v: Vector<S>) -> Self {
        Self {
            n,
            l,
            v,
            h: (l + v).unit(),
        }
    }
}

/// The matte part and the highlight: D and S of the lighting equation.
#[derive(Clone, Copy)]
pub struct Reflected<S: Simd> {
    pub diffuse: Vector<S>,
    pub specular: Vector<S>,
}

impl<S: Simd> Reflected<S> {
    #[inline(always)]
    pub fn new(diffuse: Vector<S>, specular: Vector<S>) -> Self {
        Self { diffuse, specular }
    }

    #[inline(always)]
    pub fn matte(diffuse: Vector<S>) -> Self {
        Self::new(diffuse, Vector::zero(diffuse.simd()))
    }

    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self::matte(Vector::zero(simd))
    }

    #[inline(always)]
    pub fn sum(self) -> Vector<S> {
        self.diffuse + self.specular
    }
}
