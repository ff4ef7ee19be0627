//! Filters: ways to store a unit vector, a rotation, a float or a colour so that it compresses well.

use glam::{Vec3, Vec4};

use crate::error::{Result, bail, quoted};

/// An element of four integers, each of 8 or 16 bits.
#[derive(Clone, Copy)]
struct Packed {
    unsigned: [u16; 4],
    bits: usize,
}

/// Turns each element back into what its accessor expects, in place.
pub fn undo(filter: &str, elements: &mut [u8], stride: usize) -> Result<()> {
    match (filter, stride) {
        ("NONE", _) => {}
        ("OCTAHEDRAL", 4 | 8) => convert_each(elements, stride, octahedral),
        ("QUATERNION", 8) => convert_each(elements, stride, quaternion),
        ("COLOR", 4 | 8) => convert_each(elements, stride, color),
        ("EXPONENTIAL", _) => elements.as_chunks_mut().0.iter_mut().for_each(exponential),
        _ => bail!(
            "meshopt has no filter {} with a stride of {stride}",
            quoted(filter)
        ),
    }
    Ok(())
}

fn convert_each(elements: &mut [u8], stride: usize, convert: fn(Packed) -> Vec4) {
    let width = stride / 4;
    for element in elements.chunks_exact_mut(stride) {
        let mut unsigned = [0; 4];
        for (component, bytes) in unsigned.iter_mut().zip(element.chunks_exact(width)) {
            *component = u16::from_le_bytes([bytes[0], bytes.get(1).copied().unwrap_or(0)]);
        }
        let converted = convert(Packed {
            unsigned,
            bits: 8 * width,
        });
        for (bytes, number) in element.chunks_exact_mut(width).zip(converted.to_array()) {
            bytes.copy_from_slice(&(number.round() as i32).to_le_bytes()[..width]);
        }
    }
}

impl Packed {
    /// The components as two's complement.
    fn signed(self) -> [f32; 4] {
        let spare = 16 - self.bits;
        self.unsigned
            .map(|number| f32::from((number << spare) as i16 >> spare))
    }
}

/// The greatest number of this many bits.
fn all_ones(bits: usize) -> f32 {
    ((1_u32 << bits) - 1) as f32
}

/// A unit vector as a point on an octahedron whose lower half is folded out over the corners.
fn octahedral(packed: Packed) -> Vec4 {
    let [u, v, one, kept] = packed.signed();
    let x = u / one;
    let y = v / one;
    let z = 1.0 - x.abs() - y.abs();
    let fold = (-z).max(0.0);
    let direction = Vec3::new(x - fold.copysign(x), y - fold.copysign(y), z);
    (direction.normalize_or_zero() * all_ones(packed.bits - 1)).extend(kept)
}

/// A unit quaternion without its largest component. The two lowest bits say which that was.
fn quaternion(packed: Packed) -> Vec4 {
    let [a, b, c, _] = packed.signed();
    let [.., last] = packed.unsigned;
    let one = f32::from(last | 3);
    let smaller = Vec3::new(a, b, c) / one * std::f32::consts::FRAC_1_SQRT_2;
    let largest = (1.0 - smaller.length_squared()).max(0.0).sqrt();
    let mut components = [largest, smaller.x, smaller.y, smaller.z];
    components.rotate_right(usize::from(last & 3));
    Vec4::from(components) * all_ones(15)
}

/// A colour as luma and two chromas (YCoCg). Alpha's highest set bit marks the precision of all four.
fn color(packed: Packed) -> Vec4 {
    let [luma, _, _, marked_alpha] = packed.unsigned;
    let [_, orange, green, _] = packed.signed();
    let luma = f32::from(luma);
    let marker = marked_alpha.max(1).ilog2() as usize;
    let short_alpha = marked_alpha & !(1 << marker);
    // Alpha gave a bit to the marker, and gets it back by repeating its lowest.
    let alpha = f32::from((short_alpha << 1) | (short_alpha & 1));
    let rgb = Vec3::new(luma + orange - green, luma + green, luma - orange - green);
    rgb.extend(alpha) * (all_ones(packed.bits) / all_ones(marker + 1))
}

/// A float as a signed 24-bit mantissa under a signed 8-bit exponent.
fn exponential(bytes: &mut [u8; 4]) {
    let number = i32::from_le_bytes(*bytes);
    let exponent = number >> 24;
    let mantissa = (number << 8) >> 8;
    *bytes = (mantissa as f32 * 2_f32.powi(exponent)).to_le_bytes();
}
