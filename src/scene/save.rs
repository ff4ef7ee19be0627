//! A scene as a file again, or as a command line.

use std::path::Path;

use toml::{Table, Value};

use super::assignment::kind_at;
use super::root::{KIND, VERSION};
use super::{Scene, document};
use crate::error::{Error, Result};
use crate::files;
use crate::settings::{Kind, assignment_text};

impl Scene {
    /// Writes a scene file that gives the same picture. It names its meshes and textures; it does not hold them.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let text = self.toml_with_names(&|name| self.name_as_seen_from(path, name))?;
        files::write(path, text.as_bytes())
    }

    /// The text of a scene file that gives the same picture. Files have the names that they were opened by.
    pub fn to_toml(&self) -> Result<String> {
        self.toml_with_names(&|name| Ok(name.to_owned()))
    }

    /// The name that a scene file at `scene_file` must have for the file `name`.
    fn name_as_seen_from(&self, scene_file: &Path, name: &str) -> Result<String> {
        if name.is_empty() || name.starts_with("builtin:") {
            return Ok(name.to_owned());
        }
        self.cache.files.require_regular(Path::new(name))?;
        let relative = files::relative_to(Path::new(name), files::folder_of(scene_file))
            .map_err(|error| Error::from(error).at("cannot write").in_file(scene_file))?;
        Ok(relative
            .to_string_lossy()
            .replace(std::path::MAIN_SEPARATOR, "/"))
    }

    fn toml_with_names(&self, rename: &dyn Fn(&str) -> Result<String>) -> Result<String> {
        let mut document = KIND
            .check(&self.document, rename)
            .map_err(|fault| fault.error)?;
        let rename_in_assignment = |text: &mut String| {
            if let Some((key, name)) = text.split_once('=')
                && kind_at(key) == Ok(Kind::File)
            {
                *text = format!("{key}={}", rename(name)?);
            }
            Ok(())
        };
        document::for_panel_assignments(&mut document, rename_in_assignment)
            .map_err(|fault| fault.error)?;

        let mut in_order = Table::from_iter([("version".to_owned(), VERSION.into())]);
        for section in KIND.keys() {
            if let Some(value) = document.get(section.name) {
                in_order.insert(section.name.to_owned(), value.clone());
            }
        }
        toml::to_string(&in_order).map_err(Error::new)
    }

    /// The `KEY=VALUE` assignments that turn `original` into this scene.
    pub(crate) fn changes_from(&self, original: &Self) -> Vec<String> {
        let mut changes = Vec::new();
        for section in KIND.keys() {
            let old = original.document.get(section.name);
            let empty = match section.kind {
                Kind::List(_) => Value::Array(Vec::new()),
                _ => Value::Table(Table::new()),
            };
            let new = self.document.get(section.name).or(old.map(|_| &empty));
            if let Some(new) = new.filter(|&new| Some(new) != old) {
                changes.extend(changes_in_section(section.name, old, new));
            }
        }
        changes
    }
}

/// Key by key where that works, and otherwise the section as a whole.
fn changes_in_section(name: &str, old: Option<&Value>, new: &Value) -> Vec<String> {
    let empty = Table::new();
    let old = old.and_then(Value::as_table).unwrap_or(&empty);
    // A material's keys act on each other when set one by one, and no assignment takes a key out.
    let by_key = new
        .as_table()
        .filter(|new| name != "material" && old.keys().all(|key| new.contains_key(key)));
    let Some(new) = by_key else {
        return vec![format!("{name}={new}")];
    };
    let mut changed: Vec<_> = new
        .iter()
        .filter(|&(key, value)| old.get(key) != Some(value))
        .collect();
    // `view` clears the eye and the target, so it goes first.
    changed.sort_by_key(|(key, _)| *key != "view");
    changed
        .iter()
        .map(|(key, value)| assignment_text(&format!("{name}.{key}"), value))
        .collect()
}
