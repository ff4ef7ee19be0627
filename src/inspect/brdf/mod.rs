//! A material's BRDF, `f = (D + S) / (π n·l)`, in a frame where z is the normal; and plots of it.

mod charts;
mod lobe;
mod plot;
mod polar;
#[cfg(test)]
mod tests;

use std::f32::consts::PI;

use glam::{DVec3, Vec3};
use rayon::prelude::*;

pub use plot::{Plot, Style, csv, draw};

use crate::error::{Error, Result};
use crate::files;
use crate::keys::Engine;
use crate::material::{MaterialInstance, Reflectance};
use crate::renderer::Renderer;
use crate::scene::Scene;

pub struct Brdf {
    pub label: String,
    material: MaterialInstance,
    on_gpu: bool,
}

/// A colour at each of some angles, in degrees.
pub struct Curve {
    label: String,
    points: Vec<(f32, Vec3)>,
}

/// From the normal and about it, in degrees.
pub fn direction(theta: f64, phi: f64) -> Vec3 {
    let ((ring, height), (sine, cosine)) =
        (theta.to_radians().sin_cos(), phi.to_radians().sin_cos());
    DVec3::new(ring * cosine, ring * sine, height).as_vec3()
}

impl Brdf {
    /// An empty `label` is replaced by the name of the reflectance, or of its file.
    pub fn new(material: &MaterialInstance, label: &str, on_gpu: bool) -> Self {
        // Under a mask the age varies over the surface; this is the material where it is the scene's.
        let material = MaterialInstance {
            keyframes: vec![material.material_at_age(material.age)],
            ..material.clone()
        };
        let settings = &material.settings;
        let label = match (settings.reflectance, &settings.shader, &settings.measured) {
            _ if !label.is_empty() => label.to_owned(),
            (Reflectance::Custom, Some(file), _) | (Reflectance::Measured, _, Some(file)) => {
                files::name(file)
            }
            (reflectance, ..) => reflectance.name().to_owned(),
        };
        Self {
            label,
            on_gpu: on_gpu || material.shader.is_some(),
            material,
        }
    }

    /// The scene's first material.
    pub fn of(scene: &Scene, label: &str) -> Result<Self> {
        let frame = scene.frame()?;
        Renderer::require_engine_for(&frame)?;
        let material = frame.first_material().ok_or_else(|| {
            Error::new("there is no surface, and so no material").in_file(&scene.input)
        })?;
        Ok(Self::new(
            material,
            label,
            frame.render.engine == Engine::Gpu,
        ))
    }

    /// `f` for each pair of directions: toward the light, and toward the eye. It is 0 below the horizon.
    pub fn eval(&self, pairs: &[[Vec3; 2]], renderer: &mut Renderer) -> Result<Vec<Vec3>> {
        let material = &self.material;
        let twin = |&[l, v]: &[Vec3; 2]| material.reflect(l, v);
        let reflected = if self.on_gpu {
            renderer.gpu()?.reflect(material, pairs)?
        } else {
            pairs.par_iter().map(twin).collect()
        };
        let f = |(reflected, [l, v]): (Vec3, &[Vec3; 2])| {
            if l.z > 1e-7 && v.z >= 0.0 {
                reflected / (PI * l.z)
            } else {
                Vec3::ZERO
            }
        };
        Ok(reflected.into_iter().zip(pairs).map(f).collect())
    }

    /// By the eye's angle in the plane of incidence, positive on the side away from the light.
    pub fn polar(&self, incidence: f64, renderer: &mut Renderer) -> Result<Curve> {
        let angles: Vec<f64> = (-356..=356).map(|step| f64::from(step) / 4.0).collect();
        let pairs: Vec<_> = angles
            .iter()
            .map(|&angle| [direction(incidence, 180.0), direction(angle, 0.0)])
            .collect();
        let points = angles
            .iter()
            .map(|&angle| angle as f32)
            .zip(self.eval(&pairs, renderer)?)
            .collect();
        Ok(Curve {
            label: self.label.clone(),
            points,
        })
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
            let cell = h.truncate().length() * 1.5 * PI * (u * u) as f32 / RINGS as f32 * 2.0 * PI
                / SPOKES as f32;
            ([l, v], 4.0 * h.dot(l).max(0.0) * cell * v.z.max(0.0))
        };
        let (pairs, weights): (Vec<_>, Vec<f32>) = (0..RINGS * SPOKES).map(sample).unzip();
        Ok(self
            .eval(&pairs, renderer)?
            .into_iter()
            .zip(weights)
            .map(|(f, weight)| f * weight)
            .sum())
    }

    pub fn albedo(&self, renderer: &mut Renderer) -> Result<Curve> {
        let point = |angle: u8| Ok((f32::from(angle), self.albedo_at(angle.into(), renderer)?));
        Ok(Curve {
            label: self.label.clone(),
            points: (0..=86).step_by(2).map(point).collect::<Result<_>>()?,
        })
    }
}
