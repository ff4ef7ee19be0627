//! A buffer's numbers as a picture for the eye.

use glam::Vec3;

use crate::image::{FloatImage, Image, Transfer};
use crate::scanline::buffers::Buffer;

/// The darkest that a surface gets, so that it stands out from where nothing is drawn.
const DARKEST: f32 = 0.2;

impl Buffer {
    /// What [`Scene::buffer`](crate::Scene::buffer) gave for this buffer, as `render --buffer` writes it
    /// to a PNG. Where nothing is drawn it is black.
    ///
    /// Depth runs from white, the nearest, to dark grey. A normal is `(n + 1) / 2`. Positions span
    /// the box around those that are seen, with x as red. Each face has a colour of its own.
    pub fn picture(self, numbers: &FloatImage) -> Image {
        let (least, most) = bounds(numbers);
        // One scale for all three axes, so that rounding along a flat one is not blown up.
        let extent = (most - least)
            .max_element()
            .max(1e-4 * most.abs().max_element());
        let share = |value: Vec3| (value - least) / extent.max(f32::MIN_POSITIVE);
        Image::from_fn(numbers.size(), |x, y| {
            let value = numbers
                .rgba(y as usize * numbers.width() as usize + x as usize)
                .truncate();
            let color = match self {
                _ if value == Vec3::ZERO => Vec3::ZERO,
                Self::Depth => 1.0 - (1.0 - DARKEST) * share(value),
                Self::Normal => (value + 1.0) / 2.0,
                Self::Position => DARKEST + (1.0 - DARKEST) * share(value),
                Self::Face => color_of_face(value.x as u32),
            };
            Transfer::None.levels(color.extend(1.0))
        })
    }
}

/// The least and the most of each channel, where something is drawn.
fn bounds(numbers: &FloatImage) -> (Vec3, Vec3) {
    let mut least = Vec3::MAX;
    let mut most = Vec3::MIN;
    for value in numbers.colors().map(|color| color.truncate()) {
        if value != Vec3::ZERO {
            least = least.min(value);
            most = most.max(value);
        }
    }
    (least, most)
}

/// Multiplying by 2³² over the golden ratio sends neighbouring numbers far apart (Knuth's hash).
fn color_of_face(face: u32) -> Vec3 {
    let [red, green, blue, _] = face.wrapping_mul(0x9e37_79b9).to_be_bytes().map(f32::from);
    DARKEST + (1.0 - DARKEST) * Vec3::new(red, green, blue) / 255.0
}
