//! From world space to the screen.

use glam::{DMat4, DVec2, DVec3};

use super::flaw::Flaw;
use super::scene::{Camera, Handedness, Projection, Scene, Snap, Viewport};

/// A vertex on the screen.
#[derive(Clone, Copy)]
pub struct Projected {
    /// In pixels, y down, and shifted so that the samples lie at whole coordinates.
    pub place: DVec2,
    /// The distance along the view.
    pub depth: f64,
    /// What the projection divided by: the depth, or 1 for an orthographic camera.
    pub w: f64,
}

/// The camera's right, up and backward axes, and its eye.
pub fn world_from_view(camera: &Camera) -> DMat4 {
    let back = (camera.eye.get() - camera.target.get()).normalize();
    let right = camera.up.get().cross(back).normalize();
    DMat4::from_cols(
        right.extend(0.0),
        back.cross(right).extend(0.0),
        back.extend(0.0),
        camera.eye.get().extend(1.0),
    )
}

/// Projects the vertices of one scene.
pub struct Projector<'a> {
    scene: &'a Scene,
    flaw: Option<Flaw>,
    view_from_world: DMat4,
    /// The corners of what is seen, in view space, at `w` = 1.
    bottom_left: DVec2,
    top_right: DVec2,
}

impl<'a> Projector<'a> {
    pub fn new(scene: &'a Scene, flaw: Option<Flaw>) -> Self {
        let [bottom_left, top_right] = window(scene, flaw);
        Self {
            scene,
            flaw,
            view_from_world: world_from_view(&scene.camera).inverse(),
            bottom_left,
            top_right,
        }
    }

    pub fn project(&self, world: DVec3) -> Projected {
        let mut view = self.view_from_world.transform_point3(world);
        if self.scene.convention.handedness == Handedness::Left {
            // Negating every z turns the camera's right axis round.
            view.x = -view.x;
        }
        let depth = -view.z;
        let w = match self.scene.camera.projection {
            Projection::Perspective => depth,
            Projection::Orthographic => 1.0,
        };
        let across = (view.truncate() / w - self.bottom_left) / (self.top_right - self.bottom_left);
        let place = self.snap(self.viewport(DVec2::new(across.x, 1.0 - across.y)));
        Projected { place, depth, w }
    }

    /// `across` runs from 0 to 1, from the top left.
    fn viewport(&self, across: DVec2) -> DVec2 {
        let size = DVec2::from(self.scene.render.size.map(f64::from));
        let sample = DVec2::from(self.scene.convention.sample.unwrap_or([0.5, 0.5]));
        match self.scene.convention.viewport {
            Viewport::Size => across * size - sample,
            Viewport::SizeLessOne => across * (size - 1.0),
        }
    }

    fn snap(&self, place: DVec2) -> DVec2 {
        let on_grid = |place: DVec2, steps: f64| (place * steps).round() / steps;
        match (self.scene.convention.snap, self.flaw) {
            (Snap::Floor, _) => place.floor(),
            (Snap::FloorYUp, _) => DVec2::new(place.x.floor(), place.y.ceil()),
            (Snap::Round, _) => (place + 0.5).floor(),
            (Snap::None, Some(Flaw::CoarseGrid)) => on_grid(place, 16.0),
            (Snap::None, Some(Flaw::FloatNoise)) => on_grid(place.as_vec2().as_dvec2(), 256.0),
            (Snap::None, _) => place,
        }
    }
}

/// The bottom left and top right corners of what is seen, at `w` = 1.
fn window(scene: &Scene, flaw: Option<Flaw>) -> [DVec2; 2] {
    let camera = &scene.camera;
    let orthographic = camera.projection == Projection::Orthographic;
    if let Some([left, right, bottom, top]) = camera.frustum {
        let w = camera.near.filter(|_| !orthographic).unwrap_or(1.0);
        return [DVec2::new(left, bottom) / w, DVec2::new(right, top) / w];
    }
    let [width, height] = scene.render.size.map(f64::from);
    let mut aspect = width / height;
    if flaw == Some(Flaw::WrongAspect) {
        aspect *= 0.8;
    }
    let mut half_height = (camera.fov.to_radians() / 2.0).tan();
    if orthographic {
        half_height *= camera.eye.get().distance(camera.target.get());
    }
    let corner = DVec2::new(aspect, 1.0) * half_height;
    [-corner, corner]
}
