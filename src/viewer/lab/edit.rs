//! One change that the user makes to the scene.

use toml::Value;

use crate::Scene;
use crate::error::Result;

/// A key of the scene file, set or unset.
#[derive(Clone)]
pub struct Edit {
    pub key: String,
    /// With none the key is unset, and its default holds again.
    value: Option<Value>,
}

impl Edit {
    pub fn set(key: &str, value: impl serde::Serialize) -> Self {
        Self {
            key: key.to_owned(),
            value: Value::try_from(value).ok(),
        }
    }

    pub fn unset(key: &str) -> Self {
        Self {
            key: key.to_owned(),
            value: None,
        }
    }

    pub fn apply(&self, scene: &mut Scene) -> Result<()> {
        match &self.value {
            Some(value) => scene.put(&self.key, value),
            None => scene.unset(&self.key),
        }
    }
}
