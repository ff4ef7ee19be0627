//! From the text of a scene file to checked, typed settings.
//!
//! In between is the *document*: what the user wrote, as a TOML tree, with each value in its one
//! spelling and each file found.

use std::io::Read;
use std::path::Path;

use toml::{Table, Value};

use super::assignment::{Assignment, find_file};
use super::consistency;
use super::root::{KIND, Settings, VERSION};
use crate::error::{Error, Result};
use crate::files::{self, Files, text};
use crate::image::Transfer;
use crate::keys::preset_keys;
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

/// The document of a scene file in `folder`. An error names the line and the key.
pub fn parse(text: &str, files: &Files, folder: &Path) -> Result<Value> {
    let table: Table = text.parse().map_err(|error: toml::de::Error| {
        let line = text::line_at(text.as_bytes(), error.span().map_or(0, |span| span.start));
        Error::new(format!("not valid TOML: {}", error.message())).at_line(line)
    })?;
    check(table, files, folder).map_err(|Fault { path, error }| match path::line_of(text, &path) {
        Some(line) => error.at(format_args!("line {line}, {}", path.join("."))),
        None => error,
    })
}

fn check(table: Table, files: &Files, folder: &Path) -> Result<Value, Fault> {
    // First, since a later version's keys would all be unknown.
    let version = table.get("version").and_then(as_number).unwrap_or_default();
    if version > VERSION.into() {
        let cause = format!(
            "the file is version {version}, and this shadelab reads up to {VERSION}; upgrade shadelab"
        );
        return Err(Fault::at("version", cause));
    }
    let mut document = KIND.check(&table.into(), &|name| find_file(files, folder, name))?;
    check_panels(&mut document, files, folder)?;
    consistency::check_complete(&settings(&document)?, &document)?;
    Ok(document)
}

/// Checks each panel's assignments, and makes the files in them relative to `folder` too.
fn check_panels(document: &mut Value, files: &Files, folder: &Path) -> Result<(), Fault> {
    for_panel_assignments(document, |text| {
        let (key, value) = split_assignment(text)?;
        let Assignment { key, kind, value } = Assignment::parse(key, value, files, folder)?;
        if let (Kind::File, Some(file)) = (kind, value.as_str()) {
            *text = format!("{key}={file}");
        }
        Ok(())
    })
}

/// Calls `visit` on each `KEY=VALUE` of each panel.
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
                visit(text).map_err(|error| Fault::at(&format!("panel.{number}.set"), error))?;
            }
        }
    }
    Ok(())
}

/// The document typed, with a default for whatever it leaves out.
pub fn settings(document: &Value) -> Result<Settings, Fault> {
    let mut document = document.clone();
    decode_displayed_colors(&mut document);
    expand_convention_preset(&mut document);
    let settings: Settings = document
        .try_into()
        .map_err(|error: toml::de::Error| Error::new(error.message()))?;
    consistency::check_always(&settings)?;
    Ok(settings)
}

/// `"#rrggbb"` is a colour as it is displayed, so the scene's transfer decides what light it is.
fn decode_displayed_colors(document: &mut Value) {
    let transfer =
        path::get(document, &["render", "transfer"]).and_then(|name| name.clone().try_into().ok());
    let transfer = transfer.unwrap_or(Transfer::Srgb);
    KIND.visit(document, &mut |kind, value| {
        if let (Kind::Color { .. }, Some(levels)) = (kind, value.as_str().and_then(color_levels)) {
            let pixel = std::array::from_fn(|channel| levels.get(channel).copied().unwrap_or(255));
            let light = transfer.light(pixel).as_dvec4().to_array();
            *value = light[..levels.len()].to_vec().into();
        }
    });
}

fn expand_convention_preset(document: &mut Value) {
    let Some(convention) = document.get_mut("convention").and_then(Value::as_table_mut) else {
        return;
    };
    let preset = convention
        .get("preset")
        .and_then(Value::as_str)
        .unwrap_or_default();
    for (key, value) in preset_keys(preset) {
        convention.entry(key).or_insert(value);
    }
}
