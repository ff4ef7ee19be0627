//! An explanation as a worked exercise.

use std::fmt::{Display, Formatter, Result};

use super::lit::{Highlight, Lit};
use super::{Explanation, Hit, summary};
use crate::error::printable;
use crate::keys::Shading;
use crate::material::Reflectance;
use crate::numbers::{short, tuple};

fn three<T: Into<f64> + Copy>(numbers: &[T]) -> String {
    tuple(numbers, 4)
}

impl Display for Explanation {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        let [x, y] = self.pixel;
        writeln!(
            out,
            "Pixel ({x}, {y}) is {} under {} shading.",
            three(&self.levels),
            self.shading.name()
        )?;
        match &self.hit {
            None => writeln!(out, "\nNo face covers it, so it shows the background.")?,
            Some(hit) => summary::write(hit, out).and_then(|()| self.steps(hit, out))?,
        }
        writeln!(out, "\nThe result, at the pixel's centre")?;
        writeln!(out, "  colour   {}", three(&self.color))?;
        writeln!(
            out,
            "  clamped  {}",
            three(&self.color.map(|channel| channel.clamp(0.0, 1.0)))
        )?;
        writeln!(
            out,
            "  8 bits   {}  transfer {}, × 255, rounded",
            three(&self.levels),
            self.transfer
        )?;
        if self.rgba[..3]
            .iter()
            .zip(self.levels)
            .any(|(&a, b)| a.abs_diff(b) > 1)
        {
            writeln!(
                out,
                "  In the image, anti-aliasing and blending make it\n    {}",
                three(&self.rgba)
            )?;
        }
        Ok(())
    }
}

impl Explanation {
    fn steps(&self, hit: &Hit, out: &mut Formatter<'_>) -> Result {
        let material = if hit.material.is_empty() {
            String::new()
        } else {
            format!(", material {}", printable(&hit.material))
        };
        writeln!(
            out,
            "\n1. What is there\n  Face {} of object {} ({}){material}.",
            hit.face,
            hit.object,
            printable(&hit.mesh)
        )?;
        if hit.back_face {
            let result = if hit.marked {
                "marked in magenta"
            } else {
                "lit with −n"
            };
            writeln!(out, "  It is seen from behind, so it is {result}.")?;
        }
        for vertex in &hit.vertices {
            let name = vertex
                .index
                .map_or_else(String::new, |index| format!("vertex {index} "));
            writeln!(
                out,
                "  {}: {name}at {},\n     on screen at {}",
                vertex.label,
                three(&vertex.position),
                tuple(&vertex.screen, 2)
            )?;
        }
        match self.shading {
            Shading::Phong => {
                interpolation(2, "normals", hit, out)?;
                lighting(3, "the pixel", hit, out)?;
            }
            Shading::Gouraud => {
                lighting(2, "each vertex", hit, out)?;
                interpolation(3, "colours", hit, out)?;
            }
            Shading::Flat | Shading::FlatVertex => {
                lighting(2, "one point, for the whole face", hit, out)?
            }
        }
        match hit.texture {
            Some(texel) => {
                writeln!(
                    out,
                    "\nThe texture here is {};\nit multiplies ambient and diffuse.",
                    three(&texel)
                )
            }
            None => Ok(()),
        }
    }
}

fn interpolation(step: u32, what: &str, hit: &Hit, out: &mut Formatter<'_>) -> Result {
    writeln!(out, "\n{step}. Interpolate the {what}")?;
    hit.vertices
        .iter()
        .try_for_each(|vertex| writeln!(out, "  {}  {}", vertex.label, three(&vertex.value)))?;
    let scanline = &hit.scanline;
    for (side, crossing) in [("left", &scanline.left), ("right", &scanline.right)] {
        let [from, to] = crossing.edge.map(|corner| &hit.vertices[corner].label);
        let (x, share) = (short(crossing.x, 2), short(crossing.share, 4));
        writeln!(
            out,
            "  The scanline meets the {side} edge at x = {x},\n    {share} of the way from {from} to {to}: {}",
            three(&crossing.value)
        )?;
    }
    writeln!(
        out,
        "  The pixel is {} of the way from left to right:\n    {}",
        short(scanline.share, 4),
        three(&scanline.value)
    )?;
    let sum = |weight: fn(&super::Vertex) -> f64| {
        hit.vertices
            .iter()
            .map(|vertex| format!("{} {}", short(weight(vertex), 4), vertex.label))
            .collect::<Vec<_>>()
            .join(" + ")
    };
    let (on_screen, corrected) = (
        sum(|vertex| vertex.screen_weight),
        sum(|vertex| vertex.weight),
    );
    writeln!(out, "  That is {corrected}")?;
    if on_screen != corrected {
        writeln!(
            out,
            "  with perspective corrected; on the screen alone it would be\n    {on_screen}"
        )?;
    }
    Ok(())
}

fn lighting(step: u32, place: &str, hit: &Hit, out: &mut Formatter<'_>) -> Result {
    let [diffuse, specular] = hit.reflectance.model().equations;
    writeln!(
        out,
        "\n{step}. Light {place}, with {} reflectance\n  D = {diffuse}\n  S = {specular}",
        hit.reflectance.name()
    )?;
    hit.lit
        .iter()
        .try_for_each(|lit| lit_point(lit, hit.reflectance, out))
}

fn lit_point(lit: &Lit, reflectance: Reflectance, out: &mut Formatter<'_>) -> Result {
    writeln!(
        out,
        "\n  At {}, {}:\n    n = {}\n    v = {}",
        lit.at,
        three(&lit.position),
        three(&lit.n),
        three(&lit.v)
    )?;
    let m = &lit.material;
    let values = [
        ("diffuse", three(&m.diffuse)),
        ("specular", three(&m.specular)),
        ("shininess", short(m.shininess, 4)),
        ("roughness", short(m.roughness, 4)),
        ("metallic", short(m.metallic, 4)),
    ];
    let used = values
        .iter()
        .filter(|(key, _)| reflectance.model().keys.contains(key));
    writeln!(
        out,
        "    {}",
        used.map(|(key, value)| format!("{key} = {value}"))
            .collect::<Vec<_>>()
            .join("\n    ")
    )?;
    writeln!(
        out,
        "    emissive adds {}\n    ambient adds  {}",
        three(&lit.emissive),
        three(&lit.ambient)
    )?;
    for (number, light) in lit.lights.iter().enumerate() {
        writeln!(
            out,
            "    light {number}, of colour {}:\n      l = {}   n·l = {}",
            three(&light.color),
            three(&light.l),
            short(light.n_dot_l, 4)
        )?;
        if light.n_dot_l <= 0.0 {
            writeln!(out, "      It is behind the surface, and adds nothing.")?;
            continue;
        }
        match light.highlight {
            _ if reflectance == Reflectance::Lambert => {}
            Highlight::Mirror { r, r_dot_v } => {
                writeln!(out, "      r = {}   r·v = {}", three(&r), short(r_dot_v, 4))?
            }
            Highlight::Halfway { h, n_dot_h } => {
                writeln!(out, "      h = {}   n·h = {}", three(&h), short(n_dot_h, 4))?
            }
        }
        if let Some(distance) = light.distance {
            writeln!(
                out,
                "      distance = {}   attenuation = {}",
                short(distance, 4),
                short(light.attenuation, 4)
            )?;
        }
        writeln!(
            out,
            "      D = {}\n      so diffuse adds  {}",
            three(&light.reflected.diffuse),
            three(&light.added.diffuse)
        )?;
        writeln!(
            out,
            "      S = {}\n      so specular adds {}",
            three(&light.reflected.specular),
            three(&light.added.specular)
        )?;
    }
    if let Some(probe) = &lit.environment {
        writeln!(
            out,
            "    the probe adds diffuse {}\n      and specular {}",
            three(&probe.diffuse),
            three(&probe.specular)
        )?;
    }
    writeln!(out, "    sum = {}", three(&lit.color))
}
