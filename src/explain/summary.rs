//! What an explanation comes to: where the pixel's light is from, and what keeps it dark.

use std::fmt::{Formatter, Result};

use glam::Vec3;

use super::hit::Hit;
use super::lit::{Lit, Terms};
use crate::image::luminance;
use crate::numbers::short;

/// A factor below this is a cause of darkness.
const SMALL: f32 = 0.25;
/// So is a colour below this.
const DARK_COLOR: f32 = 0.05;

fn brightness(color: [f32; 3]) -> f32 {
    luminance(color.into())
}

pub fn write(hit: &Hit, out: &mut Formatter<'_>) -> Result {
    let Some(lit) = hit.chief_lit().filter(|_| !hit.marked) else {
        return Ok(());
    };
    if hit.unlit {
        return writeln!(
            out,
            "  The material is unlit: its colour is the emissive term."
        );
    }
    if hit.lit.len() > 1 {
        writeln!(out, "  At {}, which counts most:", lit.at)?;
    }
    let shares = shares(lit);
    if shares.is_empty() {
        writeln!(out, "  No term adds anything.")?;
    }
    for (source, percent) in shares {
        writeln!(out, "  {percent:3.0}% is {source}.")?;
    }
    for cause in causes_in_the_light(lit)
        .into_iter()
        .chain(causes_in_the_surface(hit, lit))
    {
        writeln!(out, "  {cause}")?;
    }
    Ok(())
}

/// The terms that make up a percent or more of the luminance, largest first.
fn shares(lit: &Lit) -> Vec<(String, f32)> {
    let both = |source: &str, added: &Terms| {
        [
            (format!("diffuse from {source}"), added.diffuse),
            (format!("specular from {source}"), added.specular),
        ]
    };
    let mut terms = vec![
        ("emissive".to_owned(), lit.emissive),
        ("ambient".to_owned(), lit.ambient),
    ];
    for (number, light) in lit.lights.iter().enumerate() {
        terms.extend(both(&format!("light {number}"), &light.added));
        terms.push((format!("ambient from light {number}"), light.ambient));
    }
    if let Some(added) = &lit.environment {
        terms.extend(both("the probe", added));
    }
    let total: f32 = terms
        .iter()
        .map(|&(_, color)| brightness(color).max(0.0))
        .sum();
    let mut shares = Vec::new();
    for (name, color) in terms {
        let percent = 100.0 * brightness(color) / total;
        if percent >= 1.0 {
            shares.push((name, percent));
        }
    }
    shares.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    shares
}

/// Each names a factor of the equation that is a small part of what it could be.
fn causes_in_the_light(lit: &Lit) -> Vec<String> {
    let strength = |number: &usize| brightness(lit.lights[*number].color);
    // Backward, so that of equal lights the first is named.
    let brightest = (0..lit.lights.len())
        .rev()
        .max_by(|a, b| strength(a).total_cmp(&strength(b)));
    let Some(number) = brightest else {
        return lit
            .environment
            .is_none()
            .then(|| "The scene has no light.".to_owned())
            .into_iter()
            .collect();
    };
    let light = &lit.lights[number];
    let name = if lit.lights.len() > 1 {
        format!("Light {number}, the brightest,")
    } else {
        "The light".into()
    };
    let mut causes = Vec::new();
    if light.n_dot_l <= 0.0 {
        causes.push(format!("{name} is behind the surface."));
    } else if light.n_dot_l < SMALL {
        causes.push(format!(
            "{name} only grazes it: n·l = {}.",
            short(light.n_dot_l, 3)
        ));
    }
    if let Some(spot) = light.spot.filter(|&spot| spot < SMALL) {
        causes.push(format!(
            "{name} shines elsewhere: its cone leaves {} here.",
            short(spot, 3)
        ));
    } else if light.attenuation < SMALL {
        causes.push(format!(
            "{name} is far: attenuation = {}.",
            short(light.attenuation, 5)
        ));
    }
    causes
}

fn causes_in_the_surface(hit: &Hit, lit: &Lit) -> Vec<String> {
    let mut causes = Vec::new();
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
    let is_metal = lit.material.metallic > 0.5 && hit.model.model().keys.contains(&"metallic");
    if is_metal && lit.environment.is_none() {
        causes.push("A metal shows only reflections: give it lighting.environment.".into());
    }
    causes
}
