//! One primitive's attributes and triangles as the file stores them, in accessors or as Draco.

use glam::DVec4;
use serde_json::Value;

use super::document::Document;
use super::draco;
use super::json::{item, whole};
use crate::error::{Result, bail};
use crate::mesh::Faces;

// A primitive's `mode` is one of OpenGL's constants. Those below these are points and lines.
const TRIANGLES: usize = 4;
const TRIANGLE_STRIP: usize = 5;
const TRIANGLE_FAN: usize = 6;

/// A list of triangles with one material, ready to be read.
pub struct Primitive<'a> {
    pub document: &'a Document<'a>,
    pub described: &'a Value,
    draco: Option<draco::Decoded>,
}

impl<'a> Primitive<'a> {
    pub fn open(document: &'a Document<'a>, described: &'a Value) -> Result<Self> {
        let mut draco = None;
        if let Some(view) = whole(&compression(described)["bufferView"]) {
            let decode = |bytes| draco::Decoded::new(bytes, &document.allowance);
            match document.view(view).and_then(decode) {
                Ok(decoded) => draco = Some(decoded),
                Err(_) if has_uncompressed_copy(document, described) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(Self {
            document,
            described,
            draco,
        })
    }

    /// The values of the attribute called `name`, if there is one.
    /// `padding` gives the components that it does not have.
    pub fn attribute(&self, name: &str, padding: DVec4) -> Result<Option<Vec<DVec4>>> {
        let Some(index) = whole(&self.described["attributes"][name]) else {
            return Ok(None);
        };
        let id_in_draco = whole(&compression(self.described)["attributes"][name]);
        let values = if let (Some(draco), Some(id)) = (&self.draco, id_in_draco) {
            let accessor = item(&self.document.root.accessors, index, "accessor")?;
            draco.attribute(id, accessor, padding)?
        } else {
            self.document
                .items(index, padding.to_array(), DVec4::from)?
        };
        Ok(Some(values))
    }

    /// Each triangle's vertices, checked against their number.
    pub fn triangles(&self, vertex_count: usize) -> Result<Vec<[u32; 3]>> {
        let triangles = match (&self.draco, whole(&self.described["indices"])) {
            (Some(draco), _) => draco.triangles(),
            (None, Some(accessor)) => {
                let indices = self
                    .document
                    .items(accessor, [0.0], |[index]| index as u32)?;
                assemble(&indices, mode(self.described))
            }
            (None, None) => {
                let indices: Vec<u32> = (0..vertex_count as u32).collect();
                assemble(&indices, mode(self.described))
            }
        };
        let mut corners = triangles.iter().flatten();
        if let Some(index) = corners.find(|&&index| index as usize >= vertex_count) {
            bail!(
                "index {index} is out of range: there are {vertex_count} vertices, counted from 0"
            );
        }
        Ok(triangles)
    }
}

/// False for points and lines.
pub fn is_surface(described: &Value) -> bool {
    (TRIANGLES..=TRIANGLE_FAN).contains(&mode(described))
        && described["attributes"].get("POSITION").is_some()
}

/// Refuses an attribute that does not reach the last vertex.
pub fn require_length(name: &str, values: &[DVec4], vertex_count: usize) -> Result<()> {
    let count = values.len();
    if count < vertex_count {
        bail!("{name} has {count} items for {vertex_count} vertices");
    }
    Ok(())
}

fn mode(described: &Value) -> usize {
    whole(&described["mode"]).unwrap_or(TRIANGLES)
}

fn compression(described: &Value) -> &Value {
    &described["extensions"]["KHR_draco_mesh_compression"]
}

/// A file for which Draco is optional also holds the data plainly.
fn has_uncompressed_copy(document: &Document<'_>, described: &Value) -> bool {
    let positions = whole(&described["attributes"]["POSITION"]);
    let accessor = positions.and_then(|index| document.root.accessors.get(index));
    accessor.is_some_and(|accessor| accessor.buffer_view.is_some())
}

/// Primitive assembly: the triangles that a list, a strip or a fan of indices stands for.
fn assemble(indices: &[u32], mode: usize) -> Vec<[u32; 3]> {
    match (mode, indices) {
        (TRIANGLE_STRIP, _) => {
            let mut faces = Faces::default();
            faces.push_strip(indices);
            faces.corners.as_chunks().0.to_vec()
        }
        (TRIANGLE_FAN, [hub, rim @ ..]) => rim
            .windows(2)
            .map(|edge| [*hub, edge[0], edge[1]])
            .collect(),
        _ => indices.as_chunks().0.to_vec(),
    }
}
