//! Records a tile's passes and draw calls, and submits them.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::calls::{self, Call};
use super::pipelines::Key;
use super::shaders::{self, Program};
use super::uniforms::{DrawUniform, FrameUniform};
use super::{Gpu, Tile, textures};
use crate::error::Result;
use crate::frame::Frame;
use crate::material::MaterialInstance;

/// What all the passes of a tile are recorded from.
struct Recording<'a> {
    frame: &'a Frame,
    format: wgpu::TextureFormat,
    frame_group: wgpu::BindGroup,
    draw_group: wgpu::BindGroup,
    /// By the material's address.
    material_groups: HashMap<*const MaterialInstance, wgpu::BindGroup>,
}

impl Gpu {
    pub(super) fn draw_tile(
        &mut self,
        frame: &Frame,
        tile: Tile,
        format: wgpu::TextureFormat,
        timestamps: Option<&wgpu::QuerySet>,
    ) -> Result<wgpu::TextureView> {
        self.geometry.forget_unused();
        self.resources.forget_unused();
        let target = self
            .targets
            .get(&self.device, format, tile.size, frame.samples());
        let mut recording = self.begin_recording(frame, tile, format);
        let bands = bands(frame, tile, self.evaluations_per_pass);
        let shares = calls::in_passes(self.calls(frame), self.triangles_per_pass);

        // A pass draws one share of the triangles into one band of rows.
        for (band, rows) in bands.iter().enumerate() {
            for (share, calls) in shares.iter().enumerate() {
                let is_first = band == 0 && share == 0;
                let is_last = band + 1 == bands.len() && share + 1 == shares.len();
                let mut encoder = self
                    .device
                    .device
                    .create_command_encoder(&Default::default());
                let clear = is_first.then(|| frame.background());
                let mut pass = target.begin(&mut encoder, clear, is_last, timestamps);
                pass.set_scissor_rect(0, rows.start, tile.size[0], rows.end - rows.start);
                pass.set_bind_group(0, &recording.frame_group, &[]);
                if share == 0 && frame.shows_environment() {
                    self.record_backdrop(&mut pass, &recording);
                }
                for call in calls {
                    self.record_call(&mut pass, &mut recording, call);
                }
                // On GL the scissor would also cut the resolve at the end of the pass.
                pass.set_scissor_rect(0, 0, tile.size[0], tile.size[1]);
                drop(pass);
                #[cfg(test)]
                if self.kills_draws {
                    continue;
                }
                self.device.queue.submit([encoder.finish()]);
            }
        }
        self.checked(Ok(target.color))
    }

    fn begin_recording<'a>(
        &mut self,
        frame: &'a Frame,
        tile: Tile,
        format: wgpu::TextureFormat,
    ) -> Recording<'a> {
        let light_probe = frame
            .environment
            .as_ref()
            .map(|environment| &environment.light_probe);
        Recording {
            frame,
            format,
            frame_group: self.bind_frame(light_probe, |radiance_unit| {
                FrameUniform::new(frame, tile, radiance_unit)
            }),
            draw_group: self.bind_draws(frame.draws.iter().map(DrawUniform::new).collect()),
            material_groups: HashMap::new(),
        }
    }

    fn record_backdrop(&mut self, pass: &mut wgpu::RenderPass<'_>, recording: &Recording<'_>) {
        let key = Key {
            switches: vec![shaders::output_switch(recording.frame)],
            format: recording.format,
            samples: recording.frame.samples(),
            ..Key::plain(Program::Backdrop)
        };
        pass.set_pipeline(&self.pipelines.get(&self.device.device, key, None));
        pass.draw(0..3, 0..1);
    }

    fn record_call(
        &mut self,
        pass: &mut wgpu::RenderPass<'_>,
        recording: &mut Recording<'_>,
        call: &Call,
    ) {
        let frame = recording.frame;
        let material = &frame.draws[call.draw].material;
        let material_group = recording
            .material_groups
            .entry(Arc::as_ptr(material))
            .or_insert_with(|| {
                self.bind_material(material, frame.render.transfer, frame.convention.filter)
            });
        let draw_offset = (call.draw * size_of::<DrawUniform>()) as u32;
        pass.set_bind_group(1, &recording.draw_group, &[draw_offset]);
        pass.set_bind_group(2, &*material_group, &[]);

        let key = key_of(frame, recording.format, call);
        pass.set_pipeline(&self.pipelines.get(&self.device.device, key, Some(material)));
        for (buffer, slot) in call.submesh.attributes.iter().zip(0..) {
            let buffer = buffer.as_ref().unwrap_or(&self.resources.zeros);
            pass.set_vertex_buffer(slot, buffer.slice(..));
        }
        pass.set_index_buffer(call.indices.slice(..), wgpu::IndexFormat::Uint32);
        let indices = 3 * call.triangles.start as u32..3 * call.triangles.end as u32;
        pass.draw_indexed(indices, 0, 0..1);
    }

    /// Uploads the frame's meshes, and returns the work of compiling its pipelines, which any
    /// thread can do.
    pub fn compilation_for(&mut self, frame: &Frame) -> impl FnOnce() + use<> {
        let format = textures::format_of(frame.output.transfer);
        let order = |call: &Call| {
            let material = frame.draws[call.draw].material.clone();
            (key_of(frame, format, call), material)
        };
        let orders: Vec<_> = self.calls(frame).iter().map(order).collect();
        let pipelines = self.pipelines.clone();
        let device = self.device.device.clone();
        move || {
            for (key, material) in orders {
                pipelines.compile_ahead(&device, key, &material);
            }
        }
    }
}

fn key_of(frame: &Frame, format: wgpu::TextureFormat, call: &Call) -> Key {
    let draw = &frame.draws[call.draw];
    Key {
        program: Program::of(frame, draw),
        switches: shaders::switches(frame, draw),
        format,
        samples: frame.samples(),
        pass: draw.pass,
        sides: draw.sides,
        mirrored: draw.mirrored,
        per_vertex: call
            .submesh
            .attributes
            .iter()
            .map(Option::is_some)
            .collect(),
        has_second_uvs: !draw.surface.second_uvs.is_empty(),
    }
}

/// The tile's rows in bands, each of which evaluates the reflectance about `limit` times at most
/// if every pixel is covered once.
pub(super) fn bands(frame: &Frame, tile: Tile, limit: u64) -> Vec<Range<u32>> {
    let [width, height] = tile.size;
    let light_probe_samples = frame.environment.as_ref().map_or(0, |it| it.samples);
    let per_pixel = 1 + frame.lights.len() as u64 + u64::from(light_probe_samples);
    let rows = (limit / (per_pixel * u64::from(width))).clamp(1, height.into()) as u32;
    let tops = (0..height).step_by(rows as usize);
    tops.map(|top| top..(top + rows).min(height)).collect()
}
