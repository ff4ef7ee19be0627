//! glTF 2.0 and GLB. The `gltf` crate parses the document; every index and byte range in it is
//! checked here as it is used, so that a flaw in an unused part does not refuse the file.

mod data;
mod materials;
mod meshes;

use glam::{DAffine3, DMat4, DQuat, DVec3};
use gltf::json::{self, Index, Root, root::Get};
use serde_json::Value;

use super::{Instance, Model, Source};
use crate::error::{Error, Result, bail, quoted};
use crate::files::text;

const SUPPORTED_EXTENSIONS: [&str; 5] = [
    "KHR_texture_transform",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
];
const MAX_NODES: usize = 1_000_000;

struct Document<'a> {
    root: Root,
    /// The same as plain JSON: the crate rounds transforms to f32 and drops some extensions.
    json: Value,
    buffers: Vec<std::borrow::Cow<'a, [u8]>>,
    file_length: usize,
    source: Source<'a>,
}

pub fn read(bytes: &[u8], source: Source<'_>) -> Result<Model> {
    let document = Document::parse(bytes, source)?;
    let mut model = Model {
        materials: document.materials(),
        ..Model::default()
    };
    let mut loaded: Vec<Option<usize>> = vec![None; document.root.meshes.len()];
    for (mesh, model_from_file) in document.placed_meshes()? {
        let described = document.get(mesh, "mesh")?;
        if loaded[mesh.value()].is_none() {
            loaded[mesh.value()] = Some(model.meshes.len());
            model.meshes.push(
                document
                    .mesh(described)
                    .map_err(|error| error.at(format_args!("mesh {mesh}")))?,
            );
        }
        model
            .instances
            .extend(loaded[mesh.value()].map(|mesh| Instance {
                mesh,
                model_from_file,
            }));
    }
    if model.meshes.iter().all(|mesh| mesh.faces.len() == 0) {
        bail!("the scene has no triangles: points and lines have no surface to shade");
    }
    Ok(model)
}

impl<'a> Document<'a> {
    fn parse(bytes: &'a [u8], source: Source<'a>) -> Result<Self> {
        let (text, blob) = if bytes.starts_with(b"glTF") {
            split_glb(bytes)?
        } else {
            (bytes.into(), None)
        };
        let text = text::decode(&text);
        let located = |error: serde_json::Error| {
            let cause = error.to_string();
            let cause = Error::new(format!(
                "not valid glTF: {}",
                cause.split(" at line ").next().unwrap_or_default()
            ));
            cause.at(format_args!(
                "line {}, column {}",
                error.line(),
                error.column()
            ))
        };
        let mut json: Value = serde_json::from_str(&text).map_err(located)?;
        match json["asset"]["version"].as_str() {
            Some(version) if version.starts_with('2') => {}
            Some(version) => bail!("this is glTF {}; only version 2 is read", quoted(version)),
            None => bail!("this is JSON, but not glTF: it has no asset.version"),
        }
        let required = json["extensionsRequired"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str);
        if let Some(name) = required
            .into_iter()
            .find(|name| !SUPPORTED_EXTENSIONS.contains(name))
        {
            let cause = format!(
                "the file requires {}, which shadelab lacks; export it without",
                quoted(name)
            );
            return Err(Error::new(cause).at("extensionsRequired"));
        }
        // The crate insists on a list of nodes that the format lets an empty scene leave out.
        let scenes = json
            .get_mut("scenes")
            .and_then(Value::as_array_mut)
            .into_iter()
            .flatten();
        for scene in scenes.filter_map(Value::as_object_mut) {
            scene.entry("nodes").or_insert(Value::Array(Vec::new()));
        }
        let with_place = |error: serde_json::Error| {
            located(serde_json::from_str::<Root>(&text).err().unwrap_or(error))
        };
        let root: Root = serde::Deserialize::deserialize(&json).map_err(with_place)?;
        let buffers = data::buffers(&root, blob, source)?;
        Ok(Self {
            root,
            json,
            buffers,
            file_length: bytes.len(),
            source,
        })
    }

    fn get<T>(&self, index: Index<T>, what: &str) -> Result<&T>
    where
        Root: Get<T>,
    {
        self.root
            .get(index)
            .ok_or_else(|| Error::new(format!("{what} {index} does not exist")))
    }

    fn placed_meshes(&self) -> Result<Vec<(Index<json::Mesh>, DAffine3)>> {
        fn all<T>(list: &[T]) -> impl Iterator<Item = Index<T>> {
            (0..list.len() as u32).map(Index::new)
        }
        let nodes = &self.root.nodes;
        if nodes.is_empty() {
            return Ok(all(&self.root.meshes)
                .map(|mesh| (mesh, DAffine3::IDENTITY))
                .collect());
        }
        let roots: Vec<_> = match self.root.scene.or(all(&self.root.scenes).next()) {
            Some(scene) => self.get(scene, "scene")?.nodes.clone(),
            None => {
                let children = nodes.iter().flat_map(|node| node.children.iter().flatten());
                let children: rustc_hash::FxHashSet<usize> = children.map(Index::value).collect();
                let roots: Vec<_> = all(nodes)
                    .filter(|node| !children.contains(&node.value()))
                    .collect();
                // With no root at all there is a cycle, which the walk will find.
                if roots.is_empty() {
                    all(nodes).collect()
                } else {
                    roots
                }
            }
        };
        let mut pending: Vec<_> = roots
            .into_iter()
            .rev()
            .map(|node| (node, DAffine3::IDENTITY, 0))
            .collect();
        let (mut placed, mut visits) = (Vec::new(), 0);
        while let Some((index, model_from_parent, depth)) = pending.pop() {
            let node = self.get(index, "node")?;
            let model_from_node = model_from_parent * transform(&self.json["nodes"][index.value()]);
            visits += 1;
            let cause = if depth >= nodes.len() {
                "the nodes form a cycle".to_owned()
            } else if visits + pending.len() > MAX_NODES {
                format!("the scene unfolds to more than {MAX_NODES} nodes")
            } else if !model_from_node
                .to_cols_array()
                .iter()
                .all(|entry| entry.abs() < 1e50)
            {
                "the transform is not finite".to_owned()
            } else {
                placed.extend(node.mesh.map(|mesh| (mesh, model_from_node)));
                pending.extend(
                    node.children
                        .iter()
                        .flatten()
                        .rev()
                        .map(|&child| (child, model_from_node, depth + 1)),
                );
                continue;
            };
            return Err(Error::new(cause).at(format_args!("node {index}")));
        }
        Ok(placed)
    }
}

type Chunk<'a> = std::borrow::Cow<'a, [u8]>;

fn split_glb(bytes: &[u8]) -> Result<(Chunk<'_>, Option<Chunk<'_>>)> {
    let stated = bytes
        .get(8..)
        .and_then(<[u8]>::first_chunk)
        .map_or(20, |&length| u32::from_le_bytes(length) as usize);
    if !(20..=bytes.len()).contains(&stated) {
        let cause = format!(
            "truncated or corrupt: the header states {stated} bytes, and the file has {}",
            bytes.len()
        );
        return Err(Error::new(cause).at("byte 8"));
    }
    let glb = gltf::Glb::from_slice(&bytes[..stated])
        .map_err(|error| Error::new(error).at("GLB container"))?;
    Ok((glb.json, glb.bin))
}

fn numbers<const N: usize>(list: &Value) -> Option<[f64; N]> {
    list.as_array()?
        .iter()
        .map(Value::as_f64)
        .collect::<Option<Vec<_>>>()?
        .try_into()
        .ok()
}

fn transform(node: &Value) -> DAffine3 {
    if let Some(matrix) = numbers(&node["matrix"]) {
        return DAffine3::from_mat4(DMat4::from_cols_array(&matrix));
    }
    let rotation = numbers(&node["rotation"]).and_then(|q| glam::DVec4::from(q).try_normalize());
    DAffine3::from_scale_rotation_translation(
        numbers(&node["scale"]).map_or(DVec3::ONE, DVec3::from),
        rotation.map_or(DQuat::IDENTITY, DQuat::from_vec4),
        numbers(&node["translation"]).map_or(DVec3::ZERO, DVec3::from),
    )
}
