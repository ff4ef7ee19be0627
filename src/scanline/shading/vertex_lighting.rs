//! Lighting that is done before the pixel is known, under flat and Gouraud shading.
//! The twin of `vertex_lighting.wgsl`.

use glam::{Vec3, Vec3A};

use super::side::Side;
use super::stages::Interpolated;
use crate::lanes::{LANES, Rgba, Simd, Vector, vectorized};
use crate::scanline::lighting::SurfacePoints;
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
    #[inline(never)]
    pub fn of<S: Simd>(side: &Side<'_, S>, points: &SurfacePoints<'_, S>) -> [Self; LANES] {
        vectorized!(side.simd, {
            let maps = &side.draw.material.maps;
            let black = Vector::zero(side.simd);
            let mut points = *points;
            let whole = side.light(&points);
            let mut without_specular = whole;
            if maps.specular.is_some() {
                points.m.specular = black;
                without_specular = side.light(&points);
            }
            let mut plain = without_specular;
            if maps.color.is_some() {
                side.apply_color_texel(&mut points.m, black);
                plain = side.light(&points);
            }
            let mut parts = [plain, without_specular - plain, whole - without_specular];
            if side.frame.clamps_at_vertices() {
                for part in &mut parts {
                    *part = part.clamp(0.0, 1.0);
                }
            }
            let [plain, textured, specular] = &parts;
            std::array::from_fn(|lane| Self {
                plain: plain.lane(lane).into(),
                textured: textured.lane(lane).into(),
                specular: specular.lane(lane).into(),
                alpha: points.alpha.lane(lane),
            })
        })
    }

    /// The colour under white textures.
    pub fn sum(&self) -> Vec3 {
        (self.plain + self.textured + self.specular).into()
    }

    /// The colour and its alpha at each fragment.
    #[inline(always)]
    pub fn with_textures<S: Simd>(
        side: &Side<'_, S>,
        colors: Interpolated<'_, S, Self>,
    ) -> Rgba<S> {
        let plain = colors.vector(|color| color.plain);
        let alpha = colors.number(|color| color.alpha);
        if !side.has_maps {
            return Rgba::new(plain, alpha);
        }
        let maps = &side.draw.material.maps;
        let texel = side.texel(&maps.color);
        let textured = colors.vector(|color| color.textured) * texel.rgb;
        let mut specular = colors.vector(|color| color.specular) * side.texel(&maps.specular).rgb;
        if side.frame.textured.specular {
            specular *= texel.rgb;
        }
        Rgba::new(plain + textured + specular, alpha * texel.alpha)
    }
}
