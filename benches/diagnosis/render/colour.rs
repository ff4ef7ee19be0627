//! Transfer curves, and reading textures.

use glam::{DVec2, DVec3};
use image::RgbImage;

use super::scene::{Filter, Transfer};

impl Transfer {
    /// From linear to displayed. The curve goes on above 1.
    pub fn encode(self, linear: f64) -> f64 {
        match self {
            Self::None => linear,
            Self::Gamma => linear.powf(1.0 / 2.2),
            Self::Srgb if linear <= 0.003_130_8 => 12.92 * linear,
            Self::Srgb => 1.055 * linear.powf(1.0 / 2.4) - 0.055,
        }
    }

    fn decode(self, displayed: f64) -> f64 {
        match self {
            Self::None => displayed,
            Self::Gamma => displayed.powf(2.2),
            Self::Srgb if displayed <= 0.040_45 => displayed / 12.92,
            Self::Srgb => ((displayed + 0.055) / 1.055).powf(2.4),
        }
    }
}

/// Linear colours that repeat in both directions. It has no mipmaps.
pub struct Texture {
    size: [u32; 2],
    texels: Vec<DVec3>,
}

impl Texture {
    pub fn new(image: &RgbImage, transfer: Transfer) -> Self {
        let decode = |level: u8| transfer.decode(f64::from(level) / 255.0);
        let texels = image.pixels().map(|texel| texel.0.map(decode).into());
        Self {
            size: image.dimensions().into(),
            texels: texels.collect(),
        }
    }

    fn texel(&self, corner: DVec2) -> DVec3 {
        let [width, height] = self.size.map(i64::from);
        let column = (corner.x as i64).rem_euclid(width);
        let row = (corner.y as i64).rem_euclid(height);
        self.texels[(row * width + column) as usize]
    }

    /// `v` runs up the image.
    pub fn sample(&self, uv: DVec2, filter: Filter) -> DVec3 {
        let place = DVec2::new(uv.x, 1.0 - uv.y) * DVec2::from(self.size.map(f64::from));
        if filter == Filter::Nearest {
            return self.texel(place.floor());
        }
        let corner = (place - 0.5).floor();
        let fraction = place - 0.5 - corner;
        let along_row = |left: DVec2| {
            let right = left + DVec2::X;
            self.texel(left).lerp(self.texel(right), fraction.x)
        };
        along_row(corner).lerp(along_row(corner + DVec2::Y), fraction.y)
    }
}
