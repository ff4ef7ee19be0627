//! Keeps what has been uploaded, and binds it for a frame.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Weak};

use wgpu::BindingResource::{Sampler as Samples, TextureView as Shows};

use super::textures::{self, ProbeTextures};
use super::uniforms::{DrawUniform, FrameUniform, MaterialUniform};
use super::{Device, Gpu};
use crate::environment::LightProbe;
use crate::image::texture::{Map, Sampler, Texture, Wrap};
use crate::image::{Image, Transfer};
use crate::material::{MaterialInstance, measured};

/// The device's copies of shared data, each kept as long as its source lives.
pub struct Uploads<Source, Variant, Copy>(HashMap<(usize, Variant), (Weak<Source>, Copy)>);

impl<Source, Variant: Eq + Hash, Copy: Clone> Uploads<Source, Variant, Copy> {
    pub fn new() -> Self {
        Self(HashMap::new())
    }

    pub fn get(
        &mut self,
        source: &Arc<Source>,
        variant: Variant,
        upload: impl FnOnce() -> Copy,
    ) -> Copy {
        // The weak pointer keeps the address from being used again while it is a key.
        let entry = self.0.entry((Arc::as_ptr(source).addr(), variant));
        entry
            .or_insert_with(|| (Arc::downgrade(source), upload()))
            .1
            .clone()
    }

    pub fn forget_unused(&mut self) {
        self.0.retain(|_, (source, _)| source.strong_count() > 0);
    }
}

pub struct Resources {
    textures: Uploads<Texture, Transfer, wgpu::TextureView>,
    probes: Uploads<LightProbe, (), ProbeTextures>,
    /// By the first table, and the addresses of all.
    tables: Uploads<measured::Table, Vec<usize>, (wgpu::TextureView, Vec<Weak<measured::Table>>)>,
    samplers: HashMap<Sampler, wgpu::Sampler>,
    no_texture: wgpu::TextureView,
    no_table: wgpu::TextureView,
    /// Stands in for a vertex attribute that a surface lacks.
    pub zeros: wgpu::Buffer,
}

impl Resources {
    pub fn new(device: &Device) -> Self {
        Self {
            textures: Uploads::new(),
            probes: Uploads::new(),
            tables: Uploads::new(),
            samplers: HashMap::new(),
            no_texture: textures::plain(device, &Image::filled([1, 1], [255; 4])),
            no_table: textures::tables(device, &[]),
            zeros: device.buffer("zeros", wgpu::BufferUsages::VERTEX, &[0; 16]),
        }
    }

    pub fn forget_unused(&mut self) {
        self.textures.forget_unused();
        self.probes.forget_unused();
        self.tables.forget_unused();
    }
}

impl Gpu {
    fn bind(&self, group: usize, resources: Vec<wgpu::BindingResource<'_>>) -> wgpu::BindGroup {
        let entries: Vec<_> = resources
            .into_iter()
            .zip(0..)
            .map(|(resource, binding)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        let layout = &self.pipelines.groups[group];
        self.device
            .device
            .create_bind_group(&wgpu::BindGroupDescriptor {
                label: None,
                layout,
                entries: &entries,
            })
    }

    fn uniform<T: bytemuck::Pod>(&self, label: &str, values: &[T]) -> wgpu::Buffer {
        self.device.buffer(
            label,
            wgpu::BufferUsages::UNIFORM,
            bytemuck::cast_slice(values),
        )
    }

    fn sampler(&mut self, sampler: Sampler) -> wgpu::Sampler {
        self.resources
            .samplers
            .entry(sampler)
            .or_insert_with(|| textures::sampler(&self.device, sampler))
            .clone()
    }

    /// `uniform` is given the radiance that 1 in the probe's textures stands for.
    pub(super) fn bind_frame(
        &mut self,
        probe: Option<&Arc<LightProbe>>,
        uniform: impl FnOnce(f32) -> FrameUniform,
    ) -> wgpu::BindGroup {
        let probe = probe.map(|probe| {
            self.resources
                .probes
                .get(probe, (), || textures::probe(&self.device, probe))
        });
        let sampler = self.sampler(Sampler {
            wrap: [Wrap::Repeat, Wrap::Clamp],
            nearest: false,
        });
        let none = &self.resources.no_texture;
        let (radiance, irradiance, unit) = probe
            .as_ref()
            .map_or((none, none, 1.0), |p| (&p.radiance, &p.irradiance, p.unit));
        let buffer = self.uniform("frame", &[uniform(unit)]);
        self.bind(
            0,
            vec![
                buffer.as_entire_binding(),
                Samples(&sampler),
                Shows(radiance),
                Shows(irradiance),
            ],
        )
    }

    /// Each draw is reached by a dynamic offset.
    pub(super) fn bind_draws(&self, mut draws: Vec<DrawUniform>) -> wgpu::BindGroup {
        draws.resize(draws.len().max(1), bytemuck::Zeroable::zeroed());
        let (buffer, size) = (
            &self.uniform("draws", &draws),
            wgpu::BufferSize::new(size_of::<DrawUniform>() as u64),
        );
        self.bind(
            1,
            vec![wgpu::BindingResource::Buffer(wgpu::BufferBinding {
                buffer,
                offset: 0,
                size,
            })],
        )
    }

    pub(super) fn bind_material(
        &mut self,
        material: &MaterialInstance,
        transfer: Transfer,
    ) -> wgpu::BindGroup {
        let mut upload = |map: &Option<Map>, transfer: Transfer| {
            let view = map.as_ref().map_or(
                self.resources.no_texture.clone(),
                |Map { texture, .. }| {
                    self.resources.textures.get(texture, transfer, || {
                        textures::mipmapped(&self.device, texture, transfer)
                    })
                },
            );
            (
                view,
                self.sampler(map.as_ref().map(|map| map.sampler).unwrap_or_default()),
            )
        };
        let maps = [
            upload(&material.maps.color, transfer),
            upload(&material.maps.normal, Transfer::None),
            upload(&material.maps.metal_rough, Transfer::None),
            upload(&material.maps.emissive, transfer),
        ];
        let tables = material
            .tables
            .first()
            .map_or(self.resources.no_table.clone(), |first| {
                let addresses = material
                    .tables
                    .iter()
                    .map(|table| Arc::as_ptr(table).addr())
                    .collect();
                let upload = || {
                    (
                        textures::tables(&self.device, &material.tables),
                        material.tables.iter().map(Arc::downgrade).collect(),
                    )
                };
                self.resources.tables.get(first, addresses, upload).0
            });
        let buffer = self.uniform("look", &[MaterialUniform::new(material)]);
        let maps = maps
            .iter()
            .flat_map(|(view, sampler)| [Shows(view), Samples(sampler)]);
        self.bind(
            2,
            [buffer.as_entire_binding(), Shows(&tables)]
                .into_iter()
                .chain(maps)
                .collect(),
        )
    }
}
