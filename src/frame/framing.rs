//! Moves a camera along its view until the scene fills the picture.

use glam::{DAffine3, DVec2};

use super::camera::Camera;
use super::placed::Placed;

/// The share of the picture that a tightly framed scene fills.
const FILL: f64 = 0.86;

impl Camera {
    /// Brings each side of the view in until it touches a vertex.
    pub fn fitted_tightly(mut self, placed: &[Placed]) -> Self {
        let axes = self.axes();
        let tan_half_fov = self.tan_half_fov * FILL;
        // How much a side of the view leans out with distance.
        let slant = if self.orthographic {
            DVec2::ZERO
        } else {
            tan_half_fov
        };
        // Along the camera's axes from the middle of the scene: where the right and top sides must
        // stand, where the left and bottom ones must, and the z of the nearest vertex.
        let mut upper = DVec2::MIN;
        let mut lower = DVec2::MIN;
        let mut front = f64::MIN;
        let local_from_world =
            DAffine3::from_mat3(axes.transpose()) * DAffine3::from_translation(-self.centre);
        for placed in placed {
            let local_from_mesh = local_from_world * placed.world_from_mesh;
            for position in placed.surface.positions.iter() {
                let point = local_from_mesh.transform_point3(position.as_dvec3());
                upper = upper.max(slant * point.z + point.truncate());
                lower = lower.max(slant * point.z - point.truncate());
                front = front.max(point.z);
            }
        }
        let least_distance = if self.orthographic {
            1e-9 * self.unit
        } else {
            front + 0.05 * self.unit
        };
        let distance = ((upper + lower) / 2.0 / tan_half_fov)
            .max_element()
            .max(least_distance);
        self.target = self.centre + axes * ((upper - lower) / 2.0).extend(0.0);
        self.eye = self.target + axes.z_axis * distance;
        self
    }

    /// Frames a sphere about the target, so that the scene stays in view from every side.
    pub(super) fn fitted_to_sphere(mut self, placed: &[Placed]) -> Self {
        let mut radius = 0.05 * self.unit;
        for point in placed.iter().flat_map(Placed::world_positions) {
            radius = radius.max(point.distance(self.target));
        }
        let tan_half_fov = self.tan_half_fov.min_element() * 0.95;
        let radius_per_distance = if self.orthographic {
            tan_half_fov
        } else {
            tan_half_fov.atan().sin()
        };
        self.eye = self.target + self.axes().z_axis * (radius / radius_per_distance);
        self
    }
}
