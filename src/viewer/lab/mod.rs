//! Everything that the viewer shows, and every change to it. Nothing here needs a window.

mod camera;
mod compare;
mod diagnosis;
mod edit;
mod export;
mod job;
mod keys;
mod loading;
mod preparing;
mod resolved;
mod source;
#[cfg(test)]
pub mod tests;

use std::sync::Arc;
use std::time::Duration;

use glam::UVec2;

pub use camera::Drag;
pub use diagnosis::{DroppedPicture, holds_light};
use edit::Edit;
pub use export::Export;
use job::Waker;
pub use keys::{HELP, Key};
use preparing::Preparation;
pub use resolved::ResolvedScene;
use source::Source;
pub use source::{Input, Opener};

use crate::error::Result;
use crate::explain::{Explanation, explain};
use crate::frame::Frame;
use crate::material::MaterialInstance;
use crate::{Renderer, Scene};

/// How long one pass through a material's keyframes takes.
const PLAY_SECONDS: f64 = 6.0;

/// The viewer's state. Keys, the mouse and the panel all change it through [`Lab::edit`].
pub struct Lab {
    /// The scene with `edits` made.
    pub scene: Scene,
    /// The scene as it was opened, before `edits`.
    opened: Scene,
    /// What the user has changed, to be done again after a reload.
    edits: Vec<Edit>,
    pub source: Source,
    preparation: Option<Preparation>,
    /// How long a slow edit is waited for. After that it is made when it is ready.
    pub patience: Duration,
    pub renderer: Renderer,
    /// The picture's size in pixels.
    viewport: [u32; 2],
    /// The last state that could be drawn; nothing until the first load ends.
    pub resolved: Option<Arc<ResolvedScene>>,
    pub pick: Option<Pick>,
    /// The picture under diagnosis.
    pub dropped: Option<DroppedPicture>,
    /// What the user has asked to save. The front end does it.
    pub exports: Vec<Export>,
    pub panel_open: bool,
    pub help_open: bool,
    /// Whether time runs through the keyframes.
    pub playing: bool,
    pub quit: bool,
    /// Whether to offer to recompute normals that make a curved mesh look flat.
    pub has_faceted_normals: bool,
    /// Why the last load or draw failed.
    pub error: Option<String>,
    /// A warning, or how the last action went.
    pub notice: Option<String>,
    /// How long the last picture took to draw.
    pub frame_ms: f32,
}

/// The pixel that was clicked.
pub struct Pick {
    /// In the viewport.
    pub pixel: UVec2,
    /// Which of the figure's cells it is in; `frame` is that cell's.
    pub cell: usize,
    pub frame: Frame,
    pub explanation: Explanation,
}

impl Lab {
    /// Starts loading the first of `inputs`. `wake` is called, from any thread, when a load
    /// or a diagnosis ends.
    pub fn new(inputs: Vec<Input>, opener: Opener, wake: Waker) -> Result<Self> {
        let mut source = Source::new(inputs, opener, wake);
        let scene = source.describe()?;
        source.start();
        let files = &scene.cache.files;
        let is_file = source
            .input()
            .as_ref()
            .is_some_and(|input| files.exists(input));
        Ok(Self {
            viewport: scene.settings().render.size,
            opened: scene.clone(),
            scene,
            edits: Vec::new(),
            source,
            preparation: None,
            patience: Duration::from_secs(3600),
            renderer: Renderer::new(),
            resolved: None,
            pick: None,
            dropped: None,
            exports: Vec::new(),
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

    /// The window's title.
    pub fn title(&self) -> String {
        let name = crate::error::printable(&self.scene.name());
        let shading = self.scene.settings().render.shading.name();
        // Only once it has been chosen: "gouraud shading, phong reflectance" would puzzle a newcomer.
        let is_chosen = self
            .edits
            .iter()
            .any(|edit| edit.key == "material.reflectance");
        let reflectance = match self.material() {
            Some(material) if is_chosen => {
                format!(", {} reflectance", material.settings.reflectance.name())
            }
            _ => String::new(),
        };
        let comparing = if self.scene.settings().panel.is_empty() {
            ""
        } else {
            ", comparing"
        };
        format!("shadelab - {name} - {shading} shading{reflectance}{comparing} - H for help")
    }

    /// The first material, which is the one that the panel shows.
    pub fn material(&self) -> Option<&Arc<MaterialInstance>> {
        self.resolved.as_ref()?.frame().first_material()
    }

    pub fn resize(&mut self, viewport: [u32; 2]) {
        if self.viewport != viewport {
            self.viewport = viewport;
            self.pick = None;
            // No change but the size, for which the scene is resolved again.
            self.edit(Vec::new());
        }
    }

    /// Sets one key. If every panel has its own value for it, the panels give way, so that it shows.
    pub fn set(&mut self, key: &str, value: impl serde::Serialize) {
        let mut edits = vec![Edit::set(key, value)];
        if self.compared(key).is_some() {
            edits.push(Edit::unset("panel"));
        }
        // A light of the rig can only be changed once the rig is written out.
        if key.starts_with("light.") && self.scene.settings().light.is_none() {
            edits.insert(0, Edit::set("light", self.scene.settings().lights()));
        }
        self.edit(edits);
    }

    /// Makes all of `edits`, or if the result cannot be drawn none, and says why.
    pub fn edit(&mut self, edits: Vec<Edit>) {
        if self.resolved.is_some() && edits.iter().any(Edit::is_slow) {
            self.prepare(edits);
        } else {
            self.edit_now(edits);
        }
    }

    fn edit_now(&mut self, edits: Vec<Edit>) {
        if let Err(error) = self.try_edits(&edits) {
            self.notice = Some(error.to_string());
            return;
        }
        self.edits
            .retain(|old| edits.iter().all(|new| new.key != old.key));
        self.edits.extend(edits);
    }

    fn try_edits(&mut self, edits: &[Edit]) -> Result<()> {
        let mut scene = self.scene.clone();
        for edit in edits {
            edit.apply(&mut scene)?;
        }
        // Resolving before the first load has ended would read the files on this thread.
        if self.resolved.is_none() {
            self.scene = scene;
            return Ok(());
        }
        self.show(scene)
    }

    /// Makes `scene` the one on show, if it can be drawn, and explains the clicked pixel again.
    fn show(&mut self, scene: Scene) -> Result<()> {
        self.resolved = Some(Arc::new(ResolvedScene::new(&scene, self.viewport)?));
        self.scene = scene;
        if let Some(pick) = self.pick.take() {
            self.pick_at(pick.pixel);
        }
        Ok(())
    }

    /// Explains a pixel of the viewport. The background clears the explanation.
    pub fn pick_at(&mut self, pixel: UVec2) {
        self.pick = None;
        let Some(resolved) = &self.resolved else {
            return;
        };
        let Some((cell, within)) = resolved.figure.cell_at(pixel) else {
            return;
        };
        let frame = resolved.frames[cell].clone();
        match explain(&resolved.figure.cells[cell].scene, within) {
            Ok(explanation) if explanation.hit.is_none() => {}
            Ok(explanation) => {
                self.pick = Some(Pick {
                    pixel,
                    cell,
                    frame,
                    explanation,
                })
            }
            Err(error) => self.notice = Some(error.to_string()),
        }
    }

    /// Moves time on while playing, round and round the first material's keyframes.
    pub fn advance(&mut self, seconds: f64) {
        if !self.playing {
            return;
        }
        let lifetime = self.material().and_then(|material| material.lifetime);
        let [first, last] = lifetime.unwrap_or([0.0, 1.0]);
        // As shares of the lifetime.
        let age = (self.scene.settings().render.time - first) / (last - first);
        let new_age = (age + seconds / PLAY_SECONDS).rem_euclid(1.0);
        self.set("render.time", first + new_age * (last - first));
    }
}
