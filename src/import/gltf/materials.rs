//! glTF's metallic-roughness materials.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::Value;
use toml::Table;

use super::document::Document;
use super::json::{list, numbers, whole};
use super::textures::Images;
use crate::error::Error;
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

impl Document<'_> {
    /// All the file's materials. Images are read only for those that are `drawn`.
    pub fn materials(&self, drawn: &BTreeSet<usize>) -> Vec<FileMaterial> {
        let described = list(&self.json["materials"]);
        let mut slots = Vec::new();
        for &number in drawn {
            slots.extend(texture_slots(&described[number]));
            self.name_material_omissions(number);
        }
        self.name_texture_omissions(&slots);
        let images = self.images(&slots);
        described
            .iter()
            .map(|material| self.material(material, &images))
            .collect()
    }

    fn name_material_omissions(&self, number: usize) {
        let material = &self.json["materials"][number];
        if let Err(error) = gltf::json::Material::deserialize(material) {
            let error = Error::new(error).at(format_args!("material {number}"));
            let message = "a default stands in for a value that is not valid";
            self.omissions.add_failure("material", message, error);
        }
        let ior = material["extensions"]["KHR_materials_ior"]["ior"].as_f64();
        if ior.is_some_and(|ior| ior < 1.0) {
            self.omissions
                .add(1, "material", "an `ior` below 1 is drawn as 1.5");
        }
    }

    fn material(&self, material: &Value, images: &Images) -> FileMaterial {
        let [color, normal, metal_rough, emissive] =
            texture_slots(material).map(|slot| self.map(slot, images));
        let emissive = if is_unlit(material) {
            color.clone()
        } else {
            emissive
        };
        FileMaterial {
            name: material["name"].as_str().unwrap_or_default().into(),
            keys: keys(material),
            maps: Maps {
                specular: None,
                color,
                normal,
                metal_rough,
                emissive,
            },
        }
    }

    /// A mesh carries one set of UVs: the one that its material's first texture uses.
    /// `None` if the primitive has no texture.
    pub fn uv_set(&self, primitive: &Value) -> Option<usize> {
        let material = &self.json["materials"][whole(&primitive["material"])?];
        let slot = texture_slots(material)
            .into_iter()
            .find(|slot| slot.is_object())?;
        let overriding = whole(&slot["extensions"]["KHR_texture_transform"]["texCoord"]);
        Some(overriding.or(whole(&slot["texCoord"])).unwrap_or(0))
    }
}

/// An unlit material is drawn as one that emits its colour and reflects nothing.
fn is_unlit(material: &Value) -> bool {
    material["extensions"]["KHR_materials_unlit"].is_object()
}

/// The material as a scene file would spell it, with glTF's defaults and every value in range.
fn keys(material: &Value) -> Table {
    let pbr = &material["pbrMetallicRoughness"];
    let extensions = &material["extensions"];
    let number = |value: &Value, absent: f64| value.as_f64().unwrap_or(absent);
    let fraction = |value: &Value, absent: f64| number(value, absent).clamp(0.0, 1.0);
    let color = |color: [f64; 3]| color.map(|channel| channel.clamp(0.0, HUGE)).to_vec();

    let [r, g, b, alpha] = numbers(&pbr["baseColorFactor"]).unwrap_or([1.0; 4]);
    let strength = number(
        &extensions["KHR_materials_emissive_strength"]["emissiveStrength"],
        1.0,
    );
    let emissive_factor = numbers(&material["emissiveFactor"]).unwrap_or([0.0; 3]);
    let mut reflectance = "ggx";
    let mut diffuse = color([r, g, b]);
    let mut emissive = color(emissive_factor.map(|channel| channel * strength));
    if is_unlit(material) {
        reflectance = "lambert";
        emissive = diffuse;
        diffuse = color([0.0; 3]);
    }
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
