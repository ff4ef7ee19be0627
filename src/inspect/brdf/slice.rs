//! The slice at φd = 90°, where every pair of angles is above the horizon (Burley 2012): `f` as a
//! colour, by the half angle θh and the difference angle θd.

use glam::{Quat, Vec3};
use plotters::prelude::*;

use super::chart::{self, Area, Drawn, Pen, rgb};
use super::scale::Scale;
use super::style::Style;
use super::{Brdf, direction};
use crate::error::Result;
use crate::image::{Image, heat, luminance};
use crate::numbers::short;
use crate::renderer::Renderer;

/// Along each side.
const CELLS: usize = 180;
/// The side of a cell, in degrees.
const STEP: f64 = 90.0 / CELLS as f64;

pub async fn draw(brdf: &Brdf, style: &Style, renderer: &mut Renderer) -> Result<Image> {
    let pairs: Vec<[Vec3; 2]> = (0..CELLS * CELLS).map(directions_in).collect();
    let colors = brdf.eval(&pairs, renderer).await?;
    let values: Vec<f32> = colors.into_iter().map(luminance).collect();
    // The last degrees before the horizon would take the whole scale.
    let below_80_degrees = &values[..CELLS * CELLS * 8 / 9];
    let scale = Scale::new(below_80_degrees.iter().copied().fold(0.0, f32::max), true);
    let title = format!("{}: luminance of f at φd = 90°", brdf.label);

    chart::draw(style, |sheet, pen| {
        let sheet = sheet.margin(pen.size, 0, 0, 0);
        let sheet = sheet.titled(&title, pen.text.clone())?;
        let (width, _) = sheet.dim_in_pixel();
        let (left, right) = sheet.split_horizontally(width.saturating_sub(7 * pen.size));
        paint_cells(&left, pen, &values, &scale)?;
        paint_color_bar(&right, pen, &scale)
    })
}

/// The least θh and θd of a cell. Cells count row by row, with θd fixed along a row.
fn corner(cell: usize) -> (f64, f64) {
    ((cell % CELLS) as f64 * STEP, (cell / CELLS) as f64 * STEP)
}

/// Toward the light and the eye, at a cell's centre: θd to either side of a half vector tilted by θh.
fn directions_in(cell: usize) -> [Vec3; 2] {
    let (theta_h, theta_d) = corner(cell);
    let tilt = Quat::from_rotation_y((theta_h + STEP / 2.0).to_radians() as f32);
    [90.0, 270.0].map(|phi_d| tilt * direction(theta_d + STEP / 2.0, phi_d))
}

fn paint_cells(area: &Area<'_>, pen: &Pen, values: &[f32], scale: &Scale) -> Drawn {
    let mut chart = ChartBuilder::on(area)
        .margin(pen.size)
        .x_label_area_size(3 * pen.size)
        .y_label_area_size(3 * pen.size)
        .build_cartesian_2d(0.0..90.0, 0.0..90.0)?;
    chart
        .configure_mesh()
        .disable_mesh()
        .x_desc("half angle θh (degrees)")
        .y_desc("difference angle θd (degrees)")
        .label_style(pen.text.clone())
        .x_label_formatter(&|&angle| short(angle, 0))
        .y_label_formatter(&|&angle| short(angle, 0))
        .axis_style(pen.ink)
        .draw()?;
    let square = |cell: usize| {
        let (x, y) = corner(cell);
        let color = rgb(heat(scale.length(values[cell])));
        Rectangle::new([(x, y), (x + STEP, y + STEP)], color.filled())
    };
    chart.draw_series((0..values.len()).map(square))?;
    Ok(())
}

/// The key to the colours. Its height is measured in powers of ten.
fn paint_color_bar(area: &Area<'_>, pen: &Pen, scale: &Scale) -> Drawn {
    const BANDS: u8 = 200;
    let decades = scale.marks.len() as f32;
    let mut bar = ChartBuilder::on(area)
        .margin_top(pen.size)
        .margin_bottom(4 * pen.size)
        .margin_right(pen.size)
        .right_y_label_area_size(5 * pen.size)
        .build_cartesian_2d(0f32..1f32, 0f32..decades)?;
    let value_at = |&height: &f32| {
        let f = scale.marks[0] * 10f32.powf(height - 1.0);
        format!(" {}", short(f, 5))
    };
    bar.configure_mesh()
        .disable_mesh()
        .y_labels(scale.marks.len() + 1)
        .y_label_formatter(&value_at)
        .y_desc("f (1/sr)")
        .label_style(pen.text.clone())
        .axis_style(pen.ink)
        .draw()?;
    let band = |number: u8| {
        let bottom = f32::from(number) / f32::from(BANDS);
        let top = f32::from(number + 1) / f32::from(BANDS);
        let corners = [(0.0, bottom * decades), (1.0, top * decades)];
        Rectangle::new(corners, rgb(heat(bottom)).filled())
    };
    bar.draw_series((0..BANDS).map(band))?;
    Ok(())
}
