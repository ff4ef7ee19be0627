//! What is written: in which format, and whether it is colour or a buffer.

use std::io::IsTerminal;
use std::path::Path;

use super::Arguments;
use crate::error::{Error, Result, bail};
use crate::output::Format;
use crate::{Buffer, files};

// `Buffer`, as it is typed.
#[derive(Debug, Clone, Copy, clap::ValueEnum)]
pub enum BufferName {
    Depth,
    Normal,
    Position,
    Face,
}

impl From<BufferName> for Buffer {
    fn from(name: BufferName) -> Self {
        match name {
            BufferName::Depth => Self::Depth,
            BufferName::Normal => Self::Normal,
            BufferName::Position => Self::Position,
            BufferName::Face => Self::Face,
        }
    }
}

/// The format of `target`. One that cannot take a picture is refused before any time is spent on one.
pub fn format_of(target: &Path, arguments: &Arguments) -> Result<Format> {
    if target == "-" && std::io::stdout().is_terminal() {
        bail!("-o - writes an image to standard output, which is a terminal here; redirect it");
    }
    let format = by_extension(target, arguments).map_err(|error| error.in_file(target))?;
    Ok(match format {
        Format::Png if arguments.compress => Format::SmallPng,
        Format::Ppm if arguments.text => Format::TextPpm,
        Format::Pgm if arguments.text => Format::TextPgm,
        _ if arguments.text => {
            return Err(Error::new("--text is for .ppm and .pgm").in_file(target));
        }
        _ => format,
    })
}

fn by_extension(target: &Path, arguments: &Arguments) -> Result<Format> {
    let extension = match (files::extension(target), arguments.format.clone()) {
        (own, Some(asked)) if own.is_empty() => asked,
        (own, Some(asked)) if own != asked => {
            bail!("the extension is not that of --format {asked}")
        }
        (own, _) => own,
    };
    match extension.as_str() {
        "" | "apng" => Ok(Format::Png),
        "gif" => Ok(Format::Gif),
        other => Format::of_still(other).ok_or_else(|| {
            Error::new("shadelab writes .png, .ppm, .pgm, .tga, .bmp, .exr and .pfm, and .apng or .gif for animations")
        }),
    }
}
