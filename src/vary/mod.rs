//! One scene under several values of a setting: as a grid, as frames, or as a result for each.
//!
//! ```
//! use shadelab::vary::{self, Axis};
//! use shadelab::{Renderer, Scene};
//!
//! let mut scene = Scene::open("builtin:sphere:8")?;
//! scene.set("size", "64x64")?;
//! let shadings = Axis::new("shading", ["flat", "gouraud", "phong"])?;
//! let grid = vary::render(&scene, &[shadings], &mut Renderer::new())?;
//! assert_eq!(grid.width(), 3 * 64);
//! # Ok::<(), shadelab::Error>(())
//! ```

mod axis;
mod grid;

pub use axis::Axis;
pub(crate) use axis::MAX_FRAMES;
pub use grid::Grid;

use crate::error::Result;
use crate::image::Image;
use crate::keys::Panel;
use crate::renderer::Renderer;
use crate::scene::Scene;

/// The scene under one value of each axis.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Variant {
    /// Those values in words, such as `flat, shininess = 10`.
    pub label: String,
    /// The scene with them set.
    pub scene: Scene,
}

/// What was found for one variant. A list of them serialises as a command with `--vary --json` prints.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Labelled<T> {
    /// The variant's label.
    pub variant: String,
    /// What was found. Its keys serialise beside `variant`.
    #[serde(flatten)]
    pub result: T,
}

/// The scene under each combination of the axes' values; the first axis changes fastest.
/// With no axis, the scene is its own only variant.
pub fn variants(scene: &Scene, axes: &[Axis]) -> Result<Vec<Variant>> {
    let mut variants = vec![Variant {
        label: String::new(),
        scene: scene.clone(),
    }];
    for axis in axes {
        variants = under_each_value(&variants, axis)?;
    }
    Ok(variants)
}

fn under_each_value(so_far: &[Variant], axis: &Axis) -> Result<Vec<Variant>> {
    let mut variants = Vec::new();
    for value in axis.values() {
        for earlier in so_far {
            let mut variant = earlier.clone();
            axis.apply(value, &mut variant.scene)?;
            if !variant.label.is_empty() {
                variant.label += ", ";
            }
            variant.label += &axis.label(value);
            variants.push(variant);
        }
    }
    Ok(variants)
}

/// Asks the same of each variant, for example [`Scene::info`].
pub fn ask_each<T>(
    scene: &Scene,
    axes: &[Axis],
    mut ask: impl FnMut(&Scene) -> Result<T>,
) -> Result<Vec<Labelled<T>>> {
    let mut results = Vec::new();
    for variant in variants(scene, axes)? {
        results.push(Labelled {
            result: ask(&variant.scene)?,
            variant: variant.label,
        });
    }
    Ok(results)
}

/// The picture of a [`Grid`]; with no axis, of the scene alone.
pub fn render(scene: &Scene, axes: &[Axis], renderer: &mut Renderer) -> Result<Image> {
    if axes.is_empty() {
        renderer.render(scene)
    } else {
        Grid::new(scene, axes)?.render(renderer)
    }
}

/// The scene with a panel for each variant, as the viewer shows them. It takes up to two axes.
pub(crate) fn as_panels(mut scene: Scene, axes: &[Axis]) -> Result<Scene> {
    let Some(columns) = axes.first().map(|axis| axis.values().len()) else {
        return Ok(scene);
    };
    let mut panels = Vec::new();
    for (number, Variant { label, .. }) in variants(&scene, axes)?.into_iter().enumerate() {
        let column_and_row = [number % columns, number / columns];
        let mut set = Vec::new();
        for (axis, place) in axes.iter().zip(column_and_row) {
            set.push(format!("{}={}", axis.key(), axis.values()[place]));
        }
        panels.push(Panel { label, set });
    }
    scene.put("panel", panels)?;
    scene.put("figure.columns", columns)?;
    Ok(scene)
}
