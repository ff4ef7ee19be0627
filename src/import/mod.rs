//! Mesh files, one reader per format, all ending in the same checked [`Model`].
//!
//! # Adding a format
//!
//! 1. Write a module here with two functions; `stl.rs` is the shortest example.
//!    `recognise` says how well a [`FileStart`] fits the format. `read` fills a
//!    [`MeshBuilder`](crate::mesh::MeshBuilder), and gives what that builds to [`Model::of_one`].
//! 2. Add a row to [`FORMATS`].
//!
//! Recognition, [`extensions`] and the message for an unknown format all follow from that table.

mod gltf;
mod model;
mod obj;
mod ply;
mod source;
mod start;
mod stl;

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::files::{self, Cache};
use crate::mesh::builtin;
pub use model::{Instance, Model};
use source::Source;
use start::{FileStart, Fit};

/// Every format that is read, in the order in which messages list them.
const FORMATS: &[Format] = &[
    Format {
        name: "OBJ",
        extensions: &["obj"],
        recognise: obj::recognise,
        reader: Reader::Whole(obj::read),
    },
    Format {
        name: "STL",
        extensions: &["stl"],
        recognise: stl::recognise_text,
        reader: Reader::Whole(stl::read_text),
    },
    Format {
        name: "STL",
        extensions: &["stl"],
        recognise: stl::recognise_binary,
        reader: Reader::Stream(stl::read_binary),
    },
    Format {
        name: "PLY",
        extensions: &["ply"],
        recognise: ply::recognise,
        reader: Reader::Whole(ply::read),
    },
    Format {
        name: "glTF",
        extensions: &["gltf"],
        recognise: gltf::recognise_json,
        reader: Reader::Whole(gltf::read_json),
    },
    Format {
        name: "GLB",
        extensions: &["glb"],
        recognise: gltf::recognise_glb,
        reader: Reader::Whole(gltf::read_glb),
    },
];

/// A kind of mesh file. One with a text and a binary form may have a row for each, side by side.
struct Format {
    /// As messages call it.
    name: &'static str,
    /// In lower case, without the dot. They find files in a folder; the content decides the format.
    extensions: &'static [&'static str],
    /// The format that fits best reads the file.
    recognise: fn(&FileStart<'_>) -> Fit,
    reader: Reader,
}

/// How a format's reader takes its file.
enum Reader {
    /// All the bytes at once.
    Whole(fn(&[u8], Source<'_>) -> Result<Model>),
    /// As a stream and its length, where the file is far larger than its mesh.
    Stream(fn(&mut (dyn Read + Send), usize) -> Result<Model>),
}

/// The extensions of mesh files, each once, in lower case and without the dot.
#[allow(dead_code, reason = "for finding the inputs in a folder")]
pub fn extensions() -> Vec<&'static str> {
    let mut extensions = Vec::new();
    for format in FORMATS {
        extensions.extend(format.extensions);
    }
    extensions.dedup();
    extensions
}

impl Model {
    /// Opens a file or `builtin:NAME`.
    pub fn open(name: &str, cache: &Cache) -> Result<Arc<Self>> {
        let Some(shape) = name.strip_prefix("builtin:") else {
            return cache.get(name, || Self::read(Path::new(name), cache));
        };
        // Checked outside the cache, which would blame the name: the fault is in the scene that has it.
        builtin::find(shape)?;
        cache.get(name, || {
            Ok(Self::of_one(builtin::build(shape)?, Vec::new()))
        })
    }

    /// The content decides the format; the extension only settles what the content leaves open.
    pub fn read(path: &Path, cache: &Cache) -> Result<Self> {
        let (mut file, length) = cache.files.open(path)?;
        let mut bytes = Vec::new();
        file.by_ref()
            .take(FileStart::LENGTH as u64)
            .read_to_end(&mut bytes)?;
        let format = recognise(&FileStart::new(&bytes, length, path))?;
        match format.reader {
            Reader::Stream(read) => read(&mut bytes.chain(file), length),
            Reader::Whole(read) => {
                file.read_to_end(&mut bytes)?;
                read(&bytes, Source { path, cache })
            }
        }
    }
}

/// The format that fits best, or of equals the first.
fn recognise(start: &FileStart<'_>) -> Result<&'static Format> {
    let mut best = None;
    let mut best_fit = Fit::No;
    for format in FORMATS {
        let fit = (format.recognise)(start);
        if fit > best_fit {
            best = Some(format);
            best_fit = fit;
        }
    }
    // A binary STL's header is free text, and may look like anything.
    if best_fit != Fit::Exact {
        files::refuse_impostor(start.bytes)?;
    }
    best.ok_or_else(not_a_mesh)
}

fn not_a_mesh() -> Error {
    let mut names: Vec<&str> = FORMATS.iter().map(|format| format.name).collect();
    names.dedup();
    let names = names.join(", ");
    Error::new(format!(
        "not a mesh in a format that shadelab reads ({names})"
    ))
}

/// The error for a point cloud or a set of lines.
fn no_faces(vertices: usize) -> Error {
    Error::new(format!(
        "{vertices} vertices and no faces: points and lines have no surface to shade"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_gives_each_extension_and_name_once() {
        assert_eq!(extensions(), ["obj", "stl", "ply", "gltf", "glb"]);
        assert_eq!(
            not_a_mesh().to_string(),
            "not a mesh in a format that shadelab reads (OBJ, STL, PLY, glTF, GLB)"
        );
    }

    #[test]
    fn a_folder_is_searched_for_every_format() {
        assert_eq!(crate::batch::INPUTS, [extensions(), vec!["toml"]].concat());
    }

    #[test]
    fn a_binary_stl_is_read_whatever_its_header_says() {
        for header in ["ply", "glTF", "{", "solid", "<html>"] {
            let mut bytes = format!("{header:80}").into_bytes();
            bytes.extend(1u32.to_le_bytes());
            bytes.extend([0; 50]);
            let cache = Cache::new(files::Files::in_memory([("a.obj", bytes)]));
            let model = Model::open("a.obj", &cache).unwrap();
            assert_eq!(model.meshes[0].faces.len(), 1, "{header}");
        }
    }
}
