//! Finished pictures on their way to a file.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::Arguments;
use crate::cli::output;
use crate::error::Result;
use crate::output::{Format, encode_frames};
use crate::{Image, Scene, files};

/// One picture, or the frames of an animated one, ready to be written.
pub struct Output {
    target: PathBuf,
    pictures: Vec<Image>,
    format: Format,
    frames_per_second: u16,
    /// The files that the scene was made from, which must not be replaced.
    sources: BTreeSet<PathBuf>,
}

impl Output {
    pub fn new(
        target: PathBuf,
        pictures: Vec<Image>,
        scene: &Scene,
        arguments: &Arguments,
    ) -> Self {
        let format = match files::extension(&target).as_str() {
            "gif" => Format::Gif,
            _ if arguments.compress => Format::SmallPng,
            _ => Format::Png,
        };
        Self {
            target,
            pictures,
            format,
            frames_per_second: arguments.fps,
            sources: scene.cache.sources(),
        }
    }

    pub fn write(self) -> Result<()> {
        let bytes = encode_frames(&self.pictures, self.format, self.frames_per_second)?;
        output::write(&self.sources, &self.target, &bytes)
    }
}
