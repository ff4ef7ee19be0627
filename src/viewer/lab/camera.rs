//! Moving the camera and the key light with the mouse.

use glam::{DQuat, DVec2, DVec3};
use toml::Value;

use super::{Lab, edit};
use crate::frame::Camera;
use crate::keys::{Light, Space};

/// Radians for a drag across the picture's height.
const TURN: f64 = 4.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Drag {
    Orbit,
    Pan,
    Light,
    Wipe,
}

fn placed_at(eye: DVec3, target: DVec3) -> Vec<(String, Option<Value>)> {
    vec![
        edit("camera.target", target.to_array()),
        edit("camera.eye", eye.to_array()),
        ("camera.orbit".into(), None),
    ]
}

impl Lab {
    fn camera(&self) -> Option<Camera> {
        Some(self.shown.as_ref()?.frame().camera)
    }

    /// The edits that hold the camera where it is, whatever the scene becomes.
    pub(super) fn pinned_camera(&self) -> Vec<(String, Option<Value>)> {
        self.camera()
            .map(|camera| placed_at(camera.eye, camera.target))
            .unwrap_or_default()
    }

    /// `by` is in pixels, with y down.
    pub fn drag(&mut self, drag: Drag, by: DVec2) {
        let Some(shown) = self.shown.clone() else {
            return;
        };
        let (camera, axes) = (shown.frame().camera, shown.frame().camera.axes());
        let turn = by * TURN / f64::from(self.viewport[1]);
        match drag {
            Drag::Orbit => {
                let from_pole = axes.z_axis.angle_between(camera.up);
                let pitch =
                    (from_pole - turn.y).clamp(0.01, std::f64::consts::PI - 0.01) - from_pole;
                let rotation = DQuat::from_axis_angle(camera.up, -turn.x)
                    * DQuat::from_axis_angle(axes.x_axis, pitch);
                self.move_camera(
                    camera.target + rotation * (camera.eye - camera.target),
                    camera.target,
                );
            }
            Drag::Pan => {
                let per_pixel = 2.0 * camera.distance() * camera.tan_half_fov.y
                    / f64::from(shown.frame().render.size[1]);
                let shift = axes * DVec3::new(-by.x, by.y, 0.0) * per_pixel;
                self.move_camera(camera.eye + shift, camera.target + shift);
            }
            Drag::Light => self.turn_key_light(&camera, turn),
            Drag::Wipe => {
                self.set(
                    "figure.wipe",
                    (self.scene.settings().figure.wipe + by.x / f64::from(self.viewport[0]))
                        .clamp(0.0, 1.0),
                );
            }
        }
    }

    /// A `factor` above 1 moves closer.
    pub fn zoom(&mut self, factor: f64) {
        let Some(camera) = self.camera() else { return };
        let distance = (camera.distance() / factor).clamp(1e-3 * camera.unit, 1e4 * camera.unit);
        self.move_camera(
            camera.target + camera.axes().z_axis * distance,
            camera.target,
        );
    }

    /// Fits the scene into the picture, from the side that the camera is on now.
    pub fn frame_scene(&mut self) {
        let Some(frame) = self
            .shown
            .as_ref()
            .map(|shown| shown.frame())
            .filter(|frame| !frame.placed.is_empty())
        else {
            return;
        };
        let fitted = frame.camera.fitted_tightly(&frame.placed);
        self.move_camera(fitted.eye, fitted.target);
    }

    fn move_camera(&mut self, eye: DVec3, target: DVec3) {
        self.pick = None;
        self.edit(placed_at(eye, target));
    }

    /// The key light is the first. With no light at all, the probe turns.
    fn turn_key_light(&mut self, camera: &Camera, turn: DVec2) {
        let Some(light) = self.scene.settings().lights().into_iter().next() else {
            return self.set(
                "lighting.rotation",
                self.scene.settings().lighting.rotation + turn.x.to_degrees(),
            );
        };
        let in_view = DQuat::from_rotation_y(turn.x) * DQuat::from_rotation_x(turn.y);
        let world_from_view = DQuat::from_mat3(&camera.axes());
        let (rotation, pivot) = match light.space {
            Space::World if light.position.or(light.direction).is_some() => (
                world_from_view * in_view * world_from_view.inverse(),
                camera.target,
            ),
            _ => (in_view, DVec3::NEG_Z * camera.distance()),
        };
        match (light.position, light.direction) {
            (Some(position), _) => self.set(
                "light.0.position",
                (pivot + rotation * (DVec3::from(position) - pivot)).to_array(),
            ),
            (_, Some(direction)) => self.set(
                "light.0.direction",
                (rotation * DVec3::from(direction)).to_array(),
            ),
            _ => {
                self.set("light.0.space", Space::Camera);
                self.set(
                    "light.0.direction",
                    (rotation * DVec3::from(Light::KEY_DIRECTION)).to_array(),
                );
            }
        }
    }
}
