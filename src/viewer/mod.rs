//! The window. [`lab`] is its state and changes without a window; [`ui`] shows and edits that state
//! with egui; [`window`] and [`screen`] connect both to winit and wgpu.

mod keyboard;
mod lab;
mod picture;
mod present;
mod screen;
mod ui;
mod watch;
mod window;

pub use lab::{Input, Opener};
pub use window::run;
