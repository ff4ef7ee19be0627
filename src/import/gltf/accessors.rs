//! Numbers out of buffers. A *view* is a range of a buffer, and an *accessor* is a list of
//! scalars or vectors that lies in a view.

use gltf::json::accessor::{ComponentType, sparse::Sparse};
use gltf::json::validation::{Checked, USize64};
use gltf::json::{Accessor, Index, buffer::View};

use super::document::Document;
use crate::error::{Result, bail};

/// An item's components before any is read.
const BLANK_ITEM: [f64; 4] = [0.0, 0.0, 0.0, 1.0];

/// How the items of a list lie in a view.
#[derive(Clone, Copy)]
struct Layout {
    count: usize,
    component: ComponentType,
    components_per_item: usize,
    /// Whether an integer stands for a fraction of its type's greatest value.
    normalized: bool,
}

impl Document<'_> {
    /// The bytes of a view.
    pub fn view(&self, index: Index<View>) -> Result<&[u8]> {
        let view = self.get(index, "buffer view")?;
        self.get(view.buffer, "buffer")?;
        let buffer = &self.buffers[view.buffer.value()];
        let rest = buffer.get(view.byte_offset.map_or(0, size)..);
        match rest.and_then(|rest| rest.get(..size(view.byte_length))) {
            Some(bytes) => Ok(bytes),
            None => bail!("truncated: buffer view {index} reaches past the end of its buffer"),
        }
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
        let layout = Layout::of(accessor)?;
        let count = layout.count;
        let offset = accessor.byte_offset.map_or(0, size);
        let mut items = match accessor.buffer_view {
            Some(view) => self.list(view, offset, layout)?.map(&convert).collect(),
            // An accessor with no view is all zeros, and only the file's size bounds its count.
            None if count <= self.total_bytes() => vec![convert(BLANK_ITEM); count],
            None => bail!("a count of {count} is far more than the file could use"),
        };
        if let Some(sparse) = &accessor.sparse {
            self.apply_sparse(sparse, layout, &mut items, convert)?;
        }
        Ok(items)
    }

    fn total_bytes(&self) -> usize {
        let in_buffers: usize = self.buffers.iter().map(|buffer| buffer.len()).sum();
        self.file_length + in_buffers
    }

    /// A sparse accessor lists some of its items by index, each with a value to put there.
    fn apply_sparse<T>(
        &self,
        sparse: &Sparse,
        layout: Layout,
        items: &mut [T],
        convert: impl Fn([f64; 4]) -> T,
    ) -> Result<()> {
        let Checked::Valid(index_type) = &sparse.indices.component_type else {
            bail!("unknown sparse index type")
        };
        let count = size(sparse.count);
        let index_layout = Layout {
            count,
            component: index_type.0,
            components_per_item: 1,
            normalized: false,
        };
        let value_layout = Layout { count, ..layout };
        let index_offset = size(sparse.indices.byte_offset);
        let value_offset = size(sparse.values.byte_offset);
        let indices = self.list(sparse.indices.buffer_view, index_offset, index_layout)?;
        let values = self.list(sparse.values.buffer_view, value_offset, value_layout)?;
        for ([index, ..], value) in indices.zip(values) {
            let Some(item) = items.get_mut(index as usize) else {
                bail!("sparse index {index} is out of range")
            };
            *item = convert(value);
        }
        Ok(())
    }

    /// The items that start `offset` bytes into a view.
    fn list(
        &self,
        view: Index<View>,
        offset: usize,
        layout: Layout,
    ) -> Result<impl Iterator<Item = [f64; 4]>> {
        let count = layout.count;
        let width = layout.component.size() * layout.components_per_item;
        // From one item to the next: more than an item's width where attributes are interleaved.
        let stated_stride = self.get(view, "buffer view")?.byte_stride;
        let stride = stated_stride.map_or(0, |stride| stride.0).max(width);
        let bytes = self.view(view)?.get(offset..).unwrap_or_default();
        let length = bytes.len();
        // The last item needs only its width, not a whole stride.
        if count > (length + stride - width) / stride {
            bail!(
                "truncated: {count} items do not fit in the {length} bytes of buffer view {view}"
            );
        }
        let items = bytes.chunks(stride).take(count);
        Ok(items.map(move |bytes| layout.item(&bytes[..width])))
    }
}

impl Layout {
    fn of(accessor: &Accessor) -> Result<Self> {
        let Checked::Valid(component) = &accessor.component_type else {
            bail!("unknown type")
        };
        let Checked::Valid(shape) = accessor.type_ else {
            bail!("unknown type")
        };
        Ok(Self {
            count: size(accessor.count),
            component: component.0,
            components_per_item: shape.multiplicity(),
            normalized: accessor.normalized,
        })
    }

    #[inline]
    fn item(self, bytes: &[u8]) -> [f64; 4] {
        let mut item = BLANK_ITEM;
        for (component, bytes) in item.iter_mut().zip(bytes.chunks(self.component.size())) {
            *component = self.number(bytes);
        }
        item
    }

    #[inline]
    fn number(self, bytes: &[u8]) -> f64 {
        let two = || [bytes[0], bytes[1]];
        let four = || [bytes[0], bytes[1], bytes[2], bytes[3]];
        let (value, greatest): (f64, f64) = match self.component {
            ComponentType::I8 => ((bytes[0] as i8).into(), 127.0),
            ComponentType::U8 => (bytes[0].into(), 255.0),
            ComponentType::I16 => (i16::from_le_bytes(two()).into(), 32767.0),
            ComponentType::U16 => (u16::from_le_bytes(two()).into(), 65535.0),
            ComponentType::U32 => (u32::from_le_bytes(four()).into(), 1.0),
            ComponentType::F32 => (f32::from_le_bytes(four()).into(), 1.0),
        };
        if self.normalized {
            (value / greatest).max(-1.0)
        } else {
            value
        }
    }
}

/// A size too large for this computer stays too large for any buffer.
fn size(number: USize64) -> usize {
    usize::try_from(number.0).unwrap_or(usize::MAX)
}
