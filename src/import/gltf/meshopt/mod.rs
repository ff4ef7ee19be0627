//! Buffer views compressed by meshoptimizer. The bitstream is that of `KHR_meshopt_compression`,
//! appendices A and B; `EXT_meshopt_compression` is a subset of it.

mod attributes;
mod filters;
mod indices;
mod stream;

use crate::error::{Result, bail, quoted};

/// What a compressed view holds, as its JSON says.
#[derive(Clone, Copy)]
pub struct Encoding<'a> {
    /// The number of elements: vertices or indices.
    pub count: usize,
    /// Bytes in each element.
    pub stride: usize,
    pub mode: &'a str,
    pub filter: &'a str,
}

/// Gives `count × stride` bytes. They grow as they are decoded, so a false count costs no memory.
pub fn decode(bytes: &[u8], encoding: Encoding<'_>) -> Result<Vec<u8>> {
    let Encoding {
        count,
        stride,
        mode,
        filter,
    } = encoding;
    let indices = match (mode, stride) {
        ("ATTRIBUTES", 4..=256) if stride.is_multiple_of(4) => {
            let mut elements = attributes::decode(bytes, count, stride)?;
            filters::undo(filter, &mut elements, stride)?;
            return Ok(elements);
        }
        ("TRIANGLES", 2 | 4) => indices::decode_triangles(bytes, count)?,
        ("INDICES", 2 | 4) => indices::decode_sequence(bytes, count)?,
        _ => bail!(
            "meshopt has no mode {} with a stride of {stride}",
            quoted(mode)
        ),
    };
    let mut elements = Vec::with_capacity(indices.len() * stride);
    for index in indices {
        elements.extend_from_slice(&index.to_le_bytes()[..stride]);
    }
    Ok(elements)
}

#[cfg(test)]
mod tests;
