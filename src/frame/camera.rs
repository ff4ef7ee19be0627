//! Where the camera stands, and which way it looks.

use glam::{DAffine3, DMat3, DQuat, DVec2, DVec3};

use super::placed::{Placed, bounds};
use crate::keys::{self, Fit, Handedness, Projection, View, matrix_of};

/// Negates z.
const MIRROR_Z: DMat3 = DMat3::from_diagonal(DVec3::new(1.0, 1.0, -1.0));

/// The camera in world space, however the scene gave it.
#[derive(Debug, Clone, Copy)]
pub struct Camera {
    pub eye: DVec3,
    pub target: DVec3,
    pub up: DVec3,
    /// Tangents of half the field of view, across and up.
    pub tan_half_fov: DVec2,
    /// The middle of the view, in the same measure. Only a frustum puts it off the axis.
    pub off_axis: DVec2,
    pub orthographic: bool,
    /// The distance of the far plane, if the scene gives one.
    pub far: Option<f64>,
    /// The middle of the scene.
    pub centre: DVec3,
    /// The scene's radius, which is the unit of view space.
    pub unit: f64,
    /// What a view matrix does besides turning and moving: its scale and its shear.
    pub distortion: DMat3,
    /// Whether view space is the world's mirror image.
    is_mirrored: bool,
    handedness: Handedness,
}

impl Camera {
    pub fn new(
        settings: &keys::Camera,
        handedness: Handedness,
        placed: &[Placed],
        [width, height]: [u32; 2],
    ) -> Self {
        let [min, max] =
            bounds(placed.iter().flat_map(Placed::corners)).unwrap_or([-DVec3::ONE, DVec3::ONE]);
        let centre = (min + max) / 2.0;
        let radius = min.distance(max) / 2.0;
        let unit = if radius > 0.0 { radius } else { 1.0 };
        let aspect = f64::from(width) / f64::from(height);
        let target = settings.target.map_or(centre, DVec3::from);
        let up = DVec3::from(settings.up).normalize();
        let mut camera = Self {
            eye: settings.eye.map_or_else(
                || target + toward_viewer(settings.view, up) * unit,
                DVec3::from,
            ),
            target,
            up,
            tan_half_fov: (settings.fov / 2.0).to_radians().tan() * DVec2::new(aspect, 1.0),
            off_axis: DVec2::ZERO,
            orthographic: settings.projection == Projection::Orthographic,
            far: settings.far,
            centre,
            unit,
            distortion: DMat3::IDENTITY,
            // Negating z in the world and in the camera leaves a mirror image, left to right.
            is_mirrored: handedness == Handedness::Left,
            handedness,
        };
        if let Some(rows) = &settings.matrix {
            camera.stand_as(DAffine3::from_mat4(matrix_of(rows)));
        }
        camera.orbit(settings.orbit);
        camera.open_to_frustum(settings);
        if settings.eye.is_none() && settings.matrix.is_none() {
            let is_tight =
                settings.fit == Fit::Tight && settings.target.is_none() && !placed.is_empty();
            camera = if is_tight {
                camera.fitted_tightly(placed)
            } else {
                camera.fitted_to_sphere(placed)
            };
            // The tangents of an orthographic frustum depend on the distance, which has just changed.
            camera.open_to_frustum(settings);
        }
        camera
    }

    /// Takes a view matrix apart into an eye, a target, an up, and what is left.
    fn stand_as(&mut self, camera_from_world: DAffine3) {
        let linear = self.to_right_handed() * camera_from_world.matrix3;
        let backward = linear.row(2).normalize();
        self.eye = camera_from_world.inverse().translation;
        self.up = linear.row(1).reject_from(backward).normalize();
        let depth_of_scene = (self.eye - self.centre).dot(backward);
        let is_ahead = depth_of_scene > 0.05 * self.unit;
        self.target = self.eye - backward * if is_ahead { depth_of_scene } else { self.unit };
        self.is_mirrored = linear.determinant() < 0.0;
        self.distortion = linear * self.axes();
    }

    fn orbit(&mut self, degrees: f64) {
        if degrees != 0.0 {
            let turn = DQuat::from_axis_angle(self.up, degrees.to_radians());
            self.eye = self.target + turn * (self.eye - self.target);
        }
    }

    fn open_to_frustum(&mut self, settings: &keys::Camera) {
        let Some([left, right, bottom, top]) = settings.frustum else {
            return;
        };
        let depth = match settings.near {
            Some(near) if !self.orthographic => near,
            _ => self.distance() * self.depth_scale(),
        };
        self.tan_half_fov = DVec2::new(right - left, top - bottom) / (2.0 * depth);
        self.off_axis = DVec2::new(right + left, top + bottom) / (2.0 * depth);
    }

    /// How much a view matrix stretches distances along the view.
    pub fn depth_scale(&self) -> f64 {
        self.distortion.z_axis.z
    }

    /// A distance along the view, from the scene's units.
    pub fn in_view_space(&self, distance: f64) -> f64 {
        distance / (self.unit * self.depth_scale())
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
        let up = backward.cross(right);
        DMat3::from_cols(if self.is_mirrored { -right } else { right }, up, backward)
    }

    pub fn distance(&self) -> f64 {
        self.eye.distance(self.target)
    }

    pub fn view_from_world(&self) -> DAffine3 {
        DAffine3::from_mat3(self.axes().transpose() / self.unit)
            * DAffine3::from_translation(-self.eye)
    }

    /// Turns a direction that the scene gives in camera space.
    pub fn view_from_camera(&self) -> DMat3 {
        self.distortion.inverse() * self.to_right_handed()
    }

    /// A position that the scene gives in camera space, in view space.
    pub fn position_from_camera(&self, position: DVec3) -> DVec3 {
        self.view_from_camera() * position / self.unit
    }

    /// A position in view space, in the world.
    pub fn position_in_world(&self, position: glam::Vec3) -> DVec3 {
        self.eye + self.axes() * position.as_dvec3() * self.unit
    }

    fn to_right_handed(self) -> DMat3 {
        match self.handedness {
            Handedness::Right => DMat3::IDENTITY,
            Handedness::Left => MIRROR_Z,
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
