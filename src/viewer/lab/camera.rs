//! Moving the camera and the key light with the mouse.

use glam::{DQuat, DVec2, DVec3};

use super::Lab;
use super::edit::Edit;
use crate::frame::Camera;
use crate::keys::{Light, Space};

/// How far a drag across the picture's height turns things.
const RADIANS_PER_HEIGHT: f64 = 4.0;

/// What a drag on the picture moves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Drag {
    Orbit,
    Pan,
    Light,
    Wipe,
}

/// The edits that put the camera at `eye`, looking at `target`, in world space.
fn placed_at(eye: DVec3, target: DVec3) -> Vec<Edit> {
    vec![
        Edit::set("camera.target", target.to_array()),
        Edit::set("camera.eye", eye.to_array()),
        Edit::unset("camera.orbit"),
    ]
}

impl Lab {
    /// The first panel's.
    pub fn camera(&self) -> Option<Camera> {
        Some(self.resolved.as_ref()?.frame().camera)
    }

    /// The edits that hold the camera where it is, whatever the scene becomes.
    pub(super) fn pinned_camera(&self) -> Vec<Edit> {
        self.camera()
            .map(|camera| placed_at(camera.eye, camera.target))
            .unwrap_or_default()
    }

    /// `by` is in pixels, with y down.
    pub fn drag(&mut self, drag: Drag, by: DVec2) {
        let Some(resolved) = self.resolved.clone() else {
            return;
        };
        let frame = resolved.frame();
        let angles = by * RADIANS_PER_HEIGHT / f64::from(self.viewport[1]);
        match drag {
            Drag::Orbit => self.orbit(&frame.camera, angles),
            Drag::Pan => self.pan(&frame.camera, by, frame.render.size[1]),
            Drag::Light => self.turn_key_light(&frame.camera, angles),
            Drag::Wipe => self.move_wipe(by.x),
        }
    }

    /// Carries the eye round the target: `angles` is in radians, sideways and then down.
    fn orbit(&mut self, camera: &Camera, angles: DVec2) {
        let axes = camera.axes();
        // The eye stops short of the poles, where "up" would have no meaning.
        let from_pole = axes.z_axis.angle_between(camera.up);
        let new_from_pole = (from_pole - angles.y).clamp(0.01, std::f64::consts::PI - 0.01);
        let yaw = DQuat::from_axis_angle(camera.up, -angles.x);
        let pitch = DQuat::from_axis_angle(axes.x_axis, new_from_pole - from_pole);
        let eye = camera.target + yaw * pitch * (camera.eye - camera.target);
        self.move_camera(eye, camera.target);
    }

    /// Slides the camera so that what lies at the target follows the mouse.
    fn pan(&mut self, camera: &Camera, by: DVec2, picture_height: u32) {
        let world_per_pixel =
            2.0 * camera.distance() * camera.tan_half_fov.y / f64::from(picture_height);
        let shift = camera.axes() * DVec3::new(-by.x, by.y, 0.0) * world_per_pixel;
        self.move_camera(camera.eye + shift, camera.target + shift);
    }

    fn move_wipe(&mut self, pixels: f64) {
        let wipe = self.scene.settings().figure.wipe + pixels / f64::from(self.viewport[0]);
        self.set("figure.wipe", wipe.clamp(0.0, 1.0));
    }

    /// A `factor` above 1 moves closer.
    pub fn zoom(&mut self, factor: f64) {
        let Some(camera) = self.camera() else { return };
        let distance = (camera.distance() / factor).clamp(1e-3 * camera.unit, 1e4 * camera.unit);
        let eye = camera.target + camera.axes().z_axis * distance;
        self.move_camera(eye, camera.target);
    }

    /// Fits the scene into the picture, from the side that the camera is on now.
    pub fn frame_scene(&mut self) {
        let Some(resolved) = &self.resolved else {
            return;
        };
        let frame = resolved.frame();
        if frame.placed.is_empty() {
            return;
        }
        let fitted = frame.camera.fitted_tightly(&frame.placed);
        self.move_camera(fitted.eye, fitted.target);
    }

    fn move_camera(&mut self, eye: DVec3, target: DVec3) {
        self.pick = None;
        self.edit(placed_at(eye, target));
    }

    /// The key light is the first. With no light at all, the light probe turns.
    fn turn_key_light(&mut self, camera: &Camera, angles: DVec2) {
        let Some(light) = self.scene.settings().lights().into_iter().next() else {
            let rotation = self.scene.settings().lighting.rotation + angles.x.to_degrees();
            return self.set("lighting.rotation", rotation);
        };
        // The mouse turns things in view space, about the target. A light that is given in world
        // space needs both in that space.
        let mut rotation = DQuat::from_rotation_y(angles.x) * DQuat::from_rotation_x(angles.y);
        let mut pivot = DVec3::NEG_Z * camera.distance();
        let is_placed = light.position.is_some() || light.direction.is_some();
        if is_placed && light.space == Space::World {
            let world_from_view = DQuat::from_mat3(&camera.axes());
            rotation = world_from_view * rotation * world_from_view.inverse();
            pivot = camera.target;
        }

        if let Some(position) = light.position {
            let turned = pivot + rotation * (DVec3::from(position) - pivot);
            return self.set("light.0.position", turned.to_array());
        }
        if !is_placed {
            self.set("light.0.space", Space::Camera);
        }
        let direction = DVec3::from(light.direction.unwrap_or(Light::KEY_DIRECTION));
        self.set("light.0.direction", (rotation * direction).to_array());
    }
}
