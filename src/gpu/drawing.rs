//! Records a frame's passes and draw calls, and reads the picture back.

use std::collections::HashMap;
use std::sync::Arc;

use glam::Vec4;
use half::f16;

use super::calls::{self, Call};
use super::pipelines::Key;
use super::shaders::{self, Program};
use super::target::{self, Target};
use super::uniforms::{DrawUniform, FrameUniform};
use super::{Gpu, Tile, textures};
use crate::error::Result;
use crate::frame::Frame;
use crate::image::Image;

impl Gpu {
    /// The frame's pixels as they are drawn, before any flip of its output.
    pub async fn render(&mut self, frame: &Frame) -> Result<Image> {
        let mut image = Image::filled(frame.render.size, [0; 4]);
        let output = &frame.output;
        if !output.suits_a_render_target() {
            self.read_floats(frame, &mut image.pixels, |color| output.levels(color))
                .await?;
            return Ok(image);
        }
        let format = textures::format_of(output.transfer);
        let copy =
            |bytes: &[u8], pixels: &mut [[u8; 4]]| pixels.copy_from_slice(bytes.as_chunks().0);
        self.read_tiles(frame, format, &mut image.pixels, copy)
            .await?;
        // The target holds colours multiplied by their alpha, and an image does not.
        if frame.background().w < 1.0 {
            for pixel in &mut image.pixels {
                *pixel = output.levels(output.transfer.light(*pixel));
            }
        }
        Ok(image)
    }

    /// [`Self::render`], as linear colour and alpha.
    pub async fn render_linear(&mut self, frame: &Frame) -> Result<Vec<Vec4>> {
        let [width, height] = frame.render.size;
        let mut colors = vec![Vec4::ZERO; width as usize * height as usize];
        self.read_floats(frame, &mut colors, |color| frame.output.linear(color))
            .await?;
        Ok(colors)
    }

    /// Draws into a target of floats, and hands each pixel's colour through `convert` into `pixels`.
    async fn read_floats<T>(
        &mut self,
        frame: &Frame,
        pixels: &mut [T],
        convert: impl Fn(Vec4) -> T,
    ) -> Result<()> {
        let format = target::float_format(&self.device, frame.samples())?;
        let convert_row = |bytes: &[u8], pixels: &mut [T]| {
            let texels = bytes.chunks(bytes.len() / pixels.len());
            for (pixel, texel) in pixels.iter_mut().zip(texels) {
                *pixel = convert(match format {
                    wgpu::TextureFormat::Rgba32Float => bytemuck::pod_read_unaligned(texel),
                    _ => bytemuck::pod_read_unaligned::<[f16; 4]>(texel)
                        .map(f16::to_f32)
                        .into(),
                });
            }
        };
        self.read_tiles(frame, format, pixels, convert_row).await
    }

    /// Draws tile by tile, so that any size works. `convert_row` turns a row of texels into pixels.
    async fn read_tiles<T>(
        &mut self,
        frame: &Frame,
        format: wgpu::TextureFormat,
        pixels: &mut [T],
        convert_row: impl Fn(&[u8], &mut [T]),
    ) -> Result<()> {
        let [width, height] = frame.render.size;
        // Floats take up to four times the memory.
        let side = if format.block_copy_size(None) > Some(4) {
            self.max_tile.div_ceil(2)
        } else {
            self.max_tile
        };
        for top in (0..height).step_by(side as usize) {
            for left in (0..width).step_by(side as usize) {
                let size = [side.min(width - left), side.min(height - top)];
                let drawn = self.draw_tile(
                    frame,
                    Tile {
                        origin: [left, top],
                        size,
                    },
                    format,
                    None,
                )?;
                let read_row = |y: u32, bytes: &[u8]| {
                    let start = (top + y) as usize * width as usize + left as usize;
                    convert_row(bytes, &mut pixels[start..][..size[0] as usize]);
                };
                self.device.read_rows(drawn.texture(), read_row).await?;
            }
        }
        Ok(())
    }

    /// Starts drawing a whole frame into an 8-bit texture, which the next call may reuse.
    pub fn draw(
        &mut self,
        frame: &Frame,
        timestamps: Option<&wgpu::QuerySet>,
    ) -> Result<wgpu::TextureView> {
        let whole = Tile {
            origin: [0, 0],
            size: frame.render.size,
        };
        self.draw_tile(
            frame,
            whole,
            textures::format_of(frame.output.transfer),
            timestamps,
        )
    }

    pub(super) fn draw_tile(
        &mut self,
        frame: &Frame,
        tile: Tile,
        format: wgpu::TextureFormat,
        timestamps: Option<&wgpu::QuerySet>,
    ) -> Result<wgpu::TextureView> {
        self.geometry.forget_unused();
        self.resources.forget_unused();
        let target = self.target(format, tile.size, frame.samples());
        let light_probe = frame
            .environment
            .as_ref()
            .map(|environment| &environment.light_probe);
        let frame_group = self.bind_frame(light_probe, |radiance_unit| {
            FrameUniform::new(frame, tile, radiance_unit)
        });
        let draw_group = self.bind_draws(frame.draws.iter().map(DrawUniform::new).collect());
        let mut material_groups = HashMap::new();

        let mut encoder = self
            .device
            .device
            .create_command_encoder(&Default::default());
        let passes = calls::in_passes(self.calls(frame), self.triangles_per_pass);
        for (number, calls) in passes.iter().enumerate() {
            let is_first = number == 0;
            let is_last = number + 1 == passes.len();
            let clear = is_first.then(|| frame.background());
            let mut pass = target.begin(&mut encoder, clear, is_last, timestamps);
            pass.set_bind_group(0, &frame_group, &[]);
            if is_first && frame.shows_environment() {
                self.record_backdrop(&mut pass, frame, format);
            }
            for call in calls {
                let material = &frame.draws[call.draw].material;
                let material_group =
                    material_groups
                        .entry(Arc::as_ptr(material))
                        .or_insert_with(|| {
                            self.bind_material(
                                material,
                                frame.render.transfer,
                                frame.convention.filter,
                            )
                        });
                pass.set_bind_group(
                    1,
                    &draw_group,
                    &[(call.draw * size_of::<DrawUniform>()) as u32],
                );
                pass.set_bind_group(2, &*material_group, &[]);
                self.record_call(&mut pass, frame, format, call);
            }
        }
        self.device.queue.submit([encoder.finish()]);
        self.device.check()?;
        Ok(target.color)
    }

    fn record_backdrop(
        &mut self,
        pass: &mut wgpu::RenderPass<'_>,
        frame: &Frame,
        format: wgpu::TextureFormat,
    ) {
        let key = Key {
            switches: vec![shaders::output_switch(frame)],
            format,
            samples: frame.samples(),
            ..Key::plain(Program::Backdrop)
        };
        pass.set_pipeline(&self.pipelines.get(&self.device.device, key, None));
        pass.draw(0..3, 0..1);
    }

    fn record_call(
        &mut self,
        pass: &mut wgpu::RenderPass<'_>,
        frame: &Frame,
        format: wgpu::TextureFormat,
        call: &Call,
    ) {
        let draw = &frame.draws[call.draw];
        let attributes = &call.submesh.attributes;
        let key = Key {
            program: Program::of(frame, draw),
            switches: shaders::switches(frame, draw),
            format,
            samples: frame.samples(),
            pass: draw.pass,
            sides: draw.sides,
            mirrored: draw.mirrored,
            per_vertex: attributes.iter().map(Option::is_some).collect(),
            has_second_uvs: !draw.surface.second_uvs.is_empty(),
        };
        pass.set_pipeline(
            &self
                .pipelines
                .get(&self.device.device, key, Some(&draw.material)),
        );
        for (buffer, slot) in attributes.iter().zip(0..) {
            pass.set_vertex_buffer(
                slot,
                buffer.as_ref().unwrap_or(&self.resources.zeros).slice(..),
            );
        }
        pass.set_index_buffer(call.indices.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(
            3 * call.triangles.start as u32..3 * call.triangles.end as u32,
            0,
            0..1,
        );
    }

    fn target(&mut self, format: wgpu::TextureFormat, size: [u32; 2], samples: u32) -> Target {
        if let Some(known) = self
            .targets
            .iter()
            .find(|target| target.is(format, size, samples))
        {
            return known.clone();
        }
        self.targets.truncate(3);
        self.targets
            .insert(0, Target::new(&self.device, format, size, samples));
        self.targets[0].clone()
    }
}
