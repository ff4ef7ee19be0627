//! What a page opens: by its address, or of several files that come at once.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::{from_js, shelf};
use crate::error::Result;
use crate::files::{self, compressed};
use crate::settings::split_assignment;
use crate::{Scene, import};

/// An input and changes to it, as `?open=` and each `&set=` give them.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Request {
    pub open: Option<PathBuf>,
    pub sets: Vec<String>,
}

impl Request {
    /// The settings, without the meshes.
    pub fn describe(&self) -> Result<Scene> {
        let mut scene = match &self.open {
            Some(input) => Scene::describe_in(&shelf::files(), input)?,
            None => Scene::welcome_in(&shelf::files())?,
        };
        for assignment in &self.sets {
            let (key, value) = split_assignment(assignment)?;
            scene.set(key, value)?;
        }
        Ok(scene)
    }

    fn load(&self) -> Result<()> {
        for (_, panel) in self.describe()?.panels()? {
            panel.frame()?;
        }
        Ok(())
    }
}

/// The files that a request looks for and the page does not have. Each may name more.
#[wasm_bindgen(js_name = missingFiles)]
pub fn missing_files(request: &JsValue) -> Result<Vec<String>, JsError> {
    shelf::take_missed();
    // An error comes again, and is shown, when the request is opened.
    let _ = from_js::<Request>(request)?.load();
    let missed = shelf::take_missed();
    Ok(missed
        .iter()
        .map(|path| path.display().to_string())
        .collect())
}

/// Of files that come together, the scene files, or else the meshes. The rest are taken to be theirs.
#[wasm_bindgen(js_name = inputsAmong)]
pub fn inputs_among(names: Vec<String>) -> Vec<String> {
    let with_extension = |wanted: &[&str]| -> Vec<String> {
        let has_it = |name: &&String| {
            let extension = files::extension(&compressed::unpacked_name(Path::new(name)));
            wanted.contains(&extension.as_str())
        };
        names.iter().filter(has_it).cloned().collect()
    };
    let scenes = with_extension(&["toml"]);
    if scenes.is_empty() {
        with_extension(&import::extensions())
    } else {
        scenes
    }
}
