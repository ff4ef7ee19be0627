//! From a scene's settings to the frame that an engine draws.

use glam::{DMat3, DVec3};

use super::Scene;
use crate::environment::LightProbe;
use crate::error::Result;
use crate::frame::{Camera, Environment, Frame, Light, TermWeights, draws};
use crate::image::Transfer;
use crate::keys::Term;

impl Scene {
    pub(crate) fn frame(&self) -> Result<Frame> {
        let settings = &self.settings;
        let placed = self.place()?;
        let camera = Camera::new(&settings.camera, &placed, settings.render.size);
        let lighting = &settings.lighting;
        let environment = |name: &str| {
            let radius_in_pixels = camera.unit / camera.distance() / camera.tan_half_fov.y
                * f64::from(settings.render.size[1])
                / 2.0;
            self.cache
                .get(name, || LightProbe::open(&self.cache.files, name))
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
        let weight = |term: Term| {
            if render.terms.contains(&term) {
                render.exposure.exp2() as f32
            } else {
                0.0
            }
        };
        Ok(Frame {
            terms: TermWeights {
                emissive: weight(Term::Emissive),
                ambient: weight(Term::Ambient),
                diffuse: weight(Term::Diffuse),
                specular: weight(Term::Specular),
            },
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
            environment: settings.light_probe().map(environment).transpose()?,
            draws: draws(&placed, &camera, settings.render.backfaces),
            placed,
        })
    }
}
