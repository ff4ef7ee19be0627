//! The changes that can be planted in a picture, each spelled `KEY=VALUE` as a finding is.

use serde_json::{Value, json};

use crate::random::Random;

/// The keys of `[mistake]`.
const SWITCHES: [&str; 25] = [
    "upside_down",
    "mirrored",
    "red_blue_swapped",
    "gamma_twice",
    "overflow_wraps",
    "normal_not_unit",
    "normal_by_model_matrix",
    "normal_not_transformed",
    "normal_in_view_space",
    "light_reversed",
    "light_not_unit",
    "light_as_direction",
    "light_in_view_space",
    "eye_in_view_space",
    "view_reversed",
    "halfway_not_unit",
    "halfway_sum",
    "diffuse_not_clamped",
    "specular_not_clamped",
    "ambient_per_light",
    "no_attenuation",
    "no_depth_test",
    "depth_reversed",
    "culling_reversed",
    "texture_upside_down",
];

/// The switches, and six ordinary settings.
pub const KINDS_OF_MISTAKE: usize = SWITCHES.len() + 6;

/// A key that is free unless the scene states it.
pub struct Convention {
    pub key: &'static str,
    pub default: &'static str,
    /// The other values that the rasteriser draws.
    pub others: &'static [&'static str],
}

const fn free(
    key: &'static str,
    default: &'static str,
    others: &'static [&'static str],
) -> Convention {
    Convention {
        key,
        default,
        others,
    }
}

pub const CONVENTIONS: [Convention; 16] = [
    free("render.samples", "4", &["1"]),
    free("convention.filter", "trilinear", &["bilinear", "nearest"]),
    free(
        "render.transfer",
        "srgb",
        &["none", "none", "none", "gamma-2.2"],
    ),
    free("render.interpolation", "perspective", &["screen"]),
    free("render.backfaces", "lit", &["cull"]),
    free("convention.viewer", "local", &["distant"]),
    free("convention.clamp", "pixel", &["vertex"]),
    free("convention.two_sided", "winding", &["off", "eye"]),
    free("convention.highlight", "lit-side", &["anywhere"]),
    free("convention.vertex_normals", "unit", &["scaled"]),
    free(
        "convention.textured",
        r#"["ambient","diffuse"]"#,
        &[
            r#"["diffuse"]"#,
            r#"["emissive","ambient","diffuse","specular"]"#,
        ],
    ),
    free("convention.rounding", "nearest", &["down"]),
    free("convention.sample", "[0.5,0.5]", &["[0,0]", "[0,1]"]),
    free("convention.viewport", "size", &["size-1"]),
    free("convention.snap", "none", &["floor", "floor-y-up", "round"]),
    free("convention.edges", "top-left", &["all"]),
];

/// A mistake of the kind with this number. It may change nothing in this scene.
pub fn mistake(kind: usize, scene: &Value, random: &mut Random) -> String {
    let number = |table: &str, key: &str| scene[table][key].as_f64().expect("the scene states it");
    let Some(setting) = kind.checked_sub(SWITCHES.len()) else {
        return format!("mistake.{}=true", SWITCHES[kind]);
    };
    match setting {
        0 => format!(
            "render.shading={}",
            random.pick(&["flat", "flat-vertex", "gouraud", "phong"])
        ),
        1 => format!("material.reflectance={}", random.pick(&["phong", "blinn"])),
        2 => {
            let mut terms = vec!["emissive", "ambient", "diffuse", "specular"];
            terms.remove(random.whole(1, 3));
            format!("render.terms={}", json!(terms))
        }
        3 => {
            let lights = scene["light"].as_array().map_or(1, Vec::len);
            format!("light.{}.color=0", random.whole(0, lights - 1))
        }
        4 => {
            let factors = [random.between(0.7, 0.93), random.between(1.07, 1.4)];
            format!(
                "camera.fov={:.1}",
                number("camera", "fov") * random.pick(&factors)
            )
        }
        _ => {
            let factors = [random.between(0.2, 0.65), random.between(1.6, 4.0)];
            let shininess = number("material", "shininess") * random.pick(&factors);
            format!("material.shininess={shininess:.1}")
        }
    }
}

/// The key, and the value as JSON. A bare word is a string.
pub fn split(change: &str) -> (&str, Value) {
    let (key, text) = change.split_once('=').unwrap_or((change, ""));
    (
        key,
        serde_json::from_str(text).unwrap_or_else(|_| text.into()),
    )
}

/// A copy of the scene with the changes made.
pub fn apply<'a>(scene: &Value, changes: impl IntoIterator<Item = &'a String>) -> Value {
    let mut scene = scene.clone();
    for change in changes {
        let (key, value) = split(change);
        match key.split('.').collect::<Vec<_>>()[..] {
            [table, name] => scene[table][name] = value,
            ["light", number, "color"] => {
                // A missing light gives no light of any kind.
                let light = &mut scene["light"][number.parse::<usize>().expect("a light's number")];
                for name in ["color", "specular", "ambient"] {
                    light[name] = value.clone();
                }
            }
            _ => unreachable!("{key} is never planted"),
        }
    }
    scene
}
