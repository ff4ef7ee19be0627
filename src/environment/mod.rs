//! Light probes: the light that arrives from every direction, filtered for each width of lobe.

pub mod builtin;
mod filter;
mod panorama;

use std::path::Path;

use glam::{Vec2, Vec3};

pub use filter::blur_of_level;
pub use panorama::Panorama;

use crate::error::{Result, bail};
use crate::files::Files;
use crate::image::{Transfer, decode};

const MAX_WIDTH: usize = 2048;

#[derive(Debug)]
pub struct LightProbe {
    /// The radiance, then each level half as wide and twice as blurred as the one before.
    pub levels: Vec<Panorama>,
    /// What a white Lambert surface shows, by its normal.
    pub irradiance: Panorama,
}

impl LightProbe {
    /// Opens a file or `builtin:NAME`. Images of 8 or 16 bits are taken to be sRGB.
    pub fn open(files: &Files, name: &str) -> Result<Self> {
        if let Some(name) = name.strip_prefix("builtin:") {
            return builtin::panorama(name).map(Self::new);
        }
        let image = decode::any(&files.read(Path::new(name))?)?;
        let is_float = image.color().bytes_per_pixel() / image.color().channel_count() == 4;
        let transfer = if is_float {
            Transfer::None
        } else {
            Transfer::Srgb
        };
        let (width, height) = (image.width() as usize, image.height() as usize);
        if height > width {
            bail!(
                "a probe is twice as wide as high, or square for an angular map; this is {width}x{height}"
            );
        }
        let radiance = |stored: f32| {
            if stored.is_finite() {
                transfer.decode(stored).clamp(0.0, 1e9)
            } else {
                0.0
            }
        };
        let texels = image
            .into_rgb32f()
            .pixels()
            .map(|pixel| Vec3::from(pixel.0.map(radiance)))
            .collect();
        let source = Panorama {
            width,
            height,
            texels,
        };

        let wanted_width = if width == height { 2 * width } else { width };
        let fitted_width = (wanted_width * 3 / 4)
            .next_power_of_two()
            .clamp(256, MAX_WIDTH);
        // Enough samples that no texel of the source, such as the sun's, falls between them.
        let samples = wanted_width.div_ceil(fitted_width)
            * if width == fitted_width && width != height {
                1
            } else {
                2
            };
        Ok(Self::new(Panorama::from_fn(
            fitted_width,
            samples,
            |direction| match width == height {
                true => angular_map(&source, direction),
                false => source.toward(direction),
            },
        )))
    }

    pub fn new(radiance: Panorama) -> Self {
        let (levels, irradiance) = filter::prefilter(radiance);
        Self { levels, irradiance }
    }

    /// The radiance from `direction`, blurred by about `blur` radians.
    pub fn radiance(&self, direction: Vec3, blur: f32) -> Vec3 {
        let level = (blur / blur_of_level(&self.levels[0]))
            .log2()
            .max(0.0)
            .min((self.levels.len() - 1) as f32);
        let place = Panorama::place_of(direction);
        self.levels[level as usize]
            .at(place)
            .lerp(self.levels[level.ceil() as usize].at(place), level.fract())
    }
}

/// The angle from −z grows evenly from the centre to the rim of the disc.
fn angular_map(source: &Panorama, direction: Vec3) -> Vec3 {
    // Staying inside the rim keeps out whatever is written in the corners.
    let rim = (1.0 - 3.0 / source.width as f32).max(0.0);
    let radius =
        (direction.truncate().length().atan2(-direction.z) / std::f32::consts::PI).min(rim);
    source.at(0.5 + 0.5 * radius * Vec2::new(direction.x, -direction.y).normalize_or(Vec2::X))
}
