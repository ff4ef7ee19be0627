//! Keeps what has been uploaded, and binds it for a frame.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Weak};

use wgpu::BindingResource;

use super::textures::{self, Encoding, EnvironmentTextures};
use super::uniforms::{DrawUniform, FrameUniform, MaterialUniform};
use super::{Device, Gpu};
use crate::environment::LightProbe;
use crate::image::texture::{Filter, Map, Sampler, Texture, Wrap};
use crate::image::{Image, Transfer};
use crate::material::{MaterialInstance, measured};

/// The device's copies of shared data, each kept as long as its source lives. One source can have
/// several variants, as a texture has one for each transfer.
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
        let (_, copy) = entry.or_insert_with(|| (Arc::downgrade(source), upload()));
        copy.clone()
    }

    pub fn forget_unused(&mut self) {
        self.0.retain(|_, (source, _)| source.strong_count() > 0);
    }
}

/// A material's measured tables as one texture.
#[derive(Clone)]
struct StackedTables {
    view: wgpu::TextureView,
    /// Keeps their addresses from being used again while they are a key.
    _tables: Vec<Weak<measured::Table>>,
}

/// The textures and samplers on the device.
pub struct Resources {
    textures: Uploads<Texture, Encoding, wgpu::TextureView>,
    light_probes: Uploads<LightProbe, (), EnvironmentTextures>,
    /// By the first table, and the addresses of all.
    tables: Uploads<measured::Table, Vec<usize>, StackedTables>,
    samplers: HashMap<(Sampler, Option<Filter>), wgpu::Sampler>,
    no_texture: wgpu::TextureView,
    no_table: wgpu::TextureView,
    /// Stands in for a vertex attribute that a surface lacks.
    pub zeros: wgpu::Buffer,
}

impl Resources {
    pub fn new(device: &Device) -> Self {
        Self {
            textures: Uploads::new(),
            light_probes: Uploads::new(),
            tables: Uploads::new(),
            samplers: HashMap::new(),
            no_texture: textures::plain(device, &Image::filled([1, 1], [255; 4])),
            no_table: textures::tables(device, &[]),
            zeros: device.buffer("zeros", wgpu::BufferUsages::VERTEX, &[0; 16]),
        }
    }

    pub fn forget_unused(&mut self) {
        self.textures.forget_unused();
        self.light_probes.forget_unused();
        self.tables.forget_unused();
    }

    fn sampler(
        &mut self,
        device: &Device,
        sampler: Sampler,
        filter: Option<Filter>,
    ) -> wgpu::Sampler {
        let entry = self.samplers.entry((sampler, filter));
        entry
            .or_insert_with(|| textures::sampler(device, sampler, filter))
            .clone()
    }

    fn texture(
        &mut self,
        device: &Device,
        map: Option<&Map>,
        encoding: Encoding,
    ) -> wgpu::TextureView {
        let Some(Map { texture, .. }) = map else {
            return self.no_texture.clone();
        };
        self.textures.get(texture, encoding, || {
            textures::mipmapped(device, texture, encoding)
        })
    }

    fn tables(&mut self, device: &Device, tables: &[Arc<measured::Table>]) -> wgpu::TextureView {
        let Some(first) = tables.first() else {
            return self.no_table.clone();
        };
        let addresses = tables
            .iter()
            .map(|table| Arc::as_ptr(table).addr())
            .collect();
        let upload = || StackedTables {
            view: textures::tables(device, tables),
            _tables: tables.iter().map(Arc::downgrade).collect(),
        };
        self.tables.get(first, addresses, upload).view
    }
}

/// Each function fills one bind group of `frame.wgsl`.
impl Gpu {
    /// `uniform` is given the radiance that 1 in the light probe's textures stands for.
    pub(super) fn bind_frame(
        &mut self,
        light_probe: Option<&Arc<LightProbe>>,
        uniform: impl FnOnce(f32) -> FrameUniform,
    ) -> wgpu::BindGroup {
        let Self {
            device, resources, ..
        } = self;
        let environment = match light_probe {
            Some(light_probe) => resources.light_probes.get(light_probe, (), || {
                textures::environment(device, light_probe)
            }),
            None => EnvironmentTextures {
                radiance: resources.no_texture.clone(),
                irradiance: resources.no_texture.clone(),
                unit: 1.0,
            },
        };
        let around = Sampler {
            wrap: [Wrap::Repeat, Wrap::Clamp],
            ..Sampler::default()
        };
        let sampler = resources.sampler(device, around, None);
        let buffer = self.uniform("frame", &[uniform(environment.unit)]);
        let bindings = vec![
            buffer.as_entire_binding(),
            BindingResource::Sampler(&sampler),
            BindingResource::TextureView(&environment.radiance),
            BindingResource::TextureView(&environment.irradiance),
        ];
        self.bind(0, bindings)
    }

    /// Each draw is reached by a dynamic offset.
    pub(super) fn bind_draws(&self, mut draws: Vec<DrawUniform>) -> wgpu::BindGroup {
        draws.resize(draws.len().max(1), bytemuck::Zeroable::zeroed());
        let one_draw = wgpu::BufferBinding {
            buffer: &self.uniform("draws", &draws),
            offset: 0,
            size: wgpu::BufferSize::new(size_of::<DrawUniform>() as u64),
        };
        self.bind(1, vec![BindingResource::Buffer(one_draw)])
    }

    pub(super) fn bind_material(
        &mut self,
        material: &MaterialInstance,
        transfer: Transfer,
        filter: Option<Filter>,
    ) -> wgpu::BindGroup {
        let Self {
            device, resources, ..
        } = self;
        let maps = &material.maps;
        let mut sampled = Vec::new();
        for (map, encoding) in [
            (&maps.color, Encoding::of_colors(&maps.color, transfer)),
            (&maps.normal, Encoding::of_normals(&maps.normal)),
            (&maps.metal_rough, Encoding::of_numbers()),
            (
                &maps.emissive,
                Encoding::of_colors(&maps.emissive, transfer),
            ),
            (
                &maps.specular,
                Encoding::of_colors(&maps.specular, transfer),
            ),
            (&maps.ambient, Encoding::of_colors(&maps.ambient, transfer)),
            (&maps.occlusion, Encoding::of_numbers()),
            (&maps.opacity, Encoding::of_numbers()),
            (&maps.roughness, Encoding::of_numbers()),
            (&maps.metallic, Encoding::of_numbers()),
            (&maps.shininess, Encoding::of_numbers()),
        ] {
            let view = resources.texture(device, map.as_ref(), encoding);
            let sampler = map.as_ref().map(|map| map.sampler).unwrap_or_default();
            sampled.push((view, resources.sampler(device, sampler, filter)));
        }
        let tables = resources.tables(device, &material.tables);
        let buffer = self.uniform("material", &[MaterialUniform::new(material)]);
        let mut bindings = vec![
            buffer.as_entire_binding(),
            BindingResource::TextureView(&tables),
        ];
        for (view, sampler) in &sampled {
            bindings.extend([
                BindingResource::TextureView(view),
                BindingResource::Sampler(sampler),
            ]);
        }
        self.bind(2, bindings)
    }

    fn bind(&self, group: usize, resources: Vec<BindingResource<'_>>) -> wgpu::BindGroup {
        let mut entries = Vec::new();
        for (resource, binding) in resources.into_iter().zip(0..) {
            entries.push(wgpu::BindGroupEntry { binding, resource });
        }
        self.device
            .device
            .create_bind_group(&wgpu::BindGroupDescriptor {
                label: None,
                layout: &self.pipelines.groups[group],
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
}
