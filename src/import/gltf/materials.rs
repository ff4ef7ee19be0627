//! glTF's metallic-roughness materials.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::Value;
use toml::Table;

use super::document::Document;
use super::json::{element, list, numbers};
use super::slots::{self, Slots, is_unlit};
use super::specular_glossiness;
use super::textures::Images;
use crate::error::Error;
use crate::image::texture::{Channel, Map};
use crate::material::{FileMaterial, Maps};
use crate::settings::HUGE;

impl Document<'_> {
    /// One for each of the file's materials. Only those that are `drawn` are read.
    pub fn materials(&self, drawn: &BTreeSet<usize>) -> Vec<FileMaterial> {
        let described = list(&self.json["materials"]);
        let mut slots = Vec::new();
        for &number in drawn {
            slots.extend(Slots::of(&described[number]).filled());
            self.name_material_omissions(number);
        }
        self.name_texture_omissions(&slots);
        let images = self.images(&slots);
        let mut materials = vec![FileMaterial::default(); described.len()];
        for &number in drawn {
            materials[number] = self.material(&described[number], &images);
        }
        materials
    }

    fn name_material_omissions(&self, number: usize) {
        let material = &self.json["materials"][number];
        if let Err(error) = gltf::json::Material::deserialize(material) {
            let error = Error::new(error).at(format_args!("material {number}"));
            let message = "a default stands in for a value that is not valid";
            self.omissions.add_failure("material", message, error);
        }
        let slots = Slots::of(material);
        let lacks_room = slots.filled().filter(|slot| slots.uv_set(slot).is_none());
        let message = "left out: a material can use two sets of UVs, and no more";
        self.omissions.add(lacks_room.count(), "texture", message);
        let ior = material["extensions"]["KHR_materials_ior"]["ior"].as_f64();
        if ior.is_some_and(|ior| ior < 1.0) {
            self.omissions
                .add(1, "material", "an `ior` below 1 is drawn as 1.5");
        }
    }

    fn material(&self, material: &Value, images: &Images) -> FileMaterial {
        let slots = Slots::of(material);
        let map = |slot: &Value| {
            let mut map = self.map(slot, images)?;
            map.uv_set = slots.uv_set(slot)?;
            Some(map)
        };
        let strength = slots.occlusion["strength"]
            .as_f64()
            .unwrap_or(1.0)
            .clamp(0.0, 1.0) as f32;
        let channel = Channel::RED.scaled(1.0 - strength, strength);
        let mut read = FileMaterial {
            name: material["name"].as_str().unwrap_or_default().into(),
            keys: keys(material),
            maps: Maps {
                color: map(slots.color),
                normal: map(slots.normal),
                metal_rough: map(slots.metal_rough),
                emissive: map(slots.emissive),
                occlusion: map(slots.occlusion).map(|map| Map { channel, ..map }),
                ..Maps::default()
            },
        };
        if let Some(values) = slots::specular_glossiness(material) {
            let texture = map(slots.specular_glossiness);
            if let (Some(diffuse), Some(texture)) = (&read.maps.color, &texture)
                && (diffuse.transform != texture.transform || diffuse.uv_set != texture.uv_set)
            {
                let message = "the specular-glossiness texture is laid out as the diffuse one is";
                self.omissions.add(1, "material", message);
            }
            specular_glossiness::apply(values, texture, &mut read);
        }
        read
    }

    /// The n of each `TEXCOORD_n` that the primitive's textures use: two at most.
    pub fn uv_sets(&self, primitive: &Value) -> Vec<usize> {
        Slots::of(element(&self.json["materials"], &primitive["material"])).uv_sets()
    }
}

/// The material as a scene file would spell it, with glTF's defaults and every value in range.
fn keys(material: &Value) -> Table {
    let pbr = &material["pbrMetallicRoughness"];
    let extensions = &material["extensions"];
    let number = |value: &Value, absent: f64| value.as_f64().unwrap_or(absent);
    let fraction = |value: &Value, absent: f64| number(value, absent).clamp(0.0, 1.0);
    let color = |color: [f64; 3]| color.map(|channel| channel.clamp(0.0, HUGE)).to_vec();

    let color_factor = match slots::specular_glossiness(material) {
        Some(values) => &values["diffuseFactor"],
        None => &pbr["baseColorFactor"],
    };
    let [r, g, b, alpha] = numbers(color_factor).unwrap_or([1.0; 4]);
    let strength = number(
        &extensions["KHR_materials_emissive_strength"]["emissiveStrength"],
        1.0,
    );
    let emissive_factor = numbers(&material["emissiveFactor"]).unwrap_or([0.0; 3]);
    let diffuse = color([r, g, b]);
    let emissive = color(emissive_factor.map(|channel| channel * strength));
    let unlit = is_unlit(material);
    let alpha_mode = match material["alphaMode"].as_str() {
        Some("MASK") => "cutout",
        Some("BLEND") => "blend",
        _ => "opaque",
    };
    let metallic = fraction(&pbr["metallicFactor"], 1.0);
    let roughness = fraction(&pbr["roughnessFactor"], 1.0);
    // No alpha reaches a cutoff above 1. The key stops at 1, so the opacity does the hiding.
    let is_all_cut = alpha_mode == "cutout" && number(&material["alphaCutoff"], 0.5) > 1.0;
    let opacity = if is_all_cut {
        0.0
    } else {
        alpha.clamp(0.0, 1.0)
    };
    let alpha_cutoff = fraction(&material["alphaCutoff"], 0.5);
    let ior = match extensions["KHR_materials_ior"]["ior"].as_f64() {
        Some(ior) if ior >= 1.0 => ior.min(1000.0),
        _ => 1.5,
    };
    let normal_strength = number(&material["normalTexture"]["scale"], 1.0).clamp(-HUGE, HUGE);
    let double_sided = material["doubleSided"].as_bool().unwrap_or(false);
    toml::toml! {
        reflectance = "ggx"
        unlit = unlit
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
