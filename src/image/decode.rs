//! Reads image files by their content.

use std::io::Cursor;

use ::image::codecs::hdr::HdrDecoder;
use ::image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader};

use crate::error::{Error, Result, bail};
use crate::files;

const MAX_PIXELS: u64 = 1 << 28;
/// No codec here packs an image tighter than this many pixels to the byte.
const BEST_COMPRESSION: u64 = 10_000;

pub fn any(bytes: &[u8]) -> Result<DynamicImage> {
    files::refuse_impostor(bytes)?;
    let format = ::image::guess_format(bytes).ok();
    let broken = |error: ::image::ImageError| match format {
        Some(format) if format.reading_enabled() => Error::new(format!("broken image: {error}")),
        _ => Error::new("not a PNG, JPEG, TGA, BMP, GIF, Radiance HDR or OpenEXR image"),
    };
    let decoder: Box<dyn ImageDecoder> = if bytes.starts_with(b"#?") {
        Box::new(HdrDecoder::new_nonstrict(bytes).map_err(broken)?)
    } else {
        // TGA alone has no signature.
        let mut reader =
            ImageReader::with_format(Cursor::new(bytes), format.unwrap_or(ImageFormat::Tga));
        reader.no_limits();
        Box::new(reader.into_decoder().map_err(broken)?)
    };
    let (width, height) = decoder.dimensions();
    let pixels = u64::from(width) * u64::from(height);
    if pixels == 0 || pixels > MAX_PIXELS.min(BEST_COMPRESSION * bytes.len() as u64) {
        bail!(
            "the header claims {width}x{height} pixels: too many for {} bytes, or for the limit of {MAX_PIXELS}",
            bytes.len()
        );
    }
    DynamicImage::from_decoder(decoder).map_err(broken)
}
