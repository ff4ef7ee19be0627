//! The title above a figure and the caption below it.

use glam::Vec2;

use crate::image::Image;
use crate::image::canvas::{Color, text_width, wrap};
use crate::keys;

// In pixels of a figure 1280 wide.
const MARGIN: f32 = 32.0;
const TITLE_SIZE: f32 = 34.0;
const CAPTION_SIZE: f32 = 21.0;
const CAPTION_PITCH: f32 = 27.0;

#[derive(Default)]
pub struct Words {
    title: String,
    caption: Vec<String>,
    unit: f32,
}

impl Words {
    /// `unit` is what 1 pixel would be in a figure 1280 wide.
    pub fn new(settings: &keys::Figure, width: u32, unit: f32) -> Self {
        let text = format!("{} {}", settings.look, settings.why);
        let caption = wrap(
            &text,
            CAPTION_SIZE * unit,
            width as f32 - 2.0 * MARGIN * unit,
        );
        Self {
            title: settings.title.clone(),
            caption,
            unit,
        }
    }

    /// The rows that the title takes.
    pub fn above(&self) -> u32 {
        if self.title.is_empty() {
            0
        } else {
            (66.0 * self.unit) as u32
        }
    }

    /// The rows that the caption takes.
    pub fn below(&self) -> u32 {
        let height = self.caption.len() as f32 * CAPTION_PITCH + MARGIN;
        if self.caption.is_empty() {
            0
        } else {
            (height * self.unit).ceil() as u32
        }
    }

    pub fn draw(&self, sheet: &mut Image, ink: Color) {
        let (unit, bottom) = (self.unit, (sheet.height() - self.below()) as f32);
        let room = sheet.width() as f32 - 2.0 * MARGIN * unit;
        let title_size =
            TITLE_SIZE * unit * (room / text_width(&self.title, TITLE_SIZE * unit)).min(1.0);
        sheet.text(
            &self.title,
            Vec2::new(MARGIN, 20.0) * unit,
            title_size.max(1.0),
            ink,
        );
        for (number, line) in self.caption.iter().enumerate() {
            let offset = Vec2::new(MARGIN, 0.4 * MARGIN + number as f32 * CAPTION_PITCH);
            sheet.text(
                line,
                Vec2::Y * bottom + offset * unit,
                CAPTION_SIZE * unit,
                ink,
            );
        }
    }
}
