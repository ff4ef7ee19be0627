//! The GPU engine: the WGSL pipelines on wgpu. The window and image files both come from
//! [`Gpu::draw_tile`].

pub mod adapters;
mod batches;
mod bindings;
mod calls;
mod culling;
mod device;
mod drawing;
mod evaluate;
mod geometry;
mod health;
mod pipelines;
mod readback;
mod recording;
mod shaders;
pub mod target;
#[cfg(test)]
mod tests;
pub mod textures;
mod timing;
mod uniforms;

use std::sync::Arc;

pub use adapters::Backend;
pub use device::Device;
pub use health::is_panic_of_lost_device;

use crate::error::{Result, bail};
use crate::frame::Frame;
use crate::keys::{Edges, Polygons, Shading, Snap};
use crate::mesh::Surface;
use bindings::{Resources, Uploads};
use geometry::Submesh;
use pipelines::Pipelines;
use target::Targets;

/// A part of a picture, in pixels.
#[derive(Debug, Clone, Copy)]
pub struct Tile {
    origin: [u32; 2],
    size: [u32; 2],
}

/// A device, and all that has been built on it or uploaded to it.
pub struct Gpu {
    pub device: Device,
    pipelines: Pipelines,
    resources: Resources,
    geometry: Uploads<Surface, Shading, Vec<Arc<Submesh>>>,
    targets: Targets,
    /// In bytes.
    max_buffer: usize,
    /// In pixels, across and down.
    max_tile: u32,
    /// Each pass is submitted by itself. These two keep it short, since a system resets a GPU that
    /// spends a second or two on one submission.
    triangles_per_pass: usize,
    evaluations_per_pass: u64,
    /// From this many triangles, a draw goes through [`culling`] first.
    least_triangles_to_cull: usize,
    /// Acts as a driver that kills each draw and reports it complete.
    #[cfg(test)]
    pub kills_draws: bool,
}

impl Gpu {
    pub fn new(device: Device) -> Self {
        let limits = device.device.limits();
        Self {
            pipelines: Pipelines::new(&device.device),
            resources: Resources::new(&device),
            geometry: Uploads::new(),
            targets: Targets::default(),
            max_buffer: limits.max_buffer_size.min(256 << 20) as usize,
            max_tile: limits.max_texture_dimension_2d.min(4096),
            // A software driver keeps a few hundred bytes for every triangle until its pass ends.
            triangles_per_pass: if device.is_software() {
                1 << 17
            } else {
                1 << 22
            },
            evaluations_per_pass: if device.is_llvmpipe() {
                u64::MAX
            } else {
                1 << 26
            },
            // Other drivers snap vertices to other grids, and hardware drops such triangles itself.
            least_triangles_to_cull: if device.is_llvmpipe() {
                1 << 12
            } else {
                usize::MAX
            },
            #[cfg(test)]
            kills_draws: false,
            device,
        }
    }

    /// After an error, anything that was made for the frame may be invalid, so nothing is kept.
    fn checked<T>(&mut self, result: Result<T>) -> Result<T> {
        let result = result.and_then(|value| self.device.check().map(|()| value));
        if result.is_err() {
            self.pipelines.clear();
            self.targets = Targets::default();
            self.geometry = Uploads::new();
            self.resources = Resources::new(&self.device);
        }
        result
    }
}

/// An error if the frame asks for what a GPU's rasteriser, or our shaders, cannot do.
pub fn require_support(frame: &Frame) -> Result<()> {
    if frame.render.polygons == Polygons::Whole {
        bail!("a GPU fills only triangles: polygons = \"whole\" needs the scanline engine");
    }
    if frame.convention.snap != Snap::None {
        let snap = frame.convention.snap.name();
        bail!(
            "a GPU places vertices its own way: convention.snap = \"{snap}\" needs the scanline engine"
        );
    }
    if frame.convention.edges == Edges::All {
        bail!("a GPU has its own fill rule: convention.edges = \"all\" needs the scanline engine");
    }
    if let Some(key) = frame.hooks.first_mistake {
        bail!("the shaders do not make this mistake: mistake.{key} needs the scanline engine");
    }
    Ok(())
}
