//! `[overlay]`, `[[panel]]` and `[figure]`

use crate::settings::{Kind, choice, settings};

choice! {
    /// How a figure shows its panels.
    enum Layout { Grid = "grid", Wipe = "wipe", Difference = "difference" }
}

settings! {
    /// What is drawn over the picture.
    struct Overlay {
        /// The edges of the faces.
        wireframe: bool = false,
        /// A short line along each vertex's normal.
        vertex_normals: bool = false,
        /// A short line along each face's normal.
        face_normals: bool = false,
        /// Shows the normal that is lit, in world space, as the colour (n + 1) / 2.
        normal_colors: bool = false,
        /// A marker for each light.
        lights: bool = false,
    }

    /// A variant of the scene.
    struct Panel {
        /// The words above it.
        label: String = String::new(),
        /// Settings that differ, each `"KEY=VALUE"` as for `--set`.
        set: Vec<String> = Vec::new(),
    }

    /// The layout of the panels, and the text around them.
    struct Figure {
        /// `wipe` and `difference` show the first two panels in one picture.
        layout: Layout = Layout::Grid,
        /// Panels in a row. Unset: what suits the size.
        columns: Option<u32> = None => Kind::Whole(1..=64),
        /// Where the wipe stands, from the left.
        wipe: f64 = 0.5 => Kind::between(0.0, 1.0),
        /// How many times the difference is amplified.
        gain: f64 = 8.0 => Kind::at_least(1.0, 64.0),
        /// Plots the pixels' intensity along one row of each panel, at this share of its height.
        profile: Option<f64> = None => Kind::between(0.0, 1.0),
        /// A heading.
        title: String = String::new(),
        /// What to look at.
        look: String = String::new(),
        /// Why it happens.
        why: String = String::new(),
        /// What to try; only the viewer shows it.
        experiment: String = String::new(),
    }
}

impl Figure {
    /// The title and the caption.
    pub fn words(&self) -> [&str; 3] {
        [&self.title, &self.look, &self.why]
    }
}
