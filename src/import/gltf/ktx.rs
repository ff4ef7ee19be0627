//! KTX2 images: Basis Universal (ETC1S or UASTC), or plain 8-bit texels.
//! Only the largest level is read; mipmaps are made from it as for any other image.

use std::io::Read;

use basisu::{DecodeFlags, TargetFormat, Transcoder};
use ktx2::{Format, Reader, SupercompressionScheme};
use ruzstd::decoding::StreamingDecoder;

use super::expansion::guarded;
use crate::error::{Error, Result, bail};
use crate::image::Image;

pub const SIGNATURE: &[u8] = b"\xabKTX 20\xbb";

/// In texels. GPUs stop here too.
const MAX_SIDE: u32 = 16_384;

pub fn decode(bytes: &[u8]) -> Result<Image> {
    guarded("KTX2", || read(bytes))
}

fn read(bytes: &[u8]) -> Result<Image> {
    let reader = Reader::new(bytes).map_err(broken)?;
    let header = reader.header();
    let width = header.pixel_width;
    let height = header.pixel_height.max(1);
    if width.max(height) > MAX_SIDE {
        bail!("the header claims {width}x{height} texels, and the limit is {MAX_SIDE} a side");
    }
    if header.pixel_depth > 1 || header.layer_count > 1 || header.face_count > 1 {
        bail!("a KTX2 array, cube or volume is not a texture for a surface");
    }
    let Some(level) = reader.levels().next() else {
        return Err(broken("it has no level"));
    };
    let texels = width as usize * height as usize;
    // Four bytes a texel is the most, but even a single texel takes a whole block.
    if level.uncompressed_byte_length > 4 * texels as u64 + 16 {
        return Err(broken("a level claims more bytes than its texels need"));
    }
    let scheme = header.supercompression_scheme;
    let rgba = match header.format {
        None => transcode(bytes)?,
        Some(Format::R8G8B8A8_UNORM | Format::R8G8B8A8_SRGB) => {
            inflate(level.data, scheme, 4 * texels)?
        }
        Some(Format::R8G8B8_UNORM | Format::R8G8B8_SRGB) => {
            let rgb = inflate(level.data, scheme, 3 * texels)?;
            let opaque = |&[red, green, blue]: &[u8; 3]| [red, green, blue, 255];
            rgb.as_chunks().0.iter().flat_map(opaque).collect()
        }
        Some(format) => {
            bail!("the KTX2 format {format:?} is not read; use ETC1S, UASTC or 8-bit RGBA")
        }
    };
    Image::from_rgba(width, height, &rgba).map_err(broken)
}

/// Basis Universal to RGBA.
fn transcode(bytes: &[u8]) -> Result<Vec<u8>> {
    let failed = |error: basisu::Error| match error {
        basisu::Error::Truncated => broken("truncated"),
        basisu::Error::InvalidData => broken("its Basis Universal data does not decode"),
        _ => Error::new("this kind of Basis Universal is not read; use ETC1S or UASTC"),
    };
    let transcoder = Transcoder::new(bytes).map_err(failed)?;
    let rgba = transcoder.transcode(0, TargetFormat::Rgba32, DecodeFlags::NONE);
    rgba.map_err(failed)
}

/// The first `length` bytes of a level, with its supercompression undone.
fn inflate(level: &[u8], scheme: Option<SupercompressionScheme>, length: usize) -> Result<Vec<u8>> {
    let stream: Box<dyn Read> = match scheme {
        None => Box::new(level),
        Some(SupercompressionScheme::Zstandard) => {
            Box::new(StreamingDecoder::new(level).map_err(broken)?)
        }
        Some(SupercompressionScheme::ZLIB) => Box::new(flate2::read::ZlibDecoder::new(level)),
        Some(other) => bail!("the KTX2 supercompression {other:?} is not read"),
    };
    let mut bytes = Vec::new();
    stream
        .take(length as u64)
        .read_to_end(&mut bytes)
        .map_err(broken)?;
    Ok(bytes)
}

fn broken(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("broken KTX2 image: {cause}"))
}
