//! Comparing is a scene with panels, one for each value of a setting.

use super::{Lab, edit};
use crate::keys::Panel;
use crate::scene::canonical_key;

fn assignments(panel: &Panel) -> impl Iterator<Item = (String, &str)> {
    panel
        .set
        .iter()
        .filter_map(|text| text.split_once('='))
        .filter_map(|(key, value)| Some((canonical_key(key).ok()?, value)))
}

impl Lab {
    pub fn compare(&mut self, key: &str, values: &[&str]) {
        let panel = |value: &&str| Panel {
            label: (*value).to_owned(),
            set: vec![format!("{key}={value}")],
        };
        self.pick = None;
        self.edit(vec![
            edit("panel", values.iter().map(panel).collect::<Vec<_>>()),
            ("figure.columns".into(), None),
        ]);
    }

    pub fn toggle_compare(&mut self) {
        if self.scene.settings().panel.is_empty() {
            return self.compare("render.shading", &["flat", "gouraud", "phong"]);
        }
        self.pick = None;
        self.edit(vec![("panel".into(), None)]);
    }

    /// The value that each panel gives `key`, if they all give it one.
    pub fn compared(&self, key: &str) -> Option<Vec<String>> {
        let value = |panel: &Panel| {
            assignments(panel)
                .find(|found| found.0 == key)
                .map(|found| found.1.to_owned())
        };
        self.scene
            .settings()
            .panel
            .iter()
            .map(value)
            .collect::<Option<Vec<_>>>()
            .filter(|values| !values.is_empty())
    }
}
