//! The plots with straight axes, by plotters. It draws without anti-aliasing, so it draws large.

use glam::{Quat, Vec3};
use plotters::coord::Shift;
use plotters::prelude::*;

use super::plot::{Line, Scale, Style};
use super::{Brdf, direction};
use crate::error::{Error, Result};
use crate::image::{Image, canvas, heat, luminance};
use crate::numbers::short;
use crate::renderer::Renderer;

type Sheet<'a> = DrawingArea<BitMapBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn std::error::Error>>;

fn rgb([r, g, b, _]: canvas::Color) -> RGBColor {
    RGBColor(r, g, b)
}

/// `paint` is given the sheet, and the style of its text.
fn chart(
    style: &Style,
    paint: impl FnOnce(&Sheet<'_>, TextStyle<'static>, u32) -> Drawn,
) -> Result<Image> {
    plotters::style::register_font("sans-serif", FontStyle::Normal, canvas::FONT_DATA)
        .map_err(|_| Error::new("unreadable font"))?;
    let factor = (3000 / style.size[0].max(style.size[1])).clamp(1, 3);
    let [width, height] = style.size.map(|side| side * factor);
    let mut bytes = vec![0; 3 * width as usize * height as usize];
    let sheet = BitMapBackend::with_buffer(&mut bytes, (width, height)).into_drawing_area();
    let text_size = (width.min(height * 3 / 2) / 40).max(1);
    sheet.fill(&rgb(style.theme.paper)).map_err(Error::new)?;
    paint(
        &sheet,
        ("sans-serif", text_size)
            .into_font()
            .color(&rgb(style.theme.ink)),
        text_size,
    )
    .map_err(Error::new)?;
    drop(sheet);
    let pixels = bytes.as_chunks::<3>().0;
    let pixel = |x: u32, y: u32| pixels[y as usize * width as usize + x as usize];
    Ok(Image::from_fn([width, height], |x, y| {
        [pixel(x, y)[0], pixel(x, y)[1], pixel(x, y)[2], 255]
    })
    .shrunk(factor))
}

pub fn albedo(lines: &[Line], style: &Style) -> Result<Image> {
    let top = lines
        .iter()
        .flat_map(|line| &line.points)
        .map(|point| point.1)
        .fold(1.0, f32::max)
        * 1.05;
    let (ink, grid) = (
        rgb(style.theme.ink),
        rgb(canvas::flattened(style.theme.faint, style.theme.paper)),
    );
    chart(style, |sheet, text, size| {
        let mut chart = ChartBuilder::on(sheet)
            .caption(
                "Directional albedo: above 1, a surface makes light",
                text.clone(),
            )
            .margin(size)
            .x_label_area_size(3 * size)
            .y_label_area_size(4 * size)
            .build_cartesian_2d(0f32..90f32, 0f32..top)?;
        let mut mesh = chart.configure_mesh();
        mesh.x_desc("angle of incidence θi (degrees)")
            .y_desc("reflected / incident")
            .label_style(text.clone());
        mesh.x_label_formatter(&|&angle| short(angle, 0))
            .y_labels(8)
            .max_light_lines(0);
        mesh.bold_line_style(grid.stroke_width(2))
            .axis_style(ink.stroke_width(2))
            .draw()?;
        for line in lines {
            let (stroke, reach) = (rgb(line.color).stroke_width(size / 7 + 1), size as i32);
            let series = chart.draw_series(LineSeries::new(line.points.iter().copied(), stroke))?;
            series
                .label(&line.label)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + reach, y)], stroke));
        }
        let mut legend = chart.configure_series_labels();
        legend
            .label_font(text)
            .legend_area_size(size * 3 / 2)
            .margin(size / 2)
            .position(SeriesLabelPosition::LowerLeft);
        Ok(legend
            .background_style(rgb(style.theme.paper).mix(0.85))
            .border_style(grid)
            .draw()?)
    })
}

/// The slice at φd = 90°, where every pair of angles is above the horizon (Burley 2012).
pub fn slice(brdf: &Brdf, style: &Style, renderer: &mut Renderer) -> Result<Image> {
    const CELLS: u32 = 180;
    let step = 90.0 / f64::from(CELLS);
    let corner = |cell: u32| {
        (
            f64::from(cell % CELLS) * step,
            f64::from(cell / CELLS) * step,
        )
    };
    let pair = |cell: u32| {
        let (theta_h, theta_d) = corner(cell);
        [90.0, 270.0].map(|phi| {
            Quat::from_rotation_y((theta_h + step / 2.0).to_radians() as f32)
                * direction(theta_d + step / 2.0, phi)
        })
    };
    let values: Vec<Vec3> =
        brdf.eval(&(0..CELLS * CELLS).map(pair).collect::<Vec<_>>(), renderer)?;
    // The last degrees before the horizon would take the whole scale.
    let scale = Scale::new(
        values[..(CELLS * CELLS * 8 / 9) as usize]
            .iter()
            .map(|&f| luminance(f))
            .fold(0.0, f32::max),
        true,
    );
    let ink = rgb(style.theme.ink);
    chart(style, |sheet, text, size| {
        let sheet = sheet.margin(size, 0, 0, 0).titled(
            &format!("{}: luminance of f at φd = 90°", brdf.label),
            text.clone(),
        )?;
        let (left, right) =
            sheet.split_horizontally(sheet.dim_in_pixel().0.saturating_sub(7 * size));
        let mut chart = ChartBuilder::on(&left)
            .margin(size)
            .x_label_area_size(3 * size)
            .y_label_area_size(3 * size)
            .build_cartesian_2d(0.0..90.0, 0.0..90.0)?;
        let mut mesh = chart.configure_mesh();
        mesh.disable_mesh()
            .x_desc("half angle θh (degrees)")
            .y_desc("difference angle θd (degrees)")
            .label_style(text.clone());
        mesh.x_label_formatter(&|&angle| short(angle, 0))
            .y_label_formatter(&|&angle| short(angle, 0))
            .axis_style(ink)
            .draw()?;
        chart.draw_series(values.iter().zip(0..).map(|(&f, cell)| {
            let (x, y) = corner(cell);
            Rectangle::new(
                [(x, y), (x + step, y + step)],
                rgb(heat(scale.length(luminance(f)))).filled(),
            )
        }))?;

        let decades = scale.marks.len() as f32;
        let mut bar = ChartBuilder::on(&right)
            .margin_top(size)
            .margin_bottom(4 * size)
            .margin_right(size)
            .right_y_label_area_size(5 * size)
            .build_cartesian_2d(0f32..1f32, 0f32..decades)?;
        let value =
            |&height: &f32| format!(" {}", short(scale.marks[0] * 10f32.powf(height - 1.0), 5));
        let mut mesh = bar.configure_mesh();
        mesh.disable_mesh()
            .y_labels(scale.marks.len() + 1)
            .y_label_formatter(&value)
            .y_desc("f (1/sr)")
            .label_style(text)
            .axis_style(ink)
            .draw()?;
        let band = |i: u8| {
            Rectangle::new(
                [
                    (0.0, f32::from(i) / 200.0 * decades),
                    (1.0, f32::from(i + 1) / 200.0 * decades),
                ],
                rgb(heat(f32::from(i) / 200.0)).filled(),
            )
        };
        bar.draw_series((0..200).map(band))?;
        Ok(())
    })
}
