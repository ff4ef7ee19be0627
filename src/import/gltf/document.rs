//! A glTF file's JSON, parsed and checked for what it requires.

use gltf::json::{Index, Root, root::Get};
use serde_json::Value;

use super::buffers::{self, Buffer};
use crate::error::{Error, Result, bail, quoted};
use crate::files::text;
use crate::import::Source;

const SUPPORTED_EXTENSIONS: [&str; 5] = [
    "KHR_texture_transform",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
];

/// A parsed file with its buffers. The other modules here each read one part of it.
pub struct Document<'a> {
    pub root: Root,
    /// The same as plain JSON: the crate rounds transforms to f32 and drops some extensions.
    pub json: Value,
    pub buffers: Vec<Buffer<'a>>,
    pub file_length: usize,
    pub source: Source<'a>,
}

impl<'a> Document<'a> {
    pub fn parse(
        json: &[u8],
        binary_chunk: Option<Buffer<'a>>,
        file_length: usize,
        source: Source<'a>,
    ) -> Result<Self> {
        let text = text::decode(json);
        let mut json: Value = serde_json::from_str(&text).map_err(not_valid)?;
        check_version(&json)?;
        check_required_extensions(&json)?;
        give_every_scene_nodes(&mut json);
        let root: Root = serde::Deserialize::deserialize(&json).map_err(|error| {
            // Only an error from the text itself knows its line.
            let with_place = serde_json::from_str::<Root>(&text).err();
            not_valid(with_place.unwrap_or(error))
        })?;
        let buffers = buffers::load(&root, binary_chunk, source)?;
        Ok(Self {
            root,
            json,
            buffers,
            file_length,
            source,
        })
    }

    /// The item at `index`. `what` is its kind, for the error.
    pub fn get<T>(&self, index: Index<T>, what: &str) -> Result<&T>
    where
        Root: Get<T>,
    {
        self.root
            .get(index)
            .ok_or_else(|| Error::new(format!("{what} {index} does not exist")))
    }
}

/// Moves the line and column from the parser's message to the error's place.
fn not_valid(error: serde_json::Error) -> Error {
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or_default();
    let place = format!("line {}, column {}", error.line(), error.column());
    Error::new(format!("not valid glTF: {cause}")).at(place)
}

fn check_version(json: &Value) -> Result<()> {
    match json["asset"]["version"].as_str() {
        Some(version) if version.starts_with('2') => Ok(()),
        Some(version) => bail!("this is glTF {}; only version 2 is read", quoted(version)),
        None => bail!("this is JSON, but not glTF: it has no asset.version"),
    }
}

fn check_required_extensions(json: &Value) -> Result<()> {
    let required = list(&json["extensionsRequired"]);
    for name in required.iter().filter_map(Value::as_str) {
        if !SUPPORTED_EXTENSIONS.contains(&name) {
            let name = quoted(name);
            let cause =
                format!("the file requires {name}, which shadelab lacks; export it without");
            return Err(Error::new(cause).at("extensionsRequired"));
        }
    }
    Ok(())
}

/// The crate insists on a list of nodes that the format lets an empty scene leave out.
fn give_every_scene_nodes(json: &mut Value) {
    if let Some(Value::Array(scenes)) = json.get_mut("scenes") {
        for scene in scenes.iter_mut().filter_map(Value::as_object_mut) {
            scene.entry("nodes").or_insert(Value::Array(Vec::new()));
        }
    }
}

/// The items of a JSON array; none if it is anything else.
pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// A JSON array of exactly `N` numbers.
pub fn numbers<const N: usize>(value: &Value) -> Option<[f64; N]> {
    let numbers: Option<Vec<f64>> = list(value).iter().map(Value::as_f64).collect();
    numbers?.try_into().ok()
}
