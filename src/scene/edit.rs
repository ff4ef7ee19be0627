//! Changing one setting of a scene, so that the change is what shows.

use std::path::Path;

use toml::Value;

use super::root::{KIND, WORDS};
use super::{Scene, document};
use crate::error::{Result, unknown};
use crate::files::Files;
use crate::material::layers;
use crate::settings::{Kind, path, unknown_key};

/// The full key for a short one: `shading` is `render.shading`, and `light.color` is `light.0.color`.
pub fn canonical_key(key: &str) -> Result<String> {
    let key = key.trim();
    let (first, rest) = key.split_once('.').unwrap_or((key, ""));
    let sections = || KIND.keys().iter();
    match sections()
        .find(|section| section.name == first)
        .map(|section| &section.kind)
    {
        Some(Kind::List(_)) if rest.starts_with(char::is_alphabetic) => {
            Ok(format!("{first}.0.{rest}"))
        }
        Some(_) => Ok(key.to_owned()),
        None if rest.is_empty() || first == "parameters" => {
            let owner = sections()
                .find(|section| section.kind.keys().iter().any(|known| known.name == first));
            let all = sections()
                .flat_map(|section| section.kind.keys().iter().chain([section]))
                .map(|known| known.name);
            owner
                .map(|section| format!("{}.{key}", section.name))
                .ok_or_else(|| unknown_key(key, all))
        }
        None => Err(unknown(
            "key",
            first,
            sections().map(|section| section.name),
        )),
    }
}

pub fn kind_at(key: &str) -> Result<Kind> {
    let mut steps = key.split('.');
    let section = KIND.child(steps.next().unwrap_or_default())?;
    steps.try_fold(section, |kind, step| kind.child(step))
}

/// The full key, its kind, and the checked value.
pub fn assignment(
    key: &str,
    text: &str,
    files: &Files,
    folder: &Path,
) -> Result<(String, Kind, Value)> {
    let key = canonical_key(key).map_err(|error| error.at(key))?;
    let kind = kind_at(&key).map_err(|error| error.at(&key))?;
    let value = checked(&key, &kind, &kind.read(text), files, folder)?;
    Ok((key, kind, value))
}

fn checked(key: &str, kind: &Kind, value: &Value, files: &Files, folder: &Path) -> Result<Value> {
    kind.check(value, &|name| document::find_file(files, folder, name))
        .map_err(|fault| {
            fault
                .error
                .at([&[key.to_owned()], &fault.path[..]].concat().join("."))
        })
}

impl Scene {
    /// Changes one setting, as `--set KEY=VALUE` does. After an error the scene is as it was.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let (key, _, value) = assignment(key, value, &self.cache.files, Path::new(""))?;
        self.edit(|document| place(document, &key, value).map_err(|error| error.at(&key)))
    }

    /// [`Self::set`] for a full key and a value that is not text.
    pub(crate) fn put(&mut self, key: &str, value: impl serde::Serialize) -> Result<()> {
        let value = Value::try_from(value).map_err(crate::Error::new)?;
        let value = checked(
            key,
            &kind_at(key)?,
            &value,
            &self.cache.files,
            Path::new(""),
        )?;
        self.edit(|document| place(document, key, value))
    }

    /// Takes a key out, so that its default shows.
    pub(crate) fn unset(&mut self, key: &str) -> Result<()> {
        self.edit(|document| {
            path::remove(document, &key.split('.').collect::<Vec<_>>());
            Ok(())
        })
    }

    /// Takes the title and the caption out, for someone else to show.
    pub(crate) fn drop_words(&mut self) -> Result<()> {
        WORDS.iter().try_for_each(|key| self.unset(key))
    }

    /// The value that was written for a full key.
    pub(crate) fn written(&self, key: &str) -> Option<&Value> {
        path::get(&self.document, &key.split('.').collect::<Vec<_>>())
    }

    fn edit(&mut self, change: impl FnOnce(&mut Value) -> Result<()>) -> Result<()> {
        let mut document = self.document.clone();
        change(&mut document)?;
        self.settings =
            document::settings(&document).map_err(|fault| fault.error.at(fault.path.join(".")))?;
        self.document = document;
        Ok(())
    }
}

/// Puts `value` at `key`, and clears whatever would otherwise hide it.
fn place(document: &mut Value, key: &str, value: Value) -> Result<()> {
    let steps: Vec<&str> = key.split('.').collect();
    match steps[..] {
        ["light", number, "position"] => path::remove(document, &["light", number, "direction"]),
        ["light", number, "direction"] => path::remove(document, &["light", number, "position"]),
        ["camera", "view"] => ["eye", "target"]
            .iter()
            .for_each(|key| path::remove(document, &["camera", key])),
        ["material", key] => reveal(path::entry(document, &["material"])?, key, &value),
        ["object", number, "material", key] => {
            hand_down(document, key)?;
            reveal(
                path::entry(document, &["object", number, "material"])?,
                key,
                &value,
            );
        }
        _ => {}
    }
    *path::entry(document, &steps)? = value;
    Ok(())
}

/// Clears the keys of a material layer that would win over the new value of `key`.
fn reveal(layer: &mut Value, key: &str, value: &Value) {
    let Some(layer) = layer.as_table_mut() else {
        return;
    };
    layers::stop_animating(layer, key);
    match (key, value.as_str()) {
        ("preset", Some(name)) => layers::preset(name)
            .keys()
            .for_each(|key| drop(layer.remove(key))),
        ("measured" | "shader", _) => drop(layer.remove("reflectance")),
        _ => {}
    }
}

/// Moves `key` from `[material]` into every object, where one object can then differ.
fn hand_down(document: &mut Value, key: &str) -> Result<()> {
    let Some(shared) = path::get(document, &["material", key]).cloned() else {
        return Ok(());
    };
    path::remove(document, &["material", key]);
    let count = document
        .get("object")
        .and_then(Value::as_array)
        .map_or(1, Vec::len);
    for number in 0..count {
        *path::entry(document, &["object", &number.to_string(), "material", key])? = shared.clone();
    }
    Ok(())
}
