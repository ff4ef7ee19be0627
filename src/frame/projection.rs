//! From view space to clip space. Depth runs from 1 at the near plane to 0 at the far one, where
//! floats are densest.

use glam::{DMat4, DVec2, DVec3, UVec2};

use super::camera::Camera;
use super::placed::{Placed, bounds};
use crate::keys::{self, Convention, Viewport};

/// The room left between the scene and a fitted clip plane, in view space.
const MARGIN: f64 = 0.1;

impl Camera {
    pub fn clip_from_view(
        &self,
        settings: &keys::Camera,
        convention: &Convention,
        placed: &[Placed],
        size: [u32; 2],
    ) -> DMat4 {
        let [near, far] = self.clip_planes(settings, placed);
        let projection = if self.orthographic {
            self.orthographic(near, far)
        } else {
            self.perspective(near, far)
        };
        let distortion = DMat4::from_mat3(self.distortion / self.depth_scale());
        viewport(convention, size) * projection * distortion
    }

    /// The distances of the near and the far plane, in view space.
    fn clip_planes(&self, settings: &keys::Camera, placed: &[Placed]) -> [f64; 2] {
        let view_from_world = self.view_from_world();
        let corners = placed.iter().flat_map(Placed::corners);
        let [min, max] = bounds(corners.map(|corner| view_from_world.transform_point3(corner)))
            .unwrap_or([DVec3::NEG_Z; 2]);
        let mut near = -max.z - MARGIN;
        let mut far = -min.z + MARGIN;
        if !self.orthographic {
            far = far.max(MARGIN);
            near = near.max(1e-4 * far.min(2.0));
        }
        // A plane that the scene gives only ever moves in: further out it would cut nothing, and
        // cost depth its precision.
        let near = settings
            .near
            .map_or(near, |given| near.max(self.in_view_space(given)));
        let far = settings
            .far
            .map_or(far, |given| far.min(self.in_view_space(given)));
        // With nothing between them, a slab that is just as empty keeps the matrix sound.
        let beyond = (-min.z).max(0.0) + 1.0;
        if near < far {
            [near, far]
        } else {
            [beyond, 2.0 * beyond]
        }
    }

    fn perspective(&self, near: f64, far: f64) -> DMat4 {
        let scale = 1.0 / self.tan_half_fov;
        let shift = self.off_axis * scale;
        let range = far - near;
        keys::matrix_of(&[
            [scale.x, 0.0, shift.x, 0.0],
            [0.0, scale.y, shift.y, 0.0],
            [0.0, 0.0, near / range, far * near / range],
            [0.0, 0.0, -1.0, 0.0],
        ])
    }

    /// It sees as much at the target as the perspective camera does.
    fn orthographic(&self, near: f64, far: f64) -> DMat4 {
        let scale = 1.0 / (self.tan_half_fov * self.distance() / self.unit);
        let shift = -self.off_axis / self.tan_half_fov;
        let range = far - near;
        keys::matrix_of(&[
            [scale.x, 0.0, 0.0, shift.x],
            [0.0, scale.y, 0.0, shift.y],
            [0.0, 0.0, 1.0 / range, far / range],
            [0.0, 0.0, 0.0, 1.0],
        ])
    }
}

/// How far the convention's sample is from the pixel's centre, in pixels with y down.
pub fn sample_offset(convention: &Convention) -> DVec2 {
    DVec2::from(convention.sample) - 0.5
}

/// Both engines sample a pixel at its centre. Another convention moves the picture under them instead.
fn viewport(convention: &Convention, size: [u32; 2]) -> DMat4 {
    let size = UVec2::from(size).as_dvec2();
    match convention.viewport {
        Viewport::Size => {
            let shift = sample_offset(convention) * DVec2::new(-2.0, 2.0) / size;
            DMat4::from_translation(shift.extend(0.0))
        }
        Viewport::SizeLessOne => DMat4::from_scale(((size - 1.0) / size).extend(1.0)),
    }
}
