//! Which extensions are drawn, which change nothing, and which are named or refused.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::json::list;
use super::omissions::Omissions;
use crate::error::{Error, Result, quoted};

/// Those that are drawn. An image in a format that cannot be read is named when it is tried.
const DRAWN: &[&str] = &[
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_avif",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_node_visibility",
    "KHR_texture_basisu",
    "KHR_texture_transform",
    "MSFT_texture_dds",
];

/// Those that leave a still picture as it is: metadata, sound, physics and the like.
const HARMLESS: &[&str] = &[
    "AGI_articulations",
    "AGI_stk_metadata",
    "EXT_feature_metadata",
    "EXT_instance_features",
    "EXT_mesh_features",
    "EXT_mesh_manifold",
    "EXT_structural_metadata",
    "FB_geometry_metadata",
    // Animation has a warning of its own.
    "KHR_animation_pointer",
    "KHR_audio",
    "KHR_audio_emitter",
    "KHR_implicit_shapes",
    "KHR_node_hoverability",
    "KHR_node_selectability",
    "KHR_physics_rigid_bodies",
    "KHR_xmp",
    "KHR_xmp_json_ld",
    "MSFT_audio_emitter",
    // The finest level of detail is the one in the scene.
    "MSFT_lod",
];

/// Layers of a material, each with the factor that turns it on. The factor is 0 unless given.
const LAYER_FACTORS: &[(&str, &str)] = &[
    ("KHR_materials_anisotropy", "anisotropyStrength"),
    ("KHR_materials_clearcoat", "clearcoatFactor"),
    (
        "KHR_materials_diffuse_transmission",
        "diffuseTransmissionFactor",
    ),
    ("KHR_materials_dispersion", "dispersion"),
    ("KHR_materials_iridescence", "iridescenceFactor"),
    ("KHR_materials_sheen", "sheenColorFactor"),
    ("KHR_materials_transmission", "transmissionFactor"),
    ("KHR_materials_volume", "thicknessFactor"),
];

/// The document's lists that say how a surface looks, and nothing of its shape.
const APPEARANCE: [&str; 4] = ["materials", "textures", "samplers", "images"];

/// One place where the document uses an extension.
struct Use<'a> {
    /// The top-level key that it is under, and the index in that list.
    section: &'a str,
    index: usize,
    settings: &'a Value,
}

/// By the extension's name.
type Uses<'a> = BTreeMap<&'a str, Vec<Use<'a>>>;

/// Refuses a file whose shape may depend on an extension that is not read.
pub fn check_required(json: &Value) -> Result<()> {
    let mut lacking = names(&json["extensionsRequired"])
        .filter(|name| !is_understood(name))
        .peekable();
    if lacking.peek().is_none() {
        return Ok(());
    }
    let uses = all_uses(json);
    for name in lacking {
        if !is_about_appearance(name, uses.get(name).map_or(&[], Vec::as_slice)) {
            let name = quoted(name);
            let cause =
                format!("the file requires {name}, which shadelab lacks; export it without");
            return Err(Error::new(cause).at("extensionsRequired"));
        }
    }
    Ok(())
}

/// Names each extension that would change the picture. `materials` are those that are drawn.
pub fn name_undrawn(json: &Value, materials: &BTreeSet<usize>, omissions: &Omissions) {
    let mut uses = all_uses(json);
    for name in names(&json["extensionsUsed"]).chain(names(&json["extensionsRequired"])) {
        uses.entry(name).or_default();
    }
    for (name, mut uses) in uses {
        if is_understood(name) {
            continue;
        }
        let message = format!("the extension {} is not drawn", quoted(name));
        // Some extensions act by being declared, and nothing is known of this one.
        if uses.is_empty() && !name.starts_with("KHR_materials_") {
            omissions.add(1, "declaration", &message);
        }
        // At the top level, an extension defines what its other uses refer to.
        if uses.iter().any(|one| one.section != "extensions") {
            uses.retain(|one| one.section != "extensions");
        }
        uses.retain(|one| one.section != "materials" || materials.contains(&one.index));
        uses.retain(|one| !is_switched_off(name, one.settings));
        omissions.add(uses.len(), "use", &message);
    }
}

fn names(declared: &Value) -> impl Iterator<Item = &str> {
    list(declared).iter().filter_map(Value::as_str)
}

fn is_understood(name: &str) -> bool {
    DRAWN.contains(&name) || HARMLESS.contains(&name)
}

/// By its name, which is VENDOR_scope_feature, or else by where it is used.
fn is_about_appearance(name: &str, uses: &[Use<'_>]) -> bool {
    let scope = name.split('_').nth(1).unwrap_or_default();
    let is_in_appearance = |one: &Use<'_>| APPEARANCE.contains(&one.section);
    ["materials", "lights", "texture", "techniques"].contains(&scope)
        || (!uses.is_empty() && uses.iter().all(is_in_appearance))
}

/// Exporters often write an extension with the values that make it do nothing.
fn is_switched_off(name: &str, settings: &Value) -> bool {
    if name == "KHR_materials_specular" {
        let is_neutral = |(key, value): (&String, &Value)| key == "extras" || is_all(value, 1.0);
        return settings.as_object().into_iter().flatten().all(is_neutral);
    }
    match LAYER_FACTORS.iter().find(|(layer, _)| *layer == name) {
        Some((_, factor)) => settings.get(factor).is_none_or(|value| is_all(value, 0.0)),
        None => false,
    }
}

/// Whether a number, or each channel of a colour, is `number`.
fn is_all(value: &Value, number: f64) -> bool {
    match value {
        Value::Array(channels) => channels.iter().all(|channel| is_all(channel, number)),
        _ => value.as_f64() == Some(number),
    }
}

fn all_uses(json: &Value) -> Uses<'_> {
    let mut uses = Uses::new();
    for (section, value) in json.as_object().into_iter().flatten() {
        match value {
            Value::Array(items) if section != "extras" => {
                for (index, item) in items.iter().enumerate() {
                    find_uses("", item, section, index, &mut uses);
                }
            }
            _ => find_uses(section, value, section, 0, &mut uses),
        }
    }
    uses
}

/// Searches the `value` under `key`. The JSON parser has limited its depth.
fn find_uses<'a>(key: &str, value: &'a Value, section: &'a str, index: usize, uses: &mut Uses<'a>) {
    // An application's own data.
    if key == "extras" {
        return;
    }
    for item in list(value) {
        find_uses("", item, section, index, uses);
    }
    for (name, settings) in value.as_object().into_iter().flatten() {
        if key == "extensions" {
            uses.entry(name).or_default().push(Use {
                section,
                index,
                settings,
            });
        }
        find_uses(name, settings, section, index, uses);
    }
}
