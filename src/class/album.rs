//! The pictures of a report. Each is held once, however often it is shown.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use base64::Engine;

use crate::error::Result;
use crate::image::Image;
use crate::image::encode::{self, Effort};

/// The longest side that a picture has in the report of a class, in pixels.
const CLASS_SIDE: u32 = 640;

/// Pictures of one size, as SVG images that the page refers to by number.
#[derive(Debug, Clone)]
pub struct Album {
    /// Of the pictures that are added.
    pub size: [u32; 2],
    /// How many times smaller they are kept.
    pub reduction: u32,
    /// Each picture's number, by the hash of its pixels.
    numbers: HashMap<u64, usize>,
    definitions: String,
}

impl Album {
    /// For a class, large pictures are kept smaller, so that the page can still be sent.
    pub fn new(size: [u32; 2], is_class: bool) -> Self {
        let [width, height] = size;
        let wanted = width.max(height).div_ceil(CLASS_SIDE);
        let reduction = wanted.min(width).min(height);
        Self {
            size,
            reduction: if is_class { reduction } else { 1 },
            numbers: HashMap::new(),
            definitions: String::new(),
        }
    }

    /// The SVG element that shows `picture`.
    pub fn add(&mut self, picture: &Image) -> Result<String> {
        let mut hasher = DefaultHasher::new();
        picture.as_rgba().hash(&mut hasher);
        let next = self.numbers.len();
        let number = *self.numbers.entry(hasher.finish()).or_insert(next);
        if number == next {
            self.define(number, picture)?;
        }
        Ok(format!("<use href=\"#picture-{number}\"/>"))
    }

    fn define(&mut self, number: usize, picture: &Image) -> Result<()> {
        let png = match self.reduction {
            1 => encode::png(picture, Effort::Small)?,
            times => encode::png(&picture.shrunk(times), Effort::Small)?,
        };
        let data = base64::engine::general_purpose::STANDARD.encode(png);
        let [width, height] = self.size;
        self.definitions += &format!(
            "<image id=\"picture-{number}\" width=\"{width}\" height=\"{height}\" href=\"data:image/png;base64,{data}\"/>\n"
        );
        Ok(())
    }

    /// The pictures themselves. They go last in the page, so that its words show first.
    pub fn html(&self) -> String {
        format!(
            "<svg class=\"album\" aria-hidden=\"true\"><defs>\n{}</defs></svg>\n",
            self.definitions
        )
    }
}
