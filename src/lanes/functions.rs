//! Logarithms, powers and angles in every lane, by polynomials.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LN_2, LOG2_E, PI};

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16};

use super::float::Float;

/// An f32's exponent starts at this bit, and is stored with this bias.
const EXPONENT_BIT: u32 = 23;
const EXPONENT_BIAS: i32 = 127;

impl<S: Simd> Float<S> {
    /// For a positive number, to about 1e-7 of the result.
    #[inline(always)]
    pub fn log2(self) -> Self {
        // Split it into 2^exponent × mantissa, with the mantissa between √½ and √2.
        let bits: i32x16<S> = self.0.bitcast();
        let exponent = (bits - FRAC_1_SQRT_2.to_bits() as i32) >> EXPONENT_BIT;
        let mantissa = Self((bits - (exponent << EXPONENT_BIT)).bitcast());
        // ln m = 2 (s + s³/3 + s⁵/5 + …)
        let s = (mantissa - 1.0) / (mantissa + 1.0);
        let z = s * s;
        let series = (1.0 + z * (1.0 / 3.0)) + z * z * (1.0 / 5.0 + z * (1.0 / 7.0));
        Self(exponent.to_float::<f32x16<S>>()) + (2.0 * LOG2_E) * s * series
    }

    /// The same to about 2e-4, for choosing between mipmaps. It is exact at powers of two.
    #[inline(always)]
    pub fn rough_log2(self) -> Self {
        let bits: i32x16<S> = self.0.bitcast();
        let exponent = (bits >> EXPONENT_BIT) - EXPONENT_BIAS;
        let x = Self((bits - (exponent << EXPONENT_BIT)).bitcast()) - 1.0;
        // A least-squares fit of what log₂(1 + x) has more than x, from 0 to 1.
        let bulge = (x - x * x) * ((0.43807 - x * 0.23669) + x * x * 0.08031);
        Self(exponent.to_float::<f32x16<S>>()) + x + bulge
    }

    /// To about 3e-7 of the result. Below 2⁻⁶⁰ it is 0, so that products with it stay normal
    /// numbers, which are the fast ones.
    #[inline(always)]
    pub fn exp2(self) -> Self {
        let exponent = self.clamp(-60.0, 120.0);
        let whole = (exponent + 0.5).floor();
        let x = (exponent - whole) * LN_2;
        // Taylor's series of eˣ, in pairs of terms that do not wait for each other.
        let square = x * x;
        let high = (1.0 / 24.0 + x * (1.0 / 120.0)) + square * (1.0 / 720.0);
        let series = 1.0 + (x + square * ((0.5 + x * (1.0 / 6.0)) + square * high));
        self.gt(-60.0).select(series * whole.exp2_of_whole(), 0.0)
    }

    /// Exact, for a whole number between −126 and 127.
    #[inline(always)]
    pub fn exp2_of_whole(self) -> Self {
        let exponent = self.0.to_int::<i32x16<S>>() + EXPONENT_BIAS;
        Self((exponent << EXPONENT_BIT).bitcast())
    }

    #[inline(always)]
    pub fn exp(self) -> Self {
        (self * LOG2_E).exp2()
    }

    /// The angle of the point (`x`, `self`), to about 1e-5 (Abramowitz and Stegun, 4.4.47).
    #[inline(always)]
    pub fn atan2(self, x: Self) -> Self {
        let across = x.abs();
        let up = self.abs();
        let t = across.min(up) / across.max(up).max(f32::MIN_POSITIVE);
        let z = t * t;
        let high = (0.180_141 - z * 0.085_133) + z * z * 0.020_835_1;
        let to_nearest_axis = t * ((0.999_866 - z * 0.330_299_5) + z * z * high);
        let acute = up
            .gt(across)
            .select(FRAC_PI_2 - to_nearest_axis, to_nearest_axis);
        let angle = x.lt(0.0).select(PI - acute, acute);
        Self(angle.0.copysign(self.0))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::lanes::{Float, baseline};

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn each_is_the_library_s(exponent in -50.0f32..50.0, x in -9.0f32..9.0, y in -9.0f32..9.0) {
            let lanes = |number: f32| Float::splat(baseline(), number);
            let is_near = |found: f32, expected: f64, share: f64| (f64::from(found) - expected).abs() <= share * expected.abs();
            prop_assert!(is_near(lanes(exponent).exp2().lane(3), f64::from(exponent).exp2(), 4e-7));
            for number in [exponent.exp2(), 1.0 + x * 1e-4] {
                prop_assert!(is_near(lanes(number).log2().lane(3), f64::from(number).log2(), 4e-7));
            }
            prop_assert!((lanes(exponent.exp2()).rough_log2().lane(3) - exponent).abs() < 2e-4);
            prop_assert!((lanes(y).atan2(lanes(x)).lane(3) - y.atan2(x)).abs() < 1.3e-5);
        }
    }
}
