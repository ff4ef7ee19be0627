//! An explanation as a worked exercise.

use std::fmt::{Display, Formatter, Result};

use super::hit::Hit;
use super::interpolation::Vertex;
use super::lit::{Highlight, LightTerms, Lit};
use super::{Explanation, summary};
use crate::error::printable;
use crate::keys::{Convention, Rounding, Shading, Term, TwoSided};
use crate::material::Reflectance;
use crate::numbers::{listed, short, tuple};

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
            self.shading
        )?;
        if self.rules.drawn_at != self.pixel.into() {
            writeln!(
                out,
                "  It was drawn at {}, before the picture was flipped.",
                three(&self.rules.drawn_at.to_array())
            )?;
        }
        match &self.hit {
            None => writeln!(out, "\nNo face covers it, so it shows the background.")?,
            Some(hit) => {
                summary::write(hit, out)?;
                self.what_is_there(hit, out)?;
                self.shading_steps(hit, out)?;
                self.textures(hit, out)?;
            }
        }
        self.result(out)?;
        self.influences(out)
    }
}

impl Explanation {
    fn what_is_there(&self, hit: &Hit, out: &mut Formatter<'_>) -> Result {
        let material = if hit.material.is_empty() {
            String::new()
        } else {
            format!(", material {}", printable(&hit.material))
        };
        writeln!(out, "\n1. What is there")?;
        writeln!(
            out,
            "  Face {} of object {} ({}){material}.",
            hit.face,
            hit.object,
            printable(&hit.mesh)
        )?;
        if hit.back_face {
            let result = match self.rules.convention.two_sided {
                _ if hit.marked => "so it is marked in magenta",
                TwoSided::Winding => "so it is lit with −n",
                TwoSided::Eye => "and n is turned over wherever n·v < 0",
                TwoSided::Off => "and is lit with n all the same",
            };
            writeln!(out, "  It is seen from behind, {result}.")?;
        }
        for vertex in &hit.vertices {
            let name = vertex
                .index
                .map_or_else(String::new, |index| format!("vertex {index} "));
            writeln!(
                out,
                "  {}: {name}at {},",
                vertex.label,
                three(&vertex.position)
            )?;
            writeln!(out, "     on screen at {}", tuple(&vertex.screen, 2))?;
        }
        Ok(())
    }

    fn shading_steps(&self, hit: &Hit, out: &mut Formatter<'_>) -> Result {
        match self.rules.shading {
            Shading::Phong => {
                interpolation(2, "normals", hit, out)?;
                lighting(3, "the pixel", hit, out)
            }
            Shading::Gouraud => {
                lighting(2, "each vertex", hit, out)?;
                self.vertex_clamp(hit, out)?;
                interpolation(3, "colours", hit, out)
            }
            Shading::Flat | Shading::FlatVertex => {
                lighting(2, "one point, for the whole face", hit, out)?;
                self.vertex_clamp(hit, out)
            }
        }
    }

    fn vertex_clamp(&self, hit: &Hit, out: &mut Formatter<'_>) -> Result {
        if self.rules.clamps_at_vertices {
            writeln!(
                out,
                "\n  The sum is clamped to [0, 1] now; under a texture, its two parts each on their own."
            )?;
            if self.rules.shading.is_flat() {
                writeln!(out, "  That leaves {}.", three(&hit.scanline.value))?;
            }
        }
        Ok(())
    }

    fn textures(&self, hit: &Hit, out: &mut Formatter<'_>) -> Result {
        if let Some(texel) = hit.texture {
            let mut terms = self.rules.convention.textured.clone();
            terms.retain(|&term| term != Term::Ambient || hit.ambient_map.is_none());
            if hit.unlit {
                terms = vec![Term::Emissive];
            }
            let terms: Vec<&str> = terms.iter().map(|term| term.name()).collect();
            let terms = if terms.is_empty() {
                "no term".into()
            } else {
                listed(&terms)
            };
            writeln!(
                out,
                "\nThe texture here is {};\nit multiplies {terms}.",
                three(&texel)
            )?;
        }
        for (texel, term) in [
            (hit.specular_map, "specular"),
            (hit.ambient_map, "ambient"),
            (hit.emissive_map, "emissive"),
        ] {
            if let Some(texel) = texel {
                let texel = three(&texel);
                writeln!(
                    out,
                    "\nThe {term} map here is {texel};\nit multiplies {term}."
                )?;
            }
        }
        for (number, map, what) in [
            (
                hit.occlusion,
                "occlusion",
                "ambient, and the light probe's light",
            ),
            (hit.opacity_map, "opacity", "alpha"),
        ] {
            if let Some(number) = number {
                writeln!(
                    out,
                    "\nThe {map} map here is {number:.3};\nit multiplies {what}."
                )?;
            }
        }
        Ok(())
    }

    fn result(&self, out: &mut Formatter<'_>) -> Result {
        let convention = &self.rules.convention;
        if convention.sample == Convention::default().sample {
            writeln!(out, "\nThe result, at the pixel's centre")?;
        } else {
            writeln!(
                out,
                "\nThe result, at {} from the pixel's top left corner",
                three(&convention.sample)
            )?;
        }
        writeln!(out, "  colour   {}", three(&self.color))?;
        writeln!(
            out,
            "  clamped  {}",
            three(&self.color.map(|channel| channel.clamp(0.0, 1.0)))
        )?;
        let rounded = match convention.rounding {
            Rounding::Nearest => "rounded",
            Rounding::Down => "rounded down",
        };
        writeln!(
            out,
            "  8 bits   {}  transfer {}, × 255, {rounded}",
            three(&self.levels),
            self.transfer
        )?;
        let mut channels = self.rgba.into_iter().zip(self.levels);
        if channels.any(|(in_image, at_sample)| in_image.abs_diff(at_sample) > 1) {
            writeln!(
                out,
                "  In the image, anti-aliasing and blending make it\n    {}",
                three(&self.rgba)
            )?;
        }
        Ok(())
    }

    fn influences(&self, out: &mut Formatter<'_>) -> Result {
        for (kind, influences) in [
            ("Conventions", &self.conventions),
            ("Mistakes", &self.mistakes),
        ] {
            if !influences.is_empty() {
                writeln!(out, "\n{kind} that change this pixel")?;
            }
            for influence in influences {
                writeln!(out, "  {}", influence.set)?;
                writeln!(
                    out,
                    "    without it: {}, or {}",
                    three(&influence.color_without),
                    three(&influence.levels_without)
                )?;
            }
        }
        Ok(())
    }
}

fn interpolation(step: u32, what: &str, hit: &Hit, out: &mut Formatter<'_>) -> Result {
    writeln!(out, "\n{step}. Interpolate the {what}")?;
    for vertex in &hit.vertices {
        writeln!(out, "  {}  {}", vertex.label, three(&vertex.value))?;
    }
    let scanline = &hit.scanline;
    for (side, crossing) in [("left", &scanline.left), ("right", &scanline.right)] {
        let [from, to] = crossing.edge.map(|corner| &hit.vertices[corner].label);
        let share = short(crossing.share, 4);
        writeln!(
            out,
            "  The scanline meets the {side} edge at x = {},",
            short(crossing.x, 2)
        )?;
        writeln!(
            out,
            "    {share} of the way from {from} to {to}: {}",
            three(&crossing.value)
        )?;
    }
    writeln!(
        out,
        "  The pixel is {} of the way from left to right:",
        short(scanline.share, 4)
    )?;
    writeln!(out, "    {}", three(&scanline.value))?;
    let on_screen = weighted_sum(&hit.vertices, |vertex| vertex.screen_weight);
    let corrected = weighted_sum(&hit.vertices, |vertex| vertex.weight);
    writeln!(out, "  That is {corrected}")?;
    if on_screen != corrected {
        writeln!(
            out,
            "  with perspective corrected; on the screen alone it would be\n    {on_screen}"
        )?;
    }
    Ok(())
}

/// As in `0.4 A + 0.6 B`.
fn weighted_sum(vertices: &[Vertex], weight: fn(&Vertex) -> f64) -> String {
    let term = |vertex: &Vertex| format!("{} {}", short(weight(vertex), 4), vertex.label);
    vertices.iter().map(term).collect::<Vec<_>>().join(" + ")
}

fn lighting(step: u32, place: &str, hit: &Hit, out: &mut Formatter<'_>) -> Result {
    let [diffuse, specular] = hit.model.model().equations;
    writeln!(
        out,
        "\n{step}. Light {place}, with {} reflectance",
        hit.reflectance
    )?;
    writeln!(out, "  D = {diffuse}\n  S = {specular}")?;
    hit.lit
        .iter()
        .try_for_each(|lit| lit_point(lit, hit.model, out))
}

fn lit_point(lit: &Lit, reflectance: Reflectance, out: &mut Formatter<'_>) -> Result {
    writeln!(out, "\n  At {}, {}:", lit.at, three(&lit.position))?;
    writeln!(out, "    n = {}\n    v = {}", three(&lit.n), three(&lit.v))?;
    let m = &lit.material;
    let values = [
        ("diffuse", three(&m.diffuse)),
        ("specular", three(&m.specular)),
        ("shininess", short(m.shininess, 4)),
        ("roughness", short(m.roughness, 4)),
        ("metallic", short(m.metallic, 4)),
    ];
    for (key, value) in values {
        if reflectance.model().keys.contains(&key) {
            writeln!(out, "    {key} = {value}")?;
        }
    }
    writeln!(out, "    emissive adds {}", three(&lit.emissive))?;
    writeln!(out, "    ambient adds  {}", three(&lit.ambient))?;
    for (number, light) in lit.lights.iter().enumerate() {
        writeln!(
            out,
            "    light {number}, of colour {}:",
            three(&light.color)
        )?;
        one_light(light, reflectance, out)?;
    }
    if let Some(added) = &lit.environment {
        writeln!(out, "    the probe adds diffuse {}", three(&added.diffuse))?;
        writeln!(out, "      and specular {}", three(&added.specular))?;
    }
    writeln!(out, "    sum = {}", three(&lit.color))
}

fn one_light(light: &LightTerms, reflectance: Reflectance, out: &mut Formatter<'_>) -> Result {
    const BLACK: [f32; 3] = [0.0; 3];
    writeln!(
        out,
        "      l = {}   n·l = {}",
        three(&light.l),
        short(light.n_dot_l, 4)
    )?;
    let adds_nothing = [
        light.reflected.diffuse,
        light.reflected.specular,
        light.ambient,
    ] == [BLACK; 3];
    if light.n_dot_l <= 0.0 && adds_nothing {
        return writeln!(out, "      It is behind the surface, and adds nothing.");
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
        let attenuation = short(light.attenuation, 4);
        writeln!(
            out,
            "      distance = {}   attenuation = {attenuation}",
            short(distance, 4)
        )?;
    }
    if let Some(spot) = light.spot {
        writeln!(
            out,
            "      the spotlight's cone is a factor of {} in that",
            short(spot, 4)
        )?;
    }
    writeln!(out, "      D = {}", three(&light.reflected.diffuse))?;
    writeln!(
        out,
        "      so diffuse adds  {}",
        three(&light.added.diffuse)
    )?;
    writeln!(out, "      S = {}", three(&light.reflected.specular))?;
    writeln!(
        out,
        "      so specular adds {}",
        three(&light.added.specular)
    )?;
    if light.ambient != BLACK {
        writeln!(out, "      its ambient adds {}", three(&light.ambient))?;
    }
    Ok(())
}
