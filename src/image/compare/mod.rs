//! How far two images are apart.

mod figures;
mod levels;
mod slack;

use glam::{DVec3, DVec4, Vec3};

pub use figures::{Comparison, Tolerance};
pub use levels::{Levels, premultiplied};

use super::Image;
use crate::error::{Result, bail};

/// Two pictures of one size, held against each other.
pub struct Pair<'a> {
    a: Levels<'a>,
    b: Levels<'a>,
    tolerance: Tolerance,
    /// What is left of each pixel's error after the slack, if there is any slack.
    beyond_slack: Option<Vec<f64>>,
}

/// How one pixel differs.
struct PixelError {
    /// In levels, for red, green, blue and alpha.
    channels: DVec4,
    is_finite: bool,
    /// Whether it is more than the tolerance allows.
    differs: bool,
}

impl<'a> Pair<'a> {
    pub fn new(a: Levels<'a>, b: Levels<'a>, tolerance: Tolerance) -> Result<Self> {
        if a.size() != b.size() {
            let [ours, theirs] =
                [a.size(), b.size()].map(|[width, height]| format!("{width}x{height}"));
            bail!("the sizes differ: {ours} against {theirs}");
        }
        let beyond_slack = (tolerance.slack > 0).then(|| slack::errors(a, b, tolerance.slack));
        Ok(Self {
            a,
            b,
            tolerance,
            beyond_slack,
        })
    }

    #[inline]
    fn error(&self, index: usize) -> PixelError {
        let a = self.a.at(index);
        let b = self.b.at(index);
        // Equal infinities, as in the background of a depth buffer, do not differ.
        let channels = DVec4::select(a.cmpeq(b), DVec4::ZERO, (a - b).abs());
        if !channels.is_finite() {
            return PixelError {
                channels: DVec4::splat(255.0),
                is_finite: false,
                differs: true,
            };
        }
        let counted = match &self.beyond_slack {
            Some(errors) => errors[index],
            None => channels.max_element(),
        };
        PixelError {
            channels,
            is_finite: true,
            differs: counted > self.tolerance.exact_levels(),
        }
    }

    fn error_at(&self, x: u32, y: u32) -> PixelError {
        let [width, _] = self.a.size();
        self.error(y as usize * width as usize + x as usize)
    }

    pub fn comparison(&self) -> Comparison {
        let [width, height] = self.a.size();
        let count = width as usize * height as usize;
        let mut differing_pixels = 0;
        let mut non_finite_pixels = 0;
        let mut largest = 0.0f64;
        let mut sum_of_squares = 0.0;
        for index in 0..count {
            let error = self.error(index);
            differing_pixels += u64::from(error.differs);
            non_finite_pixels += u64::from(!error.is_finite);
            largest = largest.max(error.channels.max_element());
            sum_of_squares += error.in_color().length_squared();
        }
        let differing_share = differing_pixels as f64 / count as f64;
        let rmse = (sum_of_squares / (3.0 * count as f64)).sqrt();
        Comparison {
            passed: differing_share <= self.tolerance.allow,
            differing_pixels,
            differing_share,
            max_error: largest.ceil() as u8,
            max_error_exact: largest,
            non_finite_pixels,
            rmse,
            psnr: 20.0 * (255.0 / rmse).log10(),
        }
    }

    /// See [`Image::heat_map`]. `backdrop` has the size of the pair.
    pub fn heat_map(&self, backdrop: &Image) -> Image {
        Image::from_fn(backdrop.size(), |x, y| {
            let error = self.error_at(x, y);
            if !error.differs {
                // A quarter of the mean.
                let [r, g, b, _] = backdrop.pixel(x, y).map(u32::from);
                let grey = ((r + g + b) / 12) as u8;
                return [grey, grey, grey, 255];
            }
            // On a logarithmic scale, so that small errors can be told apart.
            let levels = error.channels.max_element().max(1.0) as f32;
            heat(0.3 + 0.7 * levels.ln() / 255f32.ln())
        })
    }
}

impl PixelError {
    /// For red, green and blue. Another alpha lets that much more of a background into each.
    fn in_color(&self) -> DVec3 {
        let [color @ .., alpha] = self.channels.to_array();
        DVec3::from(color).max(DVec3::splat(alpha))
    }
}

impl Image {
    /// Compares pixel by pixel. Colours count as far as their alpha lets them show. Images of
    /// different sizes are an error.
    pub fn compare(&self, other: &Self, tolerance: Tolerance) -> Result<Comparison> {
        Ok(self.pair(other, tolerance)?.comparison())
    }

    /// This image dimmed to grey, with the pixels that differ from `other` in purple (just beyond
    /// the tolerance) through orange to pale yellow (255 levels).
    pub fn heat_map(&self, other: &Self, tolerance: Tolerance) -> Result<Self> {
        Ok(self.pair(other, tolerance)?.heat_map(self))
    }

    /// The absolute difference, times `gain`.
    pub(crate) fn amplified_difference(&self, other: &Self, gain: f32) -> Result<Self> {
        let pair = self.pair(other, Tolerance::default())?;
        Ok(Self::from_fn(self.size(), |x, y| {
            let errors = pair.error_at(x, y).in_color().to_array();
            let [r, g, b] = errors.map(|error| (error as f32 * gain) as u8);
            [r, g, b, 255]
        }))
    }

    fn pair<'a>(&'a self, other: &'a Self, tolerance: Tolerance) -> Result<Pair<'a>> {
        Pair::new(Levels::Rounded(self), Levels::Rounded(other), tolerance)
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
