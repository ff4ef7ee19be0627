//! The lab as people see it. [`lab`] is its state and changes without a window; [`ui`] shows and
//! edits that state with egui; [`stage`] draws both onto a surface. `window` and `browser` feed them.

#[cfg(target_family = "wasm")]
mod browser;
mod faults;
mod lab;
mod painter;
mod picture;
mod present;
mod stage;
mod ui;
mod warm_up;
#[cfg(not(target_family = "wasm"))]
mod window;

pub use lab::{Input, Opener};
#[cfg(not(target_family = "wasm"))]
pub use window::run;
