//! The places where a mistake can step into the scanline engine. A right renderer uses none.

use glam::Vec3;

use super::light::Light;
use crate::material::Reflectance;

/// Changes how one light meets one point.
pub type LightHook = fn(Incidence, &HookContext<'_>) -> Incidence;

#[derive(Clone, Default)]
pub struct Hooks {
    /// Run in order, before the reflectance is evaluated.
    pub on_light: Vec<LightHook>,
    /// Phong shading lights the interpolated normal at whatever length it has.
    pub keeps_normal_length: bool,
    /// Each face covers those before it.
    pub skips_depth_test: bool,
    /// The key of the first mistake that uses any of these, for messages.
    pub first_mistake: Option<&'static str>,
}

/// How one light meets one point.
#[derive(Debug, Clone, Copy)]
pub struct Incidence {
    /// The normal.
    pub n: Vec3,
    /// Toward the light.
    pub l: Vec3,
    /// Toward the eye.
    pub v: Vec3,
    /// Halfway between `l` and `v`.
    pub h: Vec3,
    /// What distance and a spotlight's cone leave of the light.
    pub attenuation: f32,
    /// Whether the matte part counts also where n·l ≤ 0.
    pub diffuse_from_behind: bool,
}

impl Incidence {
    /// With other vectors toward the light and the eye, and the halfway vector that goes with them.
    pub fn with_directions(self, l: Vec3, v: Vec3) -> Self {
        let h = (l + v).normalize_or_zero();
        Self { l, v, h, ..self }
    }
}

/// What a [`LightHook`] may look at.
pub struct HookContext<'a> {
    pub light: &'a Light,
    pub reflectance: Reflectance,
    /// The lit point, in view space.
    pub position: Vec3,
    /// How long 1 of view space is in the scene's units.
    pub unit: f32,
}

impl Hooks {
    /// The GPU engine draws a frame only if this holds, so every hook must be listed here.
    pub fn are_unused(&self) -> bool {
        self.on_light.is_empty() && !self.keeps_normal_length && !self.skips_depth_test
    }
}
