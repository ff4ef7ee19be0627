//! The value of each setting as it acts, with defaults and presets filled in.

use std::fmt::Display;

use serde::Serialize;
use toml::Value;

use super::Scene;
use super::assignment::known_key;
use crate::error::{Error, Result};
use crate::frame::Frame;
use crate::settings::path;

impl Scene {
    /// The value in force for a key. It prints as TOML, and serialises. Under `material` it is the
    /// first material's. There is none for a key that is unset and has no default.
    ///
    /// ```
    /// let scene = shadelab::Scene::open("builtin:cube")?;
    /// assert_eq!(scene.get("shading")?.unwrap().to_string(), r#""phong""#);
    /// # Ok::<(), shadelab::Error>(())
    /// ```
    pub fn get(&self, key: &str) -> Result<Option<impl Serialize + Display + use<>>> {
        let key = known_key(key)?;
        let steps: Vec<&str> = key.split('.').collect();
        // Only these need the meshes.
        let needs_frame = matches!(steps[0], "material" | "camera");
        let frame = needs_frame.then(|| self.frame()).transpose()?;
        let values = self.values_in_force(frame.as_ref())?;
        let found = path::get(&values, &steps).or(self.written(&key)).cloned();
        // A camera that is not placed by hand is where the framing has put it.
        Ok(match (frame, &steps[..]) {
            (Some(frame), ["camera", "eye"]) if found.is_none() => {
                Some(frame.camera.eye.to_array().to_vec().into())
            }
            (Some(frame), ["camera", "target"]) if found.is_none() => {
                Some(frame.camera.target.to_array().to_vec().into())
            }
            _ => found,
        })
    }

    /// Every setting, and under `material` the frame's first material as it acts.
    pub(crate) fn values_in_force(&self, frame: Option<&Frame>) -> Result<Value> {
        let mut settings = self.settings.clone();
        settings.light = Some(self.settings.lights());
        settings.lighting.ambient = Some(self.settings.ambient());
        if let Some(material) = frame.and_then(Frame::first_material) {
            settings.material = toml::Table::try_from(&material.settings).unwrap_or_default();
        }
        Value::try_from(settings).map_err(Error::new)
    }
}
