//! BC1 to BC5, which pack 4×4 texels into 8 or 16 bytes, after the Khronos Data Format
//! Specification's chapters on S3TC and RGTC.

use glam::{Vec2, Vec3};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Codec {
    /// Colour, and texels that may be clear: DXT1.
    Bc1,
    /// Colour and 4 bits of alpha: DXT3.
    Bc2,
    /// Colour and interpolated alpha: DXT5.
    Bc3,
    /// Grey.
    Bc4,
    /// The x and y of a normal map.
    Bc5,
}

impl Codec {
    pub fn block_bytes(self) -> usize {
        match self {
            Self::Bc1 | Self::Bc4 => 8,
            Self::Bc2 | Self::Bc3 | Self::Bc5 => 16,
        }
    }

    /// Texel `index` of a block, counted row by row.
    pub fn texel(self, block: &[u8], index: usize) -> [u8; 4] {
        let (halves, _) = block.as_chunks();
        let first = u64::from_le_bytes(halves[0]);
        let last = u64::from_le_bytes(halves[halves.len() - 1]);
        let with_alpha = |[r, g, b, _]: [u8; 4], alpha: u8| [r, g, b, alpha];
        match self {
            Self::Bc1 => color(first, index, true),
            Self::Bc2 => with_alpha(
                color(last, index, false),
                (first >> (4 * index) & 15) as u8 * 17,
            ),
            Self::Bc3 => with_alpha(color(last, index, false), scalar(first, index)),
            Self::Bc4 => with_alpha([scalar(first, index); 4], 255),
            Self::Bc5 => unit_normal(scalar(first, index), scalar(last, index)),
        }
    }
}

/// Two colours of 5, 6 and 5 bits, then 2 bits for each texel that pick a mix of them.
fn color(block: u64, index: usize, may_be_clear: bool) -> [u8; 4] {
    let first = block as u16;
    let second = (block >> 16) as u16;
    // The order of the two colours chooses between the modes.
    let has_clear = may_be_clear && first <= second;
    let share_of_second = match block >> (32 + 2 * index) & 3 {
        0 => 0.0,
        1 => 1.0,
        2 if has_clear => 0.5,
        3 if has_clear => return [0; 4],
        step => (step - 1) as f32 / 3.0,
    };
    let unpack = |packed: u16| {
        let fields = [packed >> 11, packed >> 5 & 63, packed & 31];
        Vec3::from(fields.map(f32::from)) / Vec3::new(31.0, 63.0, 31.0)
    };
    let mix = unpack(first).lerp(unpack(second), share_of_second);
    let [r, g, b] = mix.to_array().map(|value| (value * 255.0).round() as u8);
    [r, g, b, 255]
}

/// Two levels, then 3 bits for each texel that pick a mix of them.
fn scalar(block: u64, index: usize) -> u8 {
    let first = f32::from(block as u8);
    let second = f32::from((block >> 8) as u8);
    let share_of_second = match block >> (16 + 3 * index) & 7 {
        0 => 0.0,
        1 => 1.0,
        step if first > second => (step - 1) as f32 / 7.0,
        6 => return 0,
        7 => return 255,
        step => (step - 1) as f32 / 5.0,
    };
    (first + (second - first) * share_of_second).round() as u8
}

/// z is not stored, since it follows from the length being 1.
fn unit_normal(red: u8, green: u8) -> [u8; 4] {
    let slope = Vec2::new(red.into(), green.into()) / 127.5 - 1.0;
    let z = (1.0 - slope.length_squared()).max(0.0).sqrt();
    [red, green, ((z + 1.0) * 127.5).round() as u8, 255]
}
