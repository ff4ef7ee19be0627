//! The GPU engine: the WGSL pipelines on wgpu. The window and PNG files both come from [`Gpu::draw`].

mod bindings;
pub mod device;
mod evaluate;
mod geometry;
mod pipelines;
mod shaders;
pub mod textures;
mod timing;
mod uniforms;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

pub use device::{Backend, Device};

use crate::error::Result;
use crate::image::Image;
use crate::mesh::Surface;
use crate::scene::Frame;
use crate::scene::frame::{Draw, Pass, Sides};
use crate::scene::keys::Shading;
use bindings::{Resources, Uploads};
use geometry::Piece;
use pipelines::{Key, Pipelines};
use shaders::Program;
use textures::Target;
use uniforms::{DrawUniform, FrameUniform};

/// A part of a picture, in pixels.
#[derive(Debug, Clone, Copy)]
pub struct Tile {
    origin: [u32; 2],
    size: [u32; 2],
}

pub struct Gpu {
    pub device: Device,
    pipelines: Pipelines,
    resources: Resources,
    geometry: Uploads<Surface, Shading, Arc<Vec<Piece>>>,
    /// The last few, since the viewer goes back and forth between sizes and sample counts.
    targets: Vec<Target>,
    max_buffer: usize,
    max_tile: u32,
    triangles_per_pass: usize,
}

impl Gpu {
    pub fn new(device: Device) -> Self {
        let limits = device.device.limits();
        Self {
            pipelines: Pipelines::new(&device.device),
            resources: Resources::new(&device),
            geometry: Uploads::new(),
            targets: Vec::new(),
            max_buffer: limits.max_buffer_size.min(256 << 20) as usize,
            max_tile: limits.max_texture_dimension_2d.min(4096),
            // A software driver keeps a few hundred bytes for every triangle until its pass ends.
            triangles_per_pass: if device.is_software() { 1 << 17 } else { usize::MAX },
            device,
        }
    }

    /// Draws tile by tile, so that any size works, and reads the pixels back.
    pub fn render(&mut self, frame: &Frame) -> Result<Image> {
        let ([width, height], step) = (frame.render.size, self.max_tile);
        let mut image = Image::filled([width, height], [0; 4]);
        for top in (0..height).step_by(step as usize) {
            for left in (0..width).step_by(step as usize) {
                let tile =
                    Tile { origin: [left, top], size: [step.min(width - left), step.min(height - top)] };
                let drawn = self.draw_tile(frame, tile, None)?;
                self.device.read_rows(drawn.texture(), |y, bytes| {
                    image.row_mut(top + y)[left as usize..][..bytes.len() / 4]
                        .copy_from_slice(bytes.as_chunks().0);
                })?;
            }
        }
        if frame.background().w < 1.0 {
            let transfer = frame.render.transfer;
            image
                .pixels
                .iter_mut()
                .for_each(|pixel| *pixel = transfer.levels_of_premultiplied(transfer.light(*pixel)));
        }
        Ok(image)
    }

    /// Starts drawing a whole frame into a texture, which the next call may reuse.
    pub fn draw(&mut self, frame: &Frame, timestamps: Option<&wgpu::QuerySet>) -> Result<wgpu::TextureView> {
        self.draw_tile(frame, Tile { origin: [0, 0], size: frame.render.size }, timestamps)
    }

    fn draw_tile(
        &mut self,
        frame: &Frame,
        tile: Tile,
        timestamps: Option<&wgpu::QuerySet>,
    ) -> Result<wgpu::TextureView> {
        self.geometry.forget_unused();
        self.resources.forget_unused();
        let (format, samples) = (textures::format_of(frame.render.transfer), frame.samples());
        let target = self.target(format, tile.size, samples);
        let probe = frame.environment.as_ref().map(|environment| &environment.probe);
        let frame_group = self.bind_frame(probe, |probe_unit| FrameUniform::new(frame, tile, probe_unit));
        let draw_group = self.bind_draws(frame.draws.iter().map(DrawUniform::new).collect());
        let mut look_groups = HashMap::new();

        let mut encoder = self.device.device.create_command_encoder(&Default::default());
        let batches = batches(frame, self.triangles_per_pass);
        for (number, batch) in batches.iter().enumerate() {
            let mut pass = target.begin(
                &mut encoder,
                (number == 0).then(|| frame.background()),
                number + 1 == batches.len(),
                timestamps,
            );
            pass.set_bind_group(0, &frame_group, &[]);
            if number == 0 && frame.shows_probe() {
                let (pipeline, look_group) = self.backdrop(format, samples)?;
                pass.set_pipeline(&pipeline);
                pass.set_bind_group(1, &draw_group, &[0]);
                pass.set_bind_group(2, &look_group, &[]);
                pass.draw(0..3, 0..1);
            }
            for (number, triangles) in batch {
                let draw = &frame.draws[*number];
                let look_group = look_groups
                    .entry(Arc::as_ptr(&draw.look))
                    .or_insert_with(|| self.bind_look(&draw.look, frame.render.transfer));
                pass.set_bind_group(1, &draw_group, &[(number * size_of::<DrawUniform>()) as u32]);
                pass.set_bind_group(2, &*look_group, &[]);
                self.draw_surface(&mut pass, frame, draw, triangles);
            }
        }
        self.device.queue.submit([encoder.finish()]);
        self.device.check().map(|()| target.color)
    }

    fn draw_surface(
        &mut self,
        pass: &mut wgpu::RenderPass<'_>,
        frame: &Frame,
        draw: &Draw,
        wanted: &Range<usize>,
    ) {
        for piece in self.pieces(&draw.surface, frame.render.shading).iter() {
            let (first, end) = (wanted.start.max(piece.triangles.start), wanted.end.min(piece.triangles.end));
            if first >= end {
                continue;
            }
            let key = Key {
                program: Program::of(frame, draw),
                switches: shaders::switches(frame, draw),
                format: textures::format_of(frame.render.transfer),
                samples: frame.samples(),
                pass: draw.pass,
                sides: draw.sides,
                mirrored: draw.mirrored,
                per_vertex: piece.attributes.iter().map(Option::is_some).collect(),
            };
            pass.set_pipeline(&self.pipelines.get(&self.device.device, key, Some(&draw.look)));
            for (buffer, slot) in piece.attributes.iter().zip(0..) {
                pass.set_vertex_buffer(slot, buffer.as_ref().unwrap_or(&self.resources.zeros).slice(..));
            }
            pass.set_index_buffer(piece.indices.slice(..), wgpu::IndexFormat::Uint32);
            let index = |triangle: usize| 3 * (triangle - piece.triangles.start) as u32;
            pass.draw_indexed(index(first)..index(end), 0, 0..1);
        }
    }

    fn pieces(&mut self, surface: &Arc<Surface>, shading: Shading) -> Arc<Vec<Piece>> {
        let upload = || Arc::new(geometry::upload(&self.device, surface, shading, self.max_buffer));
        self.geometry.get(surface, geometry::layout_of(shading), upload)
    }

    /// The pipeline shares the surfaces' layout, so it needs a look bound that it never reads.
    fn backdrop(
        &mut self,
        format: wgpu::TextureFormat,
        samples: u32,
    ) -> Result<(wgpu::RenderPipeline, wgpu::BindGroup)> {
        let key = Key { format, samples, ..Key::plain(Program::Backdrop) };
        let look = crate::material::Look::new(&Default::default(), &[], false, 0.0, &Default::default())?;
        Ok((
            self.pipelines.get(&self.device.device, key, None),
            self.bind_look(&look, crate::image::Transfer::None),
        ))
    }

    fn target(&mut self, format: wgpu::TextureFormat, size: [u32; 2], samples: u32) -> Target {
        self.targets.iter().find(|target| target.is(format, size, samples)).cloned().unwrap_or_else(|| {
            self.targets.truncate(3);
            self.targets.insert(0, Target::new(&self.device, format, size, samples));
            self.targets[0].clone()
        })
    }
}

/// The draws' numbers and triangles, in order, in lists of at most `limit` triangles.
fn batches(frame: &Frame, limit: usize) -> Vec<Vec<(usize, Range<usize>)>> {
    let (mut full, mut batch, mut room) = (Vec::new(), Vec::new(), limit);
    for (number, draw) in frame.draws.iter().enumerate() {
        let mut rest = draw.surface.faces.triangle_range(draw.faces.clone());
        while rest.len() > room {
            batch.push((number, rest.start..rest.start + room));
            full.push(std::mem::take(&mut batch));
            (rest.start, room) = (rest.start + room, limit);
        }
        room -= rest.len();
        batch.push((number, rest));
    }
    full.push(batch);
    full
}

impl Key {
    /// For a program that draws no surface.
    fn plain(program: Program) -> Self {
        let (pass, sides, format) = (Pass::Opaque, Sides::Both, wgpu::TextureFormat::Rgba32Uint);
        Self {
            program,
            switches: Vec::new(),
            format,
            samples: 1,
            pass,
            sides,
            mirrored: false,
            per_vertex: Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Scene, Tolerance};

    #[test]
    fn small_buffers_tiles_and_passes_give_the_same_picture() {
        let mut scene = Scene::open("builtin:urn").unwrap();
        for (key, value) in
            [("size", "200x150"), ("texture", "builtin:checker"), ("environment", "builtin:studio")]
        {
            scene.set(key, value).unwrap();
        }
        scene.set("show_environment", "true").unwrap();
        for backend in [Backend::Vulkan, Backend::Gl] {
            let device = Device::headless(Some(backend)).unwrap();
            let mut roomy = Gpu::new(device.clone());
            let mut cramped = Gpu { max_buffer: 4096, triangles_per_pass: 500, ..Gpu::new(device) };
            // A driver cuts triangles at a tile's border, and under multisampling that moves their centroids.
            for (shading, samples, max_tile) in [("flat", "1", 64), ("gouraud", "1", 64), ("phong", "4", 256)]
            {
                scene.set("shading", shading).and_then(|()| scene.set("samples", samples)).unwrap();
                cramped.max_tile = max_tile;
                let frame = scene.frame().unwrap();
                let [whole, in_parts] = [&mut roomy, &mut cramped].map(|gpu| gpu.render(&frame).unwrap());
                let found = whole.compare(&in_parts, Tolerance::default()).unwrap();
                assert!(found.passed, "{backend:?} {shading}: {found}");
                assert!(cramped.pieces(&frame.placed[0].surface, frame.render.shading).len() > 10);
            }
        }
    }
}
