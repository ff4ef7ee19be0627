//! TGA and BMP, uncompressed, as the simplest readers want them. An opaque image gets no alpha.

use ::image::codecs::bmp::BmpEncoder;
use ::image::codecs::tga::TgaEncoder;
use ::image::{ExtendedColorType, ImageEncoder};

use crate::error::{Error, Result};
use crate::image::Image;

pub fn tga(image: &Image) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    write(image, TgaEncoder::new(&mut bytes).disable_rle())?;
    if !image.is_opaque() {
        declare_straight_alpha(&mut bytes);
    }
    Ok(bytes)
}

pub fn bmp(image: &Image) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    write(image, BmpEncoder::new(&mut bytes))?;
    Ok(bytes)
}

fn write(image: &Image, encoder: impl ImageEncoder) -> Result<()> {
    let [width, height] = image.size();
    let written = if image.is_opaque() {
        let rgb: Vec<[u8; 3]> = image.pixels.iter().map(|&[r, g, b, _]| [r, g, b]).collect();
        encoder.write_image(rgb.as_flattened(), width, height, ExtendedColorType::Rgb8)
    } else {
        encoder.write_image(image.as_rgba(), width, height, ExtendedColorType::Rgba8)
    };
    written.map_err(Error::new)
}

/// Appends TGA 2.0's extension area and footer, so that no reader takes the alpha for unused.
fn declare_straight_alpha(bytes: &mut Vec<u8>) {
    const EXTENSION_LENGTH: u16 = 495;
    const STRAIGHT_ALPHA: u8 = 3;
    let extension_offset = bytes.len() as u32;
    let developer_offset = 0u32;
    // Between the area's length and its last byte, 0 leaves each field unstated.
    bytes.extend(EXTENSION_LENGTH.to_le_bytes());
    bytes.extend([0; EXTENSION_LENGTH as usize - 3]);
    bytes.push(STRAIGHT_ALPHA);
    bytes.extend(extension_offset.to_le_bytes());
    bytes.extend(developer_offset.to_le_bytes());
    bytes.extend(b"TRUEVISION-XFILE.\0");
}
