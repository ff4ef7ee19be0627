//! The textures that a material names, and the sets of UVs that they lie on.

use serde_json::Value;

use super::json::whole;

/// A mesh carries this many sets of UVs.
const UV_SETS: usize = 2;

/// The slots of a material that are drawn. One that is empty is null.
pub struct Slots<'a> {
    pub normal: &'a Value,
    /// The base colour, or the diffuse colour of specular-glossiness.
    pub color: &'a Value,
    pub metal_rough: &'a Value,
    pub specular_glossiness: &'a Value,
    pub emissive: &'a Value,
    pub occlusion: &'a Value,
}

pub fn is_unlit(material: &Value) -> bool {
    material["extensions"]["KHR_materials_unlit"].is_object()
}

/// The extension's values, which take the place of the metallic-roughness ones.
pub fn specular_glossiness(material: &Value) -> Option<&Value> {
    let values = &material["extensions"]["KHR_materials_pbrSpecularGlossiness"];
    (values.is_object() && !is_unlit(material)).then_some(values)
}

impl<'a> Slots<'a> {
    pub fn of(material: &'a Value) -> Self {
        let pbr = &material["pbrMetallicRoughness"];
        let mut slots = Self {
            normal: &material["normalTexture"],
            color: &pbr["baseColorTexture"],
            metal_rough: &pbr["metallicRoughnessTexture"],
            specular_glossiness: &Value::Null,
            emissive: &material["emissiveTexture"],
            occlusion: &material["occlusionTexture"],
        };
        if let Some(values) = specular_glossiness(material) {
            slots.color = &values["diffuseTexture"];
            slots.metal_rough = &Value::Null;
            slots.specular_glossiness = &values["specularGlossinessTexture"];
        }
        slots
    }

    /// Those that are not empty. The normal map is first, since tangents follow the first set of UVs.
    pub fn filled(&self) -> impl Iterator<Item = &'a Value> + use<'a> {
        let all = [
            self.normal,
            self.color,
            self.metal_rough,
            self.specular_glossiness,
            self.emissive,
            self.occlusion,
        ];
        all.into_iter().filter(|slot| slot.is_object())
    }

    /// The n of each `TEXCOORD_n` that the material's meshes carry.
    pub fn uv_sets(&self) -> Vec<usize> {
        let mut sets = Vec::new();
        for set in self.filled().map(uv_set_in_file) {
            if !sets.contains(&set) && sets.len() < UV_SETS {
                sets.push(set);
            }
        }
        sets
    }

    /// Which of [`Self::uv_sets`] a slot uses. Nothing if there was no room for its set.
    pub fn uv_set(&self, slot: &Value) -> Option<usize> {
        let wanted = uv_set_in_file(slot);
        self.uv_sets().iter().position(|&set| set == wanted)
    }
}

fn uv_set_in_file(slot: &Value) -> usize {
    let overriding = whole(&slot["extensions"]["KHR_texture_transform"]["texCoord"]);
    overriding.or(whole(&slot["texCoord"])).unwrap_or(0)
}
