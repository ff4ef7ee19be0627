//! Pictures and animations as the bytes of a file. For one picture on disk there is [`Image::save`].

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result, bail};
use crate::files;
pub use crate::image::encode::Format;
use crate::image::{self, FloatImage, Image};

/// The file of one picture. A format with no alpha gets it over black, and one of floats gets the
/// light that its levels stand for in sRGB.
pub fn encode(picture: &Image, format: Format) -> Result<Vec<u8>> {
    image::encode::still(picture, format)
}

/// An EXR or PFM file of linear colour, or of a buffer. Any other format is an error.
pub fn encode_floats(numbers: &FloatImage, format: Format) -> Result<Vec<u8>> {
    image::encode::floats(numbers, format)
}

/// The file of an animation that loops, as PNG or GIF. The frames must all have one size.
pub fn encode_frames(frames: &[Image], format: Format, frames_per_second: u16) -> Result<Vec<u8>> {
    if frames.is_empty() || frames_per_second == 0 {
        bail!("an animation needs at least one frame, and at least one frame a second");
    }
    image::encode::animation(frames, format, frames_per_second)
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
