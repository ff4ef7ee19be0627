//! Mesh files, one reader per format, all ending in the same checked [`Model`].
//!
//! # Adding a format
//!
//! 1. Write a module here with two functions; `off.rs` is a plain example.
//!    `recognise` says how well a [`FileStart`] fits the format. `read` fills a
//!    [`MeshBuilder`](crate::mesh::MeshBuilder), and gives what that builds to [`Model::of_one`].
//! 2. Add a row to [`FORMATS`]. If `foreign.rs` refuses the format by name, take it out there.
//! 3. Name it in the help (`cli/mod.rs`, `keys/object.rs`) and in the test below.
//!
//! Recognition, the search of folders and the message for an unknown format follow from that table.

mod colors;
mod foreign;
mod gltf;
mod model;
mod obj;
mod off;
mod ply;
mod source;
pub mod staging;
mod start;
mod stl;
mod tally;
mod threemf;

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::files::{self, Cache, compressed};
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
        recognise: stl::text::recognise,
        reader: Reader::Whole(stl::text::read),
    },
    Format {
        name: "STL",
        extensions: &["stl"],
        recognise: stl::binary::recognise,
        reader: Reader::Stream(stl::binary::read),
    },
    Format {
        name: "PLY",
        extensions: &["ply"],
        recognise: ply::recognise,
        reader: Reader::Whole(ply::read),
    },
    Format {
        name: "OFF",
        extensions: &["off"],
        recognise: off::recognise,
        reader: Reader::Whole(off::read),
    },
    Format {
        name: "3MF",
        extensions: &["3mf"],
        recognise: threemf::recognise,
        reader: Reader::Whole(threemf::read),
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
    Stream(fn(&mut (dyn Read + Send), usize, Source<'_>) -> Result<Model>),
}

/// The extensions of mesh files, each once, in lower case and without the dot.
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
            let model = cache.get(name, || Self::read(Path::new(name), cache))?;
            model.report_lost_faces(name, cache)?;
            model.report_mended(name, cache);
            return Ok(model);
        };
        // Checked outside the cache, which would blame the name: the fault is in the scene that has it.
        builtin::find(shape)?;
        cache.get(name, || {
            Ok(Self::of_one(builtin::build(shape)?, Vec::new()))
        })
    }

    /// The content decides the format; the extension only settles what the content leaves open.
    pub fn read(path: &Path, cache: &Cache) -> Result<Self> {
        let source = Source { path, cache };
        let (mut file, length) = cache.files.open(path)?;
        let mut bytes = first_bytes(&mut file)?;
        let start = FileStart::new(&bytes, length, path);
        // A binary STL's header is free text, and may look like anything.
        let is_stl = stl::binary::recognise(&start) == Fit::Exact;
        if !is_stl && compressed::is_gzip(&bytes) {
            file.read_to_end(&mut bytes)?;
            return read_unpacked(&compressed::gunzip(bytes)?, source);
        }
        if !is_stl && compressed::is_zstandard(&bytes) {
            let inside = foreign::start_of_zstandard(bytes.chain(&mut file));
            foreign::refuse(&FileStart::new(&inside, length, path))?;
        }
        match recognise(&start)?.reader {
            Reader::Stream(read) => read(&mut bytes.chain(file), length, source),
            Reader::Whole(read) => {
                file.read_to_end(&mut bytes)?;
                read(&bytes, source)
            }
        }
    }

    fn report_mended(&self, name: &str, cache: &Cache) {
        let uvs: usize = self.meshes.iter().map(|mesh| mesh.mended.uvs).sum();
        let colors: usize = self.meshes.iter().map(|mesh| mesh.mended.colors).sum();
        for (count, cause) in [
            (
                uvs,
                "drew # texture coordinate(s) as 0, for want of finite numbers",
            ),
            (
                colors,
                "drew # colour(s) as white, for want of finite numbers",
            ),
        ] {
            if count > 0 {
                cache.warn(Error::new(tally::counted(count, cause)).in_file(name));
            }
        }
    }

    /// Warns of the faces that had a position that is not finite. If no others are left, it is an error.
    fn report_lost_faces(&self, name: &str, cache: &Cache) -> Result<()> {
        let mut all_lost = self
            .meshes
            .iter()
            .filter_map(|mesh| mesh.lost_faces.as_ref());
        let Some(first) = all_lost.next() else {
            return Ok(());
        };
        let at_first = |cause: &str| Error::new(cause).at(&first.place).in_file(name);
        if self.meshes.iter().all(|mesh| mesh.faces.len() == 0) {
            return Err(at_first(
                "every face has a position that is not a finite number",
            ));
        }
        let count = first.count + all_lost.map(|lost| lost.count).sum::<usize>();
        let cause =
            "left out # face(s) with a position that is not a finite number (NaN or infinite)";
        cache.warn(at_first(&tally::counted(count, cause)));
        Ok(())
    }
}

fn first_bytes(file: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(FileStart::LENGTH as u64)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The model in what a gzipped file holds.
fn read_unpacked(mut bytes: &[u8], source: Source<'_>) -> Result<Model> {
    let length = bytes.len();
    match recognise(&FileStart::new(&first_bytes(bytes)?, length, source.path))?.reader {
        Reader::Stream(read) => read(&mut bytes, length, source),
        Reader::Whole(read) => read(bytes, source),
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
    if best_fit < Fit::Exact {
        foreign::refuse(start)?;
    }
    if best_fit < Fit::Signature {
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
        assert_eq!(
            extensions(),
            ["obj", "stl", "ply", "off", "3mf", "gltf", "glb"]
        );
        assert_eq!(
            not_a_mesh().to_string(),
            "not a mesh in a format that shadelab reads (OBJ, STL, PLY, OFF, 3MF, glTF, GLB)"
        );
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
