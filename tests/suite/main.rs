//! The end-to-end tests, through the public API and the command. One binary, to keep the build short.

mod bad_input;
mod class;
mod commands;
mod conventions;
mod diagnose;
mod docs;
mod engines;
mod explain;
mod formats;
mod gltf;
mod images;
mod laws;
mod layers;
mod lessons;
mod library;
mod light_probes;
mod maps;
mod materials;
mod opengl;
mod promises;
mod reference;
mod released_api;
mod shapes;
mod support;
mod textures;
mod transparency;
mod warnings;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;
