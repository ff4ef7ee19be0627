//! Comparing is a scene with panels, one for each value of a setting.

use super::Lab;
use super::edit::Edit;
use crate::keys::Panel;
use crate::scene::canonical_key;

/// The value that `panel` gives the full key `key`, as it is written.
fn value_in<'a>(panel: &'a Panel, key: &str) -> Option<&'a str> {
    for assignment in &panel.set {
        let Some((written_key, value)) = assignment.split_once('=') else {
            continue;
        };
        if canonical_key(written_key).is_ok_and(|full_key| full_key == key) {
            return Some(value);
        }
    }
    None
}

impl Lab {
    /// Shows one panel for each of the `values` of `key`.
    pub fn compare(&mut self, key: &str, values: &[&str]) {
        let panel = |value: &&str| Panel {
            label: (*value).to_owned(),
            set: vec![format!("{key}={value}")],
        };
        self.pick = None;
        let panels: Vec<Panel> = values.iter().map(panel).collect();
        self.edit(vec![
            Edit::set("panel", panels),
            Edit::unset("figure.columns"),
        ]);
    }

    /// Between one picture and the three shadings side by side.
    pub fn toggle_compare(&mut self) {
        if self.scene.settings().panel.is_empty() {
            return self.compare("render.shading", &["flat", "gouraud", "phong"]);
        }
        self.pick = None;
        self.edit(vec![Edit::unset("panel")]);
    }

    /// The value that each panel gives `key`, if they all give it one.
    pub fn compared(&self, key: &str) -> Option<Vec<String>> {
        let mut values = Vec::new();
        for panel in &self.scene.settings().panel {
            values.push(value_in(panel, key)?.to_owned());
        }
        (!values.is_empty()).then_some(values)
    }
}
