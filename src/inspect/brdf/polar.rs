//! The polar plot: `f` as a distance from the point of incidence, in each direction of the eye.

use glam::Vec2;

use super::curves::{Line, peak};
use super::scale::Scale;
use super::style::Style;
use crate::image::Image;
use crate::image::canvas::text_width;
use crate::numbers::short;

const LEGEND_COLUMNS: usize = 3;

/// Where things go on the sheet. Lengths are in pixels.
struct Layout<'a> {
    style: &'a Style,
    scale: Scale,
    width: f32,
    /// The point of incidence.
    centre: Vec2,
    /// Of the outermost ring.
    radius: f32,
    text_size: f32,
    /// The width of a grid line.
    rule: f32,
}

pub fn draw(lines: &[Line], style: &Style) -> Image {
    let layout = Layout::new(lines, style);
    let mut plot = Image::filled(style.size, style.theme.paper);
    let scale = if style.log { ", log scale" } else { "" };
    let incidence = short(style.incidence, 1);
    let title = format!("f in 1/sr{scale}, by the eye's angle; light at {incidence}°");
    style.draw_title(&mut plot, &title);
    layout.draw_rings(&mut plot);
    layout.draw_spokes(&mut plot);
    layout.draw_light_and_mirror(&mut plot);
    for (number, line) in lines.iter().enumerate() {
        layout.draw_line(&mut plot, line);
        layout.draw_legend_entry(&mut plot, line, number, lines.len());
    }
    plot
}

impl<'a> Layout<'a> {
    fn new(lines: &[Line], style: &'a Style) -> Self {
        let [width, height] = style.size.map(|side| side as f32);
        let text_size = style.text_size();
        let legend_rows = lines.len().div_ceil(LEGEND_COLUMNS) as f32;
        let centre = Vec2::new(width / 2.0, height - text_size * (2.4 + 1.4 * legend_rows));
        let room_beside = width / 2.0 - 2.8 * text_size;
        let room_above = centre.y - 3.8 * text_size;
        Self {
            style,
            scale: Scale::new(peak(lines), style.log),
            width,
            centre,
            radius: room_beside.min(room_above).max(1.0),
            text_size,
            rule: (text_size / 20.0).max(1.0),
        }
    }

    /// The point at `angle` degrees clockwise from straight up, and `length` radii out.
    fn at(&self, angle: f32, length: f32) -> Vec2 {
        self.centre + Vec2::from_angle((angle - 90.0).to_radians()) * self.radius * length
    }

    /// A half circle for each mark of the scale, with its value underneath.
    fn draw_rings(&self, plot: &mut Image) {
        let grid = self.style.grid_color();
        let ink = self.style.theme.ink;
        let room = self.radius / self.scale.marks.len() as f32;
        for &mark in &self.scale.marks {
            let length = self.scale.length(mark);
            for angle in -90..90 {
                let from = self.at(angle as f32, length);
                let to = self.at(angle as f32 + 1.0, length);
                plot.line(from, to, self.rule, grid);
            }
            let place = self.at(90.0, length) + Vec2::Y * 0.9 * self.text_size;
            let size = 0.85 * self.text_size;
            plot.centred_text(&short(mark, 5), place, size, 0.95 * room, ink);
        }
    }

    fn draw_spokes(&self, plot: &mut Image) {
        let grid = self.style.grid_color();
        let ink = self.style.theme.ink;
        for degrees in (-90..=90i16).step_by(30) {
            let angle = f32::from(degrees);
            let is_surface = degrees.abs() == 90;
            let color = if is_surface { ink } else { grid };
            plot.line(self.centre, self.at(angle, 1.0), self.rule, color);
            let label = format!("{}°", degrees.abs());
            let place = self.at(angle, 1.0 + 1.2 * self.text_size / self.radius);
            plot.centred_text(&label, place, 0.85 * self.text_size, self.width, ink);
        }
    }

    /// The light's ray comes from the left; its mirror image is dashed.
    fn draw_light_and_mirror(&self, plot: &mut Image) {
        let ink = self.style.theme.ink;
        let incidence = self.style.incidence as f32;
        let light = self.at(-incidence, 1.0);
        plot.line(self.centre, light, self.rule * 1.4, ink);
        plot.disc(light, 0.32 * self.text_size, ink);
        for dash in 0..20 {
            let start = dash as f32 / 20.0;
            let from = self.at(incidence, start);
            let to = self.at(incidence, start + 0.02);
            plot.line(from, to, self.rule, ink);
        }
    }

    fn draw_line(&self, plot: &mut Image, line: &Line) {
        let stroke = (self.text_size / 8.0).max(1.5);
        for ends in line.points.windows(2) {
            let from = self.at(ends[0].angle, self.scale.length(ends[0].value));
            let to = self.at(ends[1].angle, self.scale.length(ends[1].value));
            plot.line(from, to, stroke, line.color);
        }
    }

    /// The label of line `number` of `count`, after a dot of its colour.
    fn draw_legend_entry(&self, plot: &mut Image, line: &Line, number: usize, count: usize) {
        let size = self.text_size;
        let column_width = self.width / count.min(LEGEND_COLUMNS) as f32;
        let column = (number % LEGEND_COLUMNS) as f32;
        let row = (number / LEGEND_COLUMNS) as f32;
        let place = Vec2::new(
            (column + 0.5) * column_width + 0.6 * size,
            self.centre.y + size * (2.5 + 1.4 * row),
        );
        let room = text_width(&line.label, size).min(column_width - 2.0 * size);
        plot.centred_text(&line.label, place, size, room, self.style.theme.ink);
        let dot = place - Vec2::X * (room / 2.0 + 0.7 * size);
        plot.disc(dot, 0.3 * size, line.color);
    }
}
