//! Sutherland and Hodgman's clipping, against the near plane and a guard band far outside the picture.

use glam::Vec4;

/// A corner of a clipped polygon, as a mixture of the corners that the polygon had.
#[derive(Clone)]
pub struct Clipped {
    pub clip: Vec4,
    pub shares: Vec<(usize, f32)>,
}

/// A point is kept where its dot product with every one of these is positive.
pub fn planes([width, height]: [u32; 2]) -> [Vec4; 5] {
    // Out to here, positions in subpixels and their differences fit in an i32.
    let guard = (1 << 20) as f32 / width.max(height) as f32;
    let near = Vec4::new(0.0, 0.0, -1.0, 1.0);
    [
        near,
        Vec4::X.with_w(guard),
        Vec4::NEG_X.with_w(guard),
        Vec4::Y.with_w(guard),
        Vec4::NEG_Y.with_w(guard),
    ]
}

pub fn clip(corners: impl Iterator<Item = Vec4>, planes: &[Vec4; 5]) -> Vec<Clipped> {
    let whole = corners
        .zip(0..)
        .map(|(clip, corner)| Clipped {
            clip,
            shares: vec![(corner, 1.0)],
        })
        .collect();
    planes
        .iter()
        .fold(whole, |polygon: Vec<Clipped>, plane: &Vec4| {
            let mut kept = Vec::with_capacity(polygon.len() + 1);
            for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
                match (plane.dot(from.clip) >= 0.0, plane.dot(to.clip) >= 0.0) {
                    (true, true) => kept.push(from.clone()),
                    (true, false) => kept.extend([from.clone(), crossing(from, to, *plane)]),
                    (false, true) => kept.push(crossing(to, from, *plane)),
                    (false, false) => {}
                }
            }
            kept
        })
}

/// Always measured from the inside, so that two polygons that share an edge cut it at one point.
fn crossing(inside: &Clipped, outside: &Clipped, plane: Vec4) -> Clipped {
    let share = plane.dot(inside.clip) / (plane.dot(inside.clip) - plane.dot(outside.clip));
    let scaled = |end: &Clipped, by: f32| {
        end.shares
            .clone()
            .into_iter()
            .map(move |(corner, own)| (corner, own * by))
    };
    Clipped {
        clip: inside.clip.lerp(outside.clip, share),
        shares: scaled(inside, 1.0 - share)
            .chain(scaled(outside, share))
            .collect(),
    }
}
