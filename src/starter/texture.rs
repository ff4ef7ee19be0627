//! The kit's texture.

use crate::image::Image;

/// Eight by eight tiles. The top row is blue and the left column green, so that any flip shows.
pub fn tiles() -> Image {
    const TILE: u32 = 16;
    Image::from_fn([8 * TILE; 2], |x, y| {
        let column = x / TILE;
        let row = y / TILE;
        let is_light = (column + row).is_multiple_of(2);
        match (column, row) {
            _ if is_light => [226, 218, 200, 255],
            (_, 0) => [70, 120, 200, 255],
            (0, _) => [90, 160, 110, 255],
            _ => [150, 142, 132, 255],
        }
    })
}
