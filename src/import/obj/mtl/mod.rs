//! MTL material libraries.

mod description;
mod keys;
mod maps;
mod texture_options;
mod undrawn;

use std::path::PathBuf;

pub use undrawn::{Undrawn, name_undrawn};

use super::lines::{self, Words};
use crate::files::{self, compressed, text};
use crate::import::Source;
use crate::material::FileMaterial;
use description::Description;

/// The materials of these libraries, one after another, each with what is not drawn of it.
pub fn read_libraries(paths: &[PathBuf], source: Source<'_>) -> Vec<(FileMaterial, Undrawn)> {
    let mut materials = Vec::new();
    for path in paths {
        let source_of_library = Source { path, ..source };
        match source.read(path).and_then(compressed::gunzip) {
            Ok(bytes) => {
                for description in read(&bytes, source_of_library) {
                    materials.push(material(description, source_of_library));
                }
            }
            Err(error) => source.warn(error.in_file(path)),
        }
    }
    materials
}

/// One library. Whatever is wrong in it is a warning, since the mesh can be drawn without.
fn read(bytes: &[u8], source: Source<'_>) -> Vec<Description> {
    if !bytes.is_empty()
        && let Err(warning) = files::refuse_impostor(bytes)
    {
        source.warn(warning);
    }
    let original = text::as_bytes(bytes);
    let first_line = original.split(|&byte| byte == b'\n').next();
    let from_blender = text::from_narrow(first_line.unwrap_or_default()).contains("Blender");
    let mut descriptions = Vec::new();
    for (offset, line) in lines::lines(&lines::mend(&original)) {
        let mut words = Words::new(line);
        let keyword = String::from_utf8_lossy(words.next().unwrap_or_default()).to_lowercase();
        if keyword == "newmtl" {
            descriptions.push(Description::new(words.name(), from_blender));
        } else if let Some(description) = descriptions.last_mut()
            && let Err(warning) = description.add(&keyword, words)
        {
            source.warn_of_kind(
                "statement",
                warning.at_line(text::line_at(&original, offset)),
            );
        }
    }
    descriptions
}

fn material(description: Description, source: Source<'_>) -> (FileMaterial, Undrawn) {
    let maps = maps::read(&description, source);
    let undrawn = undrawn::find(&description);
    let material = FileMaterial {
        keys: keys::read(&description, &maps),
        name: description.name,
        maps,
    };
    (material, undrawn)
}
