//! What the plots share: their kinds, colours and scales, and their curves as CSV.

use glam::Vec3;

use super::{Brdf, Curve, charts, lobe, polar};
use crate::error::{Error, Result};
use crate::figure::{Grid, Theme};
use crate::image::canvas::Color;
use crate::image::{Image, luminance};
use crate::renderer::Renderer;

/// Okabe and Ito's colours, which stay apart under colour blindness.
pub const PALETTE: [Color; 6] = [
    [230, 159, 0, 255],
    [56, 160, 225, 255],
    [0, 158, 115, 255],
    [213, 94, 0, 255],
    [204, 121, 167, 255],
    [140, 140, 140, 255],
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Plot {
    /// f in the plane of incidence
    Polar,
    /// f over the whole hemisphere, as a surface
    Lobe,
    /// f by the half angle θh and the difference angle θd
    Slice,
    /// The share of light reflected, by the angle of incidence
    Albedo,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Style {
    pub size: [u32; 2],
    /// The light's angle from the normal, in degrees.
    pub incidence: f64,
    pub log: bool,
    pub theme: Theme,
}

impl Style {
    /// The height of text, in pixels. It shrinks more slowly than a small plot does.
    pub fn text_size(&self) -> f32 {
        let width = self.size[0] as f32;
        (width / 46.0).max(width.min(320.0) / 26.0)
    }
}

fn curves(
    brdfs: &[Brdf],
    plot: Plot,
    style: &Style,
    renderer: &mut Renderer,
) -> Result<Vec<Curve>> {
    let curve = |brdf: &Brdf| match plot {
        Plot::Polar => brdf.polar(style.incidence, renderer),
        Plot::Albedo => brdf.albedo(renderer),
        Plot::Lobe | Plot::Slice => Err(Error::new(
            "only the curves, polar and albedo, can be written as CSV",
        )),
    };
    brdfs.iter().map(curve).collect()
}

pub fn draw(brdfs: &[Brdf], plot: Plot, style: &Style, renderer: &mut Renderer) -> Result<Image> {
    let surface = match plot {
        Plot::Polar => {
            return Ok(polar::draw(
                &lines(&curves(brdfs, plot, style, renderer)?),
                style,
            ));
        }
        Plot::Albedo => {
            return charts::albedo(&lines(&curves(brdfs, plot, style, renderer)?), style);
        }
        Plot::Lobe => lobe::draw,
        Plot::Slice => charts::slice,
    };
    let mut pictures = brdfs
        .iter()
        .map(|brdf| surface(brdf, style, renderer))
        .collect::<Result<Vec<Image>>>()?;
    let labels: Vec<String> = brdfs.iter().map(|brdf| brdf.label.clone()).collect();
    if pictures.len() == 1 {
        Ok(pictures.remove(0))
    } else {
        Ok(
            Grid::new(style.size.into(), labels, Vec::new(), &Default::default())?
                .draw(&pictures, &style.theme),
        )
    }
}

pub fn csv(brdfs: &[Brdf], plot: Plot, style: &Style, renderer: &mut Renderer) -> Result<String> {
    let mut text = format!(
        "material,{},r,g,b\n",
        if plot == Plot::Polar {
            "theta_o"
        } else {
            "theta_i"
        }
    );
    for Curve { label, points } in curves(brdfs, plot, style, renderer)? {
        // A spreadsheet would run a label that starts like a formula.
        let guard = if label.starts_with(['=', '+', '-', '@']) {
            "'"
        } else {
            ""
        };
        let label = format!("\"{guard}{}\"", label.replace('"', "\"\""));
        points
            .iter()
            .for_each(|(angle, f)| text += &format!("{label},{angle},{},{},{}\n", f.x, f.y, f.z));
    }
    Ok(text)
}

/// One line of a plot.
pub struct Line {
    pub label: String,
    pub color: Color,
    pub points: Vec<(f32, f32)>,
}

/// A single coloured material gets a line per channel; otherwise each gets one, of its luminance.
fn lines(curves: &[Curve]) -> Vec<Line> {
    let line = |curve: &Curve, suffix: &str, color: Color, value: &dyn Fn(Vec3) -> f32| Line {
        label: format!("{}{suffix}", curve.label),
        color,
        points: curve
            .points
            .iter()
            .map(|&(angle, color)| (angle, value(color)))
            .collect(),
    };
    match curves {
        [only]
            if only
                .points
                .iter()
                .any(|(_, f)| f.max_element() > 1.01 * f.min_element()) =>
        {
            let channels = [
                (", red", PALETTE[3]),
                (", green", PALETTE[2]),
                (", blue", PALETTE[1]),
            ];
            channels
                .iter()
                .enumerate()
                .map(|(i, &(name, color))| line(only, name, color, &|f| f[i]))
                .collect()
        }
        _ => curves
            .iter()
            .zip(PALETTE.iter().cycle())
            .map(|(curve, &color)| line(curve, "", color, &luminance))
            .collect(),
    }
}

/// Maps values of `f` to lengths from 0 to 1.
pub struct Scale {
    /// The values at which a mark is drawn; the last has length 1.
    pub marks: Vec<f32>,
    log: bool,
}

impl Scale {
    pub fn new(largest: f32, log: bool) -> Self {
        let largest = if largest > 1e-12 { largest } else { 1.0 };
        let marks = if log {
            let top = largest.log10().ceil() as i32;
            ((top - 3).min(-2)..=top)
                .map(|power| 10f32.powi(power))
                .collect()
        } else {
            let power = 10f32.powf((largest / 5.0).log10().floor());
            let step = [1.0, 2.0, 5.0]
                .map(|digit| digit * power)
                .into_iter()
                .find(|step| 5.0 * step >= largest)
                .unwrap_or(10.0 * power);
            (1..=(largest / step).ceil() as u32)
                .map(|mark| mark as f32 * step)
                .collect()
        };
        Self { marks, log }
    }

    pub fn length(&self, f: f32) -> f32 {
        let top = self.marks[self.marks.len() - 1];
        if self.log {
            (1.0 + (f / top).log10() / self.marks.len() as f32).max(0.0)
        } else {
            f / top
        }
    }
}
