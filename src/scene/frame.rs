//! A scene resolved into what an engine draws: everything loaded, and in view space.

use std::sync::Arc;

use glam::{DMat3, DVec3, Mat3, Mat4, Vec3, Vec4};

use super::Scene;
use super::camera::Camera;
use super::draws::draws;
pub use super::draws::{Draw, Pass, Sides};
use super::keys::{self, Overlay, Render, Space, Term};
pub use super::placement::{Placed, bounds};
use crate::environment::Probe;
use crate::error::Result;
use crate::image::Transfer;
use crate::material::Look;

/// The colour of back faces under `backfaces = "mark"`.
pub const MARK: Vec3 = Vec3::new(1.0, 0.0, 1.0);

#[derive(Clone)]
pub struct Frame {
    pub render: Render,
    pub overlay: Overlay,
    pub camera: Camera,
    pub clip_from_view: Mat4,
    pub world_from_view: Mat3,
    /// What each term is multiplied by, in the order of [`Term::ALL`]: the exposure, or 0 if it is off.
    pub terms: Vec4,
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
    pub probe: Arc<Probe>,
    pub probe_from_view: Mat3,
    pub intensity: f32,
    pub samples: u32,
    pub is_background: bool,
    /// About how far a reflection turns from one pixel to the next; finer detail would sparkle.
    pub least_blur: f32,
}

impl Scene {
    pub(crate) fn frame(&self) -> Result<Frame> {
        let settings = &self.settings;
        let placed = self.place()?;
        let camera = Camera::new(&settings.camera, &placed, settings.render.size);
        let lighting = &settings.lighting;
        let environment = |name: &str| {
            let radius_in_pixels = camera.unit / camera.distance() / camera.spread.y
                * f64::from(settings.render.size[1])
                / 2.0;
            self.cache
                .get(name, || Probe::open(name))
                .map(|probe| Environment {
                    probe,
                    probe_from_view: (DMat3::from_rotation_y(-lighting.rotation.to_radians())
                        * camera.axes())
                    .as_mat3(),
                    intensity: lighting.intensity as f32,
                    samples: lighting.samples,
                    is_background: lighting.show_environment,
                    least_blur: (2.0 / radius_in_pixels).min(0.05) as f32,
                })
        };
        let mut render = settings.render.clone();
        // A normal's colour is data, not light: it is stored as it is, with no term added.
        if settings.overlay.normal_colors {
            let transfer = std::mem::replace(&mut render.transfer, Transfer::None);
            render
                .background
                .iter_mut()
                .take(3)
                .for_each(|light| *light = transfer.encode(*light as f32).into());
            render.terms.clear();
        }
        let weight = |i: usize| {
            if render.terms.contains(&Term::ALL[i]) {
                render.exposure.exp2() as f32
            } else {
                0.0
            }
        };
        Ok(Frame {
            terms: Vec4::from(std::array::from_fn(weight)),
            render,
            overlay: settings.overlay.clone(),
            camera,
            clip_from_view: camera.clip_from_view(&placed),
            world_from_view: camera.axes().as_mat3(),
            ambient: DVec3::from(settings.ambient()).as_vec3(),
            lights: settings
                .lights()
                .iter()
                .map(|light| Light::new(light, &camera))
                .collect(),
            environment: settings.probe().map(environment).transpose()?,
            draws: draws(&placed, &camera, settings.render.backfaces),
            placed,
        })
    }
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

    pub fn first_look(&self) -> Option<&Arc<Look>> {
        self.placed.iter().flat_map(|placed| &placed.looks).next()
    }

    pub fn triangle_count(&self) -> usize {
        self.placed
            .iter()
            .map(|placed| placed.surface.triangles().len())
            .sum()
    }
}

impl Light {
    fn new(light: &keys::Light, camera: &Camera) -> Self {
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
