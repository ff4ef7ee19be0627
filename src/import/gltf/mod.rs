//! glTF 2.0 and GLB. The `gltf` crate parses the document; every index and byte range in it is
//! checked here as it is used, so that a flaw in an unused part does not refuse the file.
//!
//! Bytes come from `buffers` through `views` and `accessors`, or from `draco`. `nodes` and
//! `placement` say where each mesh stands, and `meshes` joins its primitives in their `pose`.
//! What is not drawn is counted in `omissions`.

mod accessors;
mod buffers;
mod document;
mod draco;
mod expansion;
mod extensions;
mod json;
mod ktx;
mod materials;
mod meshes;
mod meshopt;
mod nodes;
mod omissions;
mod placement;
mod pose;
mod primitive;
mod slots;
mod specular_glossiness;
mod staging;
mod textures;
mod views;

use std::collections::BTreeSet;

use super::{FileStart, Fit, Model, Source};
use crate::error::{Error, Result, bail};
use document::Document;
use nodes::PlacedNode;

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

/// The scene at rest, and a warning for each kind of thing that it leaves out.
fn model(document: &Document<'_>) -> Result<Model> {
    let nodes = document.scene_nodes()?;
    let (meshes, instances) = document.placed_meshes(&nodes)?;
    let mut drawn_materials = BTreeSet::new();
    for part in meshes.iter().flat_map(|mesh| &mesh.parts) {
        drawn_materials.extend(part.material);
    }
    if meshes.iter().all(|mesh| mesh.faces.len() == 0) {
        explain_empty_scene(document, &nodes)?;
    }
    let materials = document.materials(&drawn_materials);
    let mut model = Model::new(meshes, instances, materials);
    model.staging = document.staging(&nodes);
    name_omissions(document, &drawn_materials);
    Ok(model)
}

/// A scene with nothing to draw is an error, unless the file hides its meshes on purpose.
fn explain_empty_scene(document: &Document<'_>, nodes: &[PlacedNode]) -> Result<()> {
    let has_mesh = |node: &&PlacedNode| document.root.nodes[node.index].mesh.is_some();
    let hidden = nodes
        .iter()
        .filter(has_mesh)
        .filter(|node| !node.visible)
        .count();
    if hidden == 0 && document.root.meshes.is_empty() {
        bail!("the scene has no triangles: the file has no mesh");
    } else if hidden == 0 {
        bail!(
            "the scene has no triangles: it places no mesh, or only points and lines, which have no surface to shade"
        );
    }
    let message = "hidden by `KHR_node_visibility`, which leaves nothing to draw";
    document.omissions.add(hidden, "node", message);
    Ok(())
}

/// Adds what no part of the reader has looked at, and gives the warnings.
fn name_omissions(document: &Document<'_>, drawn_materials: &BTreeSet<usize>) {
    let omissions = &document.omissions;
    let animations = json::list(&document.json["animations"]).len();
    let message = "animation is not played; the model is drawn at rest";
    omissions.add(animations, "animation", message);
    let further_scenes = document.root.scenes.len().saturating_sub(1);
    let shown = document.root.scene.unwrap_or(0);
    let message = format!("only scene {shown} is drawn");
    omissions.add(further_scenes, "further scene", &message);
    extensions::name_undrawn(&document.json, drawn_materials, omissions);
    omissions.report(document.source);
}
