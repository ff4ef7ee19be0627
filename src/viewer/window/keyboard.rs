//! From winit's key events to the lab's keys.

use winit::event::KeyEvent;
use winit::keyboard::{Key as LogicalKey, KeyCode, NamedKey, PhysicalKey};

use crate::viewer::lab::Key;

pub fn key_of(event: &KeyEvent) -> Option<Key> {
    let place = character_at(event.physical_key);
    match &event.logical_key {
        LogicalKey::Character(label) => Key::of_character(label, place),
        // A dead key, as for an accent, may lie in a digit's place.
        LogicalKey::Dead(_) => Key::of_character("", place),
        LogicalKey::Named(NamedKey::Space) => Some(Key::Character(' ')),
        LogicalKey::Named(NamedKey::Tab) => Some(Key::Tab),
        LogicalKey::Named(NamedKey::Escape) => Some(Key::Escape),
        LogicalKey::Named(NamedKey::ArrowLeft) => Some(Key::Left),
        LogicalKey::Named(NamedKey::ArrowRight) => Some(Key::Right),
        LogicalKey::Named(NamedKey::F12) => Some(Key::F12),
        _ => None,
    }
}

/// What a US keyboard has at that place, for the keys that the lab uses.
fn character_at(place: PhysicalKey) -> Option<char> {
    let PhysicalKey::Code(code) = place else {
        return None;
    };
    match code {
        KeyCode::Digit1 => Some('1'),
        KeyCode::Digit2 => Some('2'),
        KeyCode::Digit3 => Some('3'),
        KeyCode::Digit4 => Some('4'),
        KeyCode::KeyC => Some('c'),
        KeyCode::KeyF => Some('f'),
        KeyCode::KeyH => Some('h'),
        KeyCode::KeyN => Some('n'),
        KeyCode::KeyQ => Some('q'),
        KeyCode::KeyR => Some('r'),
        KeyCode::KeyS => Some('s'),
        KeyCode::KeyW => Some('w'),
        _ => None,
    }
}
