//! glTF's metallic-roughness materials, with their textures and samplers.

use std::sync::Arc;

use glam::{Affine2, DVec2};
use gltf::json::mesh::Primitive;
use serde_json::Value;
use toml::Table;

use super::{Document, data, numbers};
use crate::error::{Result, bail};
use crate::image::Image;
use crate::image::texture::{Map, Sampler, Texture, Wrap};
use crate::material::{FileMaterial, Maps};
use crate::settings::HUGE;

/// The colour, normal, metallic-roughness and emissive textures that a material names.
fn texture_slots(material: &Value) -> [&Value; 4] {
    let pbr = &material["pbrMetallicRoughness"];
    [
        &pbr["baseColorTexture"],
        &material["normalTexture"],
        &pbr["metallicRoughnessTexture"],
        &material["emissiveTexture"],
    ]
}

fn index(value: &Value) -> Option<usize> {
    value.as_u64().map(|index| index as usize)
}

impl Document<'_> {
    pub fn materials(&self) -> Vec<FileMaterial> {
        let described = self.json["materials"]
            .as_array()
            .map_or(&[][..], Vec::as_slice);
        let used: std::collections::BTreeSet<usize> = described
            .iter()
            .flat_map(texture_slots)
            .filter_map(|slot| index(&self.texture_of(slot)?["source"]))
            .collect();
        let decode = |&image: &usize| {
            let warn =
                |error: crate::Error| self.source.warn(error.at(format_args!("image {image}")));
            Some((image, self.image(image).map_err(warn).ok()?))
        };
        let images: Vec<(usize, Arc<Texture>)> = {
            use rayon::prelude::*;
            used.par_iter().filter_map(decode).collect()
        };
        let material = |material: &Value| {
            let [color, normal, metal_rough, emissive] =
                texture_slots(material).map(|slot| self.map(slot, &images));
            let mut maps = Maps {
                color,
                normal,
                metal_rough,
                emissive,
            };
            if is_unlit(material) {
                maps.emissive = maps.color.clone();
            }
            FileMaterial {
                name: material["name"].as_str().unwrap_or_default().into(),
                keys: keys(material),
                maps,
            }
        };
        described.iter().map(material).collect()
    }

    /// A mesh carries one set of UVs: the one that its material's first texture uses.
    pub fn uv_set(&self, primitive: &Primitive) -> u32 {
        let material = primitive
            .material
            .map(|index| &self.json["materials"][index.value()]);
        let slot = material
            .into_iter()
            .flat_map(texture_slots)
            .find(|slot| slot.is_object());
        let set = |slot: &Value| {
            index(&slot["extensions"]["KHR_texture_transform"]["texCoord"])
                .or(index(&slot["texCoord"]))
        };
        slot.and_then(set).unwrap_or(0) as u32
    }

    fn texture_of(&self, slot: &Value) -> Option<&Value> {
        self.json["textures"].get(index(&slot["index"])?)
    }

    fn image(&self, number: usize) -> Result<Arc<Texture>> {
        let image = match self
            .root
            .images
            .get(number)
            .map(|image| (&image.uri, image.buffer_view))
        {
            Some((_, Some(view))) => Image::decode(self.view(view)?),
            Some((Some(uri), _)) => Image::decode(&data::fetch(uri, self.source)?),
            _ => bail!("it does not exist, or has no data"),
        };
        Ok(Arc::new(Texture::new(image?)))
    }

    fn map(&self, slot: &Value, images: &[(usize, Arc<Texture>)]) -> Option<Map> {
        const NEAREST: usize = 9728;
        const CLAMP_TO_EDGE: usize = 33071;
        const MIRRORED_REPEAT: usize = 33648;
        let texture = self.texture_of(slot)?;
        let image = images
            .iter()
            .find(|image| Some(image.0) == index(&texture["source"]))?;
        let sampler = index(&texture["sampler"])
            .map_or(&Value::Null, |sampler| &self.json["samplers"][sampler]);
        let wrap = ["wrapS", "wrapT"].map(|axis| match index(&sampler[axis]) {
            Some(CLAMP_TO_EDGE) => Wrap::Clamp,
            Some(MIRRORED_REPEAT) => Wrap::Mirror,
            _ => Wrap::Repeat,
        });
        let transform = &slot["extensions"]["KHR_texture_transform"];
        let pair = |key: &str, absent: f64| {
            DVec2::from(numbers(&transform[key]).unwrap_or([absent; 2])).as_vec2()
        };
        let turn = -transform["rotation"].as_f64().unwrap_or(0.0) as f32;
        Some(Map {
            texture: image.1.clone(),
            sampler: Sampler {
                wrap,
                nearest: index(&sampler["magFilter"]) == Some(NEAREST),
            },
            transform: Affine2::from_scale_angle_translation(
                pair("scale", 1.0),
                turn,
                pair("offset", 0.0),
            ),
        })
    }
}

fn is_unlit(material: &Value) -> bool {
    material["extensions"]["KHR_materials_unlit"].is_object()
}

fn keys(material: &Value) -> Table {
    let (pbr, extensions) = (&material["pbrMetallicRoughness"], &material["extensions"]);
    let share = |value: &Value, absent: f64| value.as_f64().unwrap_or(absent).clamp(0.0, 1.0);
    let color = |color: [f64; 3]| color.map(|channel| channel.clamp(0.0, HUGE)).to_vec();
    let [r, g, b, alpha] = numbers(&pbr["baseColorFactor"]).unwrap_or([1.0; 4]);
    let strength = extensions["KHR_materials_emissive_strength"]["emissiveStrength"]
        .as_f64()
        .unwrap_or(1.0);
    let glow = numbers(&material["emissiveFactor"])
        .unwrap_or([0.0; 3])
        .map(|channel| channel * strength);
    let (reflectance, diffuse, emissive) = match is_unlit(material) {
        true => ("lambert", color([0.0; 3]), color([r, g, b])),
        false => ("ggx", color([r, g, b]), color(glow)),
    };
    let alpha_mode = match material["alphaMode"].as_str() {
        Some("MASK") => "cutout",
        Some("BLEND") => "blend",
        _ => "opaque",
    };
    let (metallic, roughness) = (
        share(&pbr["metallicFactor"], 1.0),
        share(&pbr["roughnessFactor"], 1.0),
    );
    let (opacity, alpha_cutoff) = (alpha.clamp(0.0, 1.0), share(&material["alphaCutoff"], 0.5));
    let ior = extensions["KHR_materials_ior"]["ior"]
        .as_f64()
        .filter(|&ior| ior >= 1.0)
        .unwrap_or(1.5)
        .min(1000.0);
    let normal_strength = material["normalTexture"]["scale"]
        .as_f64()
        .unwrap_or(1.0)
        .clamp(-HUGE, HUGE);
    let double_sided = material["doubleSided"].as_bool().unwrap_or(false);
    toml::toml! {
        reflectance = reflectance
        diffuse = diffuse
        emissive = emissive
        metallic = metallic
        roughness = roughness
        ior = ior
        opacity = opacity
        alpha_mode = alpha_mode
        alpha_cutoff = alpha_cutoff
        normal_strength = normal_strength
        double_sided = double_sided
    }
}
