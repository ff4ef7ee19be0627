//! The albedo plot: the share of light that is reflected, by the angle of incidence.

use plotters::prelude::*;

use super::chart::{self, Area, Drawn, Pen, rgb};
use super::curves::{Line, peak};
use super::style::Style;
use crate::error::Result;
use crate::image::Image;
use crate::numbers::short;

pub fn draw(lines: &[Line], style: &Style) -> Result<Image> {
    chart::draw(style, |sheet, pen| paint(sheet, pen, lines, style))
}

fn paint(sheet: &Area<'_>, pen: &Pen, lines: &[Line], style: &Style) -> Drawn {
    const TITLE: &str = "Directional albedo: above 1, a surface makes light";
    let top = peak(lines).max(1.0) * 1.05;
    let grid = rgb(style.grid_color());
    let mut chart = ChartBuilder::on(sheet)
        .caption(TITLE, pen.text.clone())
        .margin(pen.size)
        .x_label_area_size(3 * pen.size)
        .y_label_area_size(4 * pen.size)
        .build_cartesian_2d(0f32..90f32, 0f32..top)?;
    chart
        .configure_mesh()
        .x_desc("angle of incidence θi (degrees)")
        .y_desc("reflected / incident")
        .label_style(pen.text.clone())
        .x_label_formatter(&|&angle| short(angle, 0))
        .y_labels(8)
        .max_light_lines(0)
        .bold_line_style(grid.stroke_width(2))
        .axis_style(pen.ink.stroke_width(2))
        .draw()?;
    for line in lines {
        let stroke = rgb(line.color).stroke_width(pen.size / 7 + 1);
        let points = line.points.iter().map(|point| (point.angle, point.value));
        let swatch_length = pen.size as i32;
        let swatch = move |(x, y)| PathElement::new([(x, y), (x + swatch_length, y)], stroke);
        let series = chart.draw_series(LineSeries::new(points, stroke))?;
        series.label(&line.label).legend(swatch);
    }
    chart
        .configure_series_labels()
        .label_font(pen.text.clone())
        .legend_area_size(pen.size * 3 / 2)
        .margin(pen.size / 2)
        .position(SeriesLabelPosition::LowerLeft)
        .background_style(rgb(style.theme.paper).mix(0.85))
        .border_style(grid)
        .draw()?;
    Ok(())
}
