//! Textures, light probes and measured tables on the device.

use half::f16;
use rayon::prelude::*;
use wgpu::TextureFormat::{Rgba8Unorm, Rgba8UnormSrgb, Rgba16Float};

use super::Device;

use crate::environment::{LightProbe, Panorama};
use crate::image::Transfer;
use crate::image::texture::{Filter, Level, Map, Reading, Sampler, Texture, Wrap, uses_mipmaps};
use crate::material::measured;

/// The 8-bit format. The hardware knows the sRGB curve, and no other.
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

/// What a texture holds on the device.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Encoding {
    reading: Reading,
    /// Normals from −1 to 1, and not from 0 to 1: floats are finest near 0, where slopes are gentle.
    pub is_signed: bool,
}

impl Encoding {
    pub fn of_colors(map: &Option<Map>, transfer: Transfer) -> Self {
        let premultiplies = map.as_ref().is_some_and(|map| map.premultiplies);
        Self {
            reading: Reading {
                transfer,
                premultiplies,
            },
            is_signed: false,
        }
    }

    /// Numbers are no colours, and so are on no curve.
    pub fn of_numbers() -> Self {
        Self::of_colors(&None, Transfer::None)
    }

    pub fn of_normals(map: &Option<Map>) -> Self {
        Self {
            is_signed: map.as_ref().is_some_and(|map| map.texture.is_fine()),
            ..Self::of_numbers()
        }
    }

    /// Nothing if the hardware cannot read the level as it is stored.
    fn bytes(self, level: &Level) -> Option<&[u8]> {
        let is_plain = self.reading.transfer != Transfer::Gamma && !self.reading.premultiplies;
        match level {
            Level::Bytes(image) if is_plain => Some(image.as_rgba()),
            _ => None,
        }
    }

    fn halves(self, level: &Level) -> Vec<[f16; 4]> {
        let [width, height] = level.size();
        let texel = |x: u32, y: u32| {
            let texel = level.read(x, y, self.reading);
            if self.is_signed {
                texel * 2.0 - 1.0
            } else {
                texel
            }
        };
        let row = |y: u32| halves((0..width).map(|x| texel(x, y)));
        (0..height).into_par_iter().flat_map_iter(row).collect()
    }
}

/// Levels too large for the device are left out.
pub fn mipmapped(device: &Device, texture: &Texture, encoding: Encoding) -> wgpu::TextureView {
    let limit = device.device.limits().max_texture_dimension_2d;
    let levels: Vec<_> = texture
        .levels(encoding.reading)
        .skip_while(|level| level.size().iter().any(|&side| side > limit))
        .collect();
    let size = levels[0].size();
    let bytes: Option<Vec<&[u8]>> = levels.iter().map(|level| encoding.bytes(level)).collect();
    if let Some(bytes) = bytes {
        let format = format_of(encoding.reading.transfer);
        return filled(device, descriptor("texture", format, size), &bytes);
    }
    let levels = levels.iter().map(|level| encoding.halves(level));
    of_halves(device, "texture", size, levels.collect())
}

fn halves(texels: impl Iterator<Item = glam::Vec4>) -> Vec<[f16; 4]> {
    texels
        .map(|texel| texel.to_array().map(f16::from_f32))
        .collect()
}

fn of_halves(
    device: &Device,
    label: &str,
    size: [u32; 2],
    levels: Vec<Vec<[f16; 4]>>,
) -> wgpu::TextureView {
    let bytes: Vec<&[u8]> = levels
        .iter()
        .map(|level| bytemuck::cast_slice(level))
        .collect();
    filled(device, descriptor(label, Rgba16Float, size), &bytes)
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

/// A light probe on the device.
#[derive(Clone)]
pub struct EnvironmentTextures {
    pub radiance: wgpu::TextureView,
    pub irradiance: wgpu::TextureView,
    /// The radiance that 1 stands for: a sun can be brighter than f16 holds.
    pub unit: f32,
}

pub fn environment(device: &Device, light_probe: &LightProbe) -> EnvironmentTextures {
    let texels = light_probe.levels[0].texels.iter();
    let brightest = texels
        .map(|texel| texel.max_element())
        .fold(1e-20, f32::max);
    let unit = brightest / 60_000.0;
    let in_units =
        |level: &Panorama| halves(level.texels.iter().map(|&texel| (texel / unit).extend(1.0)));
    let upload = |levels: &[Panorama]| {
        let size = [levels[0].width as u32, levels[0].height as u32];
        of_halves(
            device,
            "light probe",
            size,
            levels.iter().map(in_units).collect(),
        )
    };
    EnvironmentTextures {
        radiance: upload(&light_probe.levels),
        irradiance: upload(std::slice::from_ref(&light_probe.irradiance)),
        unit,
    }
}

pub fn sampler(device: &Device, sampler: Sampler, filter: Option<Filter>) -> wgpu::Sampler {
    let [address_mode_u, address_mode_v] = sampler.wrap.map(|wrap| match wrap {
        Wrap::Repeat => wgpu::AddressMode::Repeat,
        Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
        Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
    });
    let mode = if sampler.is_nearest(filter) {
        wgpu::FilterMode::Nearest
    } else {
        wgpu::FilterMode::Linear
    };
    device.device.create_sampler(&wgpu::SamplerDescriptor {
        address_mode_u,
        address_mode_v,
        mag_filter: mode,
        min_filter: mode,
        lod_max_clamp: if uses_mipmaps(filter) { 32.0 } else { 0.0 },
        mipmap_filter: wgpu::MipmapFilterMode::Linear,
        ..Default::default()
    })
}
