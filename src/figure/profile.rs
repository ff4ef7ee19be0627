//! A plot of intensity along one row of pixels.

use glam::Vec2;

use super::theme::{Theme, luma};
use crate::image::Image;
use crate::image::canvas::Color;

/// Plots the luma of `row` from 0 to 255. `scale` enlarges the text and the lines.
pub fn draw(row: &[Color], size: [u32; 2], scale: f32, theme: &Theme) -> Image {
    let mut plot = Image::filled(size, theme.paper);
    let [width, height] = size.map(|side| side as f32);
    let margin = 6.0 * scale;
    let y_of = |level: f32| height - margin - level / 255.0 * (height - 2.0 * margin);
    for level in [0.0, 127.5, 255.0] {
        plot.fill(
            Vec2::new(margin, y_of(level)),
            Vec2::new(width - 2.0 * margin, 1.0),
            theme.faint,
        );
    }
    for (label, top) in [("255", y_of(255.0) + 2.0), ("0", y_of(0.0) - 17.0 * scale)] {
        plot.text(label, Vec2::new(margin, top), 14.0 * scale, theme.ink);
    }
    let point = |x: usize| {
        Vec2::new(
            (x as f32 + 0.5) * width / row.len() as f32,
            y_of(luma(row[x])),
        )
    };
    for x in 1..row.len() {
        plot.line(point(x - 1), point(x), 1.6 * scale, Theme::ACCENT);
    }
    plot
}
