//! From winit's key events to the lab's keys.

use winit::event::KeyEvent;
use winit::keyboard::{Key as LogicalKey, KeyCode, NamedKey, PhysicalKey};

use super::lab::Key;

/// Digits go by their place, since some layouts need Shift for them. Letters go by their label,
/// or on a layout without Latin letters by their place too.
pub fn key_of(event: &KeyEvent) -> Option<Key> {
    let by_place = character_at(event.physical_key);
    if let Some(digit @ '1'..='4') = by_place {
        return Some(Key::Character(digit));
    }
    match &event.logical_key {
        LogicalKey::Character(label) if label.is_ascii() => {
            let letter = label.chars().next()?;
            Some(Key::Character(letter.to_ascii_lowercase()))
        }
        LogicalKey::Character(_) => by_place.map(Key::Character),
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
