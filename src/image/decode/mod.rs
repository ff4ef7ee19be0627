//! Reads image files by their content, at the precision that they have.

mod block_compression;
mod dds;
mod limit;
mod netpbm;
mod openexr;
mod pfm;
mod radiance;
mod tga;
mod words;

use std::io::Cursor;

use ::image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use crate::error::{Error, Result, bail};
use crate::files;

const UNKNOWN: &str =
    "not a PNG, JPEG, PPM, PGM, TGA, BMP, GIF, WebP, TIFF, DDS, PFM, Radiance HDR or OpenEXR image";

/// Decodes an image of any format that we read. The file's name plays no part.
/// Alpha is not premultiplied. Floats are linear; whole numbers are on a transfer curve.
pub fn any(bytes: &[u8]) -> Result<DynamicImage> {
    files::refuse_impostor(bytes)?;
    match bytes {
        [b'P', b'1'..=b'7', ..] | [0xef, 0xbb, 0xbf, b'P', ..] => netpbm::decode(bytes),
        [0xff, 0xfe, b'P', 0, ..] => netpbm::decode(files::text::decode(bytes).as_bytes()),
        [b'P', b'F' | b'f', ..] => pfm::decode(bytes),
        // The name of the program that wrote the file follows, and not all are "RADIANCE".
        [b'#', b'?', ..] => radiance::decode(bytes),
        _ if bytes.starts_with(openexr::SIGNATURE) => openexr::decode_straight(bytes),
        _ if bytes.starts_with(dds::SIGNATURE) => dds::decode(bytes),
        // TGA alone has no signature.
        _ if tga::has_plausible_header(bytes) => {
            let image = with_codec(bytes, ImageFormat::Tga)?;
            Ok(tga::with_alpha_as_meant(image, bytes))
        }
        _ => common_format(bytes),
    }
}

/// [`any`], for a reader that ignores alpha and wants the light that each pixel holds.
pub fn light(bytes: &[u8]) -> Result<DynamicImage> {
    if bytes.starts_with(openexr::SIGNATURE) {
        openexr::decode_premultiplied(bytes)
    } else {
        any(bytes)
    }
}

/// Whether the values are floats, which are linear.
pub fn is_float(image: &DynamicImage) -> bool {
    matches!(
        image,
        DynamicImage::ImageRgb32F(_) | DynamicImage::ImageRgba32F(_)
    )
}

pub fn is_jpeg(bytes: &[u8]) -> bool {
    ::image::guess_format(bytes).is_ok_and(|format| format == ImageFormat::Jpeg)
}

/// One of the formats that the `image` crate knows by its signature.
fn common_format(bytes: &[u8]) -> Result<DynamicImage> {
    let format = ::image::guess_format(bytes).map_err(|_| Error::new(UNKNOWN))?;
    if !format.reading_enabled() {
        let name = format!("{format:?}").to_uppercase();
        bail!("{UNKNOWN}; it looks like {name}, so convert it to PNG");
    }
    let image = with_codec(bytes, format)?;
    // Many programs declare a BMP's fourth byte to be alpha, and then leave it 0.
    if format == ImageFormat::Bmp && tga::is_alpha_all_zero(&image) {
        return Ok(image.into_rgb8().into());
    }
    Ok(image)
}

fn with_codec(bytes: &[u8], format: ImageFormat) -> Result<DynamicImage> {
    let broken = |error: ImageError| match error {
        ImageError::Unsupported(_) if format == ImageFormat::Tiff => Error::new(format!(
            "this kind of TIFF is not read; save it as RGB, or as PNG or EXR ({error})"
        )),
        ImageError::Unsupported(_) => Error::new(format!("{error}; convert it to PNG")),
        _ => Error::new(format!("broken image: {error}")),
    };
    let mut limits = Limits::no_limits();
    // Some codecs need room to work in, beside the pixels.
    limits.max_alloc = Some(2 * limit::MAX_BYTES);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits);
    let decoder = reader.into_decoder().map_err(broken)?;
    let (width, height) = decoder.dimensions();
    let pixel_bytes = decoder.color_type().bytes_per_pixel();
    limit::require_believable([width, height], pixel_bytes.into(), bytes.len())?;
    DynamicImage::from_decoder(decoder).map_err(broken)
}
