//! The sheet for plots with straight axes, by plotters. It draws without anti-aliasing, so it draws large.

use plotters::coord::Shift;
use plotters::prelude::*;

use super::style::Style;
use crate::error::{Error, Result};
use crate::image::{Image, canvas};

/// A rectangle of the enlarged picture.
pub type Area<'a> = DrawingArea<BitMapBackend<'a>, Shift>;

/// Whether plotters could draw.
pub type Drawn = Result<(), Box<dyn std::error::Error>>;

/// What a chart's words and axes are drawn with.
pub struct Pen {
    pub text: TextStyle<'static>,
    /// The height of text in pixels of the enlarged picture. Margins are multiples of it.
    pub size: u32,
    pub ink: RGBColor,
}

pub fn rgb([r, g, b, _]: canvas::Color) -> RGBColor {
    RGBColor(r, g, b)
}

#[cfg(not(target_family = "wasm"))]
fn register_font() -> Result<()> {
    plotters::style::register_font("sans-serif", FontStyle::Normal, canvas::FONT_DATA)
        .map_err(|_| Error::new("unreadable font"))
}

/// There plotters would leave the words out. The viewer's plots do not use it.
#[cfg(target_family = "wasm")]
fn register_font() -> Result<()> {
    Err(Error::new(
        "the albedo and slice plots cannot be drawn in WebAssembly",
    ))
}

/// Lets `paint` draw on an enlarged sheet, and shrinks that to the style's size.
pub fn draw(style: &Style, paint: impl FnOnce(&Area<'_>, &Pen) -> Drawn) -> Result<Image> {
    register_font()?;
    let enlargement = (3000 / style.size[0].max(style.size[1])).clamp(1, 3);
    let [width, height] = style.size.map(|side| side * enlargement);
    let size = (width.min(height * 3 / 2) / 40).max(1);
    let ink = rgb(style.theme.ink);
    let text = ("sans-serif", size).into_font().color(&ink);

    let mut pixels = vec![[0; 3]; width as usize * height as usize];
    let backend = BitMapBackend::with_buffer(pixels.as_flattened_mut(), (width, height));
    let sheet = backend.into_drawing_area();
    sheet.fill(&rgb(style.theme.paper)).map_err(Error::new)?;
    paint(&sheet, &Pen { text, size, ink }).map_err(Error::new)?;
    drop(sheet);

    let enlarged = Image::from_fn([width, height], |x, y| {
        let [r, g, b] = pixels[y as usize * width as usize + x as usize];
        [r, g, b, 255]
    });
    Ok(enlarged.shrunk(enlargement))
}
