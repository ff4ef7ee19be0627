//! The title above a figure and the caption below it.

use glam::Vec2;

use crate::image::Image;
use crate::image::canvas::{Color, text_width, wrap};
use crate::keys;

// In pixels of a figure 1280 wide.
const MARGIN: f32 = 32.0;
const TITLE_SIZE: f32 = 34.0;
const TITLE_HEIGHT: f32 = 66.0;
const CAPTION_SIZE: f32 = 21.0;
const CAPTION_LINE_HEIGHT: f32 = 27.0;

/// A figure's title, and its caption broken into lines. The default has neither.
#[derive(Default)]
pub struct TitleAndCaption {
    title: String,
    caption_lines: Vec<String>,
    /// How much larger things are drawn than in a figure 1280 wide.
    scale: f32,
}

impl TitleAndCaption {
    /// For a figure `width` pixels wide.
    pub fn new(settings: &keys::Figure, width: u32, scale: f32) -> Self {
        let caption = format!("{} {}", settings.look, settings.why);
        let line_width = width as f32 - 2.0 * MARGIN * scale;
        Self {
            title: settings.title.clone(),
            caption_lines: wrap(&caption, CAPTION_SIZE * scale, line_width),
            scale,
        }
    }

    /// In pixels, with its margins.
    pub fn title_height(&self) -> u32 {
        if self.title.is_empty() {
            return 0;
        }
        (TITLE_HEIGHT * self.scale) as u32
    }

    /// In pixels, with its margins.
    pub fn caption_height(&self) -> u32 {
        if self.caption_lines.is_empty() {
            return 0;
        }
        let height = self.caption_lines.len() as f32 * CAPTION_LINE_HEIGHT + MARGIN;
        (height * self.scale).ceil() as u32
    }

    pub fn draw(&self, sheet: &mut Image, ink: Color) {
        self.draw_title(sheet, ink);
        self.draw_caption(sheet, ink);
    }

    /// A title that is too long for one line is made smaller.
    fn draw_title(&self, sheet: &mut Image, ink: Color) {
        let room = sheet.width() as f32 - 2.0 * MARGIN * self.scale;
        let full_size = TITLE_SIZE * self.scale;
        let size = full_size * (room / text_width(&self.title, full_size)).min(1.0);
        let corner = Vec2::new(MARGIN, 20.0) * self.scale;
        sheet.text(&self.title, corner, size.max(1.0), ink);
    }

    fn draw_caption(&self, sheet: &mut Image, ink: Color) {
        let top = (sheet.height() - self.caption_height()) as f32;
        for (number, line) in self.caption_lines.iter().enumerate() {
            let offset = Vec2::new(MARGIN, 0.4 * MARGIN + number as f32 * CAPTION_LINE_HEIGHT);
            let corner = Vec2::Y * top + offset * self.scale;
            sheet.text(line, corner, CAPTION_SIZE * self.scale, ink);
        }
    }
}
