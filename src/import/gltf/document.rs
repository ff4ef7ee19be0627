//! A glTF file's JSON, parsed and checked for what it requires.

use std::sync::OnceLock;

use serde_json::Value;

use super::buffers::{self, Buffer};
use super::expansion::Allowance;
use super::extensions;
use super::json::Root;
use super::omissions::Omissions;
use crate::error::{Error, Result, bail, quoted};
use crate::files::text;
use crate::import::Source;

/// A parsed file with its buffers. The other modules here each read one part of it.
pub struct Document<'a> {
    pub root: Root,
    /// The same as plain JSON: the crate rounds transforms to f32 and drops some extensions.
    pub json: Value,
    /// One that cannot be read is an error only when it is used.
    pub buffers: Vec<Result<Buffer<'a>>>,
    /// For each buffer view that is compressed, its bytes once they are needed.
    pub expanded_views: Vec<OnceLock<Result<Vec<u8>>>>,
    pub allowance: Allowance,
    pub omissions: Omissions,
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
        let json: Value = serde_json::from_str(&text).map_err(not_valid)?;
        check_version(&json)?;
        extensions::check_required(&json)?;
        let root: Root = serde::Deserialize::deserialize(&json).map_err(|error| {
            // Only an error from the text itself knows its line.
            let with_place = serde_json::from_str::<Root>(&text).err();
            not_valid(with_place.unwrap_or(error))
        })?;
        Ok(Self {
            buffers: buffers::load(&root, binary_chunk, source),
            expanded_views: vec![OnceLock::new(); root.buffer_views.len()],
            allowance: Allowance::default(),
            omissions: Omissions::default(),
            root,
            json,
            file_length,
            source,
        })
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
