//! The attachments that a picture is drawn into.

use glam::Vec4;
use half::f16;
use wgpu::TextureFormat::{Rgba8Unorm, Rgba8UnormSrgb};

use super::Device;
use super::textures::descriptor;
use crate::error::{Result, bail};

pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

/// A colour that no picture has: a target's colours are multiplied by their alpha.
pub const UNDRAWN: Vec4 = Vec4::new(1.0, 0.0, 1.0, 0.0);

/// In bytes, for all targets together. One that is larger by itself is kept alone.
const MOST_KEPT: u64 = 256 << 20;

/// Whether any texel of a row is [`UNDRAWN`].
pub fn has_undrawn(row: &[u8], format: wgpu::TextureFormat) -> bool {
    fn has<const N: usize>(row: &[u8], texel: [u8; N]) -> bool {
        row.as_chunks::<N>().0.contains(&texel)
    }
    let color = UNDRAWN.to_array();
    match format {
        wgpu::TextureFormat::Rgba32Float => has::<16>(row, bytemuck::cast(color)),
        wgpu::TextureFormat::Rgba16Float => has::<8>(row, bytemuck::cast(color.map(f16::from_f32))),
        _ => has(row, color.map(|channel| (255.0 * channel) as u8)),
    }
}

/// The latest targets, since the viewer goes back and forth between sizes and sample counts.
#[derive(Default)]
pub struct Targets(Vec<Target>);

impl Targets {
    pub fn get(
        &mut self,
        device: &Device,
        format: wgpu::TextureFormat,
        size: [u32; 2],
        samples: u32,
    ) -> Target {
        if let Some(known) = self.0.iter().find(|it| it.is(format, size, samples)) {
            return known.clone();
        }
        // The old ones go first, so that their memory is free for the new one.
        let needed = bytes_of(format, size, samples);
        while self.0.len() > 3 || (!self.0.is_empty() && self.bytes() + needed > MOST_KEPT) {
            self.0.remove(0);
        }
        let target = Target::new(device, format, size, samples);
        self.0.push(target.clone());
        target
    }

    pub fn bytes(&self) -> u64 {
        self.0.iter().map(|target| target.bytes).sum()
    }
}

/// Of the colour, its samples and their depths.
fn bytes_of(format: wgpu::TextureFormat, [width, height]: [u32; 2], samples: u32) -> u64 {
    let color = format.block_copy_size(None).unwrap_or(4);
    let resolved = if samples > 1 { color } else { 0 };
    u64::from(width) * u64::from(height) * u64::from(samples * (color + 4) + resolved)
}

/// A target's levels as they are stored.
pub fn encoded_view(texture: &wgpu::Texture) -> wgpu::TextureView {
    texture.create_view(&wgpu::TextureViewDescriptor {
        format: Some(Rgba8Unorm),
        ..Default::default()
    })
}

/// The most precise format of floats that the device can draw into, blend and multisample.
pub fn float_format(device: &Device, samples: u32) -> Result<wgpu::TextureFormat> {
    use wgpu::TextureFormatFeatureFlags as Flags;
    let mut needed = Flags::BLENDABLE;
    if samples > 1 {
        needed |= Flags::MULTISAMPLE_X4 | Flags::MULTISAMPLE_RESOLVE;
    }
    let enabled = device.device.features();
    for format in [
        wgpu::TextureFormat::Rgba32Float,
        wgpu::TextureFormat::Rgba16Float,
    ] {
        let features = if enabled.contains(wgpu::Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES)
        {
            device.adapter.get_texture_format_features(format)
        } else {
            format.guaranteed_format_features(enabled)
        };
        if features.flags.contains(needed)
            && features
                .allowed_usages
                .contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
        {
            return Ok(format);
        }
    }
    bail!(
        "this graphics adapter cannot draw floats, which the picture needs; use --engine scanline"
    )
}

/// What a pass draws into.
#[derive(Clone)]
pub struct Target {
    pub color: wgpu::TextureView,
    multisampled: Option<wgpu::TextureView>,
    depth: wgpu::TextureView,
    bytes: u64,
}

impl Target {
    pub fn new(device: &Device, format: wgpu::TextureFormat, size: [u32; 2], samples: u32) -> Self {
        let attachment = |label: &str,
                          format: wgpu::TextureFormat,
                          sample_count: u32,
                          also: wgpu::TextureUsages| {
            let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | also;
            let is_shown =
                format == Rgba8UnormSrgb && sample_count == 1 && device.can_view_encoded();
            let view_formats: &[wgpu::TextureFormat] = if is_shown { &[Rgba8Unorm] } else { &[] };
            let descriptor = wgpu::TextureDescriptor {
                sample_count,
                usage,
                view_formats,
                ..descriptor(label, format, size)
            };
            device
                .device
                .create_texture(&descriptor)
                .create_view(&Default::default())
        };
        let nothing = wgpu::TextureUsages::empty();
        Self {
            color: attachment(
                "colour",
                format,
                1,
                wgpu::TextureUsages::COPY_SRC | wgpu::TextureUsages::TEXTURE_BINDING,
            ),
            multisampled: (samples > 1).then(|| attachment("samples", format, samples, nothing)),
            depth: attachment("depth", DEPTH_FORMAT, samples, nothing),
            bytes: bytes_of(format, size, samples),
        }
    }

    fn is(&self, format: wgpu::TextureFormat, size: [u32; 2], samples: u32) -> bool {
        let color = self.color.texture();
        color.format() == format
            && [color.width(), color.height()] == size
            && self.depth.texture().sample_count() == samples
    }

    /// Fills the finished picture with `color`, in a submission of its own.
    pub fn fill(&self, device: &Device, color: Vec4) {
        let mut encoder = device.device.create_command_encoder(&Default::default());
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("fill"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.color,
                resolve_target: None,
                depth_slice: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(clear_color(color)),
                    store: wgpu::StoreOp::Store,
                },
            })],
            ..Default::default()
        });
        device.queue.submit([encoder.finish()]);
    }

    /// The first pass of a picture is given the colour to `clear` to. `timestamps` get the start of
    /// the first pass and the end of the last.
    pub fn begin<'a>(
        &self,
        encoder: &'a mut wgpu::CommandEncoder,
        clear: Option<Vec4>,
        is_last: bool,
        timestamps: Option<&wgpu::QuerySet>,
    ) -> wgpu::RenderPass<'a> {
        use wgpu::{LoadOp, Operations, StoreOp};
        let clear = clear.map(clear_color);
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("scene"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: self.multisampled.as_ref().unwrap_or(&self.color),
                resolve_target: (is_last && self.multisampled.is_some()).then_some(&self.color),
                depth_slice: None,
                ops: Operations {
                    load: clear.map_or(LoadOp::Load, LoadOp::Clear),
                    store: StoreOp::Store,
                },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &self.depth,
                depth_ops: Some(Operations {
                    load: clear.map_or(LoadOp::Load, |_| LoadOp::Clear(0.0)),
                    store: if is_last {
                        StoreOp::Discard
                    } else {
                        StoreOp::Store
                    },
                }),
                stencil_ops: None,
            }),
            timestamp_writes: timestamps
                .filter(|_| clear.is_some() || is_last)
                .map(|query_set| wgpu::RenderPassTimestampWrites {
                    query_set,
                    beginning_of_pass_write_index: clear.map(|_| 0),
                    end_of_pass_write_index: is_last.then_some(1),
                }),
            ..Default::default()
        })
    }
}

fn clear_color(color: Vec4) -> wgpu::Color {
    let [r, g, b, a] = color.as_dvec4().to_array();
    wgpu::Color { r, g, b, a }
}
