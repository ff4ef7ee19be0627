//! Pictures of any precision on one scale, so that they can be compared.

use glam::{DVec4, Vec3};

use crate::image::{FloatImage, Image, Transfer};

/// A picture, and how its values become levels of 255.
#[derive(Clone, Copy)]
pub enum Levels<'a> {
    /// 8 bits against 8 bits, where every difference is a whole level.
    Rounded(&'a Image),
    /// 8 bits against something finer.
    Whole(&'a Image),
    /// From 0 to 65535.
    Fine(&'a FloatImage),
    /// Floats against floats: 1 is 255 levels, and nothing is clamped.
    Linear(&'a FloatImage),
    /// Floats against a picture that was clamped and encoded.
    Encoded(&'a FloatImage, Transfer),
}

impl Levels<'_> {
    pub fn size(self) -> [u32; 2] {
        match self {
            Self::Rounded(image) | Self::Whole(image) => image.size(),
            Self::Fine(image) | Self::Linear(image) | Self::Encoded(image, _) => image.size(),
        }
    }

    /// The pixel at `index`. Colour is multiplied by alpha, so that it counts as far as it shows.
    #[inline]
    pub fn at(self, index: usize) -> DVec4 {
        let straight = match self {
            Self::Rounded(image) => {
                return premultiplied(image.pixels[index]).map(f64::from).into();
            }
            Self::Whole(image) => image.pixels[index].map(f64::from).into(),
            Self::Fine(image) => image.rgba(index).as_dvec4() / 257.0,
            Self::Linear(image) => image.rgba(index).as_dvec4() * 255.0,
            Self::Encoded(image, transfer) => {
                let [color @ .., alpha] = image.rgba(index).to_array();
                let encoded = Vec3::from(color.map(|light| encode(light, transfer)));
                encoded.extend(alpha.clamp(0.0, 1.0)).as_dvec4() * 255.0
            }
        };
        let alpha = straight.w;
        (straight.truncate() * (alpha / 255.0)).extend(alpha)
    }
}

/// Clamps and encodes. Full light is exactly 1, and a NaN stays one, whatever the curve does.
fn encode(light: f32, transfer: Transfer) -> f32 {
    match light {
        1.0.. => 1.0,
        ..=0.0 => 0.0,
        _ if light.is_nan() => light,
        _ => transfer.encode(light),
    }
}

/// Red, green and blue multiplied by alpha, to the nearest level.
pub fn premultiplied([r, g, b, alpha]: [u8; 4]) -> [u8; 4] {
    let scaled = |level: u8| ((u32::from(level) * u32::from(alpha) + 127) / 255) as u8;
    [scaled(r), scaled(g), scaled(b), alpha]
}
