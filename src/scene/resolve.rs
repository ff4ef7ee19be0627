//! From a scene's settings to the frame that an engine draws.

use glam::{DMat3, DQuat, DVec3, Vec3};

use super::{Scene, consistency};
use crate::environment::LightProbe;
use crate::error::{Error, Result};
use crate::frame::{Camera, Environment, Frame, Hooks, Light, Output, PerTerm, Placed, draws};
use crate::image::Transfer;
use crate::keys::{MAX_LIGHTS, Render, Viewer};
use crate::mistake;

impl Scene {
    pub(crate) fn frame(&self) -> Result<Frame> {
        consistency::check_complete(&self.settings, &self.document)
            .map_err(|fault| fault.with_key().in_file(&self.input))?;
        let mut frame = self.right_frame(self.place()?)?;
        mistake::apply_to_frame(&self.settings.mistake, &mut frame);
        Ok(frame)
    }

    fn right_frame(&self, placed: Vec<Placed>) -> Result<Frame> {
        let settings = &self.settings;
        let convention = &settings.convention;
        let render = self.render_settings();
        let in_scene = |error: Error| error.in_file(&self.input);
        let camera_settings = self.camera_settings(&placed).map_err(in_scene)?;
        let camera = Camera::new(
            &camera_settings,
            convention.handedness,
            &placed,
            render.size,
        );
        let clip_from_view =
            camera.clip_from_view(&camera_settings, convention, &placed, render.size);
        let is_viewer_local = convention.viewer == Viewer::Local && !camera.orthographic;
        let exposure = render.exposure.exp2() as f32;
        Ok(Frame {
            convention: convention.clone(),
            overlay: settings.overlay.clone(),
            camera,
            clip_from_view: clip_from_view.as_mat4(),
            precise_clip_from_view: clip_from_view,
            precise_view_from_world: camera.view_from_world(),
            world_from_view: camera.axes().as_mat3(),
            eye: is_viewer_local.then_some(Vec3::ZERO),
            terms: PerTerm::from_fn(|term| {
                if render.terms.contains(&term) {
                    exposure
                } else {
                    0.0
                }
            }),
            textured: PerTerm::from_fn(|term| convention.textured.contains(&term)),
            ambient: DVec3::from(settings.ambient()).as_vec3(),
            lights: self.lights(&placed, &camera).map_err(in_scene)?,
            environment: self.environment(&camera)?,
            draws: draws(
                &placed,
                &camera,
                render.backfaces,
                convention.vertex_normals,
            ),
            placed,
            output: Output::new(render.transfer, convention.rounding),
            hooks: Hooks::default(),
            render,
        })
    }

    /// A normal's colour is data, not light: it is stored as it is, with no term added.
    fn render_settings(&self) -> Render {
        let mut render = self.settings.render.clone();
        if self.settings.overlay.normal_colors {
            for light in render.background.iter_mut().take(3) {
                *light = render.transfer.encode(*light as f32).into();
            }
            render.transfer = Transfer::None;
            render.terms.clear();
        }
        render
    }

    fn lights(&self, placed: &[Placed], camera: &Camera) -> Result<Vec<Light>> {
        let mut lights = Vec::new();
        for mut light in self.settings.lights() {
            mistake::apply_to_light(&self.settings.mistake, &mut light);
            lights.push(Light::new(&light, camera));
        }
        let room = MAX_LIGHTS.saturating_sub(lights.len());
        lights.extend(self.file_lights(placed, camera, room)?);
        Ok(lights)
    }

    fn environment(&self, camera: &Camera) -> Result<Option<Environment>> {
        let Some(name) = self.settings.light_probe() else {
            return Ok(None);
        };
        let lighting = &self.settings.lighting;
        let [_, height] = self.settings.render.size;
        let radius_in_pixels =
            camera.unit / camera.distance() / camera.tan_half_fov.y * f64::from(height) / 2.0;
        // The same turn that the camera's named views make with its `up`.
        let tilt = DQuat::from_rotation_arc(DVec3::Y, DVec3::from(lighting.up).normalize());
        let environment_from_world = DMat3::from_rotation_y(-lighting.rotation.to_radians())
            * DMat3::from_quat(tilt.inverse());
        Ok(Some(Environment {
            light_probe: self
                .cache
                .get(name, || LightProbe::open(&self.cache.files, name))?,
            environment_from_view: (environment_from_world * camera.axes()).as_mat3(),
            intensity: lighting.intensity as f32,
            samples: lighting.samples,
            is_background: lighting.show_environment,
            least_blur: (2.0 / radius_in_pixels).min(0.05) as f32,
        }))
    }
}
