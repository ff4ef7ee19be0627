//! What is on show, as a picture, a scene file or a command line.

use std::path::{Path, PathBuf};

use super::Lab;
use crate::Scene;
use crate::error::Result;
use crate::shell::shell_quoted;

/// A file that the user can ask for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Export {
    Picture,
    Scene,
}

impl Export {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Picture => "png",
            Self::Scene => "toml",
        }
    }
}

impl Lab {
    /// The scene that `render` turns into exactly the viewport's picture.
    pub fn scene_on_show(&self) -> Result<Scene> {
        let mut scene = self.scene.clone();
        scene.put("render.size", self.viewport)?;
        scene.drop_title_and_caption()?;
        Ok(scene)
    }

    /// Writes what has been asked for into `folder`.
    pub fn save_exports(&mut self, folder: &Path) {
        for export in std::mem::take(&mut self.exports) {
            let path = unused_name(folder, export.extension());
            let saved = self.scene_on_show().and_then(|scene| match export {
                Export::Picture => self.renderer.render(&scene)?.save(&path),
                Export::Scene => scene.save(&path),
            });
            self.announce(&path, saved);
        }
    }

    /// Tells the user where the file went, or why it did not.
    fn announce(&mut self, path: &Path, saved: Result<()>) {
        let full = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        self.notice = Some(match saved {
            Ok(()) => format!("Saved {}", full.display()),
            Err(error) => error.to_string(),
        });
    }

    /// The input on show, as it is with no change.
    pub fn original(&self) -> Result<Scene> {
        let files = &self.opened.cache.files;
        match self.source.input_on_show() {
            Some(input) => Scene::describe_in(files, input),
            None => Scene::welcome_in(files),
        }
    }

    /// The `render` command that makes the picture on show.
    pub fn command_line(&self) -> Result<String> {
        let mut arguments = Vec::new();
        if let Some(input) = self.source.input_on_show() {
            arguments.push(shell_quoted(&input.display().to_string()));
        }
        for change in self.scene_on_show()?.changes_from(&self.original()?) {
            arguments.push(format!("--set {}", shell_quoted(&change)));
        }
        Ok(format!(
            "shadelab render {} -o picture.png",
            arguments.join(" ")
        ))
    }
}

/// The first `shadelab-N` that would replace no file.
fn unused_name(folder: &Path, extension: &str) -> PathBuf {
    (1..)
        .map(|number| folder.join(format!("shadelab-{number}.{extension}")))
        .find(|path| !path.exists())
        .unwrap_or_default()
}
