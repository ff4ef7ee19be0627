//! The GPU engine: the WGSL pipelines on wgpu. The window and PNG files both come from [`Gpu::draw`].

mod bindings;
mod calls;
mod culling;
pub mod device;
mod evaluate;
mod geometry;
mod pipelines;
mod shaders;
pub mod target;
#[cfg(test)]
mod tests;
pub mod textures;
mod timing;
mod uniforms;

use std::collections::HashMap;

use std::sync::Arc;

pub use device::{Backend, Device};

use crate::error::Result;
use crate::frame::Frame;
use crate::image::Image;
use crate::mesh::Surface;

use crate::keys::Shading;
use bindings::{Resources, Uploads};
use calls::Call;
use geometry::Submesh;
use pipelines::{Key, Pipelines};
use shaders::Program;
use target::Target;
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
    geometry: Uploads<Surface, Shading, Vec<Arc<Submesh>>>,
    /// The last few, since the viewer goes back and forth between sizes and sample counts.
    targets: Vec<Target>,
    max_buffer: usize,
    max_tile: u32,
    triangles_per_pass: usize,
    least_triangles_to_sift: usize,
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
            triangles_per_pass: if device.is_software() {
                1 << 17
            } else {
                usize::MAX
            },
            // Other drivers snap vertices to other grids, and hardware drops such triangles itself.
            least_triangles_to_sift: if device.is_llvmpipe() {
                1 << 12
            } else {
                usize::MAX
            },
            device,
        }
    }

    /// Draws tile by tile, so that any size works, and reads the pixels back.
    pub fn render(&mut self, frame: &Frame) -> Result<Image> {
        let ([width, height], step) = (frame.render.size, self.max_tile);
        let mut image = Image::filled([width, height], [0; 4]);
        for top in (0..height).step_by(step as usize) {
            for left in (0..width).step_by(step as usize) {
                let tile = Tile {
                    origin: [left, top],
                    size: [step.min(width - left), step.min(height - top)],
                };
                let drawn = self.draw_tile(frame, tile, None)?;
                self.device.read_rows(drawn.texture(), |y, bytes| {
                    image.row_mut(top + y)[left as usize..][..bytes.len() / 4]
                        .copy_from_slice(bytes.as_chunks().0);
                })?;
            }
        }
        if frame.background().w < 1.0 {
            let transfer = frame.render.transfer;
            image.pixels.iter_mut().for_each(|pixel| {
                *pixel = transfer.levels_of_premultiplied(transfer.light(*pixel))
            });
        }
        Ok(image)
    }

    /// Starts drawing a whole frame into a texture, which the next call may reuse.
    pub fn draw(
        &mut self,
        frame: &Frame,
        timestamps: Option<&wgpu::QuerySet>,
    ) -> Result<wgpu::TextureView> {
        self.draw_tile(
            frame,
            Tile {
                origin: [0, 0],
                size: frame.render.size,
            },
            timestamps,
        )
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
        let probe = frame
            .environment
            .as_ref()
            .map(|environment| &environment.probe);
        let frame_group = self.bind_frame(probe, |probe_unit| {
            FrameUniform::new(frame, tile, probe_unit)
        });
        let draw_group = self.bind_draws(frame.draws.iter().map(DrawUniform::new).collect());
        let mut material_groups = HashMap::new();

        let mut encoder = self
            .device
            .device
            .create_command_encoder(&Default::default());
        let passes = calls::in_passes(self.calls(frame), self.triangles_per_pass);
        for (number, calls) in passes.iter().enumerate() {
            let mut pass = target.begin(
                &mut encoder,
                (number == 0).then(|| frame.background()),
                number + 1 == passes.len(),
                timestamps,
            );
            pass.set_bind_group(0, &frame_group, &[]);
            if number == 0 && frame.shows_probe() {
                let key = Key {
                    format,
                    samples,
                    ..Key::plain(Program::Backdrop)
                };
                pass.set_pipeline(&self.pipelines.get(&self.device.device, key, None));

                pass.draw(0..3, 0..1);
            }
            for call in calls {
                let draw = &frame.draws[call.draw];
                let material_group = material_groups
                    .entry(Arc::as_ptr(&draw.material))
                    .or_insert_with(|| self.bind_material(&draw.material, frame.render.transfer));
                pass.set_bind_group(
                    1,
                    &draw_group,
                    &[(call.draw * size_of::<DrawUniform>()) as u32],
                );
                pass.set_bind_group(2, &*material_group, &[]);
                self.record(&mut pass, frame, call);
            }
        }
        self.device.queue.submit([encoder.finish()]);
        self.device.check().map(|()| target.color)
    }

    fn record(&mut self, pass: &mut wgpu::RenderPass<'_>, frame: &Frame, call: &Call) {
        let (
            draw,
            Call {
                submesh,
                indices,
                triangles,
                ..
            },
        ) = (&frame.draws[call.draw], call);
        let key = Key {
            program: Program::of(frame, draw),
            switches: shaders::switches(frame, draw),
            format: textures::format_of(frame.render.transfer),
            samples: frame.samples(),
            pass: draw.pass,
            sides: draw.sides,
            mirrored: draw.mirrored,
            per_vertex: submesh.attributes.iter().map(Option::is_some).collect(),
        };
        pass.set_pipeline(
            &self
                .pipelines
                .get(&self.device.device, key, Some(&draw.material)),
        );
        for (buffer, slot) in submesh.attributes.iter().zip(0..) {
            pass.set_vertex_buffer(
                slot,
                buffer.as_ref().unwrap_or(&self.resources.zeros).slice(..),
            );
        }
        pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(
            3 * triangles.start as u32..3 * triangles.end as u32,
            0,
            0..1,
        );
    }

    fn target(&mut self, format: wgpu::TextureFormat, size: [u32; 2], samples: u32) -> Target {
        self.targets
            .iter()
            .find(|target| target.is(format, size, samples))
            .cloned()
            .unwrap_or_else(|| {
                self.targets.truncate(3);
                self.targets
                    .insert(0, Target::new(&self.device, format, size, samples));
                self.targets[0].clone()
            })
    }
}
