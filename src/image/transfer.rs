//! Between the numbers in the equations and the levels in a file. The sRGB curve is IEC 61966-2-1's.

use std::sync::LazyLock;

use glam::{Vec3, Vec4};

use crate::settings::choice;

choice! {
    /// The curve between light and stored levels.
    enum Transfer { Srgb = "srgb", None = "none", Gamma = "gamma-2.2" }
}

const GAMMA: f32 = 2.2;

/// What each level decodes to.
pub struct Lights([f32; 256]);

impl Lights {
    /// Alpha is never on a curve.
    #[inline(always)]
    pub fn of(&self, [r, g, b, alpha]: [u8; 4]) -> Vec4 {
        let light = |level: u8| self.0[usize::from(level)];
        Vec4::new(
            light(r),
            light(g),
            light(b),
            SHARE_OF_LEVEL[usize::from(alpha)],
        )
    }
}

/// Each level over 255.
static SHARE_OF_LEVEL: [f32; 256] = {
    let mut shares = [0.0; 256];
    let mut level = 0;
    while level < shares.len() {
        shares[level] = level as f32 / 255.0;
        level += 1;
    }
    shares
};

/// Under each transfer, in the order of [`Transfer::ALL`].
static LIGHTS: LazyLock<[Lights; 3]> = LazyLock::new(|| {
    std::array::from_fn(|transfer| {
        Lights(SHARE_OF_LEVEL.map(|share| Transfer::ALL[transfer].decode(share)))
    })
});

/// The sRGB level at each 4096th of full light, and the light at which the next level begins.
/// The curve never climbs two levels within one such step.
static LEVEL_OF_LIGHT: LazyLock<[(u8, f32); 4097]> = LazyLock::new(|| {
    std::array::from_fn(|step| {
        let level = (Transfer::Srgb.encode(step as f32 / 4096.0) * 255.0).round();
        (level as u8, Transfer::Srgb.decode((level + 0.5) / 255.0))
    })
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

    #[inline]
    pub fn lights(self) -> &'static Lights {
        &LIGHTS[self as usize]
    }

    #[inline]
    pub fn light(self, pixel: [u8; 4]) -> Vec4 {
        self.lights().of(pixel)
    }

    /// Clamps, encodes and rounds.
    #[inline(always)]
    pub fn levels(self, color: Vec4) -> [u8; 4] {
        let color = color.max(Vec4::ZERO).min(Vec4::ONE);
        match self {
            Self::None => rounded(color),
            Self::Gamma => rounded(
                color
                    .truncate()
                    .map(|light| self.encode(light))
                    .extend(color.w),
            ),
            Self::Srgb => {
                let table = &*LEVEL_OF_LIGHT;
                let steps = whole_parts(color * 4096.0);
                let level = |channel: usize| {
                    let (level, next_begins) = table[(steps[channel] as usize).min(4096)];
                    level + u8::from(color[channel] >= next_begins)
                };
                [level(0), level(1), level(2), rounded(color)[3]]
            }
        }
    }

    /// [`Self::levels`] of a colour that is multiplied by its alpha.
    #[inline(always)]
    pub fn levels_of_premultiplied(self, color: Vec4) -> [u8; 4] {
        match color.w {
            1.0.. => self.levels(color),
            ..0.002 => [0; 4],
            alpha => self.levels((color / alpha).with_w(alpha)),
        }
    }
}

/// Shares from 0 to 1 as the nearest levels.
#[inline(always)]
fn rounded(shares: Vec4) -> [u8; 4] {
    whole_parts(shares * 255.0 + 0.5).map(|level| level as u8)
}

/// For numbers from 0 to 2²³. A cast would check each for overflow, which takes longer than the rest.
#[inline(always)]
fn whole_parts(numbers: Vec4) -> [u32; 4] {
    // From here on an f32 has no fraction, so adding it rounds, and leaves the number in the low bits.
    const SHIFT: f32 = (1 << 23) as f32;
    let nearest = numbers + SHIFT;
    let floor = Vec4::select((nearest - SHIFT).cmpgt(numbers), nearest - 1.0, nearest);
    floor
        .to_array()
        .map(|number| number.to_bits() - SHIFT.to_bits())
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
