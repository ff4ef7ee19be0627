//! Where the camera stands, and how it projects.

use glam::{DAffine3, DMat3, DMat4, DQuat, DVec2, DVec3, DVec4, Mat4};

use super::placed::{Placed, bounds};
use crate::keys::{self, Fit, Projection, View};

/// The share of the picture that a framed scene fills.
const FILL: f64 = 0.86;

#[derive(Debug, Clone, Copy)]
pub struct Camera {
    pub eye: DVec3,
    pub target: DVec3,
    pub up: DVec3,
    /// Tangents of half the field of view, across and up.
    pub tan_half_fov: DVec2,
    pub orthographic: bool,
    pub centre: DVec3,
    /// The scene's radius. View space is measured in it, so that f32 serves any units.
    pub unit: f64,
}

impl Camera {
    pub fn new(settings: &keys::Camera, placed: &[Placed], [width, height]: [u32; 2]) -> Self {
        let [min, max] =
            bounds(placed.iter().flat_map(Placed::corners)).unwrap_or([-DVec3::ONE, DVec3::ONE]);
        let (centre, radius) = ((min + max) / 2.0, min.distance(max) / 2.0);
        let unit = if radius > 0.0 { radius } else { 1.0 };
        let tan_half_fov = (settings.fov / 2.0).to_radians().tan()
            * DVec2::new(f64::from(width) / f64::from(height), 1.0);
        let (target, up) = (
            settings.target.map_or(centre, DVec3::from),
            DVec3::from(settings.up).normalize(),
        );
        let backward = settings.eye.map_or_else(
            || toward_viewer(settings.view, up) * unit,
            |eye| DVec3::from(eye) - target,
        );
        let eye = match settings.eye {
            Some(eye) if settings.orbit == 0.0 => eye.into(),
            _ => target + DQuat::from_axis_angle(up, settings.orbit.to_radians()) * backward,
        };
        let orthographic = settings.projection == Projection::Orthographic;
        let camera = Self {
            eye,
            target,
            up,
            tan_half_fov,
            orthographic,
            centre,
            unit,
        };
        match (settings.eye, settings.fit, settings.target) {
            (Some(_), ..) => camera,
            (None, Fit::Tight, None) if !placed.is_empty() => camera.fitted_tightly(placed),
            (None, ..) => camera.fitted_to_sphere(placed),
        }
    }

    /// Its columns are right, up and backward.
    pub fn axes(&self) -> DMat3 {
        let backward = (self.eye - self.target).normalize_or(DVec3::Z);
        // Looking along `up`, keep the front of the scene at the bottom from above and at the top from below.
        let sideways = self.up.cross(backward);
        let right = if sideways.length() > 1e-9 {
            sideways.normalize()
        } else {
            DVec3::X.reject_from(backward).normalize_or(DVec3::Z)
        };
        DMat3::from_cols(right, backward.cross(right), backward)
    }

    pub fn distance(&self) -> f64 {
        self.eye.distance(self.target)
    }

    pub fn view_from_world(&self) -> DAffine3 {
        DAffine3::from_mat3(self.axes().transpose() / self.unit)
            * DAffine3::from_translation(-self.eye)
    }

    /// Depth runs from 1 at the near plane to 0 at the far one, where floats are densest.
    pub fn clip_from_view(&self, placed: &[Placed]) -> Mat4 {
        let view_from_world = self.view_from_world();
        let corners = placed
            .iter()
            .flat_map(Placed::corners)
            .map(|corner| view_from_world.transform_point3(corner));
        let [min, max] = bounds(corners).unwrap_or([DVec3::NEG_Z; 2]);
        let (near, far) = (-max.z - 0.1, -min.z + 0.1);
        let (scale, depth) = if self.orthographic {
            (
                1.0 / (self.tan_half_fov * self.distance() / self.unit),
                [1.0 / (far - near), 0.0, far / (far - near), 1.0],
            )
        } else {
            let far = far.max(0.1);
            let near = near.max(1e-4 * far.min(2.0));
            (
                1.0 / self.tan_half_fov,
                [near / (far - near), -1.0, far * near / (far - near), 0.0],
            )
        };
        let (z, w) = (
            DVec4::new(0.0, 0.0, depth[0], depth[1]),
            DVec4::new(0.0, 0.0, depth[2], depth[3]),
        );
        DMat4::from_cols(DVec4::X * scale.x, DVec4::Y * scale.y, z, w).as_mat4()
    }

    /// Brings each side of the view in until it touches a vertex.
    pub fn fitted_tightly(self, placed: &[Placed]) -> Self {
        let axes = self.axes();
        let tan_half_fov = self.tan_half_fov * FILL;
        let slant = if self.orthographic {
            DVec2::ZERO
        } else {
            tan_half_fov
        };
        let (mut upper, mut lower, mut front) = (DVec2::MIN, DVec2::MIN, f64::MIN);
        let local_from_world =
            DAffine3::from_mat3(axes.transpose()) * DAffine3::from_translation(-self.centre);
        for placed in placed {
            let local_from_mesh = local_from_world * placed.world_from_mesh;
            for point in placed
                .surface
                .positions
                .iter()
                .map(|p| local_from_mesh.transform_point3(p.as_dvec3()))
            {
                upper = upper.max(slant * point.z + point.truncate());
                lower = lower.max(slant * point.z - point.truncate());
                front = front.max(point.z);
            }
        }
        let target = self.centre + axes * ((upper - lower) / 2.0).extend(0.0);
        let least = if self.orthographic {
            1e-9 * self.unit
        } else {
            front + 0.05 * self.unit
        };
        let distance = ((upper + lower) / 2.0 / tan_half_fov)
            .max_element()
            .max(least);
        Self {
            eye: target + axes.z_axis * distance,
            target,
            ..self
        }
    }

    fn fitted_to_sphere(self, placed: &[Placed]) -> Self {
        let reach = placed
            .iter()
            .flat_map(Placed::world_positions)
            .map(|point| point.distance(self.target));
        let radius = reach.fold(0.05 * self.unit, f64::max);
        let tan_half_fov = self.tan_half_fov.min_element() * 0.95;
        let distance = radius
            / if self.orthographic {
                tan_half_fov
            } else {
                tan_half_fov.atan().sin()
            };
        Self {
            eye: self.target + self.axes().z_axis * distance,
            ..self
        }
    }
}

/// The named views turn with `up`, so that a model with z up has its front toward −y.
fn toward_viewer(view: View, up: DVec3) -> DVec3 {
    DQuat::from_rotation_arc(DVec3::Y, up)
        * match view {
            View::ThreeQuarter => DVec3::new(0.5, 0.38, 0.87).normalize(),
            View::Front => DVec3::Z,
            View::Back => DVec3::NEG_Z,
            View::Left => DVec3::NEG_X,
            View::Right => DVec3::X,
            View::Top => DVec3::Y,
            View::Bottom => DVec3::NEG_Y,
        }
}
