//! Reads image files by their content.

use std::io::Cursor;

use ::image::codecs::hdr::HdrDecoder;
use ::image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, ImageResult};

use crate::error::{Error, Result, bail};
use crate::files;

const MAX_PIXELS: u64 = 1 << 28;
/// No codec here packs an image tighter than this many pixels to the byte.
const BEST_COMPRESSION: u64 = 10_000;

/// Decodes an image of any format that we read. The file's name plays no part.
pub fn any(bytes: &[u8]) -> Result<DynamicImage> {
    files::refuse_impostor(bytes)?;
    let format = ::image::guess_format(bytes).ok();
    let broken = |error: ImageError| match format {
        Some(format) if format.reading_enabled() => Error::new(format!("broken image: {error}")),
        _ => Error::new("not a PNG, JPEG, TGA, BMP, GIF, Radiance HDR or OpenEXR image"),
    };
    let decoder = read_header(bytes, format).map_err(broken)?;
    require_believable_size(decoder.dimensions(), bytes.len())?;
    DynamicImage::from_decoder(decoder).map_err(broken)
}

fn read_header(
    bytes: &[u8],
    format: Option<ImageFormat>,
) -> ImageResult<Box<dyn ImageDecoder + '_>> {
    // Radiance files name the program that wrote them after this mark, and not all are "RADIANCE".
    if bytes.starts_with(b"#?") {
        return Ok(Box::new(HdrDecoder::new_nonstrict(bytes)?));
    }
    // TGA alone has no signature.
    let format = format.unwrap_or(ImageFormat::Tga);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.no_limits();
    Ok(Box::new(reader.into_decoder()?))
}

/// Keeps a damaged header from asking for all the memory there is.
fn require_believable_size((width, height): (u32, u32), file_length: usize) -> Result<()> {
    let pixels = u64::from(width) * u64::from(height);
    if pixels == 0 || pixels > MAX_PIXELS.min(BEST_COMPRESSION * file_length as u64) {
        bail!(
            "the header claims {width}x{height} pixels: too many for {file_length} bytes, or for the limit of {MAX_PIXELS}"
        );
    }
    Ok(())
}
