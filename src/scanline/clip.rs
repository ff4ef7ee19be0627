//! Sutherland and Hodgman's clipping, against the near and far planes and a guard band far outside
//! the picture.

use glam::Vec4;

/// In clip space. A point is kept where its dot product with every one of them is positive.
pub type Planes = [Vec4; 6];

/// A corner of a clipped polygon.
#[derive(Clone)]
pub struct Clipped {
    pub clip: Vec4,
    /// What it is a mixture of: corners that the polygon had, each with its share.
    pub shares: Vec<(usize, f32)>,
}

pub fn planes([width, height]: [u32; 2]) -> Planes {
    // Out to here, positions in subpixels and their differences fit in an i32.
    let guard = (1 << 20) as f32 / width.max(height) as f32;
    let near = Vec4::new(0.0, 0.0, -1.0, 1.0);
    let far = Vec4::Z;
    let [left, right, bottom, top] =
        [Vec4::X, Vec4::NEG_X, Vec4::Y, Vec4::NEG_Y].map(|inward| inward.with_w(guard));
    [near, far, left, right, bottom, top]
}

pub fn clip(corners: impl Iterator<Item = Vec4>, planes: &Planes) -> Vec<Clipped> {
    let mut polygon = Vec::new();
    for (corner, clip) in corners.enumerate() {
        polygon.push(Clipped {
            clip,
            shares: vec![(corner, 1.0)],
        });
    }
    for &plane in planes {
        polygon = inside_of(&polygon, plane);
    }
    polygon
}

fn inside_of(polygon: &[Clipped], plane: Vec4) -> Vec<Clipped> {
    let is_inside = |corner: &Clipped| plane.dot(corner.clip) >= 0.0;
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    for (number, from) in polygon.iter().enumerate() {
        let to = &polygon[(number + 1) % polygon.len()];
        match (is_inside(from), is_inside(to)) {
            (true, true) => kept.push(from.clone()),
            (true, false) => kept.extend([from.clone(), crossing(from, to, plane)]),
            (false, true) => kept.push(crossing(to, from, plane)),
            (false, false) => {}
        }
    }
    kept
}

/// Always measured from the inside, so that two polygons that share an edge cut it at one point.
fn crossing(inside: &Clipped, outside: &Clipped, plane: Vec4) -> Clipped {
    let along = plane.dot(inside.clip) / (plane.dot(inside.clip) - plane.dot(outside.clip));
    let mut shares = Vec::new();
    for (end, weight) in [(inside, 1.0 - along), (outside, along)] {
        shares.extend(
            end.shares
                .iter()
                .map(|&(corner, share)| (corner, share * weight)),
        );
    }
    Clipped {
        clip: inside.clip.lerp(outside.clip, along),
        shares,
    }
}
