//! A material's BRDF, `f = (D + S) / (π n·l)`, in a frame where z is the normal; and plots of it.

mod charts;
mod lobe;
mod polar;
#[cfg(test)]
mod tests;

use std::f32::consts::PI;

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::figure::{Theme, grid};
use crate::image::Image;
use crate::image::canvas::Color;
use crate::material::Look;
use crate::material::reflectance::Point;
use crate::renderer::Renderer;
use crate::scene::Scene;
use crate::scene::keys::Engine;

/// Okabe and Ito's colours, which stay apart under colour blindness.
const PALETTE: [Color; 6] = [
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

pub struct Brdf {
    pub label: String,
    look: Look,
    on_gpu: bool,
}

/// A colour at each of some angles, in degrees.
pub struct Curve {
    label: String,
    points: Vec<(f32, Vec3)>,
}

/// From the normal and about it, in degrees.
pub fn direction(theta: f64, phi: f64) -> Vec3 {
    let ((ring, height), (sine, cosine)) = (theta.to_radians().sin_cos(), phi.to_radians().sin_cos());
    DVec3::new(ring * cosine, ring * sine, height).as_vec3()
}

impl Brdf {
    /// An empty `label` is replaced by the reflectance's name.
    pub fn new(look: &Look, label: &str, on_gpu: bool) -> Self {
        // Under a mask the age varies over the surface; this is the material where it is the scene's.
        let look = Look { stages: vec![look.params_at_age(look.age)], ..look.clone() };
        let label = if label.is_empty() { look.material.reflectance.name() } else { label }.to_owned();
        Self { label, on_gpu: on_gpu || look.shader.is_some(), look }
    }

    /// The scene's first material.
    pub fn of(scene: &Scene, label: &str) -> Result<Self> {
        let frame = scene.frame()?;
        Renderer::require_engine_for(&frame)?;
        let look = frame
            .first_look()
            .ok_or_else(|| Error::new("there is no surface, and so no material").in_file(&scene.input))?;
        Ok(Self::new(look, label, frame.render.engine == Engine::Gpu))
    }

    /// `f` for each pair of directions: toward the light, and toward the eye. It is 0 below the horizon.
    pub fn eval(&self, pairs: &[[Vec3; 2]], renderer: &mut Renderer) -> Result<Vec<Vec3>> {
        let (look, reflect) = (&self.look, self.look.material.reflectance.model().reflect);
        let twin = |&[l, v]: &[Vec3; 2]| {
            reflect(&Point { m: &look.stages[0], tables: &look.tables, n: Vec3::Z, v }, l).sum()
        };
        let reflected = if self.on_gpu {
            renderer.gpu()?.reflect(look, pairs)?
        } else {
            pairs.par_iter().map(twin).collect()
        };
        let f = |(reflected, [l, v]): (Vec3, &[Vec3; 2])| {
            if l.z > 1e-7 && v.z >= 0.0 { reflected / (PI * l.z) } else { Vec3::ZERO }
        };
        Ok(reflected.into_iter().zip(pairs).map(f).collect())
    }

    /// By the eye's angle in the plane of incidence, positive on the side away from the light.
    pub fn polar(&self, incidence: f64, renderer: &mut Renderer) -> Result<Curve> {
        let angles: Vec<f64> = (-356..=356).map(|step| f64::from(step) / 4.0).collect();
        let pairs: Vec<_> =
            angles.iter().map(|&angle| [direction(incidence, 180.0), direction(angle, 0.0)]).collect();
        let points = angles.iter().map(|&angle| angle as f32).zip(self.eval(&pairs, renderer)?).collect();
        Ok(Curve { label: self.label.clone(), points })
    }

    /// The integral of `f cos θo` for light from `incidence`. It runs over half vectors, crowded
    /// around the normal, so that the sharpest highlight is resolved.
    pub fn albedo_at(&self, incidence: f64, renderer: &mut Renderer) -> Result<Vec3> {
        const RINGS: u32 = 160;
        const SPOKES: u32 = 64;
        let l = direction(incidence, 180.0);
        let sample = |i: u32| {
            let (u, turn) = (
                (f64::from(i / SPOKES) + 0.5) / f64::from(RINGS),
                (f64::from(i % SPOKES) + 0.5) / f64::from(SPOKES),
            );
            let h = direction(90.0 * u.powi(3), 360.0 * turn);
            let v = 2.0 * h.dot(l) * h - l;
            let cell =
                h.truncate().length() * 1.5 * PI * (u * u) as f32 / RINGS as f32 * 2.0 * PI / SPOKES as f32;
            ([l, v], 4.0 * h.dot(l).max(0.0) * cell * v.z.max(0.0))
        };
        let (pairs, weights): (Vec<_>, Vec<f32>) = (0..RINGS * SPOKES).map(sample).unzip();
        Ok(self.eval(&pairs, renderer)?.into_iter().zip(weights).map(|(f, weight)| f * weight).sum())
    }

    pub fn albedo(&self, renderer: &mut Renderer) -> Result<Curve> {
        let point = |angle: u8| Ok((f32::from(angle), self.albedo_at(angle.into(), renderer)?));
        Ok(Curve {
            label: self.label.clone(),
            points: (0..=86).step_by(2).map(point).collect::<Result<_>>()?,
        })
    }
}

fn curves(brdfs: &[Brdf], plot: Plot, style: &Style, renderer: &mut Renderer) -> Result<Vec<Curve>> {
    let curve = |brdf: &Brdf| match plot {
        Plot::Polar => brdf.polar(style.incidence, renderer),
        Plot::Albedo => brdf.albedo(renderer),
        Plot::Lobe | Plot::Slice => {
            Err(Error::new("only the curves, polar and albedo, can be written as CSV"))
        }
    };
    brdfs.iter().map(curve).collect()
}

pub fn draw(brdfs: &[Brdf], plot: Plot, style: &Style, renderer: &mut Renderer) -> Result<Image> {
    let surface = match plot {
        Plot::Polar => return Ok(polar::draw(&lines(&curves(brdfs, plot, style, renderer)?), style)),
        Plot::Albedo => return charts::albedo(&lines(&curves(brdfs, plot, style, renderer)?), style),
        Plot::Lobe => lobe::draw,
        Plot::Slice => charts::slice,
    };
    let mut pictures =
        brdfs.iter().map(|brdf| surface(brdf, style, renderer)).collect::<Result<Vec<Image>>>()?;
    let labels: Vec<String> = brdfs.iter().map(|brdf| brdf.label.clone()).collect();
    if pictures.len() == 1 {
        Ok(pictures.remove(0))
    } else {
        grid::compose(&pictures, &labels, &[], &style.theme)
    }
}

pub fn csv(brdfs: &[Brdf], plot: Plot, style: &Style, renderer: &mut Renderer) -> Result<String> {
    let mut text = format!("material,{},r,g,b\n", if plot == Plot::Polar { "theta_o" } else { "theta_i" });
    for Curve { label, points } in curves(brdfs, plot, style, renderer)? {
        // A spreadsheet would run a label that starts like a formula.
        let guard = if label.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        let label = format!("\"{guard}{}\"", label.replace('"', "\"\""));
        points.iter().for_each(|(angle, f)| text += &format!("{label},{angle},{},{},{}\n", f.x, f.y, f.z));
    }
    Ok(text)
}

/// One line of a plot.
struct Line {
    label: String,
    color: Color,
    points: Vec<(f32, f32)>,
}

fn luminance(color: Vec3) -> f32 {
    color.dot(Vec3::new(0.2126, 0.7152, 0.0722))
}

/// A single coloured material gets a line per channel; otherwise each gets one, of its luminance.
fn lines(curves: &[Curve]) -> Vec<Line> {
    let line = |curve: &Curve, suffix: &str, color: Color, value: &dyn Fn(Vec3) -> f32| Line {
        label: format!("{}{suffix}", curve.label),
        color,
        points: curve.points.iter().map(|&(angle, color)| (angle, value(color))).collect(),
    };
    match curves {
        [only] if only.points.iter().any(|(_, f)| f.max_element() > 1.01 * f.min_element()) => {
            let channels = [(", red", PALETTE[3]), (", green", PALETTE[2]), (", blue", PALETTE[1])];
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
struct Scale {
    /// The values at which a mark is drawn; the last has length 1.
    marks: Vec<f32>,
    log: bool,
}

impl Scale {
    fn new(largest: f32, log: bool) -> Self {
        let largest = if largest > 1e-12 { largest } else { 1.0 };
        let marks = if log {
            let top = largest.log10().ceil() as i32;
            ((top - 3).min(-2)..=top).map(|power| 10f32.powi(power)).collect()
        } else {
            let power = 10f32.powf((largest / 5.0).log10().floor());
            let step = [1.0, 2.0, 5.0]
                .map(|digit| digit * power)
                .into_iter()
                .find(|step| 5.0 * step >= largest)
                .unwrap_or(10.0 * power);
            (1..=(largest / step).ceil() as u32).map(|mark| mark as f32 * step).collect()
        };
        Self { marks, log }
    }

    fn length(&self, f: f32) -> f32 {
        let top = self.marks[self.marks.len() - 1];
        if self.log { (1.0 + (f / top).log10() / self.marks.len() as f32).max(0.0) } else { f / top }
    }
}
