//! What is on show, as a picture, a scene file or a command line.

use std::path::{Path, PathBuf};

use super::Lab;
use crate::Scene;
use crate::error::Result;
use crate::shell::shell_quoted;

impl Lab {
    /// The scene that `render` turns into exactly the viewport's picture.
    pub(super) fn scene_on_show(&self) -> Result<Scene> {
        let mut scene = self.scene.clone();
        scene.put("render.size", self.viewport)?;
        scene.drop_title_and_caption()?;
        Ok(scene)
    }

    pub fn save_picture(&mut self, folder: &Path) {
        let path = unused_name(folder, "png");
        let saved = self
            .scene_on_show()
            .and_then(|scene| self.renderer.render(&scene)?.save(&path));
        self.announce(&path, saved);
    }

    pub fn save_scene(&mut self, folder: &Path) {
        let path = unused_name(folder, "toml");
        let saved = self.scene_on_show().and_then(|scene| scene.save(&path));
        self.announce(&path, saved);
    }

    /// Tells the user where the file went, or why it did not.
    fn announce(&mut self, path: &Path, saved: Result<()>) {
        let full = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        self.notice = Some(match saved {
            Ok(()) => format!("Saved {}", full.display()),
            Err(error) => error.to_string(),
        });
    }

    /// The `render` command that makes the picture on show, quoted for a POSIX shell.
    pub fn command_line(&self) -> Result<String> {
        let mut arguments = Vec::new();
        let original = match self.source.input_on_show() {
            Some(input) => {
                arguments.push(shell_quoted(&input.display().to_string()));
                Scene::describe(input)?
            }
            None => Scene::welcome()?,
        };
        for change in self.scene_on_show()?.changes_from(&original) {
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
