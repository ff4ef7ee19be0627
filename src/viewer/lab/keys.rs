//! What each key does.

use super::{Export, Lab};
use crate::keys::Shading;
use crate::material::Reflectance;

/// Each key or gesture, and what it does.
pub const HELP: &[(&str, &str)] = &[
    ("1  2  3  4", "flat, Gouraud, Phong, flat-vertex shading"),
    ("Space", "next shading"),
    ("R", "next reflectance"),
    ("C", "compare side by side"),
    ("W", "wireframe"),
    ("N", "normals"),
    ("F", "frame the model"),
    ("Left, Right", "previous and next lesson or input"),
    ("Tab", "panel"),
    ("H", "this list"),
    ("Esc", "close the list, the pixel, a diagnosis and messages"),
    ("S", "save the scene as shadelab-N.toml"),
    ("F12", "save the picture as shadelab-N.png"),
    #[cfg(not(target_family = "wasm"))]
    ("Q", "quit"),
    ("click", "explain a pixel"),
    ("drag", "orbit"),
    ("right or two-finger drag", "pan"),
    ("wheel or pinch", "zoom"),
    ("Shift-drag", "move the key light"),
    ("drop a file", "open a mesh, scene, probe, texture or BRDF"),
    ("drop a picture", "diagnose it, if it has the scene's size"),
];

/// A key press, whichever front end it came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Key {
    /// In lower case.
    Character(char),
    Tab,
    Escape,
    Left,
    Right,
    F12,
}

impl Key {
    /// Digits go by their place, since some layouts need Shift for them. Letters go by their label,
    /// or on a layout without Latin letters by their place too. The place is what a US keyboard has there.
    pub fn of_character(label: &str, place: Option<char>) -> Option<Self> {
        let character = match place {
            Some(digit @ '1'..='4') => digit,
            _ if label.is_ascii() => label.chars().next()?,
            _ => place?,
        };
        Some(Self::Character(character.to_ascii_lowercase()))
    }
}

/// The one after `current`, going round.
fn next<T: Copy + PartialEq>(all: &[T], current: T) -> T {
    match all.iter().position(|&one| one == current) {
        Some(index) => all[(index + 1) % all.len()],
        None => all[0],
    }
}

impl Lab {
    pub fn press(&mut self, key: Key) {
        let settings = self.scene.settings();
        match key {
            Key::Character(digit @ '1'..='4') => self.set(
                "render.shading",
                Shading::ALL[digit as usize - '1' as usize],
            ),
            Key::Character(' ') => self.set(
                "render.shading",
                next(Shading::ALL, settings.render.shading),
            ),
            Key::Character('r') => self.next_reflectance(),
            Key::Character('c') => self.toggle_compare(),
            Key::Character('w') => self.set("overlay.wireframe", !settings.overlay.wireframe),
            Key::Character('n') => {
                self.set("overlay.vertex_normals", !settings.overlay.vertex_normals)
            }
            Key::Character('f') => self.frame_scene(),
            Key::Character('h') => self.help_open = !self.help_open,
            Key::Character('s') => self.exports.push(Export::Scene),
            Key::Character('q') => self.quit = true,
            Key::Character(_) => {}
            Key::Tab => self.panel_open = !self.panel_open,
            Key::Escape => {
                self.help_open = false;
                self.pick = None;
                self.dropped = None;
                self.notice = None;
                self.has_faceted_normals = false;
            }
            Key::Left => self.step(-1),
            Key::Right => self.step(1),
            Key::F12 => self.exports.push(Export::Picture),
        }
    }

    fn next_reflectance(&mut self) {
        let current = match self.material() {
            Some(material) => material.settings.reflectance,
            None => Reflectance::Blinn,
        };
        self.set("material.reflectance", next(&self.reflectances(), current));
    }

    /// The models that can be chosen: two of them need a file.
    pub fn reflectances(&self) -> Vec<Reflectance> {
        let settings = self.material().map(|material| &material.settings);
        let has_its_file = |reflectance: &Reflectance| match reflectance {
            Reflectance::Measured => settings.is_some_and(|settings| settings.measured.is_some()),
            Reflectance::Custom => settings.is_some_and(|settings| settings.shader.is_some()),
            _ => true,
        };
        Reflectance::ALL
            .iter()
            .copied()
            .filter(has_its_file)
            .collect()
    }
}
