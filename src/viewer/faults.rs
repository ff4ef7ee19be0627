//! Faults of real drivers, injected for the window's tests. A release build has none of this.
//!
//! `SHADELAB_FAULTS` lists them, as in `configure,lose`. Each strikes as often as it is listed.

use std::sync::{LazyLock, Mutex, PoisonError};

static LEFT: LazyLock<Option<Mutex<Vec<String>>>> = LazyLock::new(|| {
    let list = std::env::var("SHADELAB_FAULTS").ok()?;
    Some(Mutex::new(list.split(',').map(String::from).collect()))
});

pub fn strikes(fault: &str) -> bool {
    if cfg!(debug_assertions)
        && let Some(left) = &*LEFT
        && let mut left = left.lock().unwrap_or_else(PoisonError::into_inner)
        && let Some(place) = left.iter().position(|name| name == fault)
    {
        left.remove(place);
        trace(&format!("injected {fault}"));
        return true;
    }
    false
}

/// Prints a step, while there are faults.
pub fn trace(step: &str) {
    if cfg!(debug_assertions) && LEFT.is_some() {
        eprintln!("{step}");
    }
}
