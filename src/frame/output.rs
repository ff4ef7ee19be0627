//! The last stage: from a pixel's linear colour to its levels, and to its place in the image.

use glam::{UVec2, Vec3, Vec4};

use crate::image::Transfer;
use crate::keys::Rounding;

/// Changes a pixel's levels before they are rounded and clamped. Only mistakes do.
pub type LevelHook = fn(Vec3, &Output) -> Vec3;

#[derive(Clone)]
pub struct Output {
    pub transfer: Transfer,
    pub rounding: Rounding,
    /// Whether each sample's colour is clamped to [0, 1] before samples are averaged.
    pub clamps: bool,
    pub on_levels: Vec<LevelHook>,
    pub flips_rows: bool,
    pub flips_columns: bool,
}

impl Output {
    pub fn new(transfer: Transfer, rounding: Rounding) -> Self {
        Self {
            transfer,
            rounding,
            clamps: true,
            on_levels: Vec::new(),
            flips_rows: false,
            flips_columns: false,
        }
    }

    /// Whether an 8-bit render target does all of this itself.
    pub fn suits_a_render_target(&self) -> bool {
        self.transfer != Transfer::Gamma
            && self.has_plain_levels()
            && !self.flips_rows
            && !self.flips_columns
    }

    fn has_plain_levels(&self) -> bool {
        self.rounding == Rounding::Nearest && self.on_levels.is_empty()
    }

    #[inline]
    pub fn clamped(&self, color: Vec3) -> Vec3 {
        if self.clamps {
            color.max(Vec3::ZERO).min(Vec3::ONE)
        } else {
            color
        }
    }

    /// The levels of a colour that is multiplied by its alpha.
    #[inline(always)]
    pub fn levels(&self, premultiplied: Vec4) -> [u8; 4] {
        let plain = self.transfer.levels_of_premultiplied(premultiplied);
        let [.., alpha] = plain;
        if self.has_plain_levels() || alpha == 0 {
            return plain;
        }
        self.unusual_levels(premultiplied, alpha)
    }

    fn unusual_levels(&self, premultiplied: Vec4, alpha: u8) -> [u8; 4] {
        let exact = self.exact_levels(premultiplied.truncate() / premultiplied.w.min(1.0));
        // The cast clamps.
        let [r, g, b] = exact.to_array().map(|level| self.round(level) as u8);
        [r, g, b, alpha]
    }

    /// The same colour for a file of floats: linear, with alpha taken out again.
    pub fn linear(&self, premultiplied: Vec4) -> Vec4 {
        let alpha = premultiplied.w.min(1.0);
        if alpha <= 0.0 {
            return Vec4::ZERO;
        }
        let mut color = premultiplied.truncate() / alpha;
        if !self.on_levels.is_empty() {
            color = self
                .exact_levels(color)
                .map(|level| self.transfer.decode(level / 255.0));
        }
        color.extend(alpha)
    }

    fn exact_levels(&self, color: Vec3) -> Vec3 {
        let mut levels = color.map(|light| 255.0 * self.transfer.encode(light));
        for hook in &self.on_levels {
            levels = hook(levels, self);
        }
        levels
    }

    pub fn round(&self, level: f32) -> f32 {
        match self.rounding {
            Rounding::Nearest => (level + 0.5).floor(),
            // A whole level that f32 has left a hair short is still that level.
            Rounding::Down => (level + 1e-3).floor(),
        }
    }

    /// Where a pixel that was drawn goes in an image of `size`; also the way back.
    pub fn flipped(&self, pixel: UVec2, size: [u32; 2]) -> UVec2 {
        let opposite = UVec2::from(size) - 1 - pixel;
        UVec2::select(
            glam::BVec2::new(self.flips_columns, self.flips_rows),
            opposite,
            pixel,
        )
    }

    /// Moves every pixel to its [`Self::flipped`] place.
    pub fn flip<T>(&self, pixels: &mut [T], width: u32) {
        // Reversing all the pixels flips both ways.
        if self.flips_rows {
            pixels.reverse();
        }
        if self.flips_rows != self.flips_columns {
            for row in pixels.chunks_mut(width as usize) {
                row.reverse();
            }
        }
    }
}
