//! A cube unfolded into a cross, as it is seen from inside.
//!
//! ```text
//!    +y                +y
//! −x −z +x          −x −z +x +z
//!    −y                −y
//!    +z
//! ```

use glam::{Vec2, Vec3};

use super::Panorama;

/// An image that holds the six faces.
pub struct Cross<'a> {
    image: &'a Panorama,
    /// Of one face, in texels.
    pub side: usize,
    is_vertical: bool,
}

/// One face: where it lies in the cross, and which way its middle, its right and its top are.
struct Face {
    column: usize,
    row: usize,
    forward: Vec3,
    up: Vec3,
}

impl<'a> Cross<'a> {
    /// Nothing if the image is no cross. A stretched panorama can be 4:3 too, but it has no blank corners.
    pub fn find(image: &'a Panorama) -> Option<Self> {
        let is_vertical = image.height > image.width;
        let [columns, rows] = if is_vertical { [3, 4] } else { [4, 3] };
        let side = image.width / columns;
        let fits = image.width == columns * side && image.height == rows * side;
        let cross = Self {
            image,
            side,
            is_vertical,
        };
        (fits && (is_vertical || cross.has_blank_corners())).then_some(cross)
    }

    /// Whether most of what lies beside a horizontal cross is one colour. A caption may stand there.
    fn has_blank_corners(&self) -> bool {
        let side = self.side;
        let mut unused: Vec<Vec3> = Vec::new();
        for y in (0..side).chain(2 * side..3 * side) {
            unused.extend(&self.image.row(y)[..side]);
            unused.extend(&self.image.row(y)[2 * side..]);
        }
        let blank = self.image.row(side / 2)[side / 2];
        let is_blank = |texel: &&Vec3| texel.abs_diff_eq(blank, 1e-3);
        4 * unused.iter().filter(is_blank).count() >= 3 * unused.len()
    }

    /// The face that `direction` points at.
    fn face(&self, direction: Vec3) -> Face {
        let face = |column, row, forward, up| Face {
            column,
            row,
            forward,
            up,
        };
        let axis = direction.abs().max_position();
        match (axis, direction[axis] > 0.0) {
            (0, false) => face(0, 1, Vec3::NEG_X, Vec3::Y),
            (0, true) => face(2, 1, Vec3::X, Vec3::Y),
            (1, false) => face(1, 2, Vec3::NEG_Y, Vec3::NEG_Z),
            (1, true) => face(1, 0, Vec3::Y, Vec3::Z),
            (_, false) => face(1, 1, Vec3::NEG_Z, Vec3::Y),
            // Unfolded past the floor, the back stands on its head.
            (_, true) if self.is_vertical => face(1, 3, Vec3::Z, Vec3::NEG_Y),
            (_, true) => face(3, 1, Vec3::Z, Vec3::Y),
        }
    }

    /// The radiance seen along `direction`.
    pub fn toward(&self, direction: Vec3) -> Vec3 {
        let Face {
            column,
            row,
            forward,
            up,
        } = self.face(direction);
        let right = forward.cross(up);
        // From −1 to 1 across the face, with y down.
        let on_face = Vec2::new(direction.dot(right), -direction.dot(up)) / direction.dot(forward);
        let side = self.side as f32;
        // In texels. Stopping at the outermost centres keeps out what lies beside the face.
        let within =
            ((on_face + 1.0) * side / 2.0).clamp(Vec2::splat(0.5), Vec2::splat(side - 0.5));
        let corner = Vec2::new(column as f32, row as f32) * side;
        let size = Vec2::new(self.image.width as f32, self.image.height as f32);
        self.image.at((corner + within) / size)
    }
}
