//! The reflectance models. Each file here is the twin of one in `shaders/reflectance`.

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

pub struct Model {
    pub wgsl: &'static str,
    /// D and S, as people write them.
    pub equations: [&'static str; 2],
    /// The material keys that the equations use.
    pub keys: &'static [&'static str],
    /// D and S for a light in the direction `l`, which is above the horizon.
    pub reflect: fn(at: &Point<'_>, l: Vec3) -> Reflected,
    /// Where a probe is worth sampling: three GGX widths α. Equal ones mean that S is one lobe of
    /// that width and D is matte; rising ones, that D may hold a lobe of any width.
    pub lobe_widths: fn(at: &Point<'_>) -> Vec3,
}

/// A point being lit.
#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub m: &'a Material,
    pub tables: &'a [Arc<measured::Table>],
    pub n: Vec3,
    pub v: Vec3,
}

/// D and S of the lighting equation.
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
