//! Between the numbers in the equations and the levels in a file. The sRGB curve is IEC 61966-2-1's.

use std::sync::LazyLock;

use glam::{Vec3, Vec4};

use crate::settings::choice;

choice! {
    /// The curve between light and stored levels.
    enum Transfer { Srgb = "srgb", None = "none", Gamma = "gamma-2.2" }
}

const GAMMA: f32 = 2.2;

/// What each level decodes to, under each transfer in the order of [`Transfer::ALL`].
static LIGHT_OF_LEVEL: LazyLock<[[f32; 256]; 3]> = LazyLock::new(|| {
    let table =
        |transfer: Transfer| std::array::from_fn(|level| transfer.decode(level as f32 / 255.0));
    std::array::from_fn(|transfer| table(Transfer::ALL[transfer]))
});

/// The sRGB level at each 4096th of full light, and the light at which the next level begins.
/// The curve never climbs two levels within one such step.
static LEVEL_OF_LIGHT: LazyLock<Vec<(u8, f32)>> = LazyLock::new(|| {
    let level = |step: u16| (Transfer::Srgb.encode(f32::from(step) / 4096.0) * 255.0).round();
    (0..=4096)
        .map(level)
        .map(|level| (level as u8, Transfer::Srgb.decode((level + 0.5) / 255.0)))
        .collect()
});

impl Transfer {
    /// From a stored value, where 1 is full, to light.
    pub fn decode(self, stored: f32) -> f32 {
        match self {
            Self::None => stored,
            Self::Gamma => stored.max(0.0).powf(GAMMA),
            Self::Srgb if stored <= 0.04045 => stored / 12.92,
            Self::Srgb => ((stored + 0.055) / 1.055).powf(2.4),
        }
    }

    /// From light to a stored value, where 1 is full.
    pub fn encode(self, light: f32) -> f32 {
        match self {
            Self::None => light,
            Self::Gamma => light.max(0.0).powf(1.0 / GAMMA),
            Self::Srgb if light <= 0.003_130_8 => light * 12.92,
            Self::Srgb => 1.055 * light.powf(1.0 / 2.4) - 0.055,
        }
    }

    pub fn decode_color(self, stored: Vec4) -> Vec4 {
        stored
            .truncate()
            .map(|channel| self.decode(channel))
            .extend(stored.w)
    }

    /// Alpha is never on a curve.
    #[inline]
    pub fn light(self, pixel: [u8; 4]) -> Vec4 {
        if self == Self::None {
            return Vec4::from(pixel.map(f32::from)) / 255.0;
        }
        let [r, g, b, a] = pixel.map(usize::from);
        let table = &LIGHT_OF_LEVEL[self as usize];
        Vec4::new(table[r], table[g], table[b], a as f32 / 255.0)
    }

    /// Clamps, encodes and rounds.
    #[inline]
    pub fn levels(self, color: Vec4) -> [u8; 4] {
        let color = color.max(Vec4::ZERO).min(Vec4::ONE);
        let straight = (color * 255.0 + 0.5)
            .as_ivec4()
            .to_array()
            .map(|channel| channel as u8);
        let table = LEVEL_OF_LIGHT.as_slice();
        let curved = |light: f32| {
            let (level, next_begins) = table[(light * 4096.0) as i32 as usize];
            level + u8::from(light >= next_begins)
        };
        match self {
            Self::None => straight,
            Self::Gamma => Self::None.levels(
                color
                    .truncate()
                    .map(|light| self.encode(light))
                    .extend(color.w),
            ),
            Self::Srgb => [
                curved(color.x),
                curved(color.y),
                curved(color.z),
                straight[3],
            ],
        }
    }

    /// [`Self::levels`] of a colour that is multiplied by its alpha.
    #[inline]
    pub fn levels_of_premultiplied(self, color: Vec4) -> [u8; 4] {
        match color.w {
            1.0.. => self.levels(color),
            ..0.002 => [0; 4],
            alpha => self.levels((color / alpha).with_w(alpha)),
        }
    }
}

/// With the weights of Rec. 709.
pub fn luminance(color: Vec3) -> f32 {
    color.dot(Vec3::new(0.2126, 0.7152, 0.0722))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_rounds_as_the_formula_does() {
        assert_eq!(
            Transfer::Srgb.levels(Vec4::new(0.5, 0.18, 7.0, 0.5)),
            [188, 118, 255, 128]
        );
        for light in (0..=20_000).map(|step| step as f32 / 20_000.0) {
            let level = f32::from(Transfer::Srgb.levels(Vec4::splat(light))[0]);
            assert!(
                (level - Transfer::Srgb.encode(light) * 255.0).abs() < 0.501,
                "{light}"
            );
        }
    }
}
