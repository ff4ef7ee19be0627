//! Finished pictures in rows and columns, with headings.

use glam::{UVec2, Vec2};

use super::Theme;
use super::words::Words;
use crate::error::Result;
use crate::image::Image;
use crate::image::canvas::text_width;
use crate::keys;
use crate::settings::Kind;

pub struct Grid {
    cell: UVec2,
    columns: Vec<String>,
    rows: Vec<String>,
    text_size: f32,
    words: Words,
    /// Of the first cell.
    origin: UVec2,
    size: [u32; 2],
}

impl Grid {
    /// With no `rows` there is one, without a heading. It is an error to be larger than an image may be.
    pub fn new(
        cell: UVec2,
        columns: Vec<String>,
        rows: Vec<String>,
        words: &keys::Figure,
    ) -> Result<Self> {
        let text_size = (cell.x.min(cell.y * 3 / 2) as f32 / 16.0).max(13.0);
        let widest = rows
            .iter()
            .map(|label| text_width(label, text_size) + 1.5 * text_size)
            .fold(0.0, f32::max);
        let left = (widest as u32).min(cell.x.max(120));
        let width = i64::from(left) + i64::from(cell.x) * columns.len() as i64;
        let words = Words::new(words, width as u32, text_size / 24.0);
        let origin = UVec2::new(left, words.above() + (2.0 * text_size) as u32);
        let height =
            i64::from(origin.y + words.below()) + i64::from(cell.y) * rows.len().max(1) as i64;
        Kind::Size
            .check(&vec![width, height].into(), &|name| Ok(name.into()))
            .map_err(|fault| fault.error.at("the whole grid"))?;
        Ok(Self {
            cell,
            columns,
            rows,
            text_size,
            words,
            origin,
            size: [width as u32, height as u32],
        })
    }

    /// The number of the cell at a pixel of the grid, and the pixel within it.
    pub fn cell_at(&self, pixel: UVec2) -> Option<(usize, UVec2)> {
        let offset = pixel.checked_sub(self.origin)?;
        let [column, row] = (offset / self.cell).to_array().map(|place| place as usize);
        (column < self.columns.len() && row < self.rows.len().max(1))
            .then(|| (row * self.columns.len() + column, offset % self.cell))
    }

    /// `pictures` go row by row.
    pub fn draw(&self, pictures: &[Image], theme: &Theme) -> Image {
        let (mut sheet, count) = (
            Image::filled(self.size, theme.paper),
            self.columns.len() as u32,
        );
        self.words.draw(&mut sheet, theme.ink);
        for (picture, number) in pictures.iter().zip(0..) {
            sheet.paste(
                picture,
                (self.origin + UVec2::new(number % count, number / count) * self.cell).into(),
            );
        }
        let (origin, cell, size) = (self.origin.as_vec2(), self.cell.as_vec2(), self.text_size);
        for (column, label) in self.columns.iter().enumerate() {
            let centre =
                origin + Vec2::new((column as f32 + 0.5) * cell.x, -0.45 * (2.0 * size).floor());
            sheet.centred_text(label, centre, size, 0.95 * cell.x, theme.ink);
        }
        for (row, label) in self.rows.iter().enumerate() {
            let centre = Vec2::new(origin.x / 2.0, origin.y + (row as f32 + 0.5) * cell.y);
            sheet.centred_text(label, centre, size, 0.9 * origin.x, theme.ink);
        }
        sheet
    }
}
