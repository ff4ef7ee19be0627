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

// To see how a pixel gets its colour, start at `scanline/shading` and `material/reflectance`.
// Their twins for the GPU are in `shaders/`. Each module imports only from those above it.
mod error;

// Numbers and lists in words.
mod numbers;

// Sixteen numbers at a time, for the scanline engine.
mod lanes;

// Fields that stay text in a spreadsheet.
mod csv;

// Words that stay text in a command.
mod shell;

// Reading from the disk or from memory, and writing.
mod files;

// How a setting is defined and checked.
mod settings;

// Pixels, image files and textures.
mod image;

// Text that stays text in a page.
mod html;

pub mod output;

pub mod diff;

// Polygons, their normals and the built-in shapes.
mod mesh;

// Materials and the reflectance models.
mod material;

// Light probes.
mod environment;

// A reader for each mesh format.
mod import;

pub mod batch;

// Every key of a scene file.
mod keys;

// A scene in view space: what an engine draws.
mod frame;

// What wrong renderers do.
mod mistake;

// From settings to a frame.
mod scene;

// The two engines.
mod gpu;
mod scanline;

// Depths and normals as pictures.
mod preview;

// Panels, labels and overlays.
mod figure;

// The choice of engine.
mod renderer;

pub mod explain;

// `info`, `brdf`, `bench` and `list`.
mod inspect;

pub mod vary;

pub mod check;

pub mod diagnose;

pub mod class;

pub mod starter;

// The manual's page of mistakes.
mod gallery;

#[cfg(any(feature = "viewer", all(feature = "browser", target_family = "wasm")))]
mod viewer;

#[cfg(not(target_family = "wasm"))]
mod cli;

#[cfg(test)]
mod testing;

#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub use cli::{main as run_command_line, main_with as run_command_line_with};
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
