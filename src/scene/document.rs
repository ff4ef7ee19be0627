//! From the text of a scene file to checked, typed settings.

use std::io::Read;
use std::path::Path;

use glam::DVec3;
use toml::Value;

use super::edit::assignment;
use super::root::{KIND, Settings, VERSION};
use crate::error::{Error, Result, bail, quoted};
use crate::files::{self, Files, text};
use crate::image::Transfer;
use crate::keys::MAX_LIGHTS;
use crate::settings::{Fault, Kind, as_number, color_levels, path, split_assignment};

/// By its extension, or else by a first statement that no mesh format has.
pub fn is_scene_file(files: &Files, path: &Path) -> bool {
    let mut start = Vec::new();
    if let Ok((file, _)) = files.open(path) {
        let _ = file.take(4096).read_to_end(&mut start);
    }
    let start = text::decode_lines(&start);
    let first = start
        .lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with('#'))
        .unwrap_or_default();
    let key = first
        .trim_start_matches('[')
        .split([']', '.', '=', ' '])
        .next()
        .unwrap_or_default();
    files::extension(path) == "toml"
        || (first.contains(['[', '=']) && KIND.keys().iter().any(|known| known.name == key))
}

pub fn parse(text: &str, files: &Files, folder: &Path) -> Result<Value> {
    let table: toml::Table = text.parse().map_err(|error: toml::de::Error| {
        let line = text::line_at(text.as_bytes(), error.span().map_or(0, |span| span.start));
        Error::new(format!("not valid TOML: {}", error.message())).at_line(line)
    })?;
    let locate = |Fault { path, error }: Fault| match path::line_of(text, &path) {
        Some(line) => error.at(format_args!("line {line}, {}", path.join("."))),
        None => error,
    };
    if let Some(version) = table
        .get("version")
        .and_then(as_number)
        .filter(|&version| version > VERSION.into())
    {
        let cause = format!(
            "the file is version {version}, and this shadelab reads up to {VERSION}; upgrade shadelab"
        );
        return Err(locate(fault(&["version"], cause)));
    }
    let mut document = KIND
        .check(&table.into(), &|name| find_file(files, folder, name))
        .map_err(locate)?;
    check_panels(&mut document, files, folder).map_err(locate)?;
    settings(&document).map_err(locate)?;
    Ok(document)
}

pub fn find_file(files: &Files, folder: &Path, name: &str) -> Result<String> {
    if name.is_empty() || name.starts_with("builtin:") {
        return Ok(name.to_owned());
    }
    let spellings = [folder.join(name), folder.join(name.replace('\\', "/"))];
    match spellings.iter().find(|path| files.exists(path)) {
        Some(path) if files.is_file(path) => Ok(path.to_string_lossy().into_owned()),
        Some(_) => bail!("{} is not a regular file", quoted(name)),
        None => bail!(
            "no such file: {}{}",
            spellings[0].display(),
            super::builtin::advice(name)
        ),
    }
}

/// Checks each panel's assignments, and makes the files in them relative to `folder` too.
fn check_panels(document: &mut Value, files: &Files, folder: &Path) -> Result<(), Fault> {
    for_panel_assignments(document, |text| {
        let (key, value) = split_assignment(text)?;
        let (key, kind, value) = assignment(key, value, files, folder)?;
        if let (Kind::File, Some(file)) = (kind, value.as_str()) {
            *text = format!("{key}={file}");
        }
        Ok(())
    })
}

pub fn for_panel_assignments(
    document: &mut Value,
    visit: impl Fn(&mut String) -> Result<()>,
) -> Result<(), Fault> {
    let panels = document
        .get_mut("panel")
        .and_then(Value::as_array_mut)
        .into_iter()
        .flatten();
    for (panel, number) in panels.zip(0..) {
        for entry in panel
            .get_mut("set")
            .and_then(Value::as_array_mut)
            .into_iter()
            .flatten()
        {
            if let Value::String(text) = entry {
                visit(text)
                    .map_err(|error| fault(&["panel", &format!("{number}"), "set"], error))?;
            }
        }
    }
    Ok(())
}

pub fn settings(document: &Value) -> Result<Settings, Fault> {
    let mut document = document.clone();
    let transfer =
        path::get(&document, &["render", "transfer"]).and_then(|name| name.clone().try_into().ok());
    KIND.visit(&mut document, &mut |kind, value| {
        if let (Kind::Color { .. }, Some(levels)) = (kind, value.as_str().and_then(color_levels)) {
            let pixel = std::array::from_fn(|channel| levels.get(channel).copied().unwrap_or(255));
            let light = transfer
                .unwrap_or(Transfer::Srgb)
                .light(pixel)
                .as_dvec4()
                .to_array();
            *value = light[..levels.len()].to_vec().into();
        }
    });
    let settings: Settings = document
        .try_into()
        .map_err(|error: toml::de::Error| Error::new(error.message()))?;
    check_together(&settings)?;
    Ok(settings)
}

fn fault(path: &[&str], cause: impl std::fmt::Display) -> Fault {
    Fault {
        path: path.iter().map(|&step| step.to_owned()).collect(),
        error: Error::new(cause),
    }
}

/// What no single value shows.
fn check_together(settings: &Settings) -> Result<(), Fault> {
    let is_zero = |vector: [f64; 3]| DVec3::from(vector).try_normalize().is_none();
    let camera = &settings.camera;
    if camera.eye.is_some() && camera.eye == camera.target {
        return Err(fault(
            &["camera", "eye"],
            "the eye is at the target, so the camera has no direction",
        ));
    }
    if is_zero(camera.up) {
        return Err(fault(&["camera", "up"], "up needs a direction"));
    }
    for (light, number) in settings.light.iter().flatten().zip(0..) {
        let at = |key: &str, cause: &str| Err(fault(&["light", &format!("{number}"), key], cause));
        if number == MAX_LIGHTS {
            return Err(fault(
                &["light", &format!("{number}")],
                format!("a scene can have {MAX_LIGHTS} lights, and no more"),
            ));
        } else if light.position.is_some() && light.direction.is_some() {
            return at(
                "direction",
                "a light has a position or a direction, not both",
            );
        } else if light.direction.is_some_and(is_zero) {
            return at("direction", "the direction is zero");
        } else if is_zero(light.attenuation) || light.attenuation.iter().any(|&factor| factor < 0.0)
        {
            return at(
                "attenuation",
                "the three factors must not be negative, nor all zero",
            );
        }
    }
    Ok(())
}
