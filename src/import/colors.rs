//! Colours that a file gives to faces or their corners, and the material that alpha needs.

use glam::Vec4;
use rustc_hash::FxHashMap;

use super::Source;
use crate::error::Error;
use crate::material::FileMaterial;
use crate::mesh::{Attribute, MISSING, MeshBuilder};

/// A colour for some corners. Equal colours share an index, so that their vertices stay shared.
#[derive(Default)]
pub struct CornerColors {
    values: Vec<Vec4>,
    indices: Vec<u32>,
    /// From a colour's bits to its index.
    known: FxHashMap<[u32; 4], u32>,
}

impl CornerColors {
    /// Corners must be painted in order. Those that are passed over have no colour.
    pub fn paint(&mut self, corners: std::ops::Range<usize>, color: Vec4) {
        let bits = color.to_array().map(f32::to_bits);
        let index = *self.known.entry(bits).or_insert_with(|| {
            self.values.push(color);
            self.values.len() as u32 - 1
        });
        self.indices.resize(corners.start, MISSING);
        self.indices.resize(corners.end, index);
    }

    /// Nothing if no corner was painted.
    pub fn into_attribute(self) -> Option<Attribute<Vec4>> {
        Attribute::per_corner(self.values, self.indices)
    }
}

/// The material for a mesh whose only look is its colours: one that blends, if they have alpha.
/// Some exporters leave alpha at 0 throughout; such colours are made opaque.
pub fn material_for_alpha(builder: &mut MeshBuilder, source: Source<'_>) -> Option<FileMaterial> {
    let colors = &mut builder.colors.as_mut()?.values;
    if colors.iter().all(|color| color.w == 0.0) {
        source.warn(Error::new(
            "every colour has an alpha of 0; drawing them opaque",
        ));
        for color in colors.iter_mut() {
            color.w = 1.0;
        }
    }
    colors.iter().any(|color| color.w < 1.0).then(blending)
}

/// `alpha_mode = "auto"` does not look at vertex colours, so the file's material has to ask.
pub fn blending() -> FileMaterial {
    let mut material = FileMaterial::default();
    material.keys.insert("alpha_mode".into(), "blend".into());
    material
}
