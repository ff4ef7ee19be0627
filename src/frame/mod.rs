//! A scene resolved into what an engine draws: everything loaded, and in view space.

mod camera;
mod draws;
mod placed;

use std::sync::Arc;

use glam::{DVec3, Mat3, Mat4, Vec3, Vec4};

pub use camera::Camera;
pub use draws::{Draw, Pass, Sides, draws};
pub use placed::{Placed, bounds};

use crate::environment::LightProbe;
use crate::keys::{self, Overlay, Render, Space};
use crate::material::MaterialInstance;

/// What each term of the lighting equation is multiplied by: the exposure, or 0 if it is off.
#[repr(C)]
#[derive(Debug, Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
pub struct TermWeights {
    pub emissive: f32,
    pub ambient: f32,
    pub diffuse: f32,
    pub specular: f32,
}

/// The colour of back faces under `backfaces = "mark"`.
pub const MARK: Vec3 = Vec3::new(1.0, 0.0, 1.0);

#[derive(Clone)]
pub struct Frame {
    pub render: Render,
    pub overlay: Overlay,
    pub camera: Camera,
    pub clip_from_view: Mat4,
    pub world_from_view: Mat3,
    pub terms: TermWeights,
    pub ambient: Vec3,
    pub lights: Vec<Light>,
    pub environment: Option<Environment>,
    pub placed: Vec<Placed>,
    /// In the order of drawing: opaque, cut out, then blended from back to front.
    pub draws: Vec<Draw>,
}

/// The twin of `Light` in `frame.wgsl`.
#[repr(C)]
#[derive(Debug, Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Light {
    /// A position with w = 1, or a direction with w = 0.
    pub place: Vec4,
    pub color: Vec4,
    pub specular: Vec4,
    pub attenuation: Vec4,
}

#[derive(Clone)]
pub struct Environment {
    pub probe: Arc<LightProbe>,
    pub probe_from_view: Mat3,
    pub intensity: f32,
    pub samples: u32,
    pub is_background: bool,
    /// About how far a reflection turns from one pixel to the next; finer detail would sparkle.
    pub least_blur: f32,
}

impl Frame {
    pub fn samples(&self) -> u32 {
        if self.render.samples > 1 { 4 } else { 1 }
    }

    pub fn background(&self) -> Vec4 {
        self.render.premultiplied_background()
    }

    pub fn exposure(&self) -> f32 {
        self.render.exposure.exp2() as f32
    }

    /// From clip space to pixels, with the depth as z.
    pub fn to_screen(&self, clip: Vec4) -> Vec3 {
        let [width, height] = self.render.size.map(|side| side as f32 / 2.0);
        let ndc = clip.truncate() / clip.w;
        Vec3::new((ndc.x + 1.0) * width, (1.0 - ndc.y) * height, ndc.z)
    }

    /// The world's y, in view space.
    pub fn up(&self) -> Vec3 {
        self.world_from_view.row(1)
    }

    pub fn shows_probe(&self) -> bool {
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

impl Light {
    pub fn is_point(&self) -> bool {
        self.place.w != 0.0
    }

    /// A point light's position, or the direction toward any other, in view space.
    pub fn position_or_direction(&self) -> Vec3 {
        self.place.truncate()
    }

    pub fn color(&self) -> Vec3 {
        self.color.truncate()
    }

    pub fn new(light: &keys::Light, camera: &Camera) -> Self {
        let place = match (
            light.position.map(DVec3::from),
            light.direction.map(DVec3::from),
            light.space,
        ) {
            (Some(position), _, Space::World) => camera
                .view_from_world()
                .transform_point3(position)
                .extend(1.0),
            (Some(position), _, Space::Camera) => (position / camera.unit).extend(1.0),
            (_, Some(direction), Space::World) => {
                (camera.axes().transpose() * direction.normalize()).extend(0.0)
            }
            (_, direction, _) => direction
                .unwrap_or(keys::Light::KEY_DIRECTION.into())
                .normalize()
                .extend(0.0),
        };
        let attenuation = match light.position {
            Some(_) => {
                DVec3::from(light.attenuation)
                    * DVec3::new(1.0, camera.unit, camera.unit * camera.unit)
            }
            None => DVec3::X,
        };
        // The limit keeps squared distances within f32.
        let narrow = |vector: DVec3| vector.clamp_length_max(1e15).as_vec3();
        Self {
            place: narrow(place.truncate()).extend(place.w as f32),
            color: narrow(light.color.into()).extend(0.0),
            specular: narrow(light.specular.unwrap_or(light.color).into()).extend(0.0),
            attenuation: narrow(attenuation).extend(0.0),
        }
    }
}
