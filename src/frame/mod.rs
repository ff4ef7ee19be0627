//! A scene resolved into what an engine draws: everything loaded, and in view space.
//!
//! In view space the eye is at the origin and looks down −z, with x to the right and y up. Lengths
//! there are in scene radii ([`Camera::unit`]), so that f32 serves a model in any units.

mod camera;
mod draws;
mod framing;
mod hooks;
mod light;
mod output;
mod placed;
mod projection;
mod sorting;

use std::sync::Arc;

use glam::{DMat4, Mat3, Mat4, Vec3, Vec4};

pub use camera::Camera;
pub use draws::{Draw, Pass, Sides, draws};
pub use hooks::{HookContext, Hooks, Incidence, LightHook};
pub use light::{Light, Spot};
pub use output::{LevelHook, Output};
pub use placed::{Placed, bounds};
pub use projection::sample_offset;
pub use sorting::{Blended, back_to_front};

use crate::environment::LightProbe;
use crate::keys::{Clamp, Convention, Overlay, Render, Shading, Term};
use crate::material::MaterialInstance;

/// All that is needed to draw one picture.
#[derive(Clone)]
pub struct Frame {
    pub render: Render,
    pub convention: Convention,
    pub overlay: Overlay,
    pub camera: Camera,
    /// It puts each pixel's sample at the pixel's centre, wherever the convention has it.
    pub clip_from_view: Mat4,
    /// The same in f64, for snapping: there the last digit can move a vertex by a pixel.
    pub precise_clip_from_view: DMat4,
    pub precise_view_from_world: glam::DAffine3,
    pub world_from_view: Mat3,
    /// Where v points to. Nothing for a distant viewer, whose v is z everywhere.
    pub eye: Option<Vec3>,
    /// What each term is multiplied by: the exposure, or 0 if it is off.
    pub terms: PerTerm<f32>,
    /// Whether a colour texture multiplies each term.
    pub textured: PerTerm<bool>,
    pub ambient: Vec3,
    pub lights: Vec<Light>,
    pub environment: Option<Environment>,
    pub placed: Vec<Placed>,
    /// In the order of drawing: opaque, cut out, then blended. The triangles of those last are
    /// drawn in the order of [`back_to_front`].
    pub draws: Vec<Draw>,
    pub output: Output,
    pub hooks: Hooks,
}

/// One value for each term of the lighting equation.
#[derive(Debug, Clone, Copy)]
pub struct PerTerm<T> {
    pub emissive: T,
    pub ambient: T,
    pub diffuse: T,
    pub specular: T,
}

impl<T> PerTerm<T> {
    pub fn from_fn(value: impl Fn(Term) -> T) -> Self {
        Self {
            emissive: value(Term::Emissive),
            ambient: value(Term::Ambient),
            diffuse: value(Term::Diffuse),
            specular: value(Term::Specular),
        }
    }
}

/// A light probe, and how the scene uses it.
#[derive(Clone)]
pub struct Environment {
    pub light_probe: Arc<LightProbe>,
    pub environment_from_view: Mat3,
    pub intensity: f32,
    /// How many directions each highlight is gathered from.
    pub samples: u32,
    pub is_background: bool,
    /// About how far a reflection turns from one pixel to the next; finer detail would sparkle.
    pub least_blur: f32,
}

impl Frame {
    /// Samples in a pixel.
    pub fn samples(&self) -> u32 {
        if self.render.samples > 1 { 4 } else { 1 }
    }

    /// Multiplied by its alpha.
    pub fn background(&self) -> Vec4 {
        let channel = |i: usize| {
            self.render
                .background
                .get(i)
                .map_or(1.0, |&value| value as f32)
        };
        let color = Vec3::from(std::array::from_fn(channel));
        self.output.clamped(color).extend(1.0) * channel(3)
    }

    pub fn exposure(&self) -> f32 {
        self.render.exposure.exp2() as f32
    }

    /// From clip space to pixels, with the depth as z.
    #[inline]
    pub fn to_screen(&self, clip: Vec4) -> Vec3 {
        let [half_width, half_height] = self.render.size.map(|side| side as f32 / 2.0);
        let ndc = clip.truncate() / clip.w;
        Vec3::new(
            (ndc.x + 1.0) * half_width,
            (1.0 - ndc.y) * half_height,
            ndc.z,
        )
    }

    /// The world's y, in view space.
    pub fn up(&self) -> Vec3 {
        self.world_from_view.row(1)
    }

    /// Whether lit colours are clamped before they are interpolated.
    pub fn clamps_at_vertices(&self) -> bool {
        self.convention.clamp == Clamp::Vertex && self.render.shading != Shading::Phong
    }

    pub fn shows_environment(&self) -> bool {
        self.environment
            .as_ref()
            .is_some_and(|environment| environment.is_background)
    }

    pub fn first_material(&self) -> Option<&Arc<MaterialInstance>> {
        self.placed
            .iter()
            .flat_map(|placed| &placed.materials)
            .next()
    }

    pub fn triangle_count(&self) -> usize {
        self.placed
            .iter()
            .map(|placed| placed.surface.triangles().len())
            .sum()
    }
}
