//! `KEY=VALUE`: finding the key, and checking the value.

use std::path::Path;

use toml::Value;

use super::builtin;
use super::root::KIND;
use crate::error::{Result, bail, quoted, unknown};
use crate::files::Files;
use crate::settings::{Kind, unknown_key};

/// One setting with its new value, checked.
pub struct Assignment {
    /// The full key.
    pub key: String,
    pub kind: Kind,
    pub value: Value,
}

impl Assignment {
    /// From text, as on a command line. A file's name is relative to `folder`.
    pub fn parse(key: &str, text: &str, files: &Files, folder: &Path) -> Result<Self> {
        let key = canonical_key(key).map_err(|error| error.at(key))?;
        let kind = kind_at(&key).map_err(|error| error.at(&key))?;
        Self::new(&key, &kind.read(text), files, folder)
    }

    /// From a full key and a value.
    pub fn new(key: &str, value: &Value, files: &Files, folder: &Path) -> Result<Self> {
        let kind = kind_at(key)?;
        let checked = kind.check(value, &|name| find_file(files, folder, name));
        let value = checked.map_err(|mut fault| {
            fault.path.insert(0, key.to_owned());
            fault.with_key()
        })?;
        Ok(Self {
            key: key.to_owned(),
            kind,
            value,
        })
    }
}

/// The full key for a short one: `shading` is `render.shading`, and `light.color` is `light.0.color`.
pub fn canonical_key(key: &str) -> Result<String> {
    let key = key.trim();
    let (first, rest) = key.split_once('.').unwrap_or((key, ""));
    let sections = KIND.keys();
    match sections.iter().find(|section| section.name == first) {
        Some(section) => {
            let lacks_position =
                matches!(section.kind, Kind::List(_)) && rest.starts_with(char::is_alphabetic);
            Ok(if lacks_position {
                format!("{first}.0.{rest}")
            } else {
                key.to_owned()
            })
        }
        None if rest.is_empty() || first == "parameters" => in_its_section(key, first),
        None => Err(unknown(
            "key",
            first,
            sections.iter().map(|section| section.name),
        )),
    }
}

/// [`canonical_key`], and an error unless a scene has that key.
pub fn known_key(key: &str) -> Result<String> {
    let key = canonical_key(key).map_err(|error| error.at(key))?;
    kind_at(&key).map_err(|error| error.at(&key))?;
    Ok(key)
}

/// Where two sections have a key of one name, the earlier has the short key.
fn in_its_section(key: &str, name: &str) -> Result<String> {
    let mut known = Vec::new();
    for section in KIND.keys() {
        if section.kind.keys().iter().any(|key| key.name == name) {
            return Ok(format!("{}.{key}", section.name));
        }
        known.extend(section.kind.keys().iter().map(|key| key.name));
        known.push(section.name);
    }
    Err(unknown_key(key, known.iter().copied()))
}

/// What a full key takes.
pub fn kind_at(key: &str) -> Result<Kind> {
    let mut steps = key.split('.');
    let section = KIND.child(steps.next().unwrap_or_default())?;
    steps.try_fold(section, |kind, step| kind.child(step))
}

/// The path to open for a name in a scene. A built-in's name stays as it is.
pub fn find_file(files: &Files, folder: &Path, name: &str) -> Result<String> {
    if name.is_empty() || name.starts_with("builtin:") {
        return Ok(name.to_owned());
    }
    let spellings = [folder.join(name), folder.join(name.replace('\\', "/"))];
    let exact = spellings.iter().find(|path| files.exists(path)).cloned();
    // macOS writes a letter and its accent apart, and other systems as one.
    match &exact.or_else(|| files.respell(&spellings[1])) {
        Some(path) if path.to_str().is_none() => {
            bail!(
                "on the disk, the name of {} is in a legacy encoding; rename it in UTF-8",
                quoted(name)
            )
        }
        Some(path) if files.is_file(path) => Ok(path.to_string_lossy().into_owned()),
        Some(_) => bail!("{} is not a regular file", quoted(name)),
        None => bail!(
            "no such file: {}{}",
            spellings[0].display(),
            builtin::advice(name)
        ),
    }
}
