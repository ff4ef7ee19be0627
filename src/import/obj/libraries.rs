//! Finding the MTL files of an OBJ file.

use std::path::{Path, PathBuf};

use super::lines::{self, Words};
use crate::error::{Error, quoted};
use crate::files::names::{self, Names};
use crate::files::{self, compressed, text};
use crate::import::Source;

/// The libraries to read.
pub struct Libraries {
    pub paths: Vec<PathBuf>,
    /// False if one is missing, and has had its warning.
    pub all_found: bool,
}

/// `statements` are what follows each `mtllib`, and `used` what follows each `usemtl`.
pub fn find(statements: &[&str], used: &[&str], source: Source<'_>) -> Libraries {
    let mut paths = Vec::new();
    let mut missing = Vec::new();
    for statement in statements.iter().filter(|statement| !statement.is_empty()) {
        for path in locate_all(statement, source, &mut missing) {
            if !paths.contains(&path) {
                paths.push(path);
            }
        }
    }
    let mut outcome = "its materials get the default".to_owned();
    if paths.is_empty()
        && let Some(path) = stand_in(used, source)
    {
        outcome = format!("using {} in its place", quoted(&files::name(&path)));
        if missing.is_empty() {
            source.warn(Error::new(format!(
                "the file names no material library; {outcome}"
            )));
        }
        paths.push(path);
    }
    for name in &missing {
        let name = quoted(&names::readable(name));
        let warning = Error::new(format!("material library {name} not found; {outcome}"));
        source.warn_of_kind("missing library", warning);
    }
    Libraries {
        paths,
        all_found: missing.is_empty(),
    }
}

/// The files that one statement means. It is one name with spaces in it, or else a list of names.
/// What is not found is added to `missing`.
fn locate_all(statement: &str, source: Source<'_>, missing: &mut Vec<String>) -> Vec<PathBuf> {
    let name = Words::new(statement.as_bytes()).name().replace("\\ ", " ");
    if let Some(path) = locate(statement, source).or_else(|| locate(&name, source)) {
        return vec![path];
    }
    let names: Vec<&str> = if name.contains(".mtl") {
        name.split_inclusive(".mtl").collect()
    } else {
        name.split(' ').collect()
    };
    let mut found = Vec::new();
    let mut not_found = Vec::new();
    for name in names {
        match locate(name, source) {
            Some(path) => found.push(path),
            None if name.ends_with(".mtl") => not_found.push(name.trim().to_owned()),
            None => {}
        }
    }
    missing.extend(if found.is_empty() {
        vec![name]
    } else {
        not_found
    });
    found
}

/// A library may have been gzipped along with its model.
fn locate(name: &str, source: Source<'_>) -> Option<PathBuf> {
    source
        .locate(name)
        .or_else(|| source.locate(&format!("{name}.gz")))
}

/// People rename an OBJ and its library together, and the name inside stays the old one. So this
/// is the library with the model's name, or else the folder's only one, if it has a material in use.
fn stand_in(used: &[&str], source: Source<'_>) -> Option<PathBuf> {
    if used.is_empty() {
        return None;
    }
    let namesake = compressed::unpacked_name(source.path).with_extension("mtl");
    let namesake = text::decode(namesake.file_name()?.as_encoded_bytes());
    let path = locate(&namesake, source).or_else(|| only_library(source))?;
    let defined = Names::new(&defined_in(&path, source)?);
    used.iter()
        .any(|name| defined.find_in_any_case(name).is_some())
        .then_some(path)
}

/// The folder's only library, unless another model has its name.
fn only_library(source: Source<'_>) -> Option<PathBuf> {
    let disk = &source.cache.files;
    let mut entries = disk.list(files::folder_of(source.path)).ok()?;
    entries.retain(|entry| files::extension(entry.as_ref()) == "mtl");
    let [only] = &entries[..] else { return None };
    let path = source.path.with_file_name(only);
    (!disk.exists(&path.with_extension("obj"))).then_some(path)
}

/// The names of a library's materials.
fn defined_in(path: &Path, source: Source<'_>) -> Option<Vec<String>> {
    let bytes = source
        .cache
        .files
        .read(path)
        .and_then(compressed::gunzip)
        .ok()?;
    let mut names = Vec::new();
    for (_, line) in lines::lines(&lines::mend(&text::as_bytes(&bytes))) {
        let mut words = Words::new(line);
        if words
            .next()
            .is_some_and(|keyword| keyword.eq_ignore_ascii_case(b"newmtl"))
        {
            names.push(words.name());
        }
    }
    Some(names)
}
