//! The top level of a scene file, which gathers the tables of [`crate::keys`].

use std::sync::LazyLock;

use toml::Table;

use crate::keys::{
    Camera, Convention, Figure, Geometry, Handedness, Light, Lighting, Object, Overlay, Panel,
    Render,
};
use crate::material::layers;
use crate::mistake::{self, Switches};
use crate::settings::{Kind, Setting, settings};

/// The version of the scene format that is written.
pub const VERSION: u32 = 1;

/// The keys that hold a figure's text.
pub const CAPTION_KEYS: [&str; 4] = [
    "figure.title",
    "figure.look",
    "figure.why",
    "figure.experiment",
];

/// Every key of a scene file.
pub static KIND: LazyLock<Kind> = LazyLock::new(Settings::kind);

settings! {
    /// A whole scene file.
    struct Settings {
        /// The version of the scene format.
        version: u32 = VERSION => Kind::Whole(1..=VERSION.into()),
        /// How the picture is made.
        render: Render = Render::default(),
        /// Without `eye`, the camera frames the scene.
        camera: Camera = Camera::default(),
        /// Light that comes from all around.
        lighting: Lighting = Lighting::default(),
        /// Up to 64 lights. With none and no probe, a rig follows the camera; `light = []` means none at all.
        light: Option<Vec<Light>> = None,
        /// How meshes are prepared.
        geometry: Geometry = Geometry::default(),
        /// What is drawn. With none, the built-in urn.
        object: Option<Vec<Object>> = None,
        /// Laid over every object's material. `[object.material]` has the same keys.
        material: Table = Table::new() => layers::kind(),
        /// Drawn over the picture.
        overlay: Overlay = Overlay::default(),
        /// Variants of the scene, drawn side by side in one figure.
        panel: Vec<Panel> = Vec::new(),
        /// How panels are laid out, and the words around them.
        figure: Figure = Figure::default(),
        /// The choices on which right renderers differ.
        convention: Convention = Convention::default(),
        /// What a wrong renderer does. Some of these need the scanline engine.
        mistake: Switches = Switches::new() => mistake::kind(),
    }
}

impl Settings {
    /// The scene's own lights, or the rig.
    pub fn lights(&self) -> Vec<Light> {
        match &self.light {
            Some(lights) => lights.clone(),
            None if self.has_other_light() => Vec::new(),
            None => self.rig(),
        }
    }

    /// A left-handed scene gets the rig's mirror image, in its own camera space.
    fn rig(&self) -> Vec<Light> {
        let mut rig = Light::rig();
        if self.convention.handedness == Handedness::Left {
            for light in &mut rig {
                light.direction = light.direction.map(|[x, y, z]| [-x, y, -z]);
            }
        }
        rig
    }

    pub fn objects(&self) -> Vec<Object> {
        self.object
            .clone()
            .unwrap_or_else(|| vec![Object::default()])
    }

    pub fn light_probe(&self) -> Option<&str> {
        self.lighting
            .environment
            .as_deref()
            .filter(|name| !name.is_empty())
    }

    pub fn ambient(&self) -> [f64; 3] {
        let unset = if self.has_other_light() { 0.0 } else { 0.2 };
        self.lighting.ambient.unwrap_or([unset; 3])
    }

    /// Whether a light probe or a file's lights stand in for the default ones.
    fn has_other_light(&self) -> bool {
        self.light_probe().is_some() || self.lighting.file_lights
    }
}
