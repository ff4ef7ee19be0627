//! A scene as a file again, or as a command line.

use std::path::Path;

use toml::Value;

use super::root::{KIND, VERSION};
use super::{Scene, document, kind_at};
use crate::error::{Error, Result};
use crate::files;
use crate::settings::Kind;

impl Scene {
    /// Writes a scene file that gives the same picture. It names its meshes and textures; it does not hold them.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let moved = |name: &str| match name.is_empty() || name.starts_with("builtin:") {
            true => Ok(name.to_owned()),
            false => {
                self.cache.files.require_regular(Path::new(name))?;
                let name = files::relative_to(Path::new(name), files::folder_of(path));
                let name =
                    name.map_err(|error| Error::from(error).at("cannot write").in_file(path))?;
                Ok(name
                    .to_string_lossy()
                    .replace(std::path::MAIN_SEPARATOR, "/"))
            }
        };
        let mut document = KIND
            .check(&self.document, &moved)
            .map_err(|fault| fault.error)?;
        let move_file = |text: &mut String| {
            if let Some((key, name)) = text
                .split_once('=')
                .filter(|(key, _)| kind_at(key) == Ok(Kind::File))
            {
                *text = format!("{key}={}", moved(name)?);
            }
            Ok(())
        };
        document::for_panel_assignments(&mut document, move_file).map_err(|fault| fault.error)?;
        let in_order = KIND
            .keys()
            .iter()
            .filter_map(|key| Some((key.name.to_owned(), document.get(key.name)?.clone())));
        let table: toml::Table = [("version".to_owned(), VERSION.into())]
            .into_iter()
            .chain(in_order)
            .collect();
        files::write(
            path,
            toml::to_string(&table).map_err(Error::new)?.as_bytes(),
        )
    }

    /// The `KEY=VALUE` assignments that turn `original` into this scene.
    pub(crate) fn changes_from(&self, original: &Self) -> Vec<String> {
        let mut changes = Vec::new();
        for section in KIND.keys() {
            let (old, name) = (original.document.get(section.name), section.name);
            let empty = if matches!(section.kind, Kind::List(_)) {
                Value::Array(Vec::new())
            } else {
                toml::Table::new().into()
            };
            let new = self.document.get(name).or(old.map(|_| &empty));
            let keeps_all = |new: &toml::Table| {
                old.and_then(Value::as_table)
                    .is_none_or(|old| old.keys().all(|key| new.contains_key(key)))
            };
            match new.filter(|&new| Some(new) != old) {
                // A material's keys act on each other when set one by one.
                Some(Value::Table(new)) if name != "material" && keeps_all(new) => {
                    let changed = new
                        .iter()
                        .filter(|&(key, value)| old.and_then(|old| old.get(key)) != Some(value));
                    let (view, others): (Vec<_>, Vec<_>) =
                        changed.partition(|(key, _)| *key == "view");
                    changes.extend(
                        view.into_iter()
                            .chain(others)
                            .map(|(key, value)| format!("{name}.{key}={value}")),
                    );
                }
                Some(new) => changes.push(format!("{name}={new}")),
                None => {}
            }
        }
        changes
    }
}
