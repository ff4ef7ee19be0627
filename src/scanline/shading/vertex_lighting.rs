//! Lighting that is done before the pixel is known, under flat and Gouraud shading.
//! The twin of `vertex_lighting.wgsl`.

use glam::{Vec3, Vec3A, Vec4};

use super::side::Side;
use crate::image::texture::Footprint;
use crate::scanline::lighting::SurfacePoint;
use crate::scanline::scan::linear;

/// A lit colour, in the parts that textures will multiply at each pixel. With no texture it is all `plain`.
#[derive(Debug, Clone, Copy)]
pub struct LitColor {
    pub plain: Vec3A,
    /// What the colour texture multiplies.
    pub textured: Vec3A,
    /// What the specular map multiplies.
    pub specular: Vec3A,
    pub alpha: f32,
}
linear!(LitColor {
    plain,
    textured,
    specular,
    alpha
});

impl LitColor {
    /// The lighting is affine in a texel, so its values for black and for white give it for any.
    pub fn new(side: &Side<'_>, point: &SurfacePoint<'_>) -> Self {
        let maps = &side.draw.material.maps;
        let clamps = side.frame.clamps_at_vertices();
        let mut point = *point;
        let whole = side.light(&point);
        let mut without_specular = whole;
        if maps.specular.is_some() {
            point.m.specular = Vec3::ZERO;
            without_specular = side.light(&point);
        }
        let mut plain = without_specular;
        if maps.color.is_some() {
            side.apply_color_texel(&mut point.m, Vec3::ZERO);
            plain = side.light(&point);
        }
        let part = |color: Vec3| {
            Vec3A::from(if clamps {
                color.max(Vec3::ZERO).min(Vec3::ONE)
            } else {
                color
            })
        };
        Self {
            plain: part(plain),
            textured: part(without_specular - plain),
            specular: part(whole - without_specular),
            alpha: point.alpha,
        }
    }

    /// The colour under white textures.
    pub fn sum(&self) -> Vec3 {
        (self.plain + self.textured + self.specular).into()
    }

    /// The colour and its alpha at a pixel.
    #[inline]
    pub fn with_textures(&self, side: &Side<'_>, at: &Footprint) -> Vec4 {
        if !side.has_maps {
            return self.sum().extend(self.alpha);
        }
        let maps = &side.draw.material.maps;
        let texel = side.texel(&maps.color, at);
        let tint = Vec3A::from_vec4(texel);
        let mut specular = self.specular * Vec3A::from_vec4(side.texel(&maps.specular, at));
        if side.frame.textured.specular {
            specular *= tint;
        }
        (self.plain + self.textured * tint + specular).extend(self.alpha * texel.w)
    }
}
