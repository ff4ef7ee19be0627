//! A glTF document's bytes: buffers, views and accessors.

use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use gltf::json::accessor::ComponentType;
use gltf::json::validation::{Checked, USize64};
use gltf::json::{Accessor, Index, Root, buffer::View};

use super::{Chunk, Document};
use crate::error::{Error, Result, bail, quoted};
use crate::import::Source;

pub fn buffers<'a>(
    root: &Root,
    mut blob: Option<Chunk<'a>>,
    source: Source<'_>,
) -> Result<Vec<Chunk<'a>>> {
    let mut load = |uri: &Option<String>| match uri {
        Some(uri) => fetch(uri, source).map(Chunk::from),
        None => blob
            .take()
            .ok_or_else(|| Error::new("it has no uri, and the file has no binary chunk for it")),
    };
    let numbered = root.buffers.iter().zip(0..);
    numbered
        .map(|(buffer, number)| {
            load(&buffer.uri).map_err(|e| e.at(format_args!("buffer {number}")))
        })
        .collect()
}

/// The bytes of a data URI or of a local file. Nothing is ever fetched from a network.
pub fn fetch(uri: &str, source: Source<'_>) -> Result<Vec<u8>> {
    if let Some((kind, data)) = uri
        .strip_prefix("data:")
        .and_then(|rest| rest.split_once(','))
    {
        if !kind.ends_with(";base64") {
            return Ok(percent_encoding::percent_decode_str(data).collect());
        }
        let decoded = STANDARD_NO_PAD.decode(data.trim_end().trim_end_matches('='));
        return decoded.map_err(|error| Error::new(format!("broken data URI: {error}")));
    }
    let name = uri.strip_prefix("file://").unwrap_or(uri);
    if name.contains("://") {
        bail!(
            "{} is not a local file or a data URI, and only those are read",
            quoted(uri)
        );
    }
    let folder = source.path.parent().unwrap_or(Path::new(""));
    let unescaped = percent_encoding::percent_decode_str(name).decode_utf8_lossy();
    let Some(path) = source
        .cache
        .files
        .locate(folder, &unescaped)
        .or_else(|| source.cache.files.locate(folder, name))
    else {
        bail!("{} is not found, or not a regular file", quoted(name));
    };
    source.cache.depend_on(&path);
    source.cache.files.read(&path)
}

fn size(number: USize64) -> usize {
    usize::try_from(number.0).unwrap_or(usize::MAX)
}

/// How the items of a list lie in a view.
#[derive(Clone, Copy)]
struct Layout {
    count: usize,
    component: ComponentType,
    components: usize,
    normalized: bool,
}

impl Document<'_> {
    pub fn view(&self, index: Index<View>) -> Result<&[u8]> {
        let view = self.get(index, "buffer view")?;
        self.get(view.buffer, "buffer")?;
        let buffer = &self.buffers[view.buffer.value()];
        let bytes = buffer
            .get(view.byte_offset.map_or(0, size)..)
            .and_then(|rest| rest.get(..size(view.byte_length)));
        bytes.ok_or_else(|| {
            Error::new(format!(
                "truncated: buffer view {index} reaches past the end of its buffer"
            ))
        })
    }

    /// Each item of an accessor, with up to four components; a missing fourth is 1.
    pub fn items<T: Clone>(
        &self,
        index: Index<Accessor>,
        convert: impl Fn([f64; 4]) -> T,
    ) -> Result<Vec<T>> {
        let accessor = self.get(index, "accessor")?;
        self.read_items(accessor, convert)
            .map_err(|error| error.at(format_args!("accessor {index}")))
    }

    fn read_items<T: Clone>(
        &self,
        accessor: &Accessor,
        convert: impl Fn([f64; 4]) -> T,
    ) -> Result<Vec<T>> {
        let (Checked::Valid(component), Checked::Valid(shape)) =
            (&accessor.component_type, accessor.type_)
        else {
            bail!("unknown type");
        };
        let (count, normalized) = (size(accessor.count), accessor.normalized);
        let layout = Layout {
            count,
            component: component.0,
            components: shape.multiplicity(),
            normalized,
        };
        let all_bytes = self.file_length
            + self
                .buffers
                .iter()
                .map(|buffer| buffer.len())
                .sum::<usize>();
        let mut items = match accessor.buffer_view {
            Some(view) => self
                .list(view, accessor.byte_offset.map_or(0, size), layout)?
                .map(&convert)
                .collect(),
            None if count <= all_bytes => vec![convert([0.0, 0.0, 0.0, 1.0]); count],
            None => bail!("a count of {count} is far more than the file could use"),
        };
        if let Some(sparse) = &accessor.sparse {
            let Checked::Valid(component) = &sparse.indices.component_type else {
                bail!("unknown sparse index type")
            };
            let values = Layout {
                count: size(sparse.count),
                ..layout
            };
            let indices = Layout {
                component: component.0,
                components: 1,
                normalized: false,
                ..values
            };
            let indices = self.list(
                sparse.indices.buffer_view,
                size(sparse.indices.byte_offset),
                indices,
            )?;
            for ([index, ..], value) in indices.zip(self.list(
                sparse.values.buffer_view,
                size(sparse.values.byte_offset),
                values,
            )?) {
                let Some(item) = items.get_mut(index as usize) else {
                    bail!("sparse index {index} is out of range")
                };
                *item = convert(value);
            }
        }
        Ok(items)
    }

    fn list(
        &self,
        view: Index<View>,
        offset: usize,
        layout: Layout,
    ) -> Result<impl Iterator<Item = [f64; 4]>> {
        let Layout {
            count,
            component,
            components,
            normalized,
        } = layout;
        let width = component.size() * components;
        let stride = self
            .get(view, "buffer view")?
            .byte_stride
            .map_or(0, |stride| stride.0)
            .max(width);
        let bytes = self.view(view)?.get(offset..).unwrap_or_default();
        if count > (bytes.len() + stride - width) / stride {
            bail!(
                "truncated: {count} items do not fit in the {} bytes of buffer view {view}",
                bytes.len()
            );
        }
        Ok(bytes.chunks(stride).take(count).map(move |bytes| {
            let mut item = [0.0, 0.0, 0.0, 1.0];
            for (out, b) in item.iter_mut().zip(bytes[..width].chunks(component.size())) {
                let (value, full): (f64, f64) = match component {
                    ComponentType::I8 => ((b[0] as i8).into(), 127.0),
                    ComponentType::U8 => (b[0].into(), 255.0),
                    ComponentType::I16 => (i16::from_le_bytes([b[0], b[1]]).into(), 32767.0),
                    ComponentType::U16 => (u16::from_le_bytes([b[0], b[1]]).into(), 65535.0),
                    ComponentType::U32 => {
                        (u32::from_le_bytes([b[0], b[1], b[2], b[3]]).into(), 1.0)
                    }
                    ComponentType::F32 => {
                        (f32::from_le_bytes([b[0], b[1], b[2], b[3]]).into(), 1.0)
                    }
                };
                *out = if normalized {
                    (value / full).max(-1.0)
                } else {
                    value
                };
            }
            item
        }))
    }
}
