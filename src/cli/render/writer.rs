//! Finished pictures on their way to a file.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::cli::output;
use crate::error::Result;
use crate::output::{Format, encode, encode_floats, encode_frames};
use crate::{FloatImage, Image};

/// What one file holds.
pub enum Content {
    Picture(Image),
    /// Linear colour, or a buffer.
    Floats(FloatImage),
    Animation {
        frames: Vec<Image>,
        frames_per_second: u16,
    },
}

impl Content {
    /// What a file of `format` loses of this, each as a warning. It may say a thing twice.
    pub fn losses(&self, format: Format) -> Vec<String> {
        match self {
            Self::Picture(picture) => format.losses(picture),
            Self::Floats(floats) => format.float_losses(floats),
            Self::Animation { frames, .. } => frames
                .iter()
                .flat_map(|frame| format.losses(frame))
                .collect(),
        }
    }

    fn encode(&self, format: Format) -> Result<Vec<u8>> {
        match self {
            Self::Picture(picture) => encode(picture, format),
            Self::Floats(floats) => encode_floats(floats, format),
            Self::Animation {
                frames,
                frames_per_second,
            } => encode_frames(frames, format, *frames_per_second),
        }
    }
}

/// One file, ready to be written.
pub struct Output {
    pub target: PathBuf,
    pub format: Format,
    pub content: Content,
    /// The files that the scene was made from, which must not be replaced.
    pub sources: BTreeSet<PathBuf>,
}

impl Output {
    pub fn write(self) -> Result<()> {
        let bytes = self
            .content
            .encode(self.format)
            .map_err(|error| error.in_file(&self.target))?;
        output::write(&self.sources, &self.target, &bytes)
    }
}
