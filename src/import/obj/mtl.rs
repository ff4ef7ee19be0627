//! MTL material libraries, read by tobj behind a front that spells each statement as it expects.

use std::path::PathBuf;
use std::sync::Arc;

use toml::{Table, Value};

use super::lines::{self, Words};
use super::texture_options::TextureOptions;
use crate::error::{Error, Result, bail};
use crate::files::{self, compressed, text};
use crate::image::texture::Map;
use crate::import::Source;
use crate::material::{FileMaterial, Maps};
use crate::settings::HUGE;

// The statements that are used, by what follows their keyword.
const COLOR_KEYWORDS: &[&str] = &["Ka", "Kd", "Ks", "Ke"];
const NUMBER_KEYWORDS: &[&str] = &["Ns", "Ni", "d", "Tr", "illum", "Pr", "Pm"];
const TEXTURE_KEYWORDS: &[&str] = &["map_Kd", "map_Ke", "map_Bump", "bump", "norm"];

const BLACK: [f64; 3] = [0.0; 3];
const WHITE: [f64; 3] = [1.0; 3];

/// The materials of these libraries, one after another.
pub fn read_libraries(paths: &[PathBuf], source: Source<'_>) -> Vec<FileMaterial> {
    let mut materials = Vec::new();
    for path in paths {
        match source.read(path).and_then(compressed::gunzip) {
            Ok(bytes) => materials.extend(read(&bytes, Source { path, ..source })),
            Err(error) => source.warn(error.in_file(path)),
        }
    }
    materials
}

/// One library. Whatever is wrong in it is a warning, since the mesh can be drawn without.
fn read(bytes: &[u8], source: Source<'_>) -> Vec<FileMaterial> {
    if !bytes.is_empty()
        && let Err(warning) = files::refuse_impostor(bytes)
    {
        source.warn(warning);
    }
    let original = text::as_bytes(bytes);
    let (respelled, names) = respell_library(&original, source);
    let parsed = match tobj::load_mtl_buf(&mut respelled.as_bytes()) {
        Ok((parsed, _by_name)) => parsed,
        Err(error) => {
            source.warn(Error::new(error));
            return Vec::new();
        }
    };
    let first_line = original
        .split(|&byte| byte == b'\n')
        .next()
        .unwrap_or_default();
    let from_blender = text::from_narrow(first_line).contains("Blender");
    let mut materials = Vec::new();
    for (parsed, name) in parsed.iter().zip(names) {
        let maps = maps(parsed, source);
        let mut keys = color_keys(parsed, &maps, from_blender);
        keys.extend(other_keys(parsed));
        materials.push(FileMaterial { name, keys, maps });
    }
    materials
}

/// The library as tobj expects it, with its materials numbered; and their real names.
fn respell_library(original: &[u8], source: Source<'_>) -> (String, Vec<String>) {
    let mut respelled = String::new();
    let mut names = Vec::new();
    for (offset, line) in lines::lines(&lines::mend(original)) {
        let mut words = Words::new(line);
        let keyword = String::from_utf8_lossy(words.next().unwrap_or_default()).to_lowercase();
        if keyword == "newmtl" {
            respelled += &format!("newmtl {}\n", names.len());
            names.push(words.name());
        } else if !names.is_empty() {
            match respell(&keyword, words) {
                Ok(statement) => respelled += &statement,
                Err(warning) => source.warn_of_kind(
                    "statement",
                    warning.at_line(text::line_at(original, offset)),
                ),
            }
        }
    }
    (respelled, names)
}

/// One statement as a line for tobj; empty for a statement that is not used.
fn respell(keyword: &str, words: Words<'_>) -> Result<String> {
    let among = |known: &[&'static str]| {
        known
            .iter()
            .copied()
            .find(|known| known.eq_ignore_ascii_case(keyword))
    };
    if let Some(keyword) = among(COLOR_KEYWORDS) {
        let numbers = numbers(keyword, words)?;
        let [r, g, b] = match numbers[..] {
            [r, g, b, ..] => [r, g, b],
            _ => [numbers[0]; 3],
        };
        return Ok(format!("{keyword} {r} {g} {b}\n"));
    }
    if let Some(keyword) = among(NUMBER_KEYWORDS) {
        let number = numbers(keyword, words)?[0];
        return Ok(match keyword {
            "illum" => format!("illum {}\n", number as u8),
            _ => format!("{keyword} {number}\n"),
        });
    }
    if let Some(keyword) = among(TEXTURE_KEYWORDS) {
        let name = words.name();
        if !name.is_empty() {
            return Ok(format!("{keyword} {name}\n"));
        }
    }
    Ok(String::new())
}

/// The numbers among `words`: at least one, and none negative.
fn numbers(keyword: &str, words: Words<'_>) -> Result<Vec<f64>> {
    let numbers = words.filter_map(text::number);
    let numbers: Vec<f64> = numbers.map(|number| number.clamp(0.0, HUGE)).collect();
    if numbers.is_empty() || numbers.iter().any(|number| number.is_nan()) {
        bail!("`{keyword}` needs numbers; ignoring it");
    }
    Ok(numbers)
}

/// The material's colours as a scene file would spell them.
fn color_keys(parsed: &tobj::Material, maps: &Maps, from_blender: bool) -> Table {
    // Blender's white `Ka` is a placeholder.
    let ambient = parsed
        .ambient
        .filter(|&ambient| !(from_blender && ambient == WHITE));
    // So is a black colour beside a map, which it would hide.
    let is_unset = |color: Option<[f64; 3]>| color.is_none_or(|color| color == BLACK);
    let mut diffuse = parsed.diffuse;
    if is_unset(diffuse) && parsed.diffuse_texture.is_some() {
        // If the map is missing, the default colour shows the shape.
        diffuse = maps.color.is_some().then_some(WHITE);
    }
    let mut emissive = parsed.emissive;
    if is_unset(emissive) && maps.emissive.is_some() {
        emissive = Some(WHITE);
    }
    // An exponent of 0 would light the whole surface white; exporters mean that there is no highlight.
    let is_matte =
        parsed.illumination_model.is_some_and(|model| model < 2) || parsed.shininess == Some(0.0);
    let specular = if is_matte {
        Some(BLACK)
    } else {
        parsed.specular
    };

    let mut keys = Table::new();
    set(&mut keys, "ambient", ambient.map(Vec::from));
    set(&mut keys, "diffuse", diffuse.map(Vec::from));
    set(&mut keys, "specular", specular.map(Vec::from));
    set(&mut keys, "emissive", emissive.map(Vec::from));
    keys
}

/// The material's numbers, and the reflectance that they imply, as a scene file would spell them.
fn other_keys(parsed: &tobj::Material) -> Table {
    // tobj keeps the statements that it does not know as text.
    let number = |keyword: &str| parsed.unknown_param.get(keyword)?.parse::<f64>().ok();
    let at_most_one = |number: f64| number.min(1.0);
    let roughness = number("Pr").map(at_most_one);
    let metallic = number("Pm").map(at_most_one);
    // `Tr 1` is a placeholder: nobody means a surface that cannot be seen.
    let transparency = number("Tr").filter(|&transparency| transparency < 1.0);
    let opacity = parsed
        .dissolve
        .or(transparency.map(|transparency| 1.0 - transparency));
    let ior = parsed
        .optical_density
        .filter(|&ior| ior > 1.0 && ior < 1000.0);
    let normal_strength =
        normal_statement(parsed).and_then(|statement| TextureOptions::read(statement).strength);
    let is_physical = roughness.is_some() || metallic.is_some();

    let mut keys = Table::new();
    set(&mut keys, "shininess", parsed.shininess);
    set(&mut keys, "opacity", opacity.map(at_most_one));
    set(&mut keys, "ior", ior);
    set(&mut keys, "roughness", roughness);
    set(&mut keys, "metallic", metallic);
    set(&mut keys, "normal_strength", normal_strength);
    set(&mut keys, "reflectance", is_physical.then_some("ggx"));
    keys
}

/// Sets a key if the file gives it a value.
fn set(keys: &mut Table, key: &str, value: Option<impl Into<Value>>) {
    if let Some(value) = value {
        keys.insert(key.to_owned(), value.into());
    }
}

/// What follows `norm`, or else `map_Bump` or `bump`.
fn normal_statement(parsed: &tobj::Material) -> Option<&String> {
    parsed
        .unknown_param
        .get("norm")
        .or(parsed.normal_texture.as_ref())
}

fn maps(parsed: &tobj::Material, source: Source<'_>) -> Maps {
    let mut normal = map(normal_statement(parsed), source);
    // `map_Bump` was meant for heights, but most exporters now put a normal map there.
    if let Some(map) = &mut normal
        && map.texture.is_grey()
    {
        map.texture = Arc::new(map.texture.normals_from_heights());
    }
    Maps {
        specular: None,
        color: map(parsed.diffuse_texture.as_ref(), source),
        normal,
        emissive: map(parsed.unknown_param.get("map_Ke"), source),
        metal_rough: None,
    }
}

fn map(statement: Option<&String>, source: Source<'_>) -> Option<Map> {
    let options = TextureOptions::read(statement?);
    let mut map = Map::new(source.texture(&options.name)?);
    map.transform = options.uv_transform();
    map.sampler.wrap = [options.wrap; 2];
    Some(map)
}
