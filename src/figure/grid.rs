//! Finished pictures in rows and columns, with headings.

use glam::{UVec2, Vec2};

use super::caption::TitleAndCaption;
use super::theme::Theme;
use crate::error::Result;
use crate::image::Image;
use crate::image::canvas::text_width;
use crate::keys;
use crate::settings::Kind;

/// Where the pictures and headings of a grid go. All lengths are in pixels.
pub struct Grid {
    cell_size: UVec2,
    column_headings: Vec<String>,
    row_headings: Vec<String>,
    text_size: f32,
    title_and_caption: TitleAndCaption,
    /// The top left corner of the first cell.
    origin: UVec2,
    size: [u32; 2],
}

impl Grid {
    /// With no `row_headings` there is one row. `settings` gives the title and the caption. It is an
    /// error to be larger than an image may be.
    pub fn new(
        cell_size: UVec2,
        column_headings: Vec<String>,
        row_headings: Vec<String>,
        settings: &keys::Figure,
    ) -> Result<Self> {
        let text_size = (cell_size.x.min(cell_size.y * 3 / 2) as f32 / 16.0).max(13.0);
        let widest_heading = row_headings
            .iter()
            .map(|heading| text_width(heading, text_size) + 1.5 * text_size)
            .fold(0.0, f32::max);
        let left = (widest_heading as u32).min(cell_size.x.max(120));
        // In 64 bits, so that a grid that is far too large is refused and does not wrap round.
        let width = i64::from(left) + i64::from(cell_size.x) * column_headings.len() as i64;

        let title_and_caption = TitleAndCaption::new(settings, width as u32, text_size / 24.0);
        let top = title_and_caption.title_height() + (2.0 * text_size) as u32;
        let cells_height = i64::from(cell_size.y) * row_headings.len().max(1) as i64;
        let height = i64::from(top + title_and_caption.caption_height()) + cells_height;
        Kind::Size
            .check(&vec![width, height].into(), &|name| Ok(name.into()))
            .map_err(|fault| fault.error.at("the whole grid"))?;
        Ok(Self {
            cell_size,
            column_headings,
            row_headings,
            text_size,
            title_and_caption,
            origin: UVec2::new(left, top),
            size: [width as u32, height as u32],
        })
    }

    /// The number of the cell at a pixel of the grid, and the pixel within it.
    pub fn cell_at(&self, pixel: UVec2) -> Option<(usize, UVec2)> {
        let offset = pixel.checked_sub(self.origin)?;
        let column = (offset.x / self.cell_size.x) as usize;
        let row = (offset.y / self.cell_size.y) as usize;
        let columns = self.column_headings.len();
        let rows = self.row_headings.len().max(1);
        if column >= columns || row >= rows {
            return None;
        }
        Some((row * columns + column, offset % self.cell_size))
    }

    /// `pictures` go row by row.
    pub fn draw(&self, pictures: &[Image], theme: &Theme) -> Image {
        let mut sheet = Image::filled(self.size, theme.paper);
        self.title_and_caption.draw(&mut sheet, theme.ink);
        let columns = self.column_headings.len() as u32;
        for (picture, number) in pictures.iter().zip(0..) {
            let cell = UVec2::new(number % columns, number / columns);
            sheet.paste(picture, (self.origin + cell * self.cell_size).into());
        }
        self.draw_headings(&mut sheet, theme);
        sheet
    }

    fn draw_headings(&self, sheet: &mut Image, theme: &Theme) {
        let origin = self.origin.as_vec2();
        let cell = self.cell_size.as_vec2();
        let heading_height = (2.0 * self.text_size).floor();
        for (column, heading) in self.column_headings.iter().enumerate() {
            let centre = origin + Vec2::new((column as f32 + 0.5) * cell.x, -0.45 * heading_height);
            sheet.centred_text(heading, centre, self.text_size, 0.95 * cell.x, theme.ink);
        }
        for (row, heading) in self.row_headings.iter().enumerate() {
            let centre = Vec2::new(origin.x / 2.0, origin.y + (row as f32 + 0.5) * cell.y);
            sheet.centred_text(heading, centre, self.text_size, 0.9 * origin.x, theme.ink);
        }
    }
}
