//! Pictures and animations as the bytes of a file. For a plain PNG on disk there is [`Image::save`].

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result, bail};
use crate::files;
use crate::image::Image;
use crate::image::encode::{Effort, animated_png, gif};

/// A kind of image file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// PNG, written quickly.
    Png,
    /// PNG, taking longer for a smaller file.
    SmallPng,
    /// GIF, which has only 256 colours.
    Gif,
}

/// The file of one picture.
pub fn encode(picture: &Image, format: Format) -> Result<Vec<u8>> {
    encode_frames(std::slice::from_ref(picture), format, 1)
}

/// The file of an animation that loops. The frames must all have one size.
pub fn encode_frames(frames: &[Image], format: Format, frames_per_second: u16) -> Result<Vec<u8>> {
    if frames.is_empty() || frames_per_second == 0 {
        bail!("an animation needs at least one frame, and at least one frame a second");
    }
    match format {
        Format::Png => animated_png(frames, frames_per_second, Effort::Fast),
        Format::SmallPng => animated_png(frames, frames_per_second, Effort::Small),
        Format::Gif => gif(frames, frames_per_second),
    }
}

/// Writes a file, unless it is one of the `sources` that a scene was made from, such as its texture.
pub(crate) fn write_sparing(
    sources: &BTreeSet<PathBuf>,
    target: &Path,
    bytes: &[u8],
) -> Result<()> {
    if sources.iter().any(|source| files::is_same(source, target)) {
        let cause = "the scene reads this file, so it is not replaced; choose another output";
        return Err(Error::new(cause).in_file(target));
    }
    files::write(target, bytes)
}
