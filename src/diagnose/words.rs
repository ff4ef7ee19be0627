//! A change in a teaching assistant's words. A listed mistake brings its own.

use toml::Value;

use super::changes::{Change, FOV, SAMPLE, SHININESS, TERMS};
use crate::mistake;
use crate::numbers::{listed, short};
use crate::settings::assignment_text;

pub const LOSSY: &str = "The picture is a JPEG, whose compression alone changes pixels by more than a match allows. Save it as PNG or PPM for a verdict.";

pub struct Words {
    pub says: String,
    pub shows: String,
    pub advice: String,
}

impl Words {
    fn new(says: impl Into<String>, shows: &str, advice: impl Into<String>) -> Self {
        Self {
            says: says.into(),
            shows: shows.into(),
            advice: advice.into(),
        }
    }
}

/// `is_mistake` is false for a choice that the scene leaves free.
pub fn of(change: &Change, is_mistake: bool) -> Words {
    let key = change.key();
    if let Some(mistake) = key.strip_prefix("mistake.").and_then(mistake::find) {
        return match change.value().as_bool() {
            Some(true) => Words::new(mistake.says, mistake.shows, mistake.lesson),
            _ => Words::new(
                format!(
                    "The scene expects this, and the picture does not have it: {}",
                    mistake.says
                ),
                "",
                "The assignment's framework does it on purpose or by accident; see whether you changed that part.",
            ),
        };
    }
    let name = change.value().as_str().unwrap_or_default();
    let was = change
        .was
        .as_ref()
        .and_then(Value::as_str)
        .unwrap_or_default();
    match key {
        "render.shading" => of_shading(name, was),
        "material.reflectance" => of_reflectance(name, was),
        TERMS => of_terms(change),
        FOV | SHININESS => of_number(change),
        _ if key.starts_with("light.") => of_light(key),
        _ => of_convention(change, is_mistake),
    }
}

fn shading_in_words(name: &str) -> &'static str {
    match name {
        "flat" => "once for each face (flat shading)",
        "flat-vertex" => "once for each face, at its last vertex (GL_FLAT)",
        "gouraud" => "at the vertices (Gouraud shading)",
        _ => "at each pixel (Phong shading)",
    }
}

fn of_shading(name: &str, was: &str) -> Words {
    let shows = match name {
        "flat" | "flat-vertex" => "Each face has a single colour.",
        "gouraud" => {
            "Colours blend across each face, so highlights are angular, or fall between the vertices."
        }
        _ => "Highlights are round and smooth, whatever the mesh is.",
    };
    let advice = match was {
        "flat" => {
            "Light the mean of each face's vertices with the face's own normal, and fill the face with that colour."
        }
        "flat-vertex" => {
            "Light each face's last vertex with that vertex's normal, and fill the face with that colour."
        }
        "gouraud" => {
            "Evaluate the lighting in the vertex stage, with each vertex's normal, and interpolate the colour."
        }
        _ => {
            "Interpolate the normal and the position, and evaluate the lighting in the fragment stage."
        }
    };
    let says = format!(
        "The lighting is evaluated {}, and the scene asks for it {}.",
        shading_in_words(name),
        shading_in_words(was)
    );
    Words::new(says, shows, advice)
}

fn of_reflectance(name: &str, was: &str) -> Words {
    let shows = match (name, was) {
        ("lambert", _) => "There is no highlight.",
        ("phong", "blinn") => "Highlights are too small, and round where they should stretch.",
        ("blinn", "phong") => "Highlights are too wide.",
        _ => "",
    };
    let advice = match was {
        "phong" => {
            "Phong's highlight is max(0, r·v)^shininess, with r the light's mirror direction."
                .into()
        }
        "blinn" => "Blinn's highlight is max(0, n·h)^shininess, with h = normalize(l + v).".into(),
        _ => format!("Compare your equations with those of `{was}` in the manual."),
    };
    Words::new(
        format!("The reflectance model is `{name}`, and the scene asks for `{was}`."),
        shows,
        advice,
    )
}

fn names_in(list: Option<&Value>) -> Vec<&str> {
    let items = list.and_then(Value::as_array).into_iter().flatten();
    items.filter_map(Value::as_str).collect()
}

fn of_terms(change: &Change) -> Words {
    let mut missing = names_in(change.was.as_ref());
    missing.retain(|term| !names_in(Some(change.value())).contains(term));
    let shows = match missing[..] {
        ["specular"] => "There is no highlight.",
        ["diffuse"] => "Only the highlights and the ambient light show, so the shape looks flat.",
        ["ambient"] => {
            "Everything is too dark by the same amount, which shows most on the unlit side."
        }
        ["emissive"] => "What should glow does not.",
        _ => "The picture is too dark.",
    };
    let verb = if missing.len() == 1 {
        "term is"
    } else {
        "terms are"
    };
    let advice = "Check that it is added to the colour that you return, and that its coefficient is not left at zero.";
    Words::new(
        format!("The {} {verb} missing.", listed(&missing)),
        shows,
        advice,
    )
}

fn of_light(key: &str) -> Words {
    let number = key.split('.').nth(1).unwrap_or_default();
    Words::new(
        format!("Light {number}, counting from 0, adds nothing."),
        "The side that faces it is too dark, and its highlight is missing.",
        "Check the bounds of your loop over the lights, and that each light is added to the colour and does not replace it.",
    )
}

fn of_number(change: &Change) -> Words {
    let (number, was) = change.numbers().unwrap_or_default();
    let [found, wanted] = [number, was].map(|number| short(number, 2));
    if change.key() == FOV {
        let shows = if number > was {
            "Everything is too small."
        } else {
            "Everything is too large."
        };
        return Words::new(
            format!("The vertical field of view is {found}°, and the scene asks for {wanted}°."),
            shows,
            "The projection needs tan(fov / 2), with the angle in radians and measured from bottom to top.",
        );
    }
    let shows = if number > was {
        "Highlights are too small."
    } else {
        "Highlights are too wide."
    };
    Words::new(
        format!("The highlight's exponent is {found}, and the scene asks for {wanted}."),
        shows,
        "Look at where the shininess is read, and at the second argument of pow.",
    )
}

fn of_convention(change: &Change, is_mistake: bool) -> Words {
    let says = convention_in_words(change.key(), change.value());
    let Some(was) = change.was.as_ref().filter(|_| is_mistake) else {
        return Words::new(says, "", "");
    };
    let required = assignment_text(change.key(), was);
    let advice = format!(
        "Other renderers may do that, but this scene states {required}. {}",
        convention_in_words(change.key(), was)
    );
    Words::new(says, "", advice)
}

fn convention_in_words(key: &str, value: &Value) -> String {
    let (_, name) = key.split_once('.').unwrap_or_default();
    if key == SAMPLE {
        let [x, y] = [0, 1].map(|axis| {
            value
                .get(axis)
                .and_then(Value::as_float)
                .unwrap_or_default()
        });
        return format!("Each pixel is sampled at {}.", place_in_pixel(x, y));
    }
    let sentence = match (name, value.as_str().unwrap_or_default()) {
        ("textured", _) => {
            return format!(
                "The texture multiplies these terms: {}.",
                listed(&names_in(Some(value)))
            );
        }
        ("samples", _) if value.as_integer() == Some(1) => "There is no anti-aliasing.",
        ("samples", _) => "Edges are anti-aliased, with four samples a pixel.",
        ("transfer", "none") => "Colours are written as they are computed, with no gamma curve.",
        ("transfer", "srgb") => "Colours are encoded with the sRGB curve.",
        ("transfer", _) => "Colours are encoded with a plain gamma of 2.2.",
        ("interpolation", "screen") => {
            "Values are interpolated linearly on the screen, with no perspective correction."
        }
        ("interpolation", _) => "Interpolation is corrected for perspective.",
        ("backfaces", "cull") => "Back faces are culled.",
        ("backfaces", "mark") => "Back faces are marked in magenta.",
        ("backfaces", _) => "Back faces are drawn.",
        ("viewer", "distant") => {
            "The viewer is taken to be far away: v is the camera's axis everywhere."
        }
        ("viewer", _) => "v points from each point to the eye.",
        ("clamp", "vertex") => "Colours are clamped at the vertices, before they are interpolated.",
        ("clamp", _) => "Colours are clamped at each pixel, after they are interpolated.",
        ("two_sided", "off") => {
            "A normal is never turned over, even on a face that is seen from behind."
        }
        ("two_sided", "eye") => "A normal is turned over wherever it points away from the eye.",
        ("two_sided", _) => "A face that is seen from behind is lit with its normal turned over.",
        ("highlight", "anywhere") => {
            "The highlight is added even where the light is behind the surface."
        }
        ("highlight", _) => "A light behind the surface gives no highlight.",
        ("vertex_normals", "scaled") => {
            "Transformed normals are interpolated without being made unit first."
        }
        ("vertex_normals", _) => "Transformed normals are made unit before they are interpolated.",
        ("filter", "nearest") => "Textures are read at the nearest texel.",
        ("filter", "bilinear") => "Textures are filtered bilinearly, with no mipmaps.",
        ("filter", _) => "Textures are filtered trilinearly, with mipmaps.",
        ("rounding", "down") => "255 × colour is truncated, not rounded.",
        ("rounding", _) => "255 × colour is rounded to the nearest level.",
        ("viewport", "size-1") => {
            "−1 to 1 runs from the first pixel to the last, so it spans one pixel less than the picture."
        }
        ("viewport", _) => "−1 to 1 spans the whole picture.",
        ("snap", "floor") => "Projected vertices are cut down to whole pixels, with y down.",
        ("snap", "floor-y-up") => "Projected vertices are cut down to whole pixels, with y up.",
        ("snap", "round") => "Projected vertices are rounded to the nearest pixel.",
        ("snap", _) => "Projected vertices keep their fractions of a pixel.",
        ("edges", "all") => "A pixel exactly on a triangle's edge is always inside.",
        ("edges", _) => "A pixel exactly on an edge is inside only on a top or a left edge.",
        _ => return format!("The renderer has {}.", assignment_text(key, value)),
    };
    sentence.into()
}

fn place_in_pixel(x: f64, y: f64) -> String {
    match (x, y) {
        (0.5, 0.5) => "its centre".into(),
        (0.0, 0.0) => "its top left corner: whole coordinates, with y down".into(),
        (0.0, 1.0) => "its bottom left corner: whole coordinates, with y up".into(),
        (1.0, 0.0) => "its top right corner".into(),
        (1.0, 1.0) => "its bottom right corner".into(),
        _ => format!(
            "({}, {}) from its top left corner",
            short(x, 3),
            short(y, 3)
        ),
    }
}
