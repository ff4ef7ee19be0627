//! The cameras and lights of a scene's files, as settings of the scene.

use std::f64::consts::PI;

use glam::DVec3;

use super::{Scene, consistency};
use crate::error::{Error, Result, bail, quoted};
use crate::frame::{self, Placed, bounds};
use crate::import::staging::{FileCamera, FileLight, Lens, LightKind, Staging};
use crate::keys::{self, MAX_LIGHTS, Projection};
use crate::mistake;
use crate::settings::path;

impl Scene {
    /// Those of all objects, in world space.
    pub(crate) fn staging(&self, placed: &[Placed]) -> Staging {
        let objects = self.settings.object.as_deref().unwrap_or_default();
        let mut staging = Staging::default();
        for meshes in placed.chunk_by(|a, b| a.object == b.object) {
            if let Some(object) = objects.get(meshes[0].object) {
                staging.add(&meshes[0].model.staging, object.world_from_model());
            }
        }
        staging
    }

    /// The scene's camera, with the file's filled in if it names one.
    pub(super) fn camera_settings(&self, placed: &[Placed]) -> Result<keys::Camera> {
        let own = &self.settings.camera;
        let Some(name) = own.file_camera.as_deref().filter(|name| !name.is_empty()) else {
            return Ok(own.clone());
        };
        let cameras = self.staging(placed).cameras;
        let camera = find_camera(&cameras, name).map_err(|error| error.at("camera.file_camera"))?;
        let from_file = as_settings(camera, own, placed);
        let is_given = |key: &str| path::get(&self.document, &["camera", key]).is_some();
        let mut merged = own.clone();
        merged.eye = own.eye.or(from_file.eye);
        merged.target = own.target.or(from_file.target);
        merged.near = own.near.or(from_file.near);
        merged.far = own.far.or(from_file.far);
        if !is_given("up") {
            merged.up = from_file.up;
        }
        if !is_given("fov") {
            merged.fov = from_file.fov;
        }
        if !is_given("projection") {
            merged.projection = from_file.projection;
        }
        consistency::check_clip_planes(&merged).map_err(|fault| fault.with_key())?;
        Ok(merged)
    }

    /// The files' lights if the scene asks for them, as far as there is `room`.
    pub(super) fn file_lights(
        &self,
        placed: &[Placed],
        camera: &frame::Camera,
        room: usize,
    ) -> Result<Vec<frame::Light>> {
        if !self.settings.lighting.file_lights {
            return Ok(Vec::new());
        }
        let all = self.staging(placed).lights;
        if all.is_empty() {
            let cause = "no file of the scene has a light; only glTF files can";
            return Err(Error::new(cause).at("lighting.file_lights"));
        }
        if all.len() > room {
            let count = all.len() - room;
            let cause = format!("a scene can have {MAX_LIGHTS} lights; left out the last {count}");
            self.cache.warn(Error::new(cause).in_file(&self.input));
        }
        let mut lights = Vec::new();
        for light in all.iter().take(room) {
            let mut settings = light_settings(light);
            mistake::apply_to_light(&self.settings.mistake, &mut settings);
            lights.push(frame::Light::punctual(&settings, light.range, camera));
        }
        Ok(lights)
    }
}

/// By name, or else by number.
fn find_camera<'a>(cameras: &'a [FileCamera], name: &str) -> Result<&'a FileCamera> {
    let has_name = |camera: &&FileCamera| camera.names.iter().any(|own| own == name);
    let by_number = || cameras.get(name.parse::<usize>().ok()?);
    if let Some(camera) = cameras.iter().find(has_name).or_else(by_number) {
        return Ok(camera);
    }
    match cameras.len() {
        0 => bail!("no file of the scene has a camera; only glTF files can"),
        count => bail!(
            "there is no camera {}: the numbers run from 0 to {}, and `info` lists the names",
            quoted(name),
            count - 1
        ),
    }
}

fn as_settings(camera: &FileCamera, own: &keys::Camera, placed: &[Placed]) -> keys::Camera {
    let stance = camera.stance;
    // The target is as deep as the middle of the scene, so that the camera orbits about that.
    let [min, max] = bounds(placed.iter().flat_map(Placed::corners)).unwrap_or_default();
    let depth_of_scene = (min.midpoint(max) - stance.position).dot(stance.forward);
    let distance = depth_of_scene.max(0.1 * min.distance(max)).max(1e-100);
    let (projection, fov) = match camera.lens {
        Lens::Perspective { fov } => (Projection::Perspective, fov),
        Lens::Orthographic { half_height } => {
            let fov = 2.0 * (half_height / distance).atan().to_degrees();
            (Projection::Orthographic, fov)
        }
    };
    // A camera that is level gives the same picture with the scene's up, and orbits better.
    let right_under = |up: DVec3| stance.forward.cross(up).normalize_or_zero();
    let is_level = right_under(own.up.into()).abs_diff_eq(right_under(stance.up), 1e-6);
    keys::Camera {
        eye: Some(stance.position.into()),
        target: Some((stance.position + distance * stance.forward).into()),
        up: if is_level { own.up } else { stance.up.into() },
        fov,
        projection,
        near: camera.near,
        far: camera.far,
        ..keys::Camera::default()
    }
}

/// A white Lambert surface under E lux has the luminance E / π, and 1 cd/m² is taken as white.
fn light_settings(light: &FileLight) -> keys::Light {
    let mut settings = keys::Light {
        color: (light.color * light.intensity / PI).into(),
        ..keys::Light::default()
    };
    if let LightKind::Directional = light.kind {
        settings.direction = Some((-light.stance.forward).into());
    } else {
        settings.position = Some(light.stance.position.into());
        settings.attenuation = [0.0, 0.0, 1.0];
    }
    if let LightKind::Spot { inner, outer } = light.kind {
        settings.spot_direction = Some(light.stance.forward.into());
        settings.spot_inner = Some(inner);
        settings.spot_cutoff = Some(outer);
    }
    settings
}
