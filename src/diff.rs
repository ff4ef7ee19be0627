//! What `shadelab diff` says of two images. [`Image::heat_map`] shows where they differ.

use std::fmt;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::error::Result;
use crate::image::{Comparison, Image, Tolerance};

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
}

impl Difference {
    /// Compares pixel by pixel. Images of different sizes are an error.
    pub fn between(a: &Image, b: &Image, tolerance: Tolerance) -> Result<Self> {
        Ok(Self {
            width: a.width(),
            height: a.height(),
            comparison: a.compare(b, tolerance)?,
        })
    }
}

/// One flat object, with the verdict first.
impl Serialize for Difference {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let found = &self.comparison;
        let mut object = serializer.serialize_struct("Difference", 8)?;
        object.serialize_field("passed", &found.passed)?;
        object.serialize_field("width", &self.width)?;
        object.serialize_field("height", &self.height)?;
        object.serialize_field("differing_pixels", &found.differing_pixels)?;
        object.serialize_field("differing_share", &found.differing_share)?;
        object.serialize_field("max_error", &found.max_error)?;
        object.serialize_field("rmse", &found.rmse)?;
        object.serialize_field("psnr", &found.psnr)?;
        object.end()
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let found = &self.comparison;
        let verdict = if found.passed { "same" } else { "different" };
        write!(out, "{verdict}: {found}")
    }
}
