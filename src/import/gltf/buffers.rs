//! Where a glTF document's bytes come from: a GLB's binary chunk, a data URI or a file.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use percent_encoding::percent_decode_str;

use super::json::Root;
use crate::error::{Error, Result, bail, quoted};
use crate::import::Source;

/// A buffer's bytes. Those of a GLB's binary chunk are not copied.
pub type Buffer<'a> = Cow<'a, [u8]>;

/// Every buffer that the document lists.
pub fn load<'a>(
    root: &Root,
    mut binary_chunk: Option<Buffer<'a>>,
    source: Source<'_>,
) -> Vec<Result<Buffer<'a>>> {
    let no_chunk = || Error::new("it has no uri, and the file has no binary chunk for it");
    let mut buffers = Vec::new();
    for (number, buffer) in root.buffers.iter().enumerate() {
        let bytes = match &buffer.uri {
            Some(uri) => fetch(uri, source).map(Buffer::from),
            None => binary_chunk.take().ok_or_else(no_chunk),
        };
        buffers.push(bytes.map_err(|error| error.at(format_args!("buffer {number}"))));
    }
    buffers
}

/// The bytes of a data URI or of a local file. Nothing is ever fetched from a network.
pub fn fetch(uri: &str, source: Source<'_>) -> Result<Vec<u8>> {
    if let Some(rest) = uri.strip_prefix("data:")
        && let Some((media_type, data)) = rest.split_once(',')
    {
        return decode_data(media_type, data);
    }
    let name = uri.strip_prefix("file://").unwrap_or(uri);
    if name.contains("://") {
        bail!(
            "{} is not a local file or a data URI, and only those are read",
            quoted(uri)
        );
    }
    // Not every exporter escapes its names, so a `%` may also mean itself.
    let unescaped = percent_decode_str(name).decode_utf8_lossy();
    let Some(path) = source.locate(&unescaped).or_else(|| source.locate(name)) else {
        bail!("{} is not found, or not a regular file", quoted(name));
    };
    source.read(&path)
}

fn decode_data(media_type: &str, data: &str) -> Result<Vec<u8>> {
    if !media_type.ends_with(";base64") {
        return Ok(percent_decode_str(data).collect());
    }
    let decoded = STANDARD_NO_PAD.decode(data.trim_end().trim_end_matches('='));
    decoded.map_err(|error| Error::new(format!("broken data URI: {error}")))
}
