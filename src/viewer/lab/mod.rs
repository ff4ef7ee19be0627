//! Everything that the viewer shows, and every change to it. Nothing here needs a window.

mod camera;
mod compare;
mod export;
mod keys;
mod loading;
#[cfg(test)]
pub mod tests;

use std::sync::Arc;

use glam::UVec2;
use toml::Value;

pub use camera::Drag;
pub use keys::{HELP, Key};
pub use loading::{Input, Opener};

use crate::error::Result;
use crate::explain::{self as pixel, Explanation};
use crate::figure::Figure;
use crate::frame::Frame;
use crate::material::MaterialInstance;
use crate::settings::path;
use crate::{Renderer, Scene};

/// How long one pass through a material's keyframes takes.
const PLAY_SECONDS: f64 = 6.0;

pub struct Lab {
    pub scene: Scene,
    /// The scene as it was opened, before `edits`.
    opened: Scene,
    /// What the user has set, or with no value unset, to be done again after a reload.
    edits: Vec<(String, Option<Value>)>,
    pub source: loading::Source,
    pub renderer: Renderer,
    /// The picture's size in pixels.
    viewport: [u32; 2],
    /// The last state that could be drawn; nothing until the first load ends.
    pub shown: Option<Arc<Shown>>,
    pub pick: Option<Pick>,
    pub panel_open: bool,
    pub help_open: bool,
    pub playing: bool,
    pub quit: bool,
    pub has_faceted_normals: bool,
    pub error: Option<String>,
    pub notice: Option<String>,
    pub frame_ms: f32,
}

/// The scene, resolved for the viewport.
pub struct Shown {
    pub figure: Figure,
    /// One for each of the figure's cells.
    pub frames: Vec<Frame>,
    /// Every setting with its default filled in, and under `material` the first material as it acts.
    values: Value,
}

/// The pixel that was clicked.
pub struct Pick {
    pub pixel: UVec2,
    pub cell: usize,
    pub frame: Frame,
    pub explanation: Explanation,
}

impl Shown {
    fn new(scene: &Scene, viewport: [u32; 2]) -> Result<Self> {
        let mut sized = scene.clone();
        sized.put("render.size", viewport)?;
        let figure = Figure::new(&sized, false)?;
        let frames = figure.frames()?;
        frames.iter().try_for_each(Renderer::require_engine_for)?;
        let mut settings = scene.settings().clone();
        (settings.light, settings.lighting.ambient) =
            (Some(settings.lights()), Some(settings.ambient()));
        if let Some(material) = frames[0].first_material() {
            settings.material = toml::Table::try_from(&material.settings).unwrap_or_default();
        }
        Ok(Self {
            figure,
            frames,
            values: Value::try_from(settings).map_err(crate::Error::new)?,
        })
    }

    /// The first panel's.
    pub fn frame(&self) -> &Frame {
        &self.frames[0]
    }

    pub fn value(&self, key: &str) -> Option<&Value> {
        path::get(&self.values, &key.split('.').collect::<Vec<_>>())
    }
}

impl Lab {
    /// Starts loading the first of `inputs`. `wake` is called, from any thread, when a load ends.
    pub fn new(
        inputs: Vec<Input>,
        opener: Opener,
        wake: Arc<dyn Fn() + Send + Sync>,
    ) -> Result<Self> {
        let mut source = loading::Source::new(inputs, opener, wake);
        let scene = source.describe()?;
        source.start();
        let is_file = source.input().as_ref().is_some_and(|input| input.exists());
        Ok(Self {
            viewport: scene.settings().render.size,
            opened: scene.clone(),
            scene,
            edits: Vec::new(),
            source,
            renderer: Renderer::new(),
            shown: None,
            pick: None,
            panel_open: !is_file,
            help_open: false,
            playing: false,
            quit: false,
            has_faceted_normals: false,
            error: None,
            notice: None,
            frame_ms: 0.0,
        })
    }

    pub fn title(&self) -> String {
        let name = crate::error::printable(&self.scene.name());
        let shading = self.scene.settings().render.shading.name();
        // Only once it has been chosen: "gouraud shading, phong reflectance" would puzzle a newcomer.
        let chosen = self.material().filter(|_| {
            self.edits
                .iter()
                .any(|edit| edit.0 == "material.reflectance")
        });
        let reflectance = chosen.map_or(String::new(), |material| {
            format!(", {} reflectance", material.settings.reflectance.name())
        });
        let comparing = if self.scene.settings().panel.is_empty() {
            ""
        } else {
            ", comparing"
        };
        format!("shadelab - {name} - {shading} shading{reflectance}{comparing} - H for help")
    }

    pub fn material(&self) -> Option<&Arc<MaterialInstance>> {
        self.shown.as_ref()?.frame().first_material()
    }

    pub fn resize(&mut self, viewport: [u32; 2]) {
        if std::mem::replace(&mut self.viewport, viewport) != viewport {
            self.pick = None;
            self.edit(Vec::new());
        }
    }

    /// Sets one key. If every panel has its own value for it, the panels give way, so that it shows.
    pub fn set(&mut self, key: &str, value: impl serde::Serialize) {
        let mut edits = vec![edit(key, value)];
        if self.compared(key).is_some() {
            edits.push(("panel".into(), None));
        }
        // A light of the rig can only be changed once the rig is written out.
        if key.starts_with("light.") && self.scene.settings().light.is_none() {
            edits.insert(0, edit("light", self.scene.settings().lights()));
        }
        self.edit(edits);
    }

    /// Makes all of `edits`, or if the result cannot be drawn none, and says why.
    pub fn edit(&mut self, edits: Vec<(String, Option<Value>)>) {
        let mut scene = self.scene.clone();
        let done = edits
            .iter()
            .try_for_each(|edit| apply(&mut scene, edit))
            .and_then(|()| match self.shown {
                Some(_) => self.show(scene),
                None => {
                    self.scene = scene;
                    Ok(())
                }
            });
        if let Err(error) = done {
            self.notice = Some(error.to_string());
            return;
        }
        self.edits
            .retain(|old| edits.iter().all(|new| new.0 != old.0));
        self.edits.extend(edits);
    }

    fn show(&mut self, scene: Scene) -> Result<()> {
        self.shown = Some(Arc::new(Shown::new(&scene, self.viewport)?));
        self.scene = scene;
        if let Some(pick) = self.pick.take() {
            self.pick_at(pick.pixel);
        }
        Ok(())
    }

    /// Explains a pixel of the viewport. The background clears the explanation.
    pub fn pick_at(&mut self, pixel: UVec2) {
        self.pick = None;
        let Some(shown) = &self.shown else { return };
        let Some((cell, within)) = shown.figure.cell_at(pixel) else {
            return;
        };
        let frame = shown.frames[cell].clone();
        match pixel::explain(&frame, within).map(|explanation| Pick {
            explanation,
            pixel,
            cell,
            frame,
        }) {
            Ok(pick) => self.pick = Some(pick).filter(|pick| pick.explanation.hit.is_some()),
            Err(error) => self.notice = Some(error.to_string()),
        }
    }

    /// Moves time on while playing, round and round the first material's keyframes.
    pub fn advance(&mut self, seconds: f64) {
        if self.playing {
            let [first, last] = self
                .material()
                .and_then(|material| material.lifetime)
                .unwrap_or([0.0, 1.0]);
            let age = (self.scene.settings().render.time - first) / (last - first)
                + seconds / PLAY_SECONDS;
            self.set("render.time", first + age.rem_euclid(1.0) * (last - first));
        }
    }
}

pub fn edit(key: &str, value: impl serde::Serialize) -> (String, Option<Value>) {
    (key.to_owned(), Value::try_from(value).ok())
}

fn apply(scene: &mut Scene, (key, value): &(String, Option<Value>)) -> Result<()> {
    match value {
        Some(value) => scene.put(key, value),
        None => scene.unset(key),
    }
}
