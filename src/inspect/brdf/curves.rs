//! A BRDF as a function of one angle, and the lines that show it.

use std::f32::consts::PI;

use glam::Vec3;

use super::style::{BLUE, GREEN, PALETTE, RED};
use super::{Brdf, direction};
use crate::error::Result;
use crate::image::canvas::Color;
use crate::image::luminance;
use crate::renderer::Renderer;

/// A value at an angle in degrees.
#[derive(Clone, Copy)]
pub struct Point<T> {
    pub angle: f32,
    pub value: T,
}

/// One material's red, green and blue at each of some angles.
pub struct Curve {
    pub label: String,
    pub points: Vec<Point<Vec3>>,
}

/// One line of a plot.
pub struct Line {
    pub label: String,
    pub color: Color,
    pub points: Vec<Point<f32>>,
}

/// `f` by the eye's angle in the plane of incidence, positive on the side away from the light.
pub async fn polar(brdf: &Brdf, incidence: f64, renderer: &mut Renderer) -> Result<Curve> {
    let l = direction(incidence, 180.0);
    // From -89° to 89°, in quarters of a degree.
    let angles: Vec<f32> = (-356..=356).map(|step| step as f32 / 4.0).collect();
    let pair = |&angle: &f32| [l, direction(angle.into(), 0.0)];
    let pairs: Vec<[Vec3; 2]> = angles.iter().map(pair).collect();
    let mut points = Vec::new();
    for (angle, value) in angles.into_iter().zip(brdf.eval(&pairs, renderer).await?) {
        points.push(Point { angle, value });
    }
    let label = brdf.label.clone();
    Ok(Curve { label, points })
}

/// The share of light that is reflected, by the angle of incidence.
pub async fn albedo(brdf: &Brdf, renderer: &mut Renderer) -> Result<Curve> {
    let mut points = Vec::new();
    for angle in (0..=86u8).step_by(2) {
        points.push(Point {
            angle: angle.into(),
            value: albedo_at(brdf, angle.into(), renderer).await?,
        });
    }
    let label = brdf.label.clone();
    Ok(Curve { label, points })
}

/// The integral of `f cos θo` for light from `incidence`. It runs over half vectors, crowded
/// around the normal, so that the sharpest highlight is resolved.
pub async fn albedo_at(brdf: &Brdf, incidence: f64, renderer: &mut Renderer) -> Result<Vec3> {
    const RINGS: u32 = 160;
    const SPOKES: u32 = 64;
    let l = direction(incidence, 180.0);
    let mut pairs = Vec::new();
    let mut weights = Vec::new();
    for ring in 0..RINGS {
        // θh = 90° u³, so dθh = 1.5 π u² du.
        let u = (f64::from(ring) + 0.5) / f64::from(RINGS);
        for spoke in 0..SPOKES {
            let turn = (f64::from(spoke) + 0.5) / f64::from(SPOKES);
            let h = direction(90.0 * u.powi(3), 360.0 * turn);
            let v = 2.0 * h.dot(l) * h - l;
            // sin θh dθh dφh
            let sin_theta = h.truncate().length();
            let solid_angle_of_h =
                sin_theta * 1.5 * PI * (u * u) as f32 / RINGS as f32 * 2.0 * PI / SPOKES as f32;
            // Mirroring about h widens a solid angle by 4 (h·l).
            let solid_angle_of_v = 4.0 * h.dot(l).max(0.0) * solid_angle_of_h;
            pairs.push([l, v]);
            weights.push(solid_angle_of_v * v.z.max(0.0));
        }
    }
    let mut sum = Vec3::ZERO;
    for (f, weight) in brdf.eval(&pairs, renderer).await?.into_iter().zip(weights) {
        sum += f * weight;
    }
    Ok(sum)
}

impl Curve {
    fn is_coloured(&self) -> bool {
        let has_hue = |color: Vec3| color.max_element() > 1.01 * color.min_element();
        self.points.iter().any(|point| has_hue(point.value))
    }

    /// The line of one number that `pick` takes from each colour.
    fn line(&self, suffix: &str, color: Color, pick: impl Fn(Vec3) -> f32) -> Line {
        let picked = |point: &Point<Vec3>| Point {
            angle: point.angle,
            value: pick(point.value),
        };
        Line {
            label: format!("{}{suffix}", self.label),
            color,
            points: self.points.iter().map(picked).collect(),
        }
    }
}

/// A single coloured material gets a line per channel; otherwise each gets one, of its luminance.
pub fn lines(curves: &[Curve]) -> Vec<Line> {
    if let [only] = curves
        && only.is_coloured()
    {
        return vec![
            only.line(", red", RED, |rgb| rgb[0]),
            only.line(", green", GREEN, |rgb| rgb[1]),
            only.line(", blue", BLUE, |rgb| rgb[2]),
        ];
    }
    let mut lines = Vec::new();
    for (curve, &color) in curves.iter().zip(PALETTE.iter().cycle()) {
        lines.push(curve.line("", color, luminance));
    }
    lines
}

/// The largest value on any of the lines, and at least 0.
pub fn peak(lines: &[Line]) -> f32 {
    let points = lines.iter().flat_map(|line| &line.points);
    points.map(|point| point.value).fold(0.0, f32::max)
}
