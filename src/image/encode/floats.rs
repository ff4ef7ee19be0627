//! OpenEXR and PFM, with 32-bit floats.

use std::io::Cursor;

use exr::prelude::{AnyChannel, AnyChannels, Encoding, FlatSamples, WritableImage};
use glam::Vec4;

use crate::error::{Error, Result};
use crate::image::FloatImage;

/// One channel is written as `R`, `G` and `B`, since many readers know no other.
/// Colour is premultiplied, as the format demands.
pub fn exr(image: &FloatImage) -> Result<Vec<u8>> {
    let names = if image.is_opaque() {
        &["R", "G", "B"][..]
    } else {
        &["R", "G", "B", "A"]
    };
    let mut channels = Vec::new();
    for (channel, &name) in names.iter().enumerate() {
        let values = image.colors().map(|color| premultiplied(color)[channel]);
        channels.push(AnyChannel::new(name, FlatSamples::F32(values.collect())));
    }
    let size = (image.width() as usize, image.height() as usize);
    let channels = AnyChannels::sort(channels.into());
    let file = exr::image::Image::from_encoded_channels(size, Encoding::SMALL_LOSSLESS, channels);
    let mut bytes = Cursor::new(Vec::new());
    file.write()
        .non_parallel()
        .to_buffered(&mut bytes)
        .map_err(Error::new)?;
    Ok(bytes.into_inner())
}

/// Little-endian, from the bottom row up, and over black.
pub fn pfm(image: &FloatImage) -> Vec<u8> {
    let (magic, channels) = if image.channels() == 1 {
        ("Pf", 1)
    } else {
        ("PF", 3)
    };
    let [width, height] = image.size().map(|side| side as usize);
    let mut bytes = format!("{magic}\n{width} {height}\n-1.0\n").into_bytes();
    for y in (0..height).rev() {
        for x in 0..width {
            let color = premultiplied(image.rgba(y * width + x)).to_array();
            bytes.extend(
                color[..channels]
                    .iter()
                    .flat_map(|value| value.to_le_bytes()),
            );
        }
    }
    bytes
}

fn premultiplied(color: Vec4) -> Vec4 {
    let alpha = color.w;
    (color.truncate() * alpha).extend(alpha)
}
