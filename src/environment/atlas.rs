//! A chain of panoramas in one array, laid out for sixteen lookups at a time.

use std::f32::consts::{PI, TAU};

use glam::{Vec3A, Vec4};

use super::panorama::Panorama;
use crate::lanes::{Float, LANES, Rgba, Simd, Vector};

/// Each level is half as wide as the one before. It repeats its first column at the right and its
/// last row at the bottom, so that a bilinear lookup neither wraps nor clamps.
#[derive(Debug)]
pub struct Atlas {
    /// Of the first level, without the repeated column.
    width: f32,
    last_level: f32,
    texels: Vec<Vec4>,
}

/// A point of a panorama, from (0, 0) at the top left to (1, 1).
#[derive(Clone, Copy)]
struct Place<S: Simd> {
    u: Float<S>,
    v: Float<S>,
}

impl<S: Simd> Place<S> {
    /// As [`Panorama::uv_of`].
    #[inline(always)]
    fn of(direction: Vector<S>) -> Self {
        let Vector { x, y, z } = direction;
        Self {
            u: 0.5 + x.atan2(-z) * (1.0 / TAU),
            v: (x * x + z * z).sqrt().atan2(y) * (1.0 / PI),
        }
    }
}

impl Atlas {
    pub fn new(levels: &[Panorama]) -> Self {
        let sizes = levels
            .iter()
            .map(|level| (level.width + 1) * (level.height + 1));
        let mut texels = Vec::with_capacity(sizes.sum());
        for level in levels {
            for y in (0..level.height).chain([level.height - 1]) {
                let row = level.row(y);
                texels.extend(
                    row.iter()
                        .chain(&row[..1])
                        .map(|&texel| Vec3A::from(texel).extend(0.0)),
                );
            }
        }
        Self {
            width: levels[0].width as f32,
            last_level: (levels.len() - 1) as f32,
            texels,
        }
    }

    /// The first level, along a direction of any length.
    #[inline(always)]
    pub fn sharpest<S: Simd>(&self, direction: Vector<S>) -> Vector<S> {
        let simd = direction.simd();
        let taps = Taps::new(
            Place::of(direction),
            Float::splat(simd, 0.0),
            Float::splat(simd, self.width),
            Float::splat(simd, 1.0),
        );
        self.read(simd, &[taps])
    }

    /// What a trilinear lookup reads. A `level` that is not whole lies between two.
    #[inline(always)]
    pub fn taps<S: Simd>(&self, direction: Vector<S>, level: Float<S>) -> [Taps; 2] {
        let place = Place::of(direction);
        let level = level.clamp(0.0, self.last_level);
        let sharper = level.floor().min(self.last_level - 1.0);
        let softness = level - sharper;
        let width = self.width * (-sharper).exp2_of_whole();
        let height = 0.5 * width;
        // The sizes (w + 1)(w / 2 + 1) of the levels before, summed as geometric series.
        let start = ((self.width * self.width - width * width) * (2.0 / 3.0) + 0.5).floor()
            + 3.0 * (self.width - width)
            + sharper;
        let end = start + (width + 1.0) * (height + 1.0);
        [
            Taps::new(place, start, width, 1.0 - softness),
            Taps::new(place, end, height, softness),
        ]
    }

    /// The weighted sum of the texels.
    #[inline(always)]
    pub fn read<S: Simd, const LEVELS: usize>(
        &self,
        simd: S,
        levels: &[Taps; LEVELS],
    ) -> Vector<S> {
        let mut sums = [Vec4::ZERO; LANES];
        for (lane, sum) in sums.iter_mut().enumerate() {
            *sum = self.bilinear(&levels[0], lane);
            for taps in &levels[1..] {
                *sum += self.bilinear(taps, lane);
            }
        }
        Rgba::from_array(simd, &sums).rgb
    }

    #[inline(always)]
    fn bilinear(&self, taps: &Taps, lane: usize) -> Vec4 {
        let [upper, lower] = [
            taps.uppers[lane] as u32 as usize,
            taps.lowers[lane] as u32 as usize,
        ];
        let [upper_left, upper_right, lower_left, lower_right] = &taps.weights;
        // With the right one first, the left one needs no bounds check.
        let above =
            self.texels[upper + 1] * upper_right[lane] + self.texels[upper] * upper_left[lane];
        let below =
            self.texels[lower + 1] * lower_right[lane] + self.texels[lower] * lower_left[lane];
        above + below
    }
}

/// For each lane, the four texels around a place in one level, and their weights.
pub struct Taps {
    /// The indices of the two on the left.
    uppers: [i32; LANES],
    lowers: [i32; LANES],
    weights: [[f32; LANES]; 4],
}

impl Taps {
    /// For the level of this `width` that begins at `start`. The weights add up to `weight`.
    /// Indices are below 2²⁴, so f32 holds them.
    #[inline(always)]
    fn new<S: Simd>(place: Place<S>, start: Float<S>, width: Float<S>, weight: Float<S>) -> Self {
        let height = 0.5 * width;
        // In texels from the first centre.
        let x = place.u * width - 0.5;
        let x = x.lt(0.0).select(x + width, x);
        let y = (place.v * height - 0.5).max(0.0);
        let column = x.floor().clamp(0.0, width - 1.0);
        let row = y.floor().min(height - 1.0);
        let index = start + row * (width + 1.0) + column;

        let right = x - column;
        let lower = weight * (y - row);
        let upper = weight - lower;
        Self {
            uppers: index.to_indices(),
            lowers: (index + (width + 1.0)).to_indices(),
            weights: [
                (upper - upper * right).to_array(),
                (upper * right).to_array(),
                (lower - lower * right).to_array(),
                (lower * right).to_array(),
            ],
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn a_lookup_is_that_of_the_panoramas(direction in prop::array::uniform3(-1.0f32..1.0), level in 0.0f32..3.0) {
            let panorama = |width: usize| Panorama::from_texels(width, |x, y| Vec3::new((x * 7 % 5) as f32, (y * 3 % 4) as f32, width as f32));
            let levels = [64, 32, 16, 8].map(panorama);
            let direction = Vec3::from(direction).normalize();
            let [sharper, softer] = [0, 1].map(|step| levels[level as usize + step].toward(direction));
            let simd = crate::lanes::baseline();
            let atlas = Atlas::new(&levels);
            let taps = atlas.taps(Vector::splat(simd, direction), Float::splat(simd, level));
            let found = atlas.read(simd, &taps);
            prop_assert!(found.lane(5).abs_diff_eq(sharper.lerp(softer, level.fract()), 2e-3));
        }
    }
}
