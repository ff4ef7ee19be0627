//! Buffer views: each is a range of a buffer, or what such a range expands to.

use serde_json::Value;

use super::document::Document;
use super::json::{item, size, whole};
use super::meshopt;
use crate::error::{Error, Result, bail};

impl Document<'_> {
    /// The bytes of a view.
    pub fn view(&self, index: usize) -> Result<&[u8]> {
        let view = item(&self.root.buffer_views, index, "buffer view")?;
        let offset = view.byte_offset.map_or(0, |offset| size(offset.0));
        let plain = || self.range(index, view.buffer.value(), offset, size(view.byte_length.0));
        let extensions = &self.json["bufferViews"][index]["extensions"];
        let names = ["KHR_meshopt_compression", "EXT_meshopt_compression"];
        let Some(compression) = names.iter().find_map(|name| extensions.get(name)) else {
            return plain();
        };
        let expand = || {
            let in_view = |error: Error| error.at(format_args!("buffer view {index}"));
            self.expand(index, compression).map_err(in_view)
        };
        match self.expanded_views[index].get_or_init(expand) {
            Ok(bytes) => Ok(bytes),
            // The file may hold the same data uncompressed, in a fallback buffer.
            Err(error) => plain().map_err(|_| error.clone()),
        }
    }

    fn range(&self, view: usize, buffer: usize, offset: usize, length: usize) -> Result<&[u8]> {
        let buffer = item(&self.buffers, buffer, "buffer")?;
        let rest = buffer.as_ref().map_err(Error::clone)?.get(offset..);
        match rest.and_then(|rest| rest.get(..length)) {
            Some(bytes) => Ok(bytes),
            None => bail!("truncated: buffer view {view} reaches past the end of its buffer"),
        }
    }

    fn expand(&self, view: usize, compression: &Value) -> Result<Vec<u8>> {
        let required = |key: &str| {
            let missing = || Error::new(format!("its meshopt compression has no valid `{key}`"));
            whole(&compression[key]).ok_or_else(missing)
        };
        let offset = whole(&compression["byteOffset"]).unwrap_or(0);
        let bytes = self.range(view, required("buffer")?, offset, required("byteLength")?)?;
        let encoding = meshopt::Encoding {
            count: required("count")?,
            stride: required("byteStride")?,
            mode: compression["mode"].as_str().unwrap_or_default(),
            filter: compression["filter"].as_str().unwrap_or("NONE"),
        };
        self.allowance.spend(encoding.count, encoding.stride)?;
        meshopt::decode(bytes, encoding)
    }
}
