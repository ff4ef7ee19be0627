//! Opening inputs, and opening them again when their files change.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::Lab;
use super::edit::Edit;
use super::source::Input;
use crate::error::Result;
use crate::mesh::normals::Normals;
use crate::scene::{lessons, material_key_for};
use crate::{Scene, files};

impl Lab {
    /// The files whose change calls for [`Self::reload`].
    pub fn watched_files(&self) -> BTreeSet<PathBuf> {
        &self.scene.cache.sources() | &self.source.tried_files
    }

    /// Starts to load `input`. The picture stays until [`Self::finish_loading`] takes it in.
    pub fn open(&mut self, input: Input) {
        self.source.select(input);
        self.source.start();
    }

    pub fn reload(&mut self) {
        self.source.start();
    }

    /// A mesh or a scene is opened; a picture may be diagnosed; any other file goes to the setting
    /// that takes its kind.
    pub fn drop_file(&mut self, path: &Path) {
        let key = match files::extension(path).as_str() {
            "hdr" => Some("lighting.environment"),
            "png" | "jpg" | "jpeg" | "tga" | "bmp" | "ppm" | "pgm" | "exr" | "pfm" => {
                return self.drop_picture(path);
            }
            _ => material_key_for(path),
        };
        match key {
            Some(key) => self.set(key, path.to_string_lossy()),
            None => self.open(Some(path.to_owned())),
        }
    }

    /// Makes `file`, which has just been written, the material's BRDF.
    #[cfg(target_family = "wasm")]
    pub fn use_shader(&mut self, file: &str, shader: &crate::material::custom::Shader) {
        self.scene.cache.forget(Path::new(file));
        let mut edits = vec![Edit::set("material.shader", file)];
        // The sliders keep their values, but for those that the new text no longer has.
        let values = self
            .scene
            .written("material.parameters")
            .and_then(toml::Value::as_table);
        for name in values.into_iter().flat_map(toml::Table::keys) {
            if shader.parameters.iter().all(|it| it.name != *name) {
                edits.push(Edit::unset(&format!("material.parameters.{name}")));
            }
        }
        if self.compared("material.reflectance").is_some() {
            edits.push(Edit::unset("panel"));
        }
        self.edit(edits);
    }

    /// The name of the lesson that is open.
    pub fn lesson(&self) -> Option<&str> {
        let input = self.source.input().as_ref()?;
        input.to_str()?.strip_prefix("lesson:")
    }

    pub fn open_lesson(&mut self, name: &str) {
        self.open(lesson_input(name));
    }

    /// To the next or previous lesson while one is open, and otherwise input.
    pub fn step(&mut self, by: isize) {
        let all: Vec<Input> = if self.lesson().is_some() {
            lessons::names().map(lesson_input).collect()
        } else {
            self.source.inputs().to_vec()
        };
        let current = all
            .iter()
            .position(|input| input == self.source.input())
            .unwrap_or(0);
        let next = (current as isize + by).rem_euclid(all.len() as isize);
        self.open(all[next as usize].clone());
    }

    /// Takes in a load that has ended, waiting up to `timeout` for it. After a failure the last
    /// good picture stays; only when there has never been one is the error returned.
    pub fn finish_loading(&mut self, timeout: Duration) -> Result<()> {
        let Some(loaded) = self.source.finish(timeout) else {
            return Ok(());
        };
        match loaded.scene.and_then(|opened| self.adopt(opened)) {
            Err(error) if self.resolved.is_none() => return Err(error),
            Err(error) => self.error = Some(error.to_string()),
            Ok(()) => {
                self.error = None;
                self.notice = self.scene.warnings().into_iter().next();
                self.has_faceted_normals = loaded.has_faceted_normals
                    && self.scene.settings().geometry.normals == Normals::Auto;
            }
        }
        Ok(())
    }

    /// Shows a scene that has just been loaded. A reload keeps the user's state; another input
    /// starts afresh.
    fn adopt(&mut self, opened: Scene) -> Result<()> {
        let is_reload = self.source.is_current_on_show();
        let mut scene = opened.clone();
        let mut edits = Vec::new();
        if is_reload {
            for edit in self.edits_to_keep(&opened) {
                if edit.apply(&mut scene).is_ok() {
                    edits.push(edit);
                }
            }
        } else {
            self.pick = None;
        }
        self.show(scene)?;
        self.playing &= is_reload;
        // A diagnosis is of the scene as it was.
        self.dropped = None;
        self.preparation = None;
        self.opened = opened;
        self.edits = edits;
        self.source.mark_current_on_show();
        Ok(())
    }

    /// The user's edits and the camera, save what the file has now changed itself.
    fn edits_to_keep(&self, reloaded: &Scene) -> Vec<Edit> {
        let mut edits = [self.edits.clone(), self.pinned_camera()].concat();
        edits.retain(|edit| {
            // These three place the camera together, so any change to it overrules them all.
            let key = match edit.key.as_str() {
                "camera.eye" | "camera.target" | "camera.orbit" => "camera",
                key => key,
            };
            reloaded.written(key) == self.opened.written(key)
        });
        edits
    }
}

fn lesson_input(name: &str) -> Input {
    Some(format!("lesson:{name}").into())
}
