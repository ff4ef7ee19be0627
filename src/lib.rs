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
//! Whatever a command does, a program can: see [`Scene::explain`], [`Scene::info`], [`brdf`], [`vary`], [`check`], [`diagnose`],
//! [`class`], [`starter`], [`diff`], [`mod@bench`] and [`list`]. Where a command prints JSON, its result here serialises to the same.
//!
//! The default feature `viewer` adds the window to the `shadelab` command. The library does not need it.

#![warn(missing_docs)]
#![deny(unsafe_code)]
// Some of the core serves only the viewer or the command line; the default build checks that nothing is dead.
#![cfg_attr(
    any(not(feature = "viewer"), target_family = "wasm"),
    allow(dead_code, unused_imports)
)]

// Each module imports only from those above it.
mod error;

mod numbers;

mod csv;

mod shell;

mod files;

pub mod batch;

mod settings;

mod image;

mod html;

pub mod output;

pub mod diff;

mod mesh;

mod material;

mod environment;

mod import;

mod keys;

mod frame;

mod mistake;

mod scene;

mod gpu;
mod scanline;

mod preview;

mod figure;

mod renderer;

pub mod explain;

mod inspect;

pub mod vary;

pub mod check;

pub mod diagnose;

pub mod class;

pub mod starter;

mod gallery;

#[cfg(feature = "viewer")]
mod viewer;

#[cfg(not(target_family = "wasm"))]
mod cli;

#[cfg(test)]
mod testing;

#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub use cli::main as run_command_line;
pub use error::{Error, Result};
pub use files::Files;
pub use gpu::Backend;
pub use image::{Comparison, FloatImage, Image, Tolerance};
pub use inspect::{bench, brdf, info, list};
pub use renderer::Renderer;
pub use scanline::buffers::Buffer;
pub use scene::Scene;

// Programs may hold a `Scene` across `catch_unwind`. The compiler cannot see through the trait object
// in its `Files`, but files are only ever read, so a panic leaves nothing there half changed.
impl std::panic::UnwindSafe for Files {}
impl std::panic::RefUnwindSafe for Files {}
