//! The document's JSON: the parts that must be well formed, and lenient ways to read the rest.

use gltf::json::{Accessor, Buffer, Image, Index, Mesh, Node, buffer::View};
use serde::Deserialize;
use serde_json::Value;

use crate::error::{Error, Result};

/// The lists that geometry is read from. What is not here, such as animation, cannot refuse a file.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Root {
    pub accessors: Vec<Accessor>,
    pub buffers: Vec<Buffer>,
    pub buffer_views: Vec<View>,
    pub images: Vec<Image>,
    pub meshes: Vec<Mesh>,
    pub nodes: Vec<Node>,
    pub scene: Option<usize>,
    pub scenes: Vec<Scene>,
}

/// The roots of one tree of nodes.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Scene {
    pub nodes: Vec<Index<Node>>,
}

/// The item at `index`. `what` is its kind, for the error.
pub fn item<'a, T>(list: &'a [T], index: usize, what: &str) -> Result<&'a T> {
    let missing = || Error::new(format!("{what} {index} does not exist"));
    list.get(index).ok_or_else(missing)
}

/// The items of a JSON array; none if it is anything else.
pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// Null if there is no such element.
pub fn element<'a>(array: &'a Value, index: &Value) -> &'a Value {
    let found = whole(index).and_then(|index| list(array).get(index));
    found.unwrap_or(&Value::Null)
}

/// A JSON array of exactly `N` numbers.
pub fn numbers<const N: usize>(value: &Value) -> Option<[f64; N]> {
    let numbers: Option<Vec<f64>> = list(value).iter().map(Value::as_f64).collect();
    numbers?.try_into().ok()
}

/// An index, a size or a constant.
pub fn whole(value: &Value) -> Option<usize> {
    value.as_u64().map(size)
}

/// A size too large for this computer stays too large for any buffer.
pub fn size(number: u64) -> usize {
    usize::try_from(number).unwrap_or(usize::MAX)
}
