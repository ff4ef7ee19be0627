//! How far two images are apart.

use glam::Vec3;

use super::Image;
use crate::error::{Result, bail};

/// How much two images may differ and still count as the same.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Tolerance {
    /// A pixel differs when a channel is off by more than this many levels of 255. The default is 2.
    pub levels: u8,
    /// The share of pixels that may differ, from 0 to 1. The default is 0.001.
    pub allow: f64,
}

impl Tolerance {
    /// At most the share `allow` of the pixels may differ by more than `levels`.
    pub fn new(levels: u8, allow: f64) -> Self {
        Self { levels, allow }
    }
}

impl Default for Tolerance {
    fn default() -> Self {
        Self::new(2, 0.001)
    }
}

/// The result of [`Image::compare`]. It prints as one line.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// Whether the images are the same within the tolerance.
    pub passed: bool,
    /// How many pixels differ by more than the tolerance's levels.
    pub differing_pixels: u64,
    /// The same, as a share of all pixels.
    pub differing_share: f64,
    /// The largest difference in any channel, in levels.
    pub max_error: u8,
    /// The root mean square difference of red, green and blue, in levels.
    pub rmse: f64,
    /// The peak signal-to-noise ratio in decibels; infinite when `rmse` is 0.
    pub psnr: f64,
}

impl std::fmt::Display for Comparison {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self {
            differing_pixels,
            max_error,
            rmse,
            psnr,
            ..
        } = self;
        let percent = 100.0 * self.differing_share;
        write!(
            out,
            "{percent:.3}% of pixels differ ({differing_pixels}), largest error {max_error}, "
        )?;
        write!(out, "RMSE {rmse:.3}, PSNR {psnr:.1} dB")
    }
}

/// Red, green and blue multiplied by alpha, to the nearest level.
pub fn premultiplied([r, g, b, alpha]: [u8; 4]) -> [u8; 4] {
    let scaled = |level: u8| ((u32::from(level) * u32::from(alpha) + 127) / 255) as u8;
    [scaled(r), scaled(g), scaled(b), alpha]
}

/// Colours count as far as they show, so that what hides under transparent pixels is ignored.
fn errors(a: [u8; 4], b: [u8; 4]) -> [u8; 4] {
    let a = premultiplied(a);
    let b = premultiplied(b);
    std::array::from_fn(|channel| a[channel].abs_diff(b[channel]))
}

fn largest(errors: [u8; 4]) -> u8 {
    errors.into_iter().fold(0, u8::max)
}

impl Image {
    /// Compares pixel by pixel. Images of different sizes are an error.
    pub fn compare(&self, other: &Self, tolerance: Tolerance) -> Result<Comparison> {
        self.require_size_of(other)?;
        let mut differing_pixels = 0;
        let mut max_error = 0;
        let mut sum_of_squares = 0;
        for (&ours, &theirs) in self.pixels.iter().zip(&other.pixels) {
            let errors = errors(ours, theirs);
            differing_pixels += u64::from(largest(errors) > tolerance.levels);
            max_error = max_error.max(largest(errors));
            let [r, g, b, _] = errors.map(u64::from);
            sum_of_squares += r * r + g * g + b * b;
        }
        let count = self.pixels.len() as f64;
        let differing_share = differing_pixels as f64 / count;
        let rmse = (sum_of_squares as f64 / (3.0 * count)).sqrt();
        let psnr = 20.0 * (255.0 / rmse).log10();
        let passed = differing_share <= tolerance.allow;
        Ok(Comparison {
            passed,
            differing_pixels,
            differing_share,
            max_error,
            rmse,
            psnr,
        })
    }

    /// This image dimmed to grey, with the pixels that differ from `other` in purple (just beyond
    /// the tolerance) through orange to pale yellow (255 levels).
    pub fn heat_map(&self, other: &Self, tolerance: Tolerance) -> Result<Self> {
        self.require_size_of(other)?;
        Ok(Self::from_fn(self.size(), |x, y| {
            let pixel = self.pixel(x, y);
            let error = largest(errors(pixel, other.pixel(x, y)));
            if error <= tolerance.levels {
                // A quarter of the mean.
                let [r, g, b, _] = pixel.map(u32::from);
                let grey = ((r + g + b) / 12) as u8;
                return [grey, grey, grey, 255];
            }
            // On a logarithmic scale, so that small errors can be told apart.
            heat(0.3 + 0.7 * f32::from(error).ln() / 255f32.ln())
        }))
    }

    /// The absolute difference, times `gain`.
    pub(crate) fn amplified_difference(&self, other: &Self, gain: f32) -> Result<Self> {
        self.require_size_of(other)?;
        Ok(Self::from_fn(self.size(), |x, y| {
            let errors = errors(self.pixel(x, y), other.pixel(x, y));
            let [r, g, b, _] = errors.map(|error| (f32::from(error) * gain) as u8);
            [r, g, b, 255]
        }))
    }

    fn require_size_of(&self, other: &Self) -> Result<()> {
        if self.size() != other.size() {
            bail!(
                "the sizes differ: {}x{} against {}x{}",
                self.width,
                self.height,
                other.width,
                other.height
            );
        }
        Ok(())
    }
}

/// A colour that brightens steadily from 0 to 1.
pub fn heat(amount: f32) -> [u8; 4] {
    const STOPS: [[f32; 3]; 5] = [
        [8.0, 6.0, 30.0],
        [110.0, 30.0, 140.0],
        [210.0, 60.0, 90.0],
        [250.0, 150.0, 30.0],
        [255.0, 250.0, 190.0],
    ];
    let place = amount.clamp(0.0, 1.0) * 4.0;
    let below = (place as usize).min(3);
    let color = Vec3::from(STOPS[below]).lerp(STOPS[below + 1].into(), place - below as f32);
    let [r, g, b] = color.to_array().map(|level| level as u8);
    [r, g, b, 255]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_worked_comparison() {
        let a = Image::from_rgba(2, 1, &[10, 10, 10, 255, 9, 9, 9, 0]).unwrap();
        let b = Image::from_rgba(2, 1, &[16, 10, 10, 255, 200, 0, 0, 0]).unwrap();
        let found = a.compare(&b, Tolerance::default()).unwrap();
        assert_eq!(
            (found.passed, found.differing_share, found.max_error),
            (false, 0.5, 6)
        );
        assert!((found.rmse - 6f64.sqrt()).abs() < 1e-12 && (found.psnr - 40.349).abs() < 1e-3);
        assert!(a.compare(&b, Tolerance::new(6, 0.0)).unwrap().passed);
    }
}
