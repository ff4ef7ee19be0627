//! `KHR_materials_pbrSpecularGlossiness`, turned into metallic-roughness.
//!
//! The two describe the same thing. A surface scatters diffuse (1 − max specular) and reflects
//! `specular` head on; or it scatters base (1 − metallic)(1 − f0) and reflects
//! mix(f0, base, metallic). Equating both gives a quadratic in `metallic`, as in the converter that
//! Khronos published with the extension.

use std::sync::Arc;

use glam::{DVec3, Mat2, UVec2, Vec3, Vec4};
use rayon::prelude::*;
use serde_json::Value;
use toml::Table;

use super::json::numbers;
use crate::image::texture::{Filter, Footprint, Level, Map, Texture};
use crate::image::{Image, Transfer, luminance};
use crate::lanes::{self, LANES};
use crate::material::FileMaterial;

/// What a common dielectric reflects head on.
const USUAL_F0: f32 = 0.04;

/// The extension's factors, or those times a texel of each texture.
#[derive(Clone, Copy)]
struct Factors {
    /// With its alpha.
    diffuse: Vec4,
    specular: Vec3,
    glossiness: f32,
}

/// The same point of a surface as metallic-roughness.
struct Converted {
    base: Vec3,
    metallic: f32,
    roughness: f32,
}

/// Lays the extension's `values` over a material whose colour map is the diffuse texture.
pub fn apply(values: &Value, texture: Option<Map>, material: &mut FileMaterial) {
    let factors = Factors::new(values);
    let brightest = factors.specular.max_element();
    let is_grey = brightest - factors.specular.min_element() < 1e-3;
    // One grey for the whole surface is a dielectric's, so only the index of refraction changes.
    if texture.is_none() && is_grey && brightest < 0.5 {
        let plain = Converted {
            base: factors.diffuse.truncate(),
            metallic: 0.0,
            roughness: 1.0 - factors.glossiness,
        };
        return plain.write(brightest, &mut material.keys);
    }
    let f0 = brightest.min(USUAL_F0);
    let diffuse = material.maps.color.take();
    let Some(layout) = diffuse.as_ref().or(texture.as_ref()) else {
        return factors.converted(f0).write(f0, &mut material.keys);
    };
    let [base, metal_rough] = converted_images(factors, f0, &diffuse, &texture);
    let laid_out = |image: Image| Map {
        texture: Arc::new(Texture::of_level(Level::Bytes(image))),
        ..layout.clone()
    };
    material.maps.color = Some(laid_out(base));
    material.maps.metal_rough = Some(laid_out(metal_rough));
    let all_in_textures = Converted {
        base: Vec3::ONE,
        metallic: 1.0,
        roughness: 1.0,
    };
    all_in_textures.write(f0, &mut material.keys);
}

/// The base colour and the metallic-roughness texture, as large as the larger of the two maps.
fn converted_images(
    factors: Factors,
    f0: f32,
    diffuse: &Option<Map>,
    specular_glossiness: &Option<Map>,
) -> [Image; 2] {
    let maps = diffuse.iter().chain(specular_glossiness);
    let sizes = maps.map(|map| UVec2::from(map.texture.image.size()));
    let size = sizes
        .max_by_key(|size| size.element_product())
        .unwrap_or(UVec2::ONE);
    let diffuse = diffuse.as_ref().map(|map| at_size(map, size));
    let specular_glossiness = specular_glossiness.as_ref().map(|map| at_size(map, size));
    let point_at = |x: u32, y: u32| {
        let texel = |texture: &Option<Arc<Texture>>| match texture {
            Some(texture) => texture.image.texel(x, y, Transfer::Srgb),
            None => Vec4::ONE,
        };
        factors.times(texel(&diffuse), texel(&specular_glossiness))
    };
    let base = Image::from_fn(size.into(), |x, y| {
        let point = point_at(x, y);
        Transfer::Srgb.levels(point.converted(f0).base.extend(point.diffuse.w))
    });
    let metal_rough = Image::from_fn(size.into(), |x, y| {
        let converted = point_at(x, y).converted(f0);
        Transfer::None.levels(Vec4::new(1.0, converted.roughness, converted.metallic, 1.0))
    });
    [base, metal_rough]
}

/// The map's texture, stretched so that texel lies on texel, whatever the transforms are.
fn at_size(map: &Map, size: UVec2) -> Arc<Texture> {
    if map.texture.image.size() == size.to_array() {
        return map.texture.clone();
    }
    let untransformed = Map {
        sampler: map.sampler,
        ..Map::new(map.texture.clone())
    };
    let mut texels = vec![Vec4::ZERO; size.element_product() as usize];
    texels
        .par_chunks_mut(LANES)
        .enumerate()
        .for_each(|(block, texels)| {
            let at = std::array::from_fn(|lane| {
                let index = (block * LANES + lane) as u32;
                let uv =
                    (UVec2::new(index % size.x, index / size.x).as_vec2() + 0.5) / size.as_vec2();
                Footprint::point(Mat2::from_cols(uv, uv))
            });
            let sampled = untransformed.sample(
                lanes::baseline(),
                &at,
                texels.len(),
                Transfer::Srgb,
                Some(Filter::Bilinear),
            );
            texels.copy_from_slice(&sampled.to_array()[..texels.len()]);
        });
    Arc::new(Texture::of_level(Level::Floats {
        size: size.into(),
        texels,
    }))
}

impl Factors {
    /// The diffuse factor's alpha is left to the material's opacity.
    fn new(values: &Value) -> Self {
        let fractions = |color: [f64; 3]| DVec3::from(color).as_vec3().saturate();
        let [red, green, blue, _] = numbers(&values["diffuseFactor"]).unwrap_or([1.0; 4]);
        let glossiness = values["glossinessFactor"].as_f64().unwrap_or(1.0);
        Self {
            diffuse: fractions([red, green, blue]).extend(1.0),
            specular: fractions(numbers(&values["specularFactor"]).unwrap_or([1.0; 3])),
            glossiness: glossiness.clamp(0.0, 1.0) as f32,
        }
    }

    /// The second texture has the glossiness in its alpha.
    fn times(self, diffuse: Vec4, specular_glossiness: Vec4) -> Self {
        Self {
            diffuse: self.diffuse * diffuse,
            specular: self.specular * specular_glossiness.truncate(),
            glossiness: self.glossiness * specular_glossiness.w,
        }
    }

    /// `f0` is what the dielectric part reflects head on.
    fn converted(self, f0: f32) -> Converted {
        // base (1 − metallic), which is the matte part.
        let matte = self.diffuse.truncate() * (1.0 - self.specular.max_element()) / (1.0 - f0);
        let specular = luminance(self.specular);
        // The root of f0 m² + b m − excess = 0, in the form that holds for f0 = 0 too.
        let excess = (specular - f0).max(0.0);
        let b = luminance(matte) + specular - 2.0 * f0;
        let root = (b * b + 4.0 * f0 * excess).sqrt();
        let metallic = (2.0 * excess / (b + root).max(1e-9)).min(1.0);
        // base × metallic, which the metal adds to the reflection.
        let metal = (self.specular - f0 * (1.0 - metallic)).max(Vec3::ZERO);
        let base = if metallic > 0.0 { matte + metal } else { matte };
        Converted {
            base: base.saturate(),
            metallic,
            roughness: 1.0 - self.glossiness,
        }
    }
}

impl Converted {
    fn write(&self, f0: f32, keys: &mut Table) {
        let ior = (1.0 + f0.sqrt()) / (1.0 - f0.sqrt());
        keys.insert("diffuse".into(), self.base.to_array().to_vec().into());
        keys.insert("metallic".into(), self.metallic.into());
        keys.insert("roughness".into(), self.roughness.into());
        keys.insert("ior".into(), ior.into());
    }
}
