//! MTL material libraries, read by tobj behind a front that spells each statement as it expects.

use std::path::Path;
use std::sync::Arc;

use glam::{Affine2, Vec2};
use toml::{Table, Value};

use super::lines::{self, Words};
use crate::error::{Error, quoted};
use crate::files::{self, text};
use crate::image::texture::{Map, Wrap};
use crate::import::Source;
use crate::material::{FileMaterial, Maps};
use crate::settings::HUGE;

/// The materials of all `mtllib` statements, and whether every library was found.
pub fn read_libraries(statements: &[&str], source: Source<'_>) -> (Vec<FileMaterial>, bool) {
    let folder = source.path.parent().unwrap_or(Path::new(""));
    let (mut paths, mut all_found) = (Vec::new(), true);
    for statement in statements.iter().filter(|statement| !statement.is_empty()) {
        let name = Words(statement.as_bytes()).name().replace("\\ ", " ");
        // The statement is one name with spaces in it, or else a list of names.
        let found: Vec<_> = match source
            .cache
            .files
            .locate(folder, statement)
            .or_else(|| source.cache.files.locate(folder, &name))
        {
            Some(path) => vec![path],
            None => split_names(&name)
                .filter_map(|name| source.cache.files.locate(folder, name))
                .collect(),
        };
        if found.is_empty() {
            source.warn(Error::new(format!(
                "material library {} not found; using the default material",
                quoted(&name)
            )));
            all_found = false;
        }
        found
            .into_iter()
            .for_each(|path| paths.extend((!paths.contains(&path)).then_some(path)));
    }
    let library = |path: &std::path::PathBuf| {
        source.cache.depend_on(path);
        let bytes = source
            .cache
            .files
            .read(path)
            .map_err(|error| source.warn(error))
            .unwrap_or_default();
        read(&bytes, Source { path, ..source })
    };
    (paths.iter().flat_map(library).collect(), all_found)
}

fn split_names(list: &str) -> Box<dyn Iterator<Item = &str> + '_> {
    if list.contains(".mtl") {
        Box::new(list.split_inclusive(".mtl"))
    } else {
        Box::new(list.split(' '))
    }
}

fn read(bytes: &[u8], source: Source<'_>) -> Vec<FileMaterial> {
    if let (false, Err(warning)) = (bytes.is_empty(), files::refuse_impostor(bytes)) {
        source.warn(warning);
    }
    let original = text::decode(bytes);
    let (mut mended, mut names) = (String::new(), Vec::new());
    for (offset, line) in lines::lines(&lines::mend(original.as_bytes())) {
        let mut words = Words(line);
        let keyword = String::from_utf8_lossy(words.next().unwrap_or_default()).to_lowercase();
        if keyword == "newmtl" {
            mended += &format!("newmtl {}\n", names.len());
            names.push(words.name());
        } else if let (Some(statement), false) = (respell(&keyword, words), names.is_empty()) {
            mended += &statement.unwrap_or_else(|warning| {
                source.warn(warning.at_line(text::line_at(original.as_bytes(), offset)));
                String::new()
            });
        }
    }
    let parsed =
        tobj::load_mtl_buf(&mut mended.as_bytes()).map_err(|error| source.warn(Error::new(error)));
    let from_blender = original
        .lines()
        .next()
        .is_some_and(|line| line.contains("Blender"));
    let material = |(parsed, name): (&tobj::Material, String)| {
        let maps = maps(parsed, source);
        FileMaterial {
            name,
            keys: keys(parsed, &maps, from_blender),
            maps,
        }
    };
    parsed
        .unwrap_or_default()
        .0
        .iter()
        .zip(names)
        .map(material)
        .collect()
}

/// Nothing for a statement that is not used.
fn respell(keyword: &str, words: Words<'_>) -> Option<Result<String, Error>> {
    const USED: [&str; 16] = [
        "Ka", "Kd", "Ks", "Ke", "Ns", "Ni", "d", "Tr", "illum", "Pr", "Pm", "map_Kd", "map_Ke",
        "map_Bump", "bump", "norm",
    ];
    let keyword = USED
        .into_iter()
        .find(|known| known.eq_ignore_ascii_case(keyword))?;
    if keyword.starts_with("map_") || ["bump", "norm"].contains(&keyword) {
        return Some(words.name())
            .filter(|name| !name.is_empty())
            .map(|name| Ok(format!("{keyword} {name}\n")));
    }
    let numbers: Vec<f64> = words
        .filter_map(text::number)
        .map(|number| number.clamp(0.0, HUGE))
        .collect();
    Some(match (keyword, &numbers[..]) {
        (_, numbers) if numbers.is_empty() || numbers.iter().any(|number| number.is_nan()) => Err(
            Error::new(format!("`{keyword}` needs numbers; ignoring it")),
        ),
        ("Ka" | "Kd" | "Ks" | "Ke", [r, g, b, ..]) => Ok(format!("{keyword} {r} {g} {b}\n")),
        ("Ka" | "Kd" | "Ks" | "Ke", _) => Ok(format!("{keyword} {0} {0} {0}\n", numbers[0])),
        ("illum", _) => Ok(format!("illum {}\n", numbers[0] as u8)),
        _ => Ok(format!("{keyword} {}\n", numbers[0])),
    })
}

fn keys(parsed: &tobj::Material, maps: &Maps, from_blender: bool) -> Table {
    let other = |key: &str| {
        parsed
            .unknown_param
            .get(key)
            .and_then(|number| number.parse::<f64>().ok())
    };
    let (roughness, metallic) = (
        other("Pr").map(|n| n.min(1.0)),
        other("Pm").map(|n| n.min(1.0)),
    );
    // An exponent of 0 would light the whole surface white; exporters mean that there is no highlight.
    let is_matte =
        parsed.illumination_model.is_some_and(|model| model < 2) || parsed.shininess == Some(0.0);
    // A black colour beside a map, `Tr 1` and Blender's white `Ka` are all placeholders.
    let unless_hiding = |color: Option<[f64; 3]>, map: &Option<Map>, is_named: bool| match color {
        None | Some([0.0, 0.0, 0.0]) if is_named => map.as_ref().map(|_| [1.0; 3]),
        _ => color,
    };
    let opacity = parsed.dissolve.or(other("Tr")
        .filter(|&clear| clear < 1.0)
        .map(|clear| 1.0 - clear));
    let colors = [
        (
            "ambient",
            parsed
                .ambient
                .filter(|&ambient| !(from_blender && ambient == [1.0; 3])),
        ),
        (
            "diffuse",
            unless_hiding(
                parsed.diffuse,
                &maps.color,
                parsed.diffuse_texture.is_some(),
            ),
        ),
        (
            "specular",
            if is_matte {
                Some([0.0; 3])
            } else {
                parsed.specular
            },
        ),
        (
            "emissive",
            unless_hiding(parsed.emissive, &maps.emissive, maps.emissive.is_some()),
        ),
    ];
    let numbers = [
        ("shininess", parsed.shininess),
        ("opacity", opacity.map(|opacity| opacity.min(1.0))),
        (
            "ior",
            parsed
                .optical_density
                .filter(|&ior| ior > 1.0 && ior < 1000.0),
        ),
        ("roughness", roughness),
        ("metallic", metallic),
        (
            "normal_strength",
            normal_statement(parsed).and_then(|statement| Options::read(statement).strength),
        ),
    ];
    let colors = colors.map(|(key, color)| (key, color.map(|color| Value::from(color.to_vec()))));
    let numbers = numbers.map(|(key, number)| (key, number.map(Value::from)));
    let reflectance = (
        "reflectance",
        roughness.or(metallic).map(|_| Value::from("ggx")),
    );
    let all = colors.into_iter().chain(numbers).chain([reflectance]);
    all.filter_map(|(key, value)| Some((key.to_owned(), value?)))
        .collect()
}

fn normal_statement(parsed: &tobj::Material) -> Option<&String> {
    parsed
        .unknown_param
        .get("norm")
        .or(parsed.normal_texture.as_ref())
}

fn maps(parsed: &tobj::Material, source: Source<'_>) -> Maps {
    let map = |statement: Option<&String>| {
        let options = Options::read(statement?);
        let mut map = Map::new(source.texture(&options.name)?);
        let flip = Affine2::from_scale_angle_translation(Vec2::new(1.0, -1.0), 0.0, Vec2::Y);
        map.transform =
            flip * Affine2::from_scale_angle_translation(options.scale, 0.0, options.offset) * flip;
        map.sampler.wrap = [options.wrap; 2];
        Some(map)
    };
    // `map_Bump` was meant for heights, but most exporters now put a normal map there.
    let normal = map(normal_statement(parsed)).map(|map| match map.texture.is_grey() {
        true => Map {
            texture: Arc::new(map.texture.normals_from_heights()),
            ..map
        },
        false => map,
    });
    let (color, emissive) = (
        map(parsed.diffuse_texture.as_ref()),
        map(parsed.unknown_param.get("map_Ke")),
    );
    Maps {
        color,
        normal,
        emissive,
        metal_rough: None,
    }
}

/// A texture statement: options, before or after a name that may hold spaces.
struct Options {
    name: String,
    scale: Vec2,
    offset: Vec2,
    wrap: Wrap,
    strength: Option<f64>,
}

impl Options {
    fn read(statement: &str) -> Self {
        let mut options = Self {
            name: String::new(),
            scale: Vec2::ONE,
            offset: Vec2::ZERO,
            wrap: Wrap::Repeat,
            strength: None,
        };
        let (mut words, mut name) = (statement.split(' ').peekable(), Vec::new());
        let number =
            |word: &str| text::number(word.as_bytes()).filter(|number| number.abs() < HUGE);
        while let Some(word) = words.next() {
            let mut numbers = |most: usize| -> Vec<f64> {
                std::iter::from_fn(|| {
                    words
                        .next_if(|word| number(word).is_some())
                        .and_then(number)
                })
                .take(most)
                .collect()
            };
            let pair = |numbers: Vec<f64>, absent: f64| {
                Vec2::from([0, 1].map(|i| *numbers.get(i).unwrap_or(&absent) as f32))
            };
            match word {
                "-s" => options.scale = pair(numbers(3), 1.0),
                "-o" => options.offset = pair(numbers(3), 0.0),
                "-bm" => options.strength = numbers(1).pop(),
                "-t" | "-mm" | "-boost" | "-texres" => drop(numbers(3)),
                "-clamp" => {
                    options.wrap = if words.next() == Some("on") {
                        Wrap::Clamp
                    } else {
                        Wrap::Repeat
                    }
                }
                "-blendu" | "-blendv" | "-cc" | "-imfchan" | "-type" | "-colorspace" => {
                    words.next();
                }
                _ => name.push(word),
            }
        }
        Self {
            name: name.join(" "),
            ..options
        }
    }
}
