//! The cameras and lights of a scene's files, as `info` lists them.

use std::fmt;

use serde::Serialize;

use crate::error::printable;
use crate::import::staging::{FileCamera, FileLight, Lens, LightKind};
use crate::numbers::{short, tuple};

/// A camera that `camera.file_camera` can name.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Camera {
    /// Empty if the file gives it none.
    pub name: String,
    /// `perspective` or `orthographic`.
    pub projection: String,
    /// Where it is, in world space.
    pub eye: [f64; 3],
}

/// A light that `lighting.file_lights` switches on.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Light {
    /// Empty if the file gives it none.
    pub name: String,
    /// `directional`, `point` or `spot`.
    pub kind: String,
    /// Its colour, which `intensity` multiplies.
    pub color: [f64; 3],
    /// In lux for a directional light, and in candela for the others.
    pub intensity: f64,
}

impl Camera {
    pub(super) fn new(camera: &FileCamera) -> Self {
        let projection = match camera.lens {
            Lens::Perspective { .. } => "perspective",
            Lens::Orthographic { .. } => "orthographic",
        };
        Self {
            name: camera.name().to_owned(),
            projection: projection.to_owned(),
            eye: camera.stance.position.into(),
        }
    }
}

impl Light {
    pub(super) fn new(light: &FileLight) -> Self {
        let kind = match light.kind {
            LightKind::Directional => "directional",
            LightKind::Point => "point",
            LightKind::Spot { .. } => "spot",
        };
        Self {
            name: light.name.clone(),
            kind: kind.to_owned(),
            color: light.color.into(),
            intensity: light.intensity,
        }
    }
}

/// A list for each of the two that is not empty.
pub(super) fn write(
    cameras: &[Camera],
    lights: &[Light],
    out: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let label = |number: usize, name: &str| {
        format!("{number} {}", printable(name))
            .trim_end()
            .to_owned()
    };
    if !cameras.is_empty() {
        writeln!(out, "\ncameras, for camera.file_camera")?;
    }
    for (number, camera) in cameras.iter().enumerate() {
        let label = label(number, &camera.name);
        writeln!(
            out,
            "  {label}: {}, at {}",
            camera.projection,
            tuple(&camera.eye, 6)
        )?;
    }
    if !lights.is_empty() {
        writeln!(out, "\nlights, for lighting.file_lights")?;
    }
    for (number, light) in lights.iter().enumerate() {
        let label = label(number, &light.name);
        let unit = if light.kind == "directional" {
            "lux"
        } else {
            "candela"
        };
        let intensity = short(light.intensity, 3);
        let color = tuple(&light.color, 3);
        writeln!(
            out,
            "  {label}: {}, {intensity} {unit}, colour {color}",
            light.kind
        )?;
    }
    Ok(())
}
