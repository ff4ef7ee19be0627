//! Light probes: the light that arrives from every direction, filtered for each width of lobe.

pub mod builtin;
mod cross;
mod filter;
mod panorama;

use std::path::Path;

use glam::{Vec2, Vec3};

use cross::Cross;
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
        resample(&image).map(Self::new)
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
    let image = decode::light(bytes)?;
    let width = image.width() as usize;
    let height = image.height() as usize;
    let transfer = if decode::is_float(&image) {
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
fn resample(source: &Panorama) -> Result<Panorama> {
    let Panorama { width, height, .. } = *source;
    if let Some(cross) = Cross::find(source) {
        return Ok(sample(4 * cross.side, |direction| cross.toward(direction)));
    }
    if height > width {
        bail!(
            "a probe is twice as wide as high, square for an angular map, or 3:4 or 4:3 for a cube cross; this is {width}x{height}"
        );
    }
    let toward = |direction| source.toward(direction);
    Ok(if width == height {
        sample(2 * width, |direction| angular_map(source, direction))
    } else if width == width_for(width) {
        // The texels line up, so one sample each is exact.
        Panorama::from_fn(width, 1, toward)
    } else {
        sample(width, toward)
    })
}

/// `equator` is how many texels the source has around the horizon.
fn sample(equator: usize, radiance: impl Fn(Vec3) -> Vec3 + Sync) -> Panorama {
    let width = width_for(equator);
    // Enough samples that no texel of the source, such as the sun's, falls between them.
    Panorama::from_fn(width, 2 * equator.div_ceil(width), radiance)
}

fn width_for(equator: usize) -> usize {
    (equator * 3 / 4).next_power_of_two().clamp(256, MAX_WIDTH)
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
