//! Finished pictures in rows and columns, with headings.

use glam::Vec2;

use super::Theme;
use crate::error::Result;
use crate::image::Image;
use crate::image::canvas::text_width;
use crate::settings::Kind;

/// `pictures` go row by row. With no `rows` there is one, without a heading.
pub fn compose(pictures: &[Image], columns: &[String], rows: &[String], theme: &Theme) -> Result<Image> {
    let cell = [0, 1].map(|axis| pictures.iter().map(|picture| picture.size()[axis]).max().unwrap_or(1));
    let text_size = (cell[0].min(cell[1] * 3 / 2) as f32 / 16.0).max(13.0);
    let widest = rows.iter().map(|label| text_width(label, text_size) + 1.5 * text_size).fold(0.0, f32::max);
    let (left, top) = ((widest as u32).min(cell[0].max(120)), (2.0 * text_size) as u32);
    let size = sheet_size(cell, [columns.len(), rows.len().max(1)], [left, top])?;

    let mut sheet = Image::filled(size, theme.paper);
    for (picture, number) in pictures.iter().zip(0..) {
        let (column, row) = (number % columns.len() as u32, number / columns.len() as u32);
        sheet.paste(picture, [left + column * cell[0], top + row * cell[1]]);
    }
    let ([width, height], left, top) = (cell.map(|side| side as f32), left as f32, top as f32);
    for (column, label) in columns.iter().enumerate() {
        let centre = Vec2::new(left + (column as f32 + 0.5) * width, 0.55 * top);
        sheet.centred_text(label, centre, text_size, 0.95 * width, theme.ink);
    }
    for (row, label) in rows.iter().enumerate() {
        sheet.centred_text(
            label,
            Vec2::new(left / 2.0, top + (row as f32 + 0.5) * height),
            text_size,
            0.9 * left,
            theme.ink,
        );
    }
    Ok(sheet)
}

/// An error if it is beyond what an image may be.
pub fn sheet_size(cell: [u32; 2], counts: [usize; 2], margins: [u32; 2]) -> Result<[u32; 2]> {
    let size = [0, 1].map(|axis| i64::from(cell[axis]) * counts[axis] as i64 + i64::from(margins[axis]));
    Kind::Size
        .check(&size.to_vec().into(), &|name| Ok(name.into()))
        .map_err(|fault| fault.error.at("the whole grid"))?;
    Ok(size.map(|side| side as u32))
}
