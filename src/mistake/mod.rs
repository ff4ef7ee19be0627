//! The mistakes that renderers make, and how to draw each.
//!
//! A mistake is one entry in one of the files here, with its effect and its words. Its key, its
//! switch in the panel, its place in the manual and in a diagnosis all follow from that entry.
//!
//! An effect that only changes the frame's numbers works on both engines. One that uses the frame's
//! [`Hooks`](crate::frame::Hooks), as every `Effect::Incidence` does, needs the scanline engine.

mod lights;
mod normals;
mod picture;
mod reflection;
mod visibility;

use std::collections::BTreeMap;

use crate::frame::{Frame, LevelHook, LightHook};
use crate::keys;
use crate::settings::{Key, Kind};

/// One thing that a renderer can get wrong.
pub struct Mistake {
    /// Its name under `[mistake]`.
    pub key: &'static str,
    /// What is wrong, in one sentence.
    pub says: &'static str,
    /// How it shows in a picture.
    pub shows: &'static str,
    /// What to look at in the code, and why it matters.
    pub lesson: &'static str,
    /// What a scene must have for it to show.
    pub needs: &'static str,
    effect: Effect,
}

/// The stage at which a mistake is made.
enum Effect {
    /// On each light, as the scene gives it.
    Light(fn(&mut keys::Light)),
    /// On the frame, before it is drawn.
    Frame(fn(&mut Frame)),
    /// On the vectors of each light at each lit point.
    Incidence(LightHook),
    /// On each pixel's levels.
    Levels(LevelHook),
}

/// Which mistakes a scene switches on or off, by key.
pub type Switches = BTreeMap<String, bool>;

/// Every mistake, in the order in which their effects are applied.
pub fn all() -> impl Iterator<Item = &'static Mistake> + Clone {
    [
        picture::MISTAKES,
        normals::MISTAKES,
        lights::MISTAKES,
        reflection::MISTAKES,
        visibility::MISTAKES,
    ]
    .into_iter()
    .flatten()
}

pub fn find(key: &str) -> Option<&'static Mistake> {
    all().find(|mistake| mistake.key == key)
}

pub fn switched_on(switches: &Switches) -> impl Iterator<Item = &'static Mistake> {
    all().filter(|mistake| switches.get(mistake.key) == Some(&true))
}

/// The keys of `[mistake]`.
pub fn kind() -> Kind {
    let key = |mistake: &Mistake| Key {
        name: mistake.key,
        help: mistake.says,
        kind: Kind::Switch,
        default: Some(false.into()),
    };
    Kind::Table(all().map(key).collect())
}

pub fn apply_to_light(switches: &Switches, light: &mut keys::Light) {
    for mistake in switched_on(switches) {
        if let Effect::Light(change) = mistake.effect {
            change(light);
        }
    }
}

pub fn apply_to_frame(switches: &Switches, frame: &mut Frame) {
    for mistake in switched_on(switches) {
        match mistake.effect {
            Effect::Light(_) => {}
            Effect::Frame(change) => change(frame),
            Effect::Incidence(hook) => frame.hooks.on_light.push(hook),
            Effect::Levels(hook) => frame.output.on_levels.push(hook),
        }
        if !frame.hooks.are_unused() {
            frame.hooks.first_mistake.get_or_insert(mistake.key);
        }
    }
}
