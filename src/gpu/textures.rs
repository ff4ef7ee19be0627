//! Textures, probes and measured tables on the device.

use half::f16;
use wgpu::TextureFormat::{Rgba8Unorm, Rgba8UnormSrgb, Rgba16Float};

use super::Device;

use crate::environment::{LightProbe, Panorama};
use crate::image::Transfer;
use crate::image::texture::{Sampler, Texture, Wrap};
use crate::material::measured;

pub fn format_of(transfer: Transfer) -> wgpu::TextureFormat {
    if transfer == Transfer::Srgb {
        Rgba8UnormSrgb
    } else {
        Rgba8Unorm
    }
}

pub fn descriptor(
    label: &str,
    format: wgpu::TextureFormat,
    [width, height]: [u32; 2],
) -> wgpu::TextureDescriptor<'_> {
    wgpu::TextureDescriptor {
        label: Some(label),
        size: wgpu::Extent3d {
            width,
            height,
            depth_or_array_layers: 1,
        },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
        view_formats: &[],
    }
}

/// `levels` are the mipmaps, largest first.
fn filled(
    device: &Device,
    descriptor: wgpu::TextureDescriptor<'_>,
    levels: &[&[u8]],
) -> wgpu::TextureView {
    let texture = device.device.create_texture(&wgpu::TextureDescriptor {
        mip_level_count: levels.len() as u32,
        ..descriptor
    });
    for (bytes, mip_level) in levels.iter().zip(0..) {
        let size = descriptor
            .size
            .mip_level_size(mip_level, descriptor.dimension);
        let bytes_per_row = descriptor
            .format
            .block_copy_size(None)
            .map(|texel| texel * size.width);
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row,
            rows_per_image: Some(size.height),
        };
        device.queue.write_texture(
            wgpu::TexelCopyTextureInfo {
                mip_level,
                ..texture.as_image_copy()
            },
            bytes,
            layout,
            size,
        );
    }
    texture.create_view(&Default::default())
}

pub fn plain(device: &Device, image: &crate::Image) -> wgpu::TextureView {
    filled(
        device,
        descriptor("image", Rgba8Unorm, image.size()),
        &[image.as_rgba()],
    )
}

/// Levels too large for the device are left out.
pub fn mipmapped(device: &Device, texture: &Texture, transfer: Transfer) -> wgpu::TextureView {
    let limit = device.device.limits().max_texture_dimension_2d;
    let levels: Vec<_> = texture
        .levels(transfer)
        .skip_while(|level| level.width().max(level.height()) > limit)
        .collect();
    let bytes: Vec<&[u8]> = levels.iter().map(|level| level.as_rgba()).collect();
    filled(
        device,
        descriptor("texture", format_of(transfer), levels[0].size()),
        &bytes,
    )
}

/// Stacked along θh. With none, a stand-in for the binding.
pub fn tables(device: &Device, tables: &[std::sync::Arc<measured::Table>]) -> wgpu::TextureView {
    let mut entries = tables
        .iter()
        .map(|table| &table.entries[..])
        .collect::<Vec<_>>()
        .concat();
    let [width, height, depth] = if tables.is_empty() {
        [1; 3]
    } else {
        measured::SIZE.map(|side| side as u32)
    };
    entries.resize(entries.len().max(1), Default::default());
    let size = wgpu::Extent3d {
        width,
        height,
        depth_or_array_layers: depth * tables.len().max(1) as u32,
    };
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

pub fn probe(device: &Device, probe: &LightProbe) -> ProbeTextures {
    let unit = probe.levels[0]
        .texels
        .iter()
        .map(|texel| texel.max_element())
        .fold(1e-20, f32::max)
        / 60_000.0;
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
            &data
                .iter()
                .map(|level| bytemuck::cast_slice(level))
                .collect::<Vec<_>>(),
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
    let filter = if sampler.nearest {
        wgpu::FilterMode::Nearest
    } else {
        wgpu::FilterMode::Linear
    };
    device.device.create_sampler(&wgpu::SamplerDescriptor {
        address_mode_u,
        address_mode_v,
        mag_filter: filter,
        min_filter: filter,
        mipmap_filter: wgpu::MipmapFilterMode::Linear,
        ..Default::default()
    })
}
