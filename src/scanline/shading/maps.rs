//! What a material's textures do to it. The twin of `maps.wgsl`.

use glam::Vec3;

use super::side::Side;
use crate::image::Transfer;
use crate::image::texture::Map;
use crate::keys::Backfaces;
use crate::lanes::{Float, Rgba, Simd, Vector};
use crate::material::Materials;
use crate::scanline::lighting::SurfacePoints;

/// The colour of back faces under `backfaces = "mark"`.
const MARK: Vec3 = Vec3::new(1.0, 0.0, 1.0);

impl<S: Simd> Side<'_, S> {
    /// A colour from a map, as light; white if there is no map.
    #[inline(always)]
    pub fn texel(&self, map: &Option<Map>) -> Rgba<S> {
        match map {
            Some(map) => self.sample(map, self.frame.render.transfer),
            None => Rgba::white(self.simd),
        }
    }

    /// Numbers from a map that holds no colour, and so is on no curve.
    #[inline(always)]
    fn data_texel(&self, map: &Map) -> Rgba<S> {
        self.sample(map, Transfer::None)
    }

    /// The one number that a map gives; 1 if there is no map.
    #[inline(always)]
    pub fn scalar_texel(&self, map: &Option<Map>) -> Float<S> {
        match map {
            Some(map) => map.channel.value(self.data_texel(map)),
            None => Float::splat(self.simd, 1.0),
        }
    }

    #[inline(always)]
    fn sample(&self, map: &Map, transfer: Transfer) -> Rgba<S> {
        map.sample(
            self.simd,
            self.footprints,
            self.count,
            transfer,
            self.frame.convention.filter,
        )
    }

    /// What the maps leave of the ambient term.
    #[inline(always)]
    pub fn ambient_texel(&self) -> Vector<S> {
        let maps = &self.draw.material.maps;
        self.texel(&maps.ambient).rgb * self.scalar_texel(&maps.occlusion)
    }

    /// `handedness` is negative where the texture is mirrored.
    #[inline(always)]
    pub fn mapped_normal(
        &self,
        map: &Map,
        n: Vector<S>,
        tangent: Vector<S>,
        handedness: Float<S>,
    ) -> Vector<S> {
        let in_tangent_space = self.data_texel(map).rgb * 2.0 - 1.0;
        let t = (tangent - n * tangent.dot(n)).unit();
        let b = n.cross(t) * handedness.lt(0.0).select(-1.0, 1.0);
        let slope = t * in_tangent_space.x + b * in_tangent_space.y;
        let strength = self.draw.material.settings.normal_strength as f32;
        (slope * strength + n * in_tangent_space.z).unit()
    }

    /// The maps that shape the highlight. The lighting is not affine in them, so they are read
    /// wherever it is evaluated.
    #[inline(always)]
    pub fn apply_lobe_maps(&self, m: &mut Materials<S>) {
        let maps = &self.draw.material.maps;
        if let Some(map) = &maps.metal_rough {
            let Vector {
                y: roughness,
                z: metallic,
                ..
            } = self.data_texel(map).rgb;
            m.roughness *= roughness.min(1.0);
            m.metallic *= metallic.min(1.0);
        }
        m.roughness *= self.scalar_texel(&maps.roughness);
        m.metallic *= self.scalar_texel(&maps.metallic);
        if maps.shininess.is_some() {
            // An exponent of 0 would light the whole surface.
            m.shininess = (m.shininess * self.scalar_texel(&maps.shininess)).max(1.0);
        }
        // A mapped glow is added per pixel instead, by `finish`.
        if maps.emissive.is_some() {
            m.emissive = Vector::zero(self.simd);
        }
    }

    #[inline(always)]
    pub fn apply_color_maps(&self, points: &mut SurfacePoints<'_, S>) {
        if !self.has_maps {
            return;
        }
        let maps = &self.draw.material.maps;
        let texel = self.texel(&maps.color);
        self.apply_color_texel(&mut points.m, texel.rgb);
        points.m.specular *= self.texel(&maps.specular).rgb;
        points.m.occlusion = self.scalar_texel(&maps.occlusion);
        points.m.ambient *= self.texel(&maps.ambient).rgb * points.m.occlusion;
        points.alpha *= texel.alpha;
    }

    /// Multiplies the terms of `convention.textured`.
    #[inline(always)]
    pub fn apply_color_texel(&self, m: &mut Materials<S>, texel: Vector<S>) {
        let textured = &self.frame.textured;
        let material = &self.draw.material;
        if textured.emissive || material.settings.unlit {
            m.emissive *= texel;
        }
        if textured.ambient && material.maps.ambient.is_none() {
            m.ambient *= texel;
        }
        if textured.diffuse {
            m.diffuse *= texel;
        }
        if textured.specular {
            m.specular *= texel;
        }
    }

    /// What every shading does last: a mapped glow, the mark of a back face, and the opacity.
    #[inline(always)]
    pub fn finish(&self, lit: Rgba<S>) -> Rgba<S> {
        let material = &self.draw.material;
        let mut color = lit.rgb;
        if material.maps.emissive.is_some() {
            color += self.mapped_glow();
        }
        if self.frame.render.backfaces == Backfaces::Mark {
            color = Vector::select(self.is_back, Vector::splat(self.simd, MARK), color);
        }
        let opacity = material.settings.opacity as f32 * self.scalar_texel(&material.maps.opacity);
        Rgba::new(color, (lit.alpha * opacity).clamp(0.0, 1.0))
    }

    #[inline(always)]
    fn mapped_glow(&self) -> Vector<S> {
        let material = &self.draw.material;
        let mut texel = self.texel(&material.maps.emissive).rgb;
        if self.frame.textured.emissive {
            texel *= self.texel(&material.maps.color).rgb;
        }
        Vector::splat(
            self.simd,
            self.frame.terms.emissive * material.keyframes[0].emissive,
        ) * texel
    }
}
