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

/// In texels. A wider image is reduced to this.
const MAX_WIDTH: usize = 2048;

/// The light from every direction, ready to be looked up by matte and by glossy surfaces.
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
        let image = decode_radiance(&files.read(Path::new(name))?)?;
        Ok(Self::new(resample(&image)))
    }

    /// Prefilters `radiance`, whose width is a power of two and at least 128.
    pub fn new(radiance: Panorama) -> Self {
        let (levels, irradiance) = filter::prefilter(radiance);
        Self { levels, irradiance }
    }

    /// The radiance from `direction`, blurred by about `blur` radians.
    pub fn radiance(&self, direction: Vec3, blur: f32) -> Vec3 {
        let last_level = (self.levels.len() - 1) as f32;
        let doublings = (blur / blur_of_level(&self.levels[0])).log2();
        let level = doublings.max(0.0).min(last_level);
        let uv = Panorama::uv_of(direction);
        let sharper = self.levels[level as usize].at(uv);
        let softer = self.levels[level.ceil() as usize].at(uv);
        sharper.lerp(softer, level.fract())
    }
}

/// An image file as linear radiance, in its own size and layout.
fn decode_radiance(bytes: &[u8]) -> Result<Panorama> {
    let image = decode::any(bytes)?;
    let width = image.width() as usize;
    let height = image.height() as usize;
    if height > width {
        bail!(
            "a probe is twice as wide as high, or square for an angular map; this is {width}x{height}"
        );
    }
    let is_float = image.color().bytes_per_pixel() / image.color().channel_count() == 4;
    let transfer = if is_float {
        Transfer::None
    } else {
        Transfer::Srgb
    };
    // One NaN or infinity would spread over the whole of a blurred level.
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
        .map(|&::image::Rgb(stored)| Vec3::from(stored.map(radiance)))
        .collect();
    Ok(Panorama {
        width,
        height,
        texels,
    })
}

/// `source` as an equirectangular image whose width is a power of two, so that it can be halved.
fn resample(source: &Panorama) -> Panorama {
    let is_angular_map = source.width == source.height;
    let ideal_width = if is_angular_map {
        2 * source.width
    } else {
        source.width
    };
    let width = (ideal_width * 3 / 4)
        .next_power_of_two()
        .clamp(256, MAX_WIDTH);
    // Enough samples that no texel of the source, such as the sun's, falls between them.
    let texels_line_up = source.width == width && !is_angular_map;
    let oversampling = if texels_line_up { 1 } else { 2 };
    let samples = ideal_width.div_ceil(width) * oversampling;
    if is_angular_map {
        Panorama::from_fn(width, samples, |direction| angular_map(source, direction))
    } else {
        Panorama::from_fn(width, samples, |direction| source.toward(direction))
    }
}

/// Looks `direction` up in an angular map, where the angle from −z grows evenly from the centre to
/// the rim of the disc.
fn angular_map(source: &Panorama, direction: Vec3) -> Vec3 {
    // Staying inside the rim keeps out whatever is written in the corners.
    let rim = (1.0 - 3.0 / source.width as f32).max(0.0);
    let angle = direction.truncate().length().atan2(-direction.z);
    let radius = (angle / std::f32::consts::PI).min(rim);
    let outward = Vec2::new(direction.x, -direction.y).normalize_or(Vec2::X);
    source.at(0.5 + 0.5 * radius * outward)
}
