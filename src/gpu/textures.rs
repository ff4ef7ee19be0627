//! Textures, probes and measured tables on the device, and the attachments that are drawn into.

use half::f16;
use wgpu::TextureFormat::{Rgba8Unorm, Rgba8UnormSrgb, Rgba16Float};

use super::Device;
use super::pipelines::DEPTH_FORMAT;
use crate::environment::{Panorama, Probe};
use crate::image::Transfer;
use crate::image::texture::{Sampler, Texture, Wrap};
use crate::material::measured;

pub fn format_of(transfer: Transfer) -> wgpu::TextureFormat {
    if transfer == Transfer::Srgb { Rgba8UnormSrgb } else { Rgba8Unorm }
}

fn descriptor(
    label: &str,
    format: wgpu::TextureFormat,
    [width, height]: [u32; 2],
) -> wgpu::TextureDescriptor<'_> {
    wgpu::TextureDescriptor {
        label: Some(label),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
        view_formats: &[],
    }
}

/// `levels` are the mipmaps, largest first.
fn filled(device: &Device, descriptor: wgpu::TextureDescriptor<'_>, levels: &[&[u8]]) -> wgpu::TextureView {
    let texture = device
        .device
        .create_texture(&wgpu::TextureDescriptor { mip_level_count: levels.len() as u32, ..descriptor });
    for (bytes, mip_level) in levels.iter().zip(0..) {
        let size = descriptor.size.mip_level_size(mip_level, descriptor.dimension);
        let bytes_per_row = descriptor.format.block_copy_size(None).map(|texel| texel * size.width);
        let layout =
            wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row, rows_per_image: Some(size.height) };
        device.queue.write_texture(
            wgpu::TexelCopyTextureInfo { mip_level, ..texture.as_image_copy() },
            bytes,
            layout,
            size,
        );
    }
    texture.create_view(&Default::default())
}

pub fn plain(device: &Device, image: &crate::Image) -> wgpu::TextureView {
    filled(device, descriptor("image", Rgba8Unorm, image.size()), &[image.as_rgba()])
}

/// Levels too large for the device are left out.
pub fn mipmapped(device: &Device, texture: &Texture, transfer: Transfer) -> wgpu::TextureView {
    let limit = device.device.limits().max_texture_dimension_2d;
    let levels: Vec<_> =
        texture.levels(transfer).skip_while(|level| level.width().max(level.height()) > limit).collect();
    let bytes: Vec<&[u8]> = levels.iter().map(|level| level.as_rgba()).collect();
    filled(device, descriptor("texture", format_of(transfer), levels[0].size()), &bytes)
}

/// Stacked along θh. With none, a stand-in for the binding.
pub fn tables(device: &Device, tables: &[std::sync::Arc<measured::Table>]) -> wgpu::TextureView {
    let mut entries = tables.iter().map(|table| &table.entries[..]).collect::<Vec<_>>().concat();
    let [width, height, depth] =
        if tables.is_empty() { [1; 3] } else { measured::SIZE.map(|side| side as u32) };
    entries.resize(entries.len().max(1), Default::default());
    let size = wgpu::Extent3d { width, height, depth_or_array_layers: depth * tables.len().max(1) as u32 };
    let solid = wgpu::TextureDescriptor {
        size,
        dimension: wgpu::TextureDimension::D3,
        ..descriptor("tables", Rgba16Float, [1; 2])
    };
    filled(device, solid, &[bytemuck::cast_slice(&entries)])
}

#[derive(Clone)]
pub struct ProbeTextures {
    pub radiance: wgpu::TextureView,
    pub irradiance: wgpu::TextureView,
    /// The radiance that 1 stands for: a sun can be brighter than f16 holds.
    pub unit: f32,
}

pub fn probe(device: &Device, probe: &Probe) -> ProbeTextures {
    let unit =
        probe.levels[0].texels.iter().map(|texel| texel.max_element()).fold(1e-20, f32::max) / 60_000.0;
    let upload = |levels: &[Panorama]| {
        let halves = |level: &Panorama| -> Vec<[f16; 4]> {
            level
                .texels
                .iter()
                .map(|&texel| (texel / unit).extend(1.0).to_array().map(f16::from_f32))
                .collect()
        };
        let data: Vec<_> = levels.iter().map(halves).collect();
        let size = [levels[0].width as u32, levels[0].height as u32];
        filled(
            device,
            descriptor("probe", Rgba16Float, size),
            &data.iter().map(|level| bytemuck::cast_slice(level)).collect::<Vec<_>>(),
        )
    };
    ProbeTextures {
        radiance: upload(&probe.levels),
        irradiance: upload(std::slice::from_ref(&probe.irradiance)),
        unit,
    }
}

pub fn sampler(device: &Device, sampler: Sampler) -> wgpu::Sampler {
    let [address_mode_u, address_mode_v] = sampler.wrap.map(|wrap| match wrap {
        Wrap::Repeat => wgpu::AddressMode::Repeat,
        Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
        Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
    });
    let filter = if sampler.nearest { wgpu::FilterMode::Nearest } else { wgpu::FilterMode::Linear };
    device.device.create_sampler(&wgpu::SamplerDescriptor {
        address_mode_u,
        address_mode_v,
        mag_filter: filter,
        min_filter: filter,
        mipmap_filter: wgpu::MipmapFilterMode::Linear,
        ..Default::default()
    })
}

/// A target's levels as they are stored.
pub fn encoded_view(texture: &wgpu::Texture) -> wgpu::TextureView {
    texture.create_view(&wgpu::TextureViewDescriptor { format: Some(Rgba8Unorm), ..Default::default() })
}

/// What a pass draws into.
#[derive(Clone)]
pub struct Target {
    pub color: wgpu::TextureView,
    multisampled: Option<wgpu::TextureView>,
    depth: wgpu::TextureView,
}

impl Target {
    pub fn new(device: &Device, format: wgpu::TextureFormat, size: [u32; 2], samples: u32) -> Self {
        let attachment =
            |label: &str, format: wgpu::TextureFormat, sample_count: u32, also: wgpu::TextureUsages| {
                let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | also;
                let is_shown = format == Rgba8UnormSrgb && sample_count == 1 && device.can_view_encoded();
                let view_formats: &[wgpu::TextureFormat] = if is_shown { &[Rgba8Unorm] } else { &[] };
                let descriptor = wgpu::TextureDescriptor {
                    sample_count,
                    usage,
                    view_formats,
                    ..descriptor(label, format, size)
                };
                device.device.create_texture(&descriptor).create_view(&Default::default())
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
        }
    }

    pub fn is(&self, format: wgpu::TextureFormat, size: [u32; 2], samples: u32) -> bool {
        let (color, depth) = (self.color.texture(), self.depth.texture());
        (color.format(), [color.width(), color.height()], depth.sample_count()) == (format, size, samples)
    }

    /// The first pass of a picture is given the colour to `clear` to. `timestamps` get the start of
    /// the first pass and the end of the last.
    pub fn begin<'a>(
        &self,
        encoder: &'a mut wgpu::CommandEncoder,
        clear: Option<glam::Vec4>,
        is_last: bool,
        timestamps: Option<&wgpu::QuerySet>,
    ) -> wgpu::RenderPass<'a> {
        use wgpu::{LoadOp, Operations, StoreOp};
        let clear =
            clear.map(|color| color.as_dvec4().to_array()).map(|[r, g, b, a]| wgpu::Color { r, g, b, a });
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("scene"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: self.multisampled.as_ref().unwrap_or(&self.color),
                resolve_target: (is_last && self.multisampled.is_some()).then_some(&self.color),
                depth_slice: None,
                ops: Operations { load: clear.map_or(LoadOp::Load, LoadOp::Clear), store: StoreOp::Store },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &self.depth,
                depth_ops: Some(Operations {
                    load: clear.map_or(LoadOp::Load, |_| LoadOp::Clear(0.0)),
                    store: if is_last { StoreOp::Discard } else { StoreOp::Store },
                }),
                stencil_ops: None,
            }),
            timestamp_writes: timestamps.filter(|_| clear.is_some() || is_last).map(|query_set| {
                wgpu::RenderPassTimestampWrites {
                    query_set,
                    beginning_of_pass_write_index: clear.map(|_| 0),
                    end_of_pass_write_index: is_last.then_some(1),
                }
            }),
            ..Default::default()
        })
    }
}
