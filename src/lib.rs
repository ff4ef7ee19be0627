//! A shading lab: flat, Gouraud and Phong shading on wgpu or on the CPU, with no display needed.
//!
//! Load a [`Scene`], change its settings, and give it to a [`Renderer`] for an [`Image`]:
//!
//! ```
//! use shadelab::{Renderer, Scene, Tolerance};
//!
//! let mut scene = Scene::open("builtin:sphere:12")?;
//! scene.set("render.size", "160x120")?;
//! let mut renderer = Renderer::new();
//! let smooth = renderer.render(&scene)?;
//!
//! scene.set("render.shading", "flat")?;
//! let faceted = renderer.render(&scene)?;
//! assert!(!smooth.compare(&faceted, Tolerance::default())?.passed);
//! # Ok::<(), shadelab::Error>(())
//! ```
//!
//! The default feature `viewer` adds the window to the `shadelab` command. The library does not need it.

#![warn(missing_docs)]
#![deny(unsafe_code)]
// Some of the core serves only the viewer; the default build checks that nothing is dead.
#![cfg_attr(not(feature = "viewer"), allow(dead_code, unused_imports))]

// Each module imports only from those above it.
mod error;

mod numbers;

mod files;

mod settings;

mod image;

mod mesh;

mod material;

mod environment;

mod import;

mod keys;

mod frame;

mod scene;

mod gpu;
mod scanline;

mod figure;

mod renderer;

mod explain;

mod inspect;

#[cfg(feature = "viewer")]
mod viewer;

mod cli;

#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use cli::main as run_command_line;
pub use error::{Error, Result};
pub use files::Files;
pub use gpu::Backend;
pub use image::{Comparison, FloatImage, Image, Tolerance};
pub use renderer::Renderer;
pub use scene::Scene;
