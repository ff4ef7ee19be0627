//! Numbers out of buffers. An *accessor* is a list of scalars, vectors or matrices in a buffer view.

use gltf::json::Accessor;
use gltf::json::accessor::{ComponentType, sparse::Sparse};
use gltf::json::validation::Checked;

use super::document::Document;
use super::json::{item, size};
use crate::error::{Result, bail};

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
    /// Each item of an accessor. `padding` gives the components that its items do not have.
    pub fn items<const N: usize, T: Clone>(
        &self,
        index: usize,
        padding: [f64; N],
        convert: impl Fn([f64; N]) -> T,
    ) -> Result<Vec<T>> {
        let accessor = item(&self.root.accessors, index, "accessor")?;
        self.read_items(accessor, padding, convert)
            .map_err(|error| error.at(format_args!("accessor {index}")))
    }

    fn read_items<const N: usize, T: Clone>(
        &self,
        accessor: &Accessor,
        padding: [f64; N],
        convert: impl Fn([f64; N]) -> T,
    ) -> Result<Vec<T>> {
        let layout = Layout::of(accessor)?;
        let count = layout.count;
        let offset = accessor.byte_offset.map_or(0, |offset| size(offset.0));
        let mut zero = padding;
        zero[..layout.components_per_item.min(N)].fill(0.0);
        let mut items = match accessor.buffer_view {
            Some(view) => self
                .list(view.value(), offset, layout, padding)?
                .map(&convert)
                .collect(),
            // An accessor with no view is all zeros, and only the file's size bounds its count.
            None if count <= self.total_bytes() => vec![convert(zero); count],
            None => bail!("a count of {count} is far more than the file could use"),
        };
        if let Some(sparse) = &accessor.sparse {
            self.apply_sparse(sparse, layout, &mut items, padding, convert)?;
        }
        Ok(items)
    }

    fn total_bytes(&self) -> usize {
        let in_buffers: usize = self
            .buffers
            .iter()
            .flatten()
            .map(|buffer| buffer.len())
            .sum();
        self.file_length + in_buffers + self.allowance.spent()
    }

    /// A sparse accessor lists some of its items by index, each with a value to put there.
    fn apply_sparse<const N: usize, T>(
        &self,
        sparse: &Sparse,
        layout: Layout,
        items: &mut [T],
        padding: [f64; N],
        convert: impl Fn([f64; N]) -> T,
    ) -> Result<()> {
        let Checked::Valid(index_type) = &sparse.indices.component_type else {
            bail!("unknown sparse index type")
        };
        let count = size(sparse.count.0);
        let index_layout = Layout {
            count,
            component: index_type.0,
            components_per_item: 1,
            normalized: false,
        };
        let value_layout = Layout { count, ..layout };
        let index_offset = size(sparse.indices.byte_offset.0);
        let value_offset = size(sparse.values.byte_offset.0);
        let indices = self.list(
            sparse.indices.buffer_view.value(),
            index_offset,
            index_layout,
            [0.0],
        )?;
        let values = self.list(
            sparse.values.buffer_view.value(),
            value_offset,
            value_layout,
            padding,
        )?;
        for ([index], value) in indices.zip(values) {
            let Some(item) = items.get_mut(index as usize) else {
                bail!("sparse index {index} is out of range")
            };
            *item = convert(value);
        }
        Ok(())
    }

    /// The items that start `offset` bytes into a view.
    fn list<const N: usize>(
        &self,
        view: usize,
        offset: usize,
        layout: Layout,
        padding: [f64; N],
    ) -> Result<impl Iterator<Item = [f64; N]>> {
        let count = layout.count;
        let width = layout.component.size() * layout.components_per_item;
        // From one item to the next: more than an item's width where attributes are interleaved.
        let stated_stride = item(&self.root.buffer_views, view, "buffer view")?.byte_stride;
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
        Ok(items.map(move |bytes| layout.item(&bytes[..width], padding)))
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
            count: size(accessor.count.0),
            component: component.0,
            components_per_item: shape.multiplicity(),
            normalized: accessor.normalized,
        })
    }

    #[inline]
    fn item<const N: usize>(self, bytes: &[u8], padding: [f64; N]) -> [f64; N] {
        let mut item = padding;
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
