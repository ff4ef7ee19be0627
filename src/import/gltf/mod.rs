//! glTF 2.0 and GLB. The `gltf` crate parses the document; every index and byte range in it is
//! checked here as it is used, so that a flaw in an unused part does not refuse the file.

mod accessors;
mod buffers;
mod document;
mod materials;
mod meshes;
mod nodes;

use super::{FileStart, Fit, Instance, Model, Source};
use crate::error::{Error, Result, bail};
use document::Document;

pub fn recognise_json(start: &FileStart<'_>) -> Fit {
    if start.first_word.starts_with('{') {
        Fit::Signature
    } else {
        Fit::No
    }
}

pub fn recognise_glb(start: &FileStart<'_>) -> Fit {
    if start.bytes.starts_with(b"glTF") {
        Fit::Signature
    } else {
        Fit::No
    }
}

pub fn read_json(bytes: &[u8], source: Source<'_>) -> Result<Model> {
    model(&Document::parse(bytes, None, bytes.len(), source)?)
}

/// A GLB is a chunk of JSON and a binary chunk in one file.
pub fn read_glb(bytes: &[u8], source: Source<'_>) -> Result<Model> {
    // The header of the file and that of its first chunk.
    const LEAST_LENGTH: usize = 20;
    let stated = match bytes.get(8..).and_then(<[u8]>::first_chunk) {
        Some(&length) => u32::from_le_bytes(length) as usize,
        None => LEAST_LENGTH,
    };
    let length = bytes.len();
    if !(LEAST_LENGTH..=length).contains(&stated) {
        let cause = format!(
            "truncated or corrupt: the header states {stated} bytes, and the file has {length}"
        );
        return Err(Error::new(cause).at("byte 8"));
    }
    let glb = gltf::Glb::from_slice(&bytes[..stated])
        .map_err(|error| Error::new(error).at("GLB container"))?;
    model(&Document::parse(&glb.json, glb.bin, length, source)?)
}

/// Reads each mesh that the scene uses, once however often it is placed.
fn model(document: &Document<'_>) -> Result<Model> {
    let materials = document.materials();
    let mut meshes = Vec::new();
    let mut instances = Vec::new();
    // For each of the document's meshes, where it is in `meshes`.
    let mut loaded: Vec<Option<usize>> = vec![None; document.root.meshes.len()];
    for (index, model_from_file) in document.placed_meshes()? {
        let described = document.get(index, "mesh")?;
        let mesh = *loaded[index.value()].get_or_insert(meshes.len());
        if mesh == meshes.len() {
            let in_mesh = |error: Error| error.at(format_args!("mesh {index}"));
            meshes.push(document.mesh(described).map_err(in_mesh)?);
        }
        instances.push(Instance {
            mesh,
            model_from_file,
        });
    }
    if meshes.iter().all(|mesh| mesh.faces.len() == 0) {
        bail!("the scene has no triangles: points and lines have no surface to shade");
    }
    Ok(Model::new(meshes, instances, materials))
}
