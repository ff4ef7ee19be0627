//! Where lighting is evaluated, and how it reaches a pixel.

use std::cell::OnceCell;
use std::ops::{Add, Mul};

use glam::{DVec2, DVec3};

use super::assets::Vertex;
use super::colour::Texture;
use super::flaw::Flaw;
use super::lighting::Lighter;
use super::scene::{Clamp, Material, Scene, Shading, Term};

/// A material with its textures read.
pub struct Surface {
    pub material: Material,
    pub texture: Option<Texture>,
    pub specular_map: Option<Texture>,
}

/// A triangle in world space.
pub struct Triangle<'a> {
    pub corners: [Vertex; 3],
    pub surface: &'a Surface,
    pub seen_from_behind: bool,
    /// Its corners' colours, once a pixel has needed them.
    pub lit_corners: OnceCell<[Lit; 3]>,
}

/// A lit colour in two sums: the terms that the texture will multiply, and the rest.
#[derive(Clone, Copy, Default)]
pub struct Lit {
    textured: DVec3,
    plain: DVec3,
}

fn interpolate<T: Mul<f64, Output = T> + Add<Output = T>>([a, b, c]: [T; 3], weights: DVec3) -> T {
    let [of_a, of_b, of_c] = weights.to_array();
    a * of_a + b * of_b + c * of_c
}

/// Colours the fragments of one scene.
pub struct Shader<'a> {
    scene: &'a Scene,
    flaw: Option<Flaw>,
    lighter: Lighter<'a>,
}

impl<'a> Shader<'a> {
    pub fn new(scene: &'a Scene, flaw: Option<Flaw>) -> Self {
        Self {
            scene,
            flaw,
            lighter: Lighter::new(scene, flaw),
        }
    }

    /// The linear colour at a point of the triangle.
    pub fn shade(&self, triangle: &Triangle, mut weights: DVec3) -> DVec3 {
        let uv = interpolate(triangle.corners.map(|corner| corner.uv), weights);
        let p = interpolate(triangle.corners.map(|corner| corner.position), weights);
        if self.flaw == Some(Flaw::WeightsSwapped) {
            weights.as_mut().swap(1, 2);
        }
        let lit = if self.scene.render.shading == Shading::Phong {
            let mut n = interpolate(triangle.corners.map(|corner| corner.normal), weights);
            if !self.scene.makes("normal_not_unit") {
                n = n.normalize_or_zero();
            }
            self.light(
                triangle,
                p,
                n,
                self.texel(&triangle.surface.specular_map, uv),
            )
        } else {
            let corners = triangle
                .lit_corners
                .get_or_init(|| self.light_corners(triangle));
            Lit {
                textured: interpolate(corners.map(|lit| lit.textured), weights),
                plain: interpolate(corners.map(|lit| lit.plain), weights),
            }
        };
        lit.textured * self.texel(&triangle.surface.texture, uv) + lit.plain
    }

    /// Under flat shading all three are alike.
    fn light_corners(&self, triangle: &Triangle) -> [Lit; 3] {
        let light = |p: DVec3, n: DVec3| {
            let mut lit = self.light(triangle, p, n.normalize_or_zero(), DVec3::ONE);
            if self.scene.convention.clamp == Clamp::Vertex {
                lit.textured = lit.textured.clamp(DVec3::ZERO, DVec3::ONE);
                lit.plain = lit.plain.clamp(DVec3::ZERO, DVec3::ONE);
            }
            lit
        };
        let [a, b, c] = triangle.corners.map(|corner| corner.position);
        match self.scene.render.shading {
            Shading::Flat => [light((a + b + c) / 3.0, (b - a).cross(c - a)); 3],
            Shading::FlatVertex => [light(c, triangle.corners[2].normal); 3],
            _ => triangle
                .corners
                .map(|corner| light(corner.position, corner.normal)),
        }
    }

    /// `gloss` is the specular map's colour there.
    fn light(&self, triangle: &Triangle, p: DVec3, n: DVec3, gloss: DVec3) -> Lit {
        let material = &triangle.surface.material;
        let terms = self
            .lighter
            .light(material, p, n, triangle.seen_from_behind);
        let drawn = self.scene.render.terms.as_ref();
        let textured = self.scene.convention.textured.as_deref();
        let textured = textured.unwrap_or(&[Term::Ambient, Term::Diffuse]);
        let mut lit = Lit::default();
        for (term, mut colour) in terms.each() {
            if drawn.is_some_and(|drawn| !drawn.contains(&term)) {
                continue;
            }
            if term == Term::Specular {
                colour *= gloss;
            }
            if triangle.surface.texture.is_some() && textured.contains(&term) {
                lit.textured += colour;
            } else {
                lit.plain += colour;
            }
        }
        lit
    }

    /// White where there is no texture.
    fn texel(&self, texture: &Option<Texture>, mut uv: DVec2) -> DVec3 {
        let Some(texture) = texture else {
            return DVec3::ONE;
        };
        if self.scene.makes("texture_upside_down") {
            uv.y = 1.0 - uv.y;
        }
        if self.flaw == Some(Flaw::UvSwapped) {
            uv = DVec2::new(uv.y, uv.x);
        }
        texture.sample(uv, self.scene.convention.filter)
    }
}
