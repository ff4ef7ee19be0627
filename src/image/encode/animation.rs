//! Writes PNG, animated PNG and GIF into memory.

use ::image::codecs::gif::{GifEncoder, Repeat};
use ::image::{Delay, Frame, RgbaImage};

use crate::error::{Error, Result, bail};
use crate::image::Image;

/// Whether a PNG is compressed for speed or for size.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    Fast,
    Small,
}

/// The bytes of a PNG file. An opaque image gets no alpha channel.
pub fn png(image: &Image, effort: Effort) -> Result<Vec<u8>> {
    animated_png(std::slice::from_ref(image), 1, effort)
}

/// A single frame makes a plain PNG.
pub fn animated_png(frames: &[Image], frames_per_second: u16, effort: Effort) -> Result<Vec<u8>> {
    let [width, height] = common_size(frames)?;
    let opaque = frames.iter().all(Image::is_opaque);
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(if opaque {
        png::ColorType::Rgb
    } else {
        png::ColorType::Rgba
    });
    encoder.set_compression(if effort == Effort::Fast {
        png::Compression::Fastest
    } else {
        png::Compression::High
    });
    if frames.len() > 1 {
        encoder
            .set_animated(frames.len() as u32, 0)
            .map_err(Error::new)?;
        encoder
            .set_frame_delay(1, frames_per_second)
            .map_err(Error::new)?;
    }
    let mut writer = encoder.write_header().map_err(Error::new)?;
    for frame in frames {
        let rgb: Vec<[u8; 3]>;
        let data = if opaque {
            rgb = frame.pixels.iter().map(|&[r, g, b, _]| [r, g, b]).collect();
            rgb.as_flattened()
        } else {
            frame.as_rgba()
        };
        writer.write_image_data(data).map_err(Error::new)?;
    }
    writer.finish().map_err(Error::new)?;
    Ok(bytes)
}

/// The bytes of a GIF file that plays for ever.
pub fn gif(frames: &[Image], frames_per_second: u16) -> Result<Vec<u8>> {
    let [width, height] = common_size(frames)?;
    let delay = Delay::from_numer_denom_ms(1000, frames_per_second.into());
    let rgba = frames
        .iter()
        .filter_map(|frame| RgbaImage::from_raw(width, height, frame.as_rgba().to_vec()));
    let mut bytes = Vec::new();
    let mut encoder = GifEncoder::new_with_speed(&mut bytes, 10);
    encoder.set_repeat(Repeat::Infinite).map_err(Error::new)?;
    encoder
        .encode_frames(rgba.map(|pixels| Frame::from_parts(pixels, 0, 0, delay)))
        .map_err(Error::new)?;
    drop(encoder);
    Ok(bytes)
}

fn common_size(frames: &[Image]) -> Result<[u32; 2]> {
    match frames.first().map(Image::size) {
        Some(size) if frames.iter().all(|frame| frame.size() == size) => Ok(size),
        _ => bail!("the frames of an animation must all have one size"),
    }
}
