//! Text and pictures in a web page that is one file.

use base64::Engine;

use crate::error::Result;
use crate::image::Image;
use crate::image::encode::{self, Effort};

/// Text that stays text, between tags or in a quoted attribute.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// A URL that holds the picture itself, for the `src` of an `<img>`.
pub fn data_url(picture: &Image) -> Result<String> {
    let png = encode::png(picture, Effort::Fast)?;
    let data = base64::engine::general_purpose::STANDARD.encode(png);
    Ok(format!("data:image/png;base64,{data}"))
}
