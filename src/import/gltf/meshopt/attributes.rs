//! Vertex data. Each element is stored as its difference from the one before. Elements come in
//! blocks; a block holds the first byte of all its differences, then the second, and so on.

use super::stream::{Stream, add_zigzag, broken, nibbles};
use crate::error::Result;

/// This many byte differences share one bit width.
const GROUP: usize = 16;
/// An element is split into channels of this many bytes, each with its own kind of difference.
const CHANNEL: usize = 4;

/// `stride` is a multiple of 4, from 4 to 256.
pub fn decode(bytes: &[u8], count: usize, stride: usize) -> Result<Vec<u8>> {
    let mut stream = Stream(bytes);
    let version = stream.version(0xa)?;
    let channels = stride / CHANNEL;
    // The tail has the element that the first one differs from, then each channel's mode.
    let mut channel_modes = vec![0; channels];
    let padding = if version == 0 {
        32_usize.saturating_sub(stride)
    } else {
        channel_modes.copy_from_slice(stream.take_tail(channels)?);
        24_usize.saturating_sub(stride + channels)
    };
    let mut element = stream.take_tail(stride)?.to_vec();
    stream.take_tail(padding)?;

    let longest_block = (8192 / stride / GROUP * GROUP).min(256);
    let mut elements = Vec::new();
    for first in (0..count).step_by(longest_block) {
        let length = longest_block.min(count - first);
        let planes = read_block(&mut stream, version, length, stride)?;
        for row in 0..length {
            for (channel, value) in element.as_chunks_mut().0.iter_mut().enumerate() {
                let delta = gather(&planes, channel, row);
                *value = add_delta(*value, delta, channel_modes[channel])?;
            }
            elements.extend_from_slice(&element);
        }
    }
    stream.finish()?;
    Ok(elements)
}

/// One *plane* for each byte of an element: that byte of each of `length` differences.
fn read_block(
    stream: &mut Stream<'_>,
    version: u8,
    length: usize,
    stride: usize,
) -> Result<Vec<Vec<u8>>> {
    let controls = match version {
        0 => None,
        _ => Some(stream.take(stride / 4)?),
    };
    let mut planes = Vec::with_capacity(stride);
    for byte in 0..stride {
        planes.push(match controls.map(|controls| two_bits(controls, byte)) {
            None => read_groups(stream, length, [0, 2, 4, 8])?,
            Some(0) => read_groups(stream, length, [0, 1, 2, 4])?,
            Some(1) => read_groups(stream, length, [1, 2, 4, 8])?,
            Some(2) => vec![0; length],
            Some(_) => stream.take(length)?.to_vec(),
        });
    }
    Ok(planes)
}

/// One channel of one element's difference, from the four planes that hold it.
fn gather(planes: &[Vec<u8>], channel: usize, row: usize) -> [u8; CHANNEL] {
    std::array::from_fn(|byte| planes[channel * CHANNEL + byte][row])
}

/// A header picks one of `widths`, in bits, for each group of the plane.
fn read_groups(stream: &mut Stream<'_>, length: usize, widths: [usize; 4]) -> Result<Vec<u8>> {
    let mut groups = vec![[0; GROUP]; length.div_ceil(GROUP)];
    let header = stream.take(groups.len().div_ceil(4))?;
    for (number, group) in groups.iter_mut().enumerate() {
        match widths[two_bits(header, number)] {
            0 => {}
            8 => group.copy_from_slice(stream.take(GROUP)?),
            width => unpack(stream, width, group)?,
        }
    }
    Ok(groups.into_flattened())
}

/// A value with all its bits set is a sentinel: the true byte follows the packed ones.
fn unpack(stream: &mut Stream<'_>, width: usize, group: &mut [u8; GROUP]) -> Result<()> {
    let packed = stream.take(GROUP * width / 8)?;
    let sentinel = (1 << width) - 1;
    for (number, delta) in group.iter_mut().enumerate() {
        let bit = number * width;
        // Single bits fill a byte from its low end, wider values from its high end.
        let shift = if width == 1 {
            bit % 8
        } else {
            8 - width - bit % 8
        };
        let value = (packed[bit / 8] >> shift) & sentinel;
        *delta = if value == sentinel {
            stream.byte()?
        } else {
            value
        };
    }
    Ok(())
}

/// One of the values that are packed four to a byte, the first lowest.
fn two_bits(packed: &[u8], index: usize) -> usize {
    usize::from(packed[index / 4] >> (index % 4 * 2)) & 3
}

/// A channel differs from the one before as four bytes, as two 16-bit numbers, or by exclusive or.
fn add_delta(previous: [u8; CHANNEL], delta: [u8; CHANNEL], mode: u8) -> Result<[u8; CHANNEL]> {
    let previous = u32::from_le_bytes(previous);
    let delta = u32::from_le_bytes(delta);
    let value = match nibbles(mode) {
        (0, 0) => add_lanes(previous, delta, 8),
        (0, 1) => add_lanes(previous, delta, 16),
        (rotation, 2) => previous ^ delta.rotate_right(rotation.into()),
        _ => return Err(broken("a channel has an unknown mode")),
    };
    Ok(value.to_le_bytes())
}

/// Adds each `width` bits on their own, with no carry into the next.
fn add_lanes(previous: u32, delta: u32, width: usize) -> u32 {
    let mask = (1 << width) - 1;
    let mut sum = 0;
    for shift in (0..32).step_by(width) {
        let lane = add_zigzag(previous >> shift, (delta >> shift) & mask);
        sum |= (lane & mask) << shift;
    }
    sum
}
