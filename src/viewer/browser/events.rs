//! From a page's events to egui's, and to the lab's keys.

use egui::{Modifiers, PointerButton, Pos2, TouchPhase};
use serde::Deserialize;

use crate::viewer::lab::{Key, Lab};

/// As `web/site/input.js` writes them. Positions are in points.
#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Event {
    Modifiers {
        shift: bool,
        alt: bool,
        command: bool,
    },
    Move {
        at: [f32; 2],
    },
    Button {
        at: [f32; 2],
        button: u8,
        pressed: bool,
    },
    Leave,
    Touch {
        id: u32,
        at: [f32; 2],
        phase: Phase,
    },
    Wheel {
        by: [f32; 2],
    },
    /// `key` and `code` are the DOM's.
    Key {
        key: String,
        code: String,
        pressed: bool,
        repeat: bool,
    },
    Copy,
    Paste {
        text: String,
    },
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Phase {
    Start,
    Move,
    End,
}

/// Remembers which modifiers are held.
#[derive(Default)]
pub struct Translator {
    modifiers: Modifiers,
}

impl Translator {
    /// Keys go to the lab, unless a text field `is_typing` or they are a shortcut.
    pub fn translate(&mut self, event: Event, is_typing: bool, lab: &mut Lab) -> Vec<egui::Event> {
        let modifiers = self.modifiers;
        let is_shortcut = modifiers.command || modifiers.alt;
        let translated = match event {
            Event::Modifiers {
                shift,
                alt,
                command,
            } => {
                self.modifiers = Modifiers {
                    shift,
                    alt,
                    command,
                    ctrl: command,
                    mac_cmd: false,
                };
                egui::Event::ModifiersChanged(self.modifiers)
            }
            Event::Move { at } => egui::Event::PointerMoved(at.into()),
            Event::Button {
                at,
                button,
                pressed,
            } => egui::Event::PointerButton {
                pos: at.into(),
                button: match button {
                    0 => PointerButton::Primary,
                    1 => PointerButton::Middle,
                    _ => PointerButton::Secondary,
                },
                pressed,
                modifiers,
            },
            Event::Leave => egui::Event::PointerGone,
            Event::Touch { id, at, phase } => touch(id, at.into(), &phase),
            Event::Wheel { by } => egui::Event::MouseWheel {
                unit: egui::MouseWheelUnit::Point,
                delta: by.into(),
                phase: TouchPhase::Move,
                source: egui::MouseWheelSource::Unknown,
                modifiers,
            },
            Event::Key {
                key,
                pressed,
                repeat,
                ..
            } if is_typing || is_shortcut => {
                return typed(key, pressed, repeat, modifiers);
            }
            Event::Key {
                key,
                code,
                pressed,
                repeat,
            } => {
                if pressed
                    && !repeat
                    && let Some(key) = lab_key(&key, &code)
                {
                    lab.press(key);
                }
                return Vec::new();
            }
            Event::Copy => egui::Event::Copy,
            Event::Paste { text } => egui::Event::Paste(text),
        };
        vec![translated]
    }
}

fn touch(id: u32, pos: Pos2, phase: &Phase) -> egui::Event {
    egui::Event::Touch {
        device_id: egui::TouchDeviceId(0),
        id: egui::TouchId(id.into()),
        phase: match phase {
            Phase::Start => TouchPhase::Start,
            Phase::Move => TouchPhase::Move,
            Phase::End => TouchPhase::End,
        },
        pos,
        force: None,
    }
}

fn typed(label: String, pressed: bool, repeat: bool, modifiers: Modifiers) -> Vec<egui::Event> {
    let mut events = Vec::new();
    if let Some(key) = egui::Key::from_name(&label) {
        events.push(egui::Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat,
            modifiers,
        });
    }
    if pressed && !modifiers.command && label.chars().count() == 1 {
        events.push(egui::Event::Text(label));
    }
    events
}

fn lab_key(label: &str, code: &str) -> Option<Key> {
    let name = code.strip_prefix("Key").or(code.strip_prefix("Digit"));
    let place = name.and_then(|name| name.chars().next());
    match label {
        "Tab" => Some(Key::Tab),
        "Escape" => Some(Key::Escape),
        "ArrowLeft" => Some(Key::Left),
        "ArrowRight" => Some(Key::Right),
        "F12" => Some(Key::F12),
        _ if label.chars().count() == 1 => Key::of_character(label, place),
        _ => None,
    }
}
