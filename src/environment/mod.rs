//! Light probes: the light that arrives from every direction, filtered for each width of lobe.

mod atlas;
pub mod builtin;
mod cross;
mod filter;
mod panorama;

use std::path::Path;

use glam::{Vec2, Vec3};

use atlas::{Atlas, Taps};
use cross::Cross;
pub use filter::blur_of_level;
pub use panorama::Panorama;

use crate::error::{Result, bail};
use crate::files::Files;
use crate::image::{Transfer, decode};
use crate::lanes::{Float, Simd, Vector};

/// In texels. A wider image is reduced to this.
const MAX_WIDTH: usize = 2048;

/// The light from every direction, ready to be looked up by matte and by glossy surfaces.
#[derive(Debug)]
pub struct LightProbe {
    /// The radiance, then each level half as wide and twice as blurred as the one before.
    pub levels: Vec<Panorama>,
    /// What a white Lambert surface shows, by its normal.
    pub irradiance: Panorama,
    /// The same two, as the scanline engine reads them.
    radiance_atlas: Atlas,
    irradiance_atlas: Atlas,
    /// 1 over the square of the first level's blur.
    sharpness: f32,
}

impl LightProbe {
    /// Opens a file or `builtin:NAME`. Images of 8 or 16 bits are taken to be sRGB.
    pub fn open(files: &Files, name: &str) -> Result<Self> {
        if let Some(name) = name.strip_prefix("builtin:") {
            return builtin::panorama(name).map(Self::new);
        }
        let image = decode_radiance(&files.read(Path::new(name))?)?;
        resample(image).map(Self::new)
    }

    /// Prefilters `radiance`, whose width is a power of two and at least 128.
    pub fn new(radiance: Panorama) -> Self {
        let (levels, irradiance) = filter::prefilter(radiance);
        Self {
            sharpness: blur_of_level(&levels[0]).powi(-2),
            radiance_atlas: Atlas::new(&levels),
            irradiance_atlas: Atlas::new(std::slice::from_ref(&irradiance)),
            levels,
            irradiance,
        }
    }

    /// The texels that hold the radiance from `direction`, under a blur with this square, in radians.
    #[inline(always)]
    pub fn taps<S: Simd>(&self, direction: Vector<S>, blur_squared: Float<S>) -> [Taps; 2] {
        let level = 0.5 * (blur_squared * self.sharpness).rough_log2();
        self.radiance_atlas.taps(direction, level)
    }

    #[inline(always)]
    pub fn radiance<S: Simd>(&self, simd: S, taps: &[Taps; 2]) -> Vector<S> {
        self.radiance_atlas.read(simd, taps)
    }

    #[inline(always)]
    pub fn sharp_radiance<S: Simd>(&self, direction: Vector<S>) -> Vector<S> {
        self.radiance_atlas.sharpest(direction)
    }

    #[inline(always)]
    pub fn irradiance_at<S: Simd>(&self, normal: Vector<S>) -> Vector<S> {
        self.irradiance_atlas.sharpest(normal)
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
        .map(|&::image::Rgb([r, g, b])| Vec3::new(radiance(r), radiance(g), radiance(b)))
        .collect();
    Ok(Panorama {
        width,
        height,
        texels,
    })
}

/// `source` as an equirectangular image whose width is a power of two, so that it can be halved.
fn resample(source: Panorama) -> Result<Panorama> {
    let Panorama { width, height, .. } = source;
    if width == 2 * height && width == width_for(width) {
        return Ok(source);
    }
    let source = &source;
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
