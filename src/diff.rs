//! What `shadelab diff` says of two images. [`Image::heat_map`] shows where they differ.

use std::fmt;
use std::path::Path;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::error::Result;
use crate::files::Files;
use crate::image::{Comparison, Image, StoredImage, Tolerance, Transfer};

/// A comparison, with the size of what was compared. It prints and serialises as the command does.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Difference {
    /// The width of both images, in pixels.
    pub width: u32,
    /// Their height.
    pub height: u32,
    /// How far they are apart.
    pub comparison: Comparison,
    /// If only one image was linear, the transfer that it was encoded with, such as `srgb`.
    pub transfer: Option<&'static str>,
}

impl Difference {
    /// Compares pixel by pixel. Images of different sizes are an error.
    pub fn between(a: &Image, b: &Image, tolerance: Tolerance) -> Result<Self> {
        Ok(Self {
            width: a.width(),
            height: a.height(),
            comparison: a.compare(b, tolerance)?,
            transfer: None,
        })
    }

    /// Compares two of `files` at the precision that they have. Against 8 or 16 bits, a file of
    /// floats is clamped and encoded as sRGB.
    pub fn between_files(
        files: &Files,
        a: impl AsRef<Path>,
        b: impl AsRef<Path>,
        tolerance: Tolerance,
    ) -> Result<Self> {
        let a = StoredImage::open_in(files, a)?;
        let b = StoredImage::open_in(files, b)?;
        Self::between_stored(&a, &b, tolerance, Transfer::Srgb)
    }

    pub(crate) fn between_stored(
        a: &StoredImage,
        b: &StoredImage,
        tolerance: Tolerance,
        transfer: Transfer,
    ) -> Result<Self> {
        let [width, height] = a.size();
        Ok(Self {
            width,
            height,
            comparison: a.compare(b, tolerance, transfer)?,
            transfer: (a.is_linear() != b.is_linear()).then(|| transfer.name()),
        })
    }

    /// The figures, and how they came about.
    pub(crate) fn detail(&self) -> String {
        let figures = &self.comparison;
        match self.transfer {
            Some(name) => {
                format!("{figures}; the linear image was clamped and encoded with transfer {name}")
            }
            None => figures.to_string(),
        }
    }
}

/// One flat object, with the verdict first.
impl Serialize for Difference {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let found = &self.comparison;
        let mut object = serializer.serialize_struct("Difference", 11)?;
        object.serialize_field("passed", &found.passed)?;
        object.serialize_field("width", &self.width)?;
        object.serialize_field("height", &self.height)?;
        object.serialize_field("differing_pixels", &found.differing_pixels)?;
        object.serialize_field("differing_share", &found.differing_share)?;
        object.serialize_field("max_error", &found.max_error)?;
        object.serialize_field("rmse", &found.rmse)?;
        object.serialize_field("psnr", &found.psnr)?;
        object.serialize_field("max_error_exact", &found.max_error_exact)?;
        object.serialize_field("non_finite_pixels", &found.non_finite_pixels)?;
        object.serialize_field("transfer", &self.transfer)?;
        object.end()
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = if self.comparison.passed {
            "same"
        } else {
            "different"
        };
        write!(out, "{verdict}: {}", self.detail())
    }
}
