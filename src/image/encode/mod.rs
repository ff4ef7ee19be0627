//! Writes image files into memory.

mod animation;
mod bitmap;
mod floats;
mod format;
mod netpbm;

pub use animation::{Effort, png};
pub use format::Format;

use super::{FloatImage, Image, Transfer};
use crate::error::{Result, bail};

/// The file of one picture. A format of floats gets the light that the levels stand for in sRGB.
pub fn still(image: &Image, format: Format) -> Result<Vec<u8>> {
    match format {
        Format::Png | Format::SmallPng | Format::Gif => {
            animation(std::slice::from_ref(image), format, 1)
        }
        Format::Ppm => Ok(netpbm::binary(image, netpbm::Kind::Color)),
        Format::Pgm => Ok(netpbm::binary(image, netpbm::Kind::Grey)),
        Format::TextPpm => Ok(netpbm::text(image, netpbm::Kind::Color)),
        Format::TextPgm => Ok(netpbm::text(image, netpbm::Kind::Grey)),
        Format::Tga => bitmap::tga(image),
        Format::Bmp => bitmap::bmp(image),
        Format::Exr | Format::Pfm => floats(&FloatImage::from_image(image, Transfer::Srgb), format),
    }
}

pub fn animation(frames: &[Image], format: Format, frames_per_second: u16) -> Result<Vec<u8>> {
    match (format, frames) {
        (Format::Png, _) => animation::animated_png(frames, frames_per_second, Effort::Fast),
        (Format::SmallPng, _) => animation::animated_png(frames, frames_per_second, Effort::Small),
        (Format::Gif, _) => animation::gif(frames, frames_per_second),
        (_, [only]) => still(only, format),
        _ => bail!(
            "{} holds one picture; an animation is a PNG or a GIF",
            format.name()
        ),
    }
}

/// The numbers as they are.
pub fn floats(image: &FloatImage, format: Format) -> Result<Vec<u8>> {
    match format {
        Format::Exr => floats::exr(image),
        Format::Pfm => Ok(floats::pfm(image)),
        _ => bail!("{} holds no floats; EXR and PFM do", format.name()),
    }
}
