//! What a comparison is asked, and what it answers.

/// How much two images may differ and still count as the same.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Tolerance {
    /// A pixel differs when a channel is off by more than this many levels of 255. The default is 2.
    pub levels: u8,
    /// The share of pixels that may differ, from 0 to 1. The default is 0.001.
    pub allow: f64,
    /// A part of a level that is added to `levels`, for files of more than 8 bits. The default is 0.
    pub level_fraction: f64,
    /// A pixel also passes if it lies within the range of the other image's pixels this near, both
    /// ways round. That forgives edges and small shifts. The default is 0.
    pub slack: u32,
}

impl Tolerance {
    /// At most the share `allow` of the pixels may differ by more than `levels`.
    pub fn new(levels: u8, allow: f64) -> Self {
        Self {
            levels,
            allow,
            level_fraction: 0.0,
            slack: 0,
        }
    }

    /// The same, with a [`slack`](Self::slack) of this many pixels.
    pub fn with_slack(self, pixels: u32) -> Self {
        Self {
            slack: pixels,
            ..self
        }
    }

    /// The same, with levels from 0 to 255 that need not be whole.
    pub fn with_levels(self, levels: f64) -> Self {
        Self {
            levels: levels as u8,
            level_fraction: levels.fract(),
            ..self
        }
    }

    pub(super) fn exact_levels(self) -> f64 {
        f64::from(self.levels) + self.level_fraction
    }
}

impl Default for Tolerance {
    fn default() -> Self {
        Self::new(2, 0.001)
    }
}

/// The result of [`Image::compare`](crate::Image::compare). It prints as one line.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// Whether the images are the same within the tolerance.
    pub passed: bool,
    /// How many pixels differ by more than the tolerance's levels.
    pub differing_pixels: u64,
    /// The same, as a share of all pixels.
    pub differing_share: f64,
    /// The largest difference in any channel, in levels: rounded up, and at most 255.
    pub max_error: u8,
    /// The same as it is, which for files of more than 8 bits can be a fraction or above 255.
    pub max_error_exact: f64,
    /// How many pixels hold a NaN, or an infinity that the other image lacks. They always differ,
    /// and count as 255 levels.
    pub non_finite_pixels: u64,
    /// The root mean square difference of red, green and blue, in levels. Where alpha differs by
    /// more than one of them, its difference counts instead.
    pub rmse: f64,
    /// The peak signal-to-noise ratio in decibels; infinite when `rmse` is 0.
    pub psnr: f64,
}

impl std::fmt::Display for Comparison {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let percent = 100.0 * self.differing_share;
        write!(
            out,
            "{percent:.3}% of pixels differ ({}), ",
            self.differing_pixels
        )?;
        let largest = self.max_error_exact;
        if largest == f64::from(self.max_error) {
            write!(out, "largest error {largest}, RMSE {:.3}", self.rmse)?;
        } else {
            write!(
                out,
                "largest error {}, RMSE {}",
                visible(largest),
                visible(self.rmse)
            )?;
        }
        write!(out, ", PSNR {:.1} dB", self.psnr)?;
        if self.non_finite_pixels > 0 {
            write!(out, ", NaN or infinite in {}", self.non_finite_pixels)?;
        }
        Ok(())
    }
}

/// In a form that never rounds a small difference to 0.
fn visible(levels: f64) -> String {
    if (0.001..1e6).contains(&levels) {
        format!("{levels:.3}")
    } else {
        format!("{levels:.2e}")
    }
}
