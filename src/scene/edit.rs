//! Changing one setting of a scene, so that the change is what shows.

use std::path::Path;

use toml::Value;

use super::assignment::{Assignment, kind_at, known_key};
use super::root::CAPTION_KEYS;
use super::{Scene, document};
use crate::error::{Error, Result};
use crate::keys::preset_keys;
use crate::material::layers;
use crate::settings::{Fault, path};

impl Scene {
    /// Changes one setting, as `--set KEY=VALUE` does. After an error the scene is as it was.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let Assignment { key, value, .. } =
            Assignment::parse(key, value, &self.cache.files, Path::new(""))?;
        self.edit(|document| place(document, &key, value).map_err(|error| error.at(&key)))
    }

    /// [`Self::set`] for a value that is not text: a number, a list, a table or anything else that serialises.
    ///
    /// ```
    /// let mut scene = shadelab::Scene::open("builtin:cube")?;
    /// scene.set_value("camera.eye", [3.0, 2.0, 5.0])?;
    /// # Ok::<(), shadelab::Error>(())
    /// ```
    pub fn set_value(&mut self, key: &str, value: impl serde::Serialize) -> Result<()> {
        self.put(&known_key(key)?, value)
    }

    /// Takes back what the scene says of a key, so that its default holds.
    pub fn reset(&mut self, key: &str) -> Result<()> {
        self.unset(&known_key(key)?)
    }

    /// [`Self::set`] for a full key and a value that is not text.
    pub(crate) fn put(&mut self, key: &str, value: impl serde::Serialize) -> Result<()> {
        let value = Value::try_from(value).map_err(Error::new)?;
        let value = Assignment::new(key, &value, &self.cache.files, Path::new(""))?.value;
        self.edit(|document| place(document, key, value))
    }

    /// [`Self::put`] for several values at once, none of them a file.
    pub(crate) fn put_all<'a>(
        &mut self,
        values: impl IntoIterator<Item = &'a (String, Value)>,
    ) -> Result<()> {
        self.edit(|document| {
            for (key, value) in values {
                let checked = kind_at(key)?.check(value, &|name| Ok(name.to_owned()));
                place(document, key, checked.map_err(Fault::with_key)?)?;
            }
            Ok(())
        })
    }

    /// Takes a key out, so that its default shows.
    pub(crate) fn unset(&mut self, key: &str) -> Result<()> {
        self.edit(|document| {
            path::remove(document, &key.split('.').collect::<Vec<_>>());
            Ok(())
        })
    }

    /// Takes the title and the caption out, for someone else to show.
    pub(crate) fn drop_title_and_caption(&mut self) -> Result<()> {
        CAPTION_KEYS.iter().try_for_each(|key| self.unset(key))
    }

    /// The value that was written for a full key.
    pub(crate) fn written(&self, key: &str) -> Option<&Value> {
        path::get(&self.document, &key.split('.').collect::<Vec<_>>())
    }

    /// Whether the scene says anything of a full key, itself or through its convention's preset.
    pub(crate) fn states(&self, key: &str) -> bool {
        let preset = self
            .settings
            .convention
            .preset
            .as_deref()
            .unwrap_or_default();
        let is_in_preset = |name: &str| preset_keys(preset).contains_key(name);
        self.written(key).is_some() || key.strip_prefix("convention.").is_some_and(is_in_preset)
    }

    fn edit(&mut self, change: impl FnOnce(&mut Value) -> Result<()>) -> Result<()> {
        let mut document = self.document.clone();
        change(&mut document)?;
        self.settings = document::settings(&document).map_err(Fault::with_key)?;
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
        ["camera", "view"] => remove_from_camera(document, &["eye", "target", "matrix"]),
        ["camera", "matrix"] => remove_from_camera(document, &["eye", "target", "up"]),
        ["camera", "eye" | "target" | "up"] => remove_from_camera(document, &["matrix"]),
        ["camera", "fov"] => remove_from_camera(document, &["frustum"]),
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

fn remove_from_camera(document: &mut Value, keys: &[&str]) {
    for key in keys {
        path::remove(document, &["camera", key]);
    }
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
