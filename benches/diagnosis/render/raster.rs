//! Which triangle each pixel shows: edge functions and a depth buffer.

use glam::{DVec2, DVec3};

use super::camera::Projected;
use super::flaw::Flaw;
use super::scene::{Backfaces, Edges, Handedness, Interpolation, Scene};

/// Depths that are closer than this differ by rounding alone, and count as equal.
const SAME_DEPTH: f64 = 1e-9;

/// What a pixel shows.
#[derive(Clone, Copy)]
pub struct Fragment {
    pub triangle: usize,
    /// The share of each corner in an interpolated value.
    pub weights: DVec3,
    depth: f64,
}

/// Twice the area of a, b, c: positive if they run clockwise on the screen.
fn edge_function(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    (b - a).perp_dot(c - a)
}

/// In a left-handed scene, which is drawn mirrored, the front faces are the clockwise ones.
pub fn seen_from_behind(scene: &Scene, [a, b, c]: &[Projected; 3]) -> bool {
    let clockwise = edge_function(a.place, b.place, c.place) > 0.0;
    clockwise != (scene.convention.handedness == Handedness::Left)
}

/// A fragment, or none, for each pixel.
pub struct Rasteriser<'a> {
    scene: &'a Scene,
    flaw: Option<Flaw>,
    no_depth_test: bool,
    depth_reversed: bool,
    /// Row by row, from the top.
    pub fragments: Vec<Option<Fragment>>,
}

impl<'a> Rasteriser<'a> {
    pub fn new(scene: &'a Scene, flaw: Option<Flaw>) -> Self {
        let [width, height] = scene.render.size;
        Self {
            scene,
            flaw,
            no_depth_test: scene.makes("no_depth_test"),
            depth_reversed: scene.makes("depth_reversed"),
            fragments: vec![None; (width * height) as usize],
        }
    }

    /// All three corners must be in front of the eye.
    pub fn draw(&mut self, triangle: usize, corners: &[Projected; 3]) {
        if self.culls(corners) {
            return;
        }
        let [width, height] = self.scene.render.size.map(i64::from);
        let [a, b, c] = corners.map(|corner| corner.place);
        let first = a.min(b).min(c).ceil();
        let last = a.max(b).max(c).floor();
        for y in (first.y as i64).max(0)..=(last.y as i64).min(height - 1) {
            for x in (first.x as i64).max(0)..=(last.x as i64).min(width - 1) {
                let sample = DVec2::new(x as f64, y as f64);
                let Some(on_screen) = self.barycentric([a, b, c], sample) else {
                    continue;
                };
                let fragment = self.fragment(triangle, corners, on_screen);
                let pixel = (y * width + x) as usize;
                if self.wins(fragment.depth, self.fragments[pixel]) {
                    self.fragments[pixel] = Some(fragment);
                }
            }
        }
    }

    fn culls(&self, corners: &[Projected; 3]) -> bool {
        if self.scene.makes("culling_reversed") {
            return !seen_from_behind(self.scene, corners);
        }
        self.scene.render.backfaces == Backfaces::Cull && seen_from_behind(self.scene, corners)
    }

    /// The sample's weights on the screen, if it is inside.
    fn barycentric(&self, [a, b, c]: [DVec2; 3], sample: DVec2) -> Option<DVec3> {
        let area = edge_function(a, b, c);
        if area == 0.0 {
            return None;
        }
        let mut weights = DVec3::ZERO;
        for (corner, (from, to)) in [(b, c), (c, a), (a, b)].into_iter().enumerate() {
            let weight = edge_function(from, to, sample) / area;
            let clockwise = (to - from) * area.signum();
            if weight < 0.0 || (weight == 0.0 && !self.owns_edge(clockwise)) {
                return None;
            }
            weights[corner] = weight;
        }
        Some(weights)
    }

    /// Going clockwise, a left edge runs up and a top edge runs to the right.
    fn owns_edge(&self, clockwise: DVec2) -> bool {
        let left = clockwise.y < 0.0;
        let top = clockwise.y == 0.0 && clockwise.x > 0.0;
        left || top || self.scene.convention.edges == Edges::All
    }

    fn fragment(&self, triangle: usize, corners: &[Projected; 3], on_screen: DVec3) -> Fragment {
        let over_w = on_screen / DVec3::from(corners.map(|corner| corner.w));
        let in_space = over_w / over_w.element_sum();
        let mut depth = in_space.dot(corners.map(|corner| corner.depth).into());
        if self.flaw == Some(Flaw::DepthQuantised) {
            depth = (2.0 * depth).round() / 2.0;
        }
        let weights = match self.scene.render.interpolation {
            Interpolation::Perspective => in_space,
            Interpolation::Screen => on_screen,
        };
        Fragment {
            triangle,
            weights,
            depth,
        }
    }

    /// The clip planes, then the depth test.
    fn wins(&self, depth: f64, held: Option<Fragment>) -> bool {
        let camera = &self.scene.camera;
        if camera.near.is_some_and(|near| depth < near) || camera.far.is_some_and(|far| depth > far)
        {
            return false;
        }
        match held {
            None => true,
            Some(_) if self.no_depth_test => true,
            Some(held) if self.depth_reversed => depth > held.depth + SAME_DEPTH,
            Some(held) => depth < held.depth - SAME_DEPTH,
        }
    }
}
