//! The image beside a scene that its picture is held against.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::image::{FloatImage, Image, StoredImage};
use crate::output::{Format, encode, encode_floats};

/// The file of a scene's reference, which need not exist.
pub struct Reference {
    pub path: PathBuf,
    /// Nothing for a JPEG, which is read but not written.
    format: Option<Format>,
}

impl Reference {
    /// `NAME.png`, or if there is none, the first image of that name in another format. One of the
    /// scene's `sources`, such as its texture, is not taken for that.
    pub fn beside(input: &Path, sources: &BTreeSet<PathBuf>) -> Self {
        let with_extension = |extension: &str| Self {
            path: input.with_extension(extension),
            format: Format::of_still(extension),
        };
        let png = with_extension("png");
        if png.path.exists() {
            return png;
        }
        let written = Format::STILLS.map(|(extension, _)| extension);
        for other in written
            .into_iter()
            .chain(["jpg", "jpeg"])
            .map(with_extension)
        {
            let is_source = |source: &PathBuf| files::is_same(source, &other.path);
            if other.path.exists() && !sources.iter().any(is_source) {
                return other;
            }
        }
        png
    }

    pub fn holds_floats(&self) -> bool {
        self.format.is_some_and(Format::holds_floats)
    }

    /// Nothing if there is none. An unreadable one is an error, unless it is about to be replaced.
    pub fn read(&self, will_replace: bool) -> Result<Option<StoredImage>> {
        if !self.path.exists() {
            return Ok(None);
        }
        match StoredImage::open_in(&Files::on_disk(), &self.path) {
            Err(_) if will_replace => Ok(None),
            opened => opened.map(Some),
        }
    }

    /// The bytes of a new reference in the same format. One that lost anything would fail the next
    /// check, so that is an error.
    pub fn encode(&self, picture: &Image, light: impl FnOnce() -> FloatImage) -> Result<Vec<u8>> {
        let format = self
            .format
            .filter(|format| format.losses(picture).is_empty());
        match format {
            Some(Format::Png) => encode(picture, Format::SmallPng),
            Some(format) if format.holds_floats() => encode_floats(&light(), format),
            Some(format) => encode(picture, format),
            None => {
                let cause = "this format cannot hold the picture exactly; remove the file, and --update writes a PNG";
                Err(Error::new(cause).in_file(&self.path))
            }
        }
    }
}
