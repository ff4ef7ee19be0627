//! The kinds of image file that are written, and what each can hold.

use std::path::Path;

use crate::files;
use crate::image::{FloatImage, Image};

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
    /// Binary PPM (`P6`), which has no alpha.
    Ppm,
    /// PPM as text (`P3`).
    TextPpm,
    /// Binary PGM (`P5`), which is grey and has no alpha.
    Pgm,
    /// PGM as text (`P2`).
    TextPgm,
    /// TGA, uncompressed.
    Tga,
    /// BMP, uncompressed.
    Bmp,
    /// OpenEXR with 32-bit floats, which are linear.
    Exr,
    /// The portable float map, which is linear and has no alpha.
    Pfm,
}

impl Format {
    /// The extensions of the formats that keep one picture exactly, the usual one first.
    pub(crate) const STILLS: [(&str, Self); 7] = [
        ("png", Self::Png),
        ("ppm", Self::Ppm),
        ("pgm", Self::Pgm),
        ("tga", Self::Tga),
        ("bmp", Self::Bmp),
        ("exr", Self::Exr),
        ("pfm", Self::Pfm),
    ];

    /// The format of an extension in lower case, if it is one of [`Self::STILLS`].
    pub(crate) fn of_still(extension: &str) -> Option<Self> {
        let found = Self::STILLS
            .into_iter()
            .find(|&(known, _)| known == extension);
        found.map(|(_, format)| format)
    }

    /// By the extension, and PNG for any other.
    pub(crate) fn for_saving(path: &Path) -> Self {
        Self::of_still(&files::extension(path)).unwrap_or(Self::Png)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Png | Self::SmallPng => "PNG",
            Self::Gif => "GIF",
            Self::Ppm | Self::TextPpm => "PPM",
            Self::Pgm | Self::TextPgm => "PGM",
            Self::Tga => "TGA",
            Self::Bmp => "BMP",
            Self::Exr => "EXR",
            Self::Pfm => "PFM",
        }
    }

    pub(crate) fn holds_floats(self) -> bool {
        matches!(self, Self::Exr | Self::Pfm)
    }

    fn holds_color(self) -> bool {
        !matches!(self, Self::Pgm | Self::TextPgm)
    }

    fn holds_alpha(self) -> bool {
        self.holds_color() && !matches!(self, Self::Ppm | Self::TextPpm | Self::Pfm)
    }

    /// What a file of this format loses of `image`, each as a warning.
    pub(crate) fn losses(self, image: &Image) -> Vec<String> {
        let is_grey = |&[r, g, b, _]: &[u8; 4]| r == g && g == b;
        let is_partly_clear = |&[.., alpha]: &[u8; 4]| alpha != 0 && alpha != 255;
        let mut losses = Vec::new();
        if !self.holds_alpha() && !image.is_opaque() {
            losses.push(self.lost_alpha());
        }
        if self == Self::Gif && image.pixels.iter().any(is_partly_clear) {
            losses.push(
                "GIF holds no partial alpha, so such pixels are opaque; .apng keeps it".into(),
            );
        }
        if !self.holds_color() && !image.pixels.iter().all(is_grey) {
            losses.push("PGM holds no colour, so the picture turns grey; PPM keeps it".into());
        }
        losses
    }

    /// [`Self::losses`], of floats.
    pub(crate) fn float_losses(self, image: &FloatImage) -> Vec<String> {
        if self.holds_alpha() || image.is_opaque() {
            return Vec::new();
        }
        vec![self.lost_alpha()]
    }

    fn lost_alpha(self) -> String {
        format!(
            "{} holds no alpha, so the picture is laid over black; PNG, TGA, BMP and EXR keep it",
            self.name()
        )
    }
}
