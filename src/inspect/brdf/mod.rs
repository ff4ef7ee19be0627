//! A material's BRDF, `f = (D + S) / (π n·l)`, and plots of it, as `shadelab brdf` gives them.
//!
//! A direction is `[θ, φ]` in degrees: the angle from the normal, and the angle about it.
//!
//! ```
//! use shadelab::brdf::Brdf;
//!
//! let mut scene = shadelab::Scene::open("builtin:plane")?;
//! scene.set("reflectance", "lambert")?;
//! scene.set("diffuse", "1")?;
//! let value = Brdf::of(&scene)?.evaluate([30.0, 0.0], [60.0, 180.0], &mut shadelab::Renderer::new())?;
//! assert!((value.f[0] - 1.0 / std::f32::consts::PI).abs() < 1e-6);
//! # Ok::<(), shadelab::Error>(())
//! ```

// Inside this module, vectors are in the BRDF's frame, where z is the normal.

mod albedo;
mod chart;
mod curves;
mod lobe;
mod plot;
mod polar;
mod scale;
mod slice;
mod style;
#[cfg(test)]
mod tests;

use std::f32::consts::PI;
use std::fmt;

use glam::{DVec3, Vec3};
use rayon::prelude::*;

pub(crate) use plot::draw_async;
pub use plot::{Plot, csv, draw};
pub use style::Style;
pub(crate) use style::require_incidence;

use crate::error::{Error, Result, bail};
use crate::files;
use crate::keys::Engine;
use crate::material::{MaterialInstance, Reflectance};
use crate::numbers::tuple;
use crate::renderer::Renderer;
use crate::scene::Scene;

/// How one material reflects light, apart from any shape or lighting.
#[derive(Clone)]
pub struct Brdf {
    /// Its name in a plot. At first that is the name of the reflectance, or of its file.
    pub label: String,
    material: MaterialInstance,
    /// Whether the WGSL is evaluated, and not its Rust twin.
    on_gpu: bool,
}

/// The result of [`Brdf::evaluate`]. It prints and serialises as `shadelab brdf --eval` does.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Value {
    /// Red, green and blue, per steradian.
    pub f: [f32; 3],
}

/// The unit vector at `theta` from the normal and `phi` about it, in degrees.
fn direction(theta: f64, phi: f64) -> Vec3 {
    let (sin_theta, cos_theta) = theta.to_radians().sin_cos();
    let (sin_phi, cos_phi) = phi.to_radians().sin_cos();
    DVec3::new(sin_theta * cos_phi, sin_theta * sin_phi, cos_theta).as_vec3()
}

impl Brdf {
    /// The scene's first material.
    pub fn of(scene: &Scene) -> Result<Self> {
        let frame = scene.frame()?;
        Renderer::require_engine_for(&frame)?;
        let Some(material) = frame.first_material() else {
            return Err(Error::new("there is no surface, and so no material").in_file(&scene.input));
        };
        Ok(Self::new(material, "", frame.render.engine == Engine::Gpu))
    }

    /// `f` for one direction toward the light and one toward the eye. It is 0 below the horizon.
    /// The renderer's device is opened only for a custom shader, or if the scene names the GPU engine.
    pub fn evaluate(
        &self,
        light: [f64; 2],
        eye: [f64; 2],
        renderer: &mut Renderer,
    ) -> Result<Value> {
        if !light.into_iter().chain(eye).all(f64::is_finite) {
            bail!("expected finite angles, found {light:?} and {eye:?}");
        }
        let pair = [light, eye].map(|[theta, phi]| direction(theta, phi));
        let f = pollster::block_on(self.eval(&[pair], renderer))?[0];
        Ok(Value { f: f.into() })
    }

    /// An empty `label` is replaced by the name of the reflectance, or of its file.
    pub(crate) fn new(material: &MaterialInstance, label: &str, on_gpu: bool) -> Self {
        // Under a mask the age varies over the surface; this is the material where it is the scene's.
        let material = MaterialInstance {
            keyframes: vec![material.material_at_age(material.age)],
            ..material.clone()
        };
        let label = match label {
            "" => default_label(&material),
            label => label.to_owned(),
        };
        Self {
            label,
            on_gpu: on_gpu || material.shader.is_some(),
            material,
        }
    }

    /// `f` for each pair of directions: toward the light, and toward the eye.
    async fn eval(&self, pairs: &[[Vec3; 2]], renderer: &mut Renderer) -> Result<Vec<Vec3>> {
        // The lighting equation's D + S, under a white light of 1.
        let reflected: Vec<Vec3> = if self.on_gpu {
            renderer.gpu().await?.reflect(&self.material, pairs).await?
        } else {
            let shares = pairs.par_chunks(1024);
            shares
                .flat_map_iter(|share| self.material.reflect(share))
                .collect()
        };
        let mut values = Vec::with_capacity(pairs.len());
        for (reflected, [l, v]) in reflected.into_iter().zip(pairs) {
            let is_above_horizon = l.z > 1e-7 && v.z >= 0.0;
            values.push(if is_above_horizon {
                reflected / (PI * l.z)
            } else {
                Vec3::ZERO
            });
        }
        Ok(values)
    }
}

fn default_label(material: &MaterialInstance) -> String {
    let settings = &material.settings;
    let file = match settings.reflectance {
        Reflectance::Custom => settings.shader.as_ref(),
        Reflectance::Measured => settings.measured.as_ref(),
        _ => None,
    };
    match file {
        Some(file) => files::name(file),
        None => settings.reflectance.name().to_owned(),
    }
}

impl fmt::Debug for Brdf {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Brdf").field(&self.label).finish()
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "f = {} per steradian", tuple(&self.f, 6))
    }
}
