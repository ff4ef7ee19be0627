//! glTF's metallic-roughness materials, with their textures and samplers.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use glam::{Affine2, DVec2, Vec2};
use gltf::json::mesh::Primitive;
use rayon::prelude::*;
use serde_json::Value;
use toml::Table;

use super::buffers;
use super::document::{Document, list, numbers};
use crate::error::{Result, bail};
use crate::image::Image;
use crate::image::texture::{Map, Sampler, Texture, Wrap};
use crate::material::{FileMaterial, Maps};
use crate::settings::HUGE;

// A sampler's settings are OpenGL's constants.
const NEAREST: usize = 9728;
const CLAMP_TO_EDGE: usize = 33071;
const MIRRORED_REPEAT: usize = 33648;

/// Decoded images by their index in the document.
type Images = BTreeMap<usize, Arc<Texture>>;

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
        let described = list(&self.json["materials"]);
        let images = self.decode_images(described);
        described
            .iter()
            .map(|material| self.material(material, &images))
            .collect()
    }

    /// The images that `materials` use, decoded in parallel. A broken one is a warning.
    fn decode_images(&self, materials: &[Value]) -> Images {
        let mut used = BTreeSet::new();
        for slot in materials.iter().flat_map(texture_slots) {
            if let Some(texture) = self.texture_of(slot) {
                used.extend(index(&texture["source"]));
            }
        }
        let decode = |&number: &usize| match self.image(number) {
            Ok(image) => Some((number, image)),
            Err(error) => {
                self.source.warn(error.at(format_args!("image {number}")));
                None
            }
        };
        used.par_iter().filter_map(decode).collect()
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
    pub fn uv_set(&self, primitive: &Primitive) -> u32 {
        let Some(material) = primitive.material else {
            return 0;
        };
        let slots = texture_slots(&self.json["materials"][material.value()]);
        let Some(slot) = slots.into_iter().find(|slot| slot.is_object()) else {
            return 0;
        };
        let overriding = index(&slot["extensions"]["KHR_texture_transform"]["texCoord"]);
        overriding.or(index(&slot["texCoord"])).unwrap_or(0) as u32
    }

    /// The texture that a material's slot names: in glTF, an image with a sampler.
    fn texture_of(&self, slot: &Value) -> Option<&Value> {
        self.json["textures"].get(index(&slot["index"])?)
    }

    fn image(&self, number: usize) -> Result<Arc<Texture>> {
        let described = self.root.images.get(number);
        let image = if let Some(view) = described.and_then(|image| image.buffer_view) {
            Image::decode(self.view(view)?)?
        } else if let Some(uri) = described.and_then(|image| image.uri.as_ref()) {
            Image::decode(&buffers::fetch(uri, self.source)?)?
        } else {
            bail!("it does not exist, or has no data")
        };
        Ok(Arc::new(Texture::new(image)))
    }

    fn map(&self, slot: &Value, images: &Images) -> Option<Map> {
        let texture = self.texture_of(slot)?;
        let image = images.get(&index(&texture["source"])?)?;
        let described_sampler = match index(&texture["sampler"]) {
            Some(number) => &self.json["samplers"][number],
            None => &Value::Null,
        };
        Some(Map {
            texture: image.clone(),
            sampler: sampler(described_sampler),
            transform: uv_transform(&slot["extensions"]["KHR_texture_transform"]),
        })
    }
}

fn sampler(described: &Value) -> Sampler {
    let wrap = |axis: &str| match index(&described[axis]) {
        Some(CLAMP_TO_EDGE) => Wrap::Clamp,
        Some(MIRRORED_REPEAT) => Wrap::Mirror,
        _ => Wrap::Repeat,
    };
    Sampler {
        wrap: [wrap("wrapS"), wrap("wrapT")],
        nearest: index(&described["magFilter"]) == Some(NEAREST),
    }
}

fn uv_transform(described: &Value) -> Affine2 {
    let pair = |key: &str| numbers(&described[key]).map(|pair| DVec2::from(pair).as_vec2());
    let scale = pair("scale").unwrap_or(Vec2::ONE);
    let offset = pair("offset").unwrap_or(Vec2::ZERO);
    // The rotation is counter-clockwise as seen, and v points down.
    let angle = -described["rotation"].as_f64().unwrap_or(0.0) as f32;
    Affine2::from_scale_angle_translation(scale, angle, offset)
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
    let opacity = alpha.clamp(0.0, 1.0);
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
