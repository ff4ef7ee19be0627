//! What an explanation comes to: where the pixel's light is from, and what keeps it dark.

use std::fmt::{Formatter, Result};

use glam::Vec3;

use super::{Hit, Lit};
use crate::image::luminance;
use crate::numbers::short;

fn brightness(color: [f32; 3]) -> f32 {
    luminance(color.into())
}

pub fn write(hit: &Hit, out: &mut Formatter<'_>) -> Result {
    let Some(lit) = hit.chief_lit().filter(|_| !hit.marked) else {
        return Ok(());
    };
    if hit.lit.len() > 1 {
        writeln!(out, "  At {}, which counts most:", lit.at)?;
    }
    let shares = shares(lit);
    match shares.is_empty() {
        true => writeln!(out, "  No term adds anything.")?,
        false => shares
            .iter()
            .try_for_each(|(source, percent)| writeln!(out, "  {percent:3.0}% is {source}."))?,
    }
    causes_of_darkness(hit, lit)
        .iter()
        .try_for_each(|cause| writeln!(out, "  {cause}"))
}

/// The terms that make up a percent or more of the luminance, largest first.
fn shares(lit: &Lit) -> Vec<(String, f32)> {
    let lights = lit
        .lights
        .iter()
        .enumerate()
        .map(|(number, light)| (format!("light {number}"), &light.added));
    let mut terms = vec![
        ("emissive".to_owned(), lit.emissive),
        ("ambient".to_owned(), lit.ambient),
    ];
    for (source, added) in lights.chain(
        lit.environment
            .iter()
            .map(|added| ("the probe".to_owned(), added)),
    ) {
        terms.push((format!("diffuse from {source}"), added.diffuse));
        terms.push((format!("specular from {source}"), added.specular));
    }
    let total: f32 = terms.iter().map(|term| brightness(term.1)).sum();
    let mut shares: Vec<_> = terms
        .into_iter()
        .map(|(name, color)| (name, 100.0 * brightness(color) / total))
        .collect();
    shares.retain(|share| share.1 >= 1.0);
    shares.sort_by(|a, b| b.1.total_cmp(&a.1));
    shares
}

/// Each names a factor of the equation that is a small part of what it could be.
fn causes_of_darkness(hit: &Hit, lit: &Lit) -> Vec<String> {
    const SMALL: f32 = 0.25;
    const DARK_COLOR: f32 = 0.05;
    let mut causes = Vec::new();
    let brightest = lit
        .lights
        .iter()
        .enumerate()
        .rev()
        .max_by(|a, b| brightness(a.1.color).total_cmp(&brightness(b.1.color)));
    match brightest {
        None if lit.environment.is_none() => causes.push("The scene has no light.".to_owned()),
        None => {}
        Some((number, light)) => {
            let name = if lit.lights.len() > 1 {
                format!("Light {number}, the brightest,")
            } else {
                "The light".into()
            };
            if light.n_dot_l <= 0.0 {
                causes.push(format!("{name} is behind the surface."));
            } else if light.n_dot_l < SMALL {
                causes.push(format!(
                    "{name} only grazes it: n·l = {}.",
                    short(light.n_dot_l, 3)
                ));
            }
            if light.attenuation < SMALL {
                causes.push(format!(
                    "{name} is far: attenuation = {}.",
                    short(light.attenuation, 5)
                ));
            }
        }
    }
    if Vec3::from(lit.n).dot(lit.v.into()) < -SMALL {
        causes.push("The normal points away from the eye; `info` checks normals.".into());
    }
    if brightness(lit.material.diffuse) < DARK_COLOR {
        causes.push("The surface's own colour, diffuse, is dark.".into());
    } else if hit
        .texture
        .is_some_and(|[r, g, b, _]| brightness([r, g, b]) < DARK_COLOR)
    {
        causes.push("The texture is dark here.".into());
    }
    if lit.material.metallic > 0.5
        && hit.reflectance.model().keys.contains(&"metallic")
        && lit.environment.is_none()
    {
        causes.push("A metal shows only reflections: give it lighting.environment.".into());
    }
    causes
}
