//! Keeps a damaged header, or a file that was made to expand, from taking all the memory there is.

use crate::error::{Result, bail};

const MAX_PIXELS: u64 = 1 << 28;
/// Of the decoded pixels.
pub const MAX_BYTES: u64 = 1 << 31;
/// WebP packs a plain colour of any size into a few bytes, so this many pixels are always believed.
const ALWAYS_BELIEVED: u64 = 4096 * 4096;
/// In pixels to the byte. No larger picture that shows anything is packed tighter.
const BEST_COMPRESSION: u64 = 10_000;

/// To be asked of a header, before any pixel is decoded.
pub fn require_believable(
    [width, height]: [u32; 2],
    pixel_bytes: usize,
    file_length: usize,
) -> Result<()> {
    let pixels = u64::from(width) * u64::from(height);
    let claim = format!("the header claims {width}x{height} pixels");
    if pixels == 0 {
        bail!("{claim}, which is no picture");
    }
    if pixels > MAX_PIXELS || pixels.saturating_mul(pixel_bytes as u64) > MAX_BYTES {
        let gibibytes = MAX_BYTES >> 30;
        bail!("{claim}: too many for the limit of {MAX_PIXELS} pixels and {gibibytes} GiB decoded");
    }
    if pixels > ALWAYS_BELIEVED.max(BEST_COMPRESSION * file_length as u64) {
        bail!(
            "{claim}: too many for {file_length} bytes; the limit is {BEST_COMPRESSION} pixels a byte"
        );
    }
    Ok(())
}

/// The `needed` bytes of pixels that `data` starts with.
pub fn take_pixels(data: &[u8], needed: usize) -> Result<&[u8]> {
    match data.get(..needed) {
        Some(pixels) => Ok(pixels),
        None => bail!(
            "the file is cut short: the header asks for {needed} bytes of pixels, and {} follow",
            data.len()
        ),
    }
}
