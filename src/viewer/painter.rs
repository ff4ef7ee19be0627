//! Paints egui's shapes, on one device after another.

use std::collections::HashMap;

use egui::epaint::ImageDelta;
use egui::{Context, FullOutput, TextureId};

use crate::gpu::Device;

/// egui sends each texture once and then only its changes. They are kept, for the next device.
#[derive(Default)]
pub struct TextureLog(HashMap<TextureId, Vec<ImageDelta>>);

pub struct Painter {
    renderer: egui_wgpu::Renderer,
    device: Device,
    pub log: TextureLog,
}

/// One frame of the interface, as triangles on the device.
pub struct Prepared {
    triangles: Vec<egui::ClippedPrimitive>,
    screen: egui_wgpu::ScreenDescriptor,
}

impl Painter {
    pub fn new(device: &Device, format: wgpu::TextureFormat) -> Self {
        let options = egui_wgpu::RendererOptions {
            dithering: false,
            ..Default::default()
        };
        Self {
            renderer: egui_wgpu::Renderer::new(&device.device, format, options),
            device: device.clone(),
            log: TextureLog::default(),
        }
    }

    /// Takes over the textures of a painter whose device was lost.
    pub fn inherit(&mut self, log: TextureLog) {
        for (id, changes) in log.0 {
            for change in changes {
                self.update_texture(id, change);
            }
        }
    }

    /// Call for each frame of egui, whether or not it is painted.
    pub fn take_textures(&mut self, output: &mut FullOutput) {
        for (id, changes) in output.textures_delta.set.drain() {
            for change in changes {
                self.update_texture(id, change);
            }
        }
    }

    /// Call after the frame is painted.
    pub fn free_textures(&mut self, output: &mut FullOutput) {
        for id in output.textures_delta.free.drain() {
            self.renderer.free_texture(&id);
            self.log.0.remove(&id);
        }
    }

    fn update_texture(&mut self, id: TextureId, change: ImageDelta) {
        let Device { device, queue, .. } = &self.device;
        self.renderer.update_texture(device, queue, id, &change);
        let changes = self.log.0.entry(id).or_default();
        if change.is_whole() {
            changes.clear();
        }
        changes.push(change);
    }

    pub fn prepare(
        &mut self,
        context: &Context,
        output: &mut FullOutput,
        size_in_pixels: [u32; 2],
        encoder: &mut wgpu::CommandEncoder,
    ) -> Prepared {
        let Device { device, queue, .. } = &self.device;
        let pixels_per_point = output.pixels_per_point;
        let triangles = context.tessellate(std::mem::take(&mut output.shapes), pixels_per_point);
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels,
            pixels_per_point,
        };
        // It returns the commands of paint callbacks, and the interface has none.
        self.renderer
            .update_buffers(device, queue, encoder, &triangles, &screen);
        Prepared { triangles, screen }
    }

    pub fn paint(&self, pass: wgpu::RenderPass<'_>, prepared: &Prepared) {
        let Prepared { triangles, screen } = prepared;
        self.renderer
            .render(&mut pass.forget_lifetime(), triangles, screen);
    }
}
