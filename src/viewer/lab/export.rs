//! What is on show, as a picture, a scene file or a command line.

use std::path::{Path, PathBuf};

use super::Lab;
use crate::error::Result;
use crate::{Error, Scene};

impl Lab {
    /// The scene that `render` turns into exactly the viewport's picture.
    pub(super) fn as_shown(&self) -> Result<Scene> {
        let mut scene = self.scene.clone();
        scene.put("render.size", self.viewport)?;
        scene.drop_words()?;
        Ok(scene)
    }

    pub fn save_picture(&mut self, folder: &Path) {
        let path = unused_name(folder, "png");
        let saved = self
            .as_shown()
            .and_then(|scene| self.renderer.render(&scene)?.save(&path));
        self.announce(&path, saved);
    }

    pub fn save_scene(&mut self, folder: &Path) {
        let path = unused_name(folder, "toml");
        let saved = self.as_shown().and_then(|scene| scene.save(&path));
        self.announce(&path, saved);
    }

    fn announce(&mut self, path: &Path, saved: Result<()>) {
        let full = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        self.notice = Some(saved.map_or_else(
            |error: Error| error.to_string(),
            |()| format!("Saved {}", full.display()),
        ));
    }

    /// Quoted for a POSIX shell.
    pub fn command_line(&self) -> Result<String> {
        let input = self.source.shown_input();
        let original = input
            .as_deref()
            .map_or_else(Scene::welcome, Scene::describe)?;
        let changes = self
            .as_shown()?
            .changes_from(&original)
            .into_iter()
            .flat_map(|change| ["--set".into(), change]);
        let words = input
            .iter()
            .map(|input| input.display().to_string())
            .chain(changes)
            .map(|word| {
                let is_plain = word
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || "-_=.:/".contains(c));
                if is_plain {
                    word
                } else {
                    format!("'{}'", word.replace('\'', r"'\''"))
                }
            });
        Ok(format!(
            "shadelab render {} -o picture.png",
            words.collect::<Vec<_>>().join(" ")
        ))
    }
}

fn unused_name(folder: &Path, extension: &str) -> PathBuf {
    (1..)
        .map(|number| folder.join(format!("shadelab-{number}.{extension}")))
        .find(|path| !path.exists())
        .unwrap_or_default()
}
