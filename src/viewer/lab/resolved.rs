//! The scene made ready to draw.

use toml::Value;

use crate::error::Result;
use crate::figure::Figure;
use crate::frame::Frame;
use crate::settings::path;
use crate::{Renderer, Scene};

/// A scene at the viewport's size, with its files loaded and its panels laid out.
pub struct ResolvedScene {
    pub figure: Figure,
    /// One for each of the figure's cells.
    pub frames: Vec<Frame>,
    /// Every setting with its default filled in, and under `material` the first material as it acts.
    values: Value,
}

impl ResolvedScene {
    pub(super) fn new(scene: &Scene, viewport: [u32; 2]) -> Result<Self> {
        let mut sized = scene.clone();
        sized.put("render.size", viewport)?;
        let figure = Figure::new(&sized, false)?;
        let frames = figure.frames()?;
        for frame in &frames {
            Renderer::require_engine_for(frame)?;
        }
        let values = scene.values_in_force(frames.first())?;
        Ok(Self {
            figure,
            frames,
            values,
        })
    }

    /// The first panel's.
    pub fn frame(&self) -> &Frame {
        &self.frames[0]
    }

    /// What a widget shows for a key such as `material.shininess`.
    pub fn value(&self, key: &str) -> Option<&Value> {
        let parts: Vec<&str> = key.split('.').collect();
        path::get(&self.values, &parts)
    }
}
