//! Where triangles lie in the picture, and which of two is the nearer where they overlap.
//! Triangles are given in clip space.

use std::cmp::Ordering;

use glam::{DMat3, DVec2, DVec3, DVec4, Vec2, Vec4Swizzles};

/// Keeps the division by w away from zero.
const LEAST_W: f64 = 1e-9;
/// The picture runs from −1 to 1. Neighbours overlap by less than this, through rounding alone.
const LEAST_AREA: f64 = 1e-10;
/// Depths that differ by less than f32 positions can tell are equal.
const LEAST_DEPTH: f64 = 2e-7;

/// The box around the triangle, within the picture. All of it for one that reaches behind the eye.
pub fn bounds(triangle: [DVec4; 3]) -> [Vec2; 2] {
    if triangle.iter().all(|corner| corner.w < LEAST_W) {
        return [Vec2::ZERO; 2];
    } else if triangle.iter().any(|corner| corner.w < LEAST_W) {
        return [Vec2::NEG_ONE, Vec2::ONE];
    }
    let [a, b, c] = triangle.map(|corner| (corner.xy() / corner.w).as_vec2());
    [a.min(b).min(c), a.max(b).max(c)].map(|corner| corner.max(Vec2::NEG_ONE).min(Vec2::ONE))
}

/// `Greater` if `a` is the nearer in the middle of their overlap. Nothing if they have none.
pub fn compare_depths(a: [DVec4; 3], b: [DVec4; 3]) -> Option<Ordering> {
    let a = OnScreen::new(a)?;
    let b = OnScreen::new(b)?;
    let whole_picture = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
    let mut shared = whole_picture.map(DVec2::from).to_vec();
    for edge in a.edges.into_iter().chain(b.edges) {
        shared = inside_of(&shared, edge);
    }
    if area(&shared) < LEAST_AREA {
        return None;
    }
    let middle = shared.iter().sum::<DVec2>() / shared.len() as f64;
    let lead = (a.depth - b.depth).dot(middle.extend(1.0));
    Some(if lead.abs() < LEAST_DEPTH {
        Ordering::Equal
    } else {
        lead.total_cmp(&0.0)
    })
}

/// A triangle as linear functions of a point (x, y, 1) of the picture. They need no clipping at the
/// eye (Olano and Greer 1997, "Triangle scan conversion using 2D homogeneous coordinates").
struct OnScreen {
    /// All three are positive inside.
    edges: [DVec3; 3],
    depth: DVec3,
}

impl OnScreen {
    /// Nothing for a triangle that is seen edge on.
    fn new([a, b, c]: [DVec4; 3]) -> Option<Self> {
        let inverse = DMat3::from_cols(a.xyw(), b.xyw(), c.xyw()).try_inverse()?;
        let edges = [0, 1, 2].map(|corner| inverse.row(corner));
        let depth = edges[0] * a.z + edges[1] * b.z + edges[2] * c.z;
        Some(Self { edges, depth })
    }
}

/// The part of a convex polygon where the edge function is positive.
fn inside_of(polygon: &[DVec2], edge: DVec3) -> Vec<DVec2> {
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    for (number, &from) in polygon.iter().enumerate() {
        let to = polygon[(number + 1) % polygon.len()];
        let at_from = edge.dot(from.extend(1.0));
        let at_to = edge.dot(to.extend(1.0));
        if at_from > 0.0 {
            kept.push(from);
        }
        if (at_from > 0.0) != (at_to > 0.0) {
            kept.push(from.lerp(to, at_from / (at_from - at_to)));
        }
    }
    kept
}

/// The shoelace formula.
fn area(polygon: &[DVec2]) -> f64 {
    let mut twice = 0.0;
    for (number, from) in polygon.iter().enumerate() {
        twice += from.perp_dot(polygon[(number + 1) % polygon.len()]);
    }
    twice / 2.0
}
