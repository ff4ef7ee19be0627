//! A material's colours and numbers, as a scene file would spell them.
//!
//! A map multiplies its value. Beside a map, black or 0 is a placeholder, since it would hide the map.

use toml::{Table, Value};

use super::description::{BLACK, Description, WHITE};
use crate::material::Maps;

pub fn read(description: &Description, maps: &Maps) -> Table {
    let mut keys = color_keys(description, maps);
    keys.extend(number_keys(description, maps));
    let strength = description
        .normal_texture()
        .and_then(|options| options.strength);
    set(&mut keys, "normal_strength", strength);
    set(
        &mut keys,
        "reflectance",
        description.is_physical().then_some("ggx"),
    );
    set(&mut keys, "unlit", description.is_unlit().then_some(true));
    keys
}

fn color_keys(description: &Description, maps: &Maps) -> Table {
    let under_map = |color: Option<[f64; 3]>, has_map: bool| match color {
        None | Some(BLACK) if has_map => Some(WHITE),
        _ => color,
    };
    // Blender's white `Ka` is a placeholder too.
    let mut ambient = description.color("Ka");
    ambient.take_if(|ambient| description.from_blender && *ambient == WHITE);
    // If `map_Kd` is missing, the default colour shows the shape.
    let mut diffuse = description.color("Kd");
    diffuse.take_if(|diffuse| description.has_texture("map_Kd") && *diffuse == BLACK);
    // An exponent of 0 would light the whole surface white; exporters mean that there is no highlight.
    let has_no_exponent = description.number("Ns") == Some(0.0) && !maps_highlight(maps);
    let specular = if description.is_matte() || has_no_exponent {
        Some(BLACK)
    } else {
        under_map(description.color("Ks"), maps.specular.is_some())
    };

    let mut keys = Table::new();
    for (key, color) in [
        ("ambient", under_map(ambient, maps.ambient.is_some())),
        ("diffuse", under_map(diffuse, maps.color.is_some())),
        ("specular", specular),
        (
            "emissive",
            under_map(description.color("Ke"), maps.emissive.is_some()),
        ),
    ] {
        set(&mut keys, key, color.map(Vec::from));
    }
    keys
}

fn number_keys(description: &Description, maps: &Maps) -> Table {
    let under_map = |number: Option<f64>, has_map: bool| match number {
        None | Some(0.0) if has_map => Some(1.0),
        _ => number.map(|number| number.min(1.0)),
    };
    let roughness = under_map(description.number("Pr"), maps.roughness.is_some());
    let metallic = under_map(description.number("Pm"), maps.metallic.is_some());
    // `Tr 1` is a placeholder: nobody means a surface that cannot be seen.
    let transparency = description.number("Tr").filter(|&share| share < 1.0);
    let opacity = description
        .number("d")
        .or(transparency.map(|share| 1.0 - share));
    let mut shininess = description.number("Ns");
    shininess.take_if(|shininess| *shininess == 0.0 && maps_highlight(maps));
    let ior = description
        .number("Ni")
        .filter(|&ior| ior > 1.0 && ior < 1000.0);

    let mut keys = Table::new();
    set(&mut keys, "shininess", shininess);
    set(
        &mut keys,
        "opacity",
        under_map(opacity, description.has_texture("map_d")),
    );
    set(&mut keys, "ior", ior);
    set(&mut keys, "roughness", roughness);
    set(&mut keys, "metallic", metallic);
    keys
}

fn maps_highlight(maps: &Maps) -> bool {
    maps.specular.is_some() || maps.shininess.is_some()
}

/// Sets a key if the file gives it a value.
fn set(keys: &mut Table, key: &str, value: Option<impl Into<Value>>) {
    if let Some(value) = value {
        keys.insert(key.to_owned(), value.into());
    }
}
