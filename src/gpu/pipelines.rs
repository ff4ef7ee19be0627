//! Bind group layouts, and render pipelines cached by everything that goes into them.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use wgpu::VertexFormat::{Float32x2, Float32x3, Float32x4};

use super::shaders::{self, Program};
use super::target::DEPTH_FORMAT;
use crate::frame::{Pass, Sides};
use crate::material::{Maps, MaterialInstance, Reflectance};

/// What a pipeline depends on, besides its material's reflectance.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Key {
    pub program: Program,
    pub switches: Vec<(&'static str, u32)>,
    pub format: wgpu::TextureFormat,
    pub samples: u32,
    pub pass: Pass,
    pub sides: Sides,
    pub mirrored: bool,
    /// For each vertex buffer, whether it has a value per vertex or one for all.
    pub per_vertex: Vec<bool>,
    pub has_second_uvs: bool,
}

impl Key {
    /// For a program that draws no surface.
    pub fn plain(program: Program) -> Self {
        Self {
            program,
            switches: Vec::new(),
            format: wgpu::TextureFormat::Rgba32Uint,
            samples: 1,
            pass: Pass::Opaque,
            sides: Sides::Both,
            mirrored: false,
            per_vertex: Vec::new(),
            has_second_uvs: false,
        }
    }
}

/// Each edit of a custom shader adds some, so the cache starts afresh beyond this.
const MOST_PIPELINES: usize = 512;

/// A key, the reflectance, and the text of a custom shader.
type FullKey = (Key, Reflectance, Option<String>);

/// The pipelines that have been built so far. A clone shares them.
#[derive(Clone)]
pub struct Pipelines {
    /// For the frame, the draw and the material.
    pub groups: [wgpu::BindGroupLayout; 3],
    cache: Arc<Mutex<HashMap<FullKey, wgpu::RenderPipeline>>>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        let uniform = |has_dynamic_offset: bool| wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset,
            min_binding_size: None,
        };
        let texture = |view_dimension: wgpu::TextureViewDimension| wgpu::BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: true },
            view_dimension,
            multisampled: false,
        };
        let image = texture(wgpu::TextureViewDimension::D2);
        let volume = texture(wgpu::TextureViewDimension::D3);
        let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
        let maps = [image, sampler].repeat(Maps::NAMES.len());
        let groups = [
            group_layout(device, "frame", &[uniform(false), sampler, image, image]),
            group_layout(device, "draw", &[uniform(true)]),
            group_layout(
                device,
                "material",
                &[&[uniform(false), volume], &maps[..]].concat(),
            ),
        ];
        Self {
            groups,
            cache: Arc::default(),
        }
    }

    pub fn get(
        &self,
        device: &wgpu::Device,
        key: Key,
        material: Option<&MaterialInstance>,
    ) -> wgpu::RenderPipeline {
        let key = full_key(key, material);
        if let Some(known) = self.cache().get(&key) {
            return known.clone();
        }
        let pipeline = self.compile(device, &key, material);
        self.keep(key, pipeline.clone());
        pipeline
    }

    /// For a frame that may never come, so an error is only a reason to keep nothing. It blocks.
    pub fn compile_ahead(&self, device: &wgpu::Device, key: Key, material: &MaterialInstance) {
        use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
        let key = full_key(key, Some(material));
        if self.cache().contains_key(&key) {
            return;
        }
        let scopes = [Internal, OutOfMemory, Validation].map(|kind| device.push_error_scope(kind));
        let pipeline = self.compile(device, &key, Some(material));
        let mut is_valid = true;
        for scope in scopes.into_iter().rev() {
            is_valid &= pollster::block_on(scope.pop()).is_none();
        }
        if is_valid {
            self.keep(key, pipeline);
        }
    }

    pub fn clear(&self) {
        self.cache().clear();
    }

    #[cfg(test)]
    pub fn count(&self) -> usize {
        self.cache().len()
    }

    fn cache(&self) -> MutexGuard<'_, HashMap<FullKey, wgpu::RenderPipeline>> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn keep(&self, key: FullKey, pipeline: wgpu::RenderPipeline) {
        let mut cache = self.cache();
        if cache.len() >= MOST_PIPELINES {
            cache.clear();
        }
        cache.insert(key, pipeline);
    }

    fn compile(
        &self,
        device: &wgpu::Device,
        (key, reflectance, _): &FullKey,
        material: Option<&MaterialInstance>,
    ) -> wgpu::RenderPipeline {
        let groups = self.groups.each_ref().map(Some);
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: Some("shading"),
            bind_group_layouts: if key.program == Program::Backdrop {
                &groups[..1]
            } else {
                &groups
            },
            immediate_size: 0,
        });
        let custom = material.and_then(|material| material.shader.as_deref());
        let source = shaders::source(key.program, *reflectance, custom);
        build(
            device,
            &layout,
            key,
            &module(device, source, custom.is_none()),
        )
    }
}

fn full_key(key: Key, material: Option<&MaterialInstance>) -> FullKey {
    let Some(material) = material else {
        return (key, Reflectance::Lambert, None);
    };
    let custom = material.shader.as_ref().map(|shader| shader.wgsl.clone());
    (key, material.settings.reflectance, custom)
}

fn group_layout(
    device: &wgpu::Device,
    label: &str,
    types: &[wgpu::BindingType],
) -> wgpu::BindGroupLayout {
    let mut entries = Vec::new();
    for (&ty, binding) in types.iter().zip(0..) {
        entries.push(wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
            ty,
            count: None,
        });
    }
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some(label),
        entries: &entries,
    })
}

/// wgpu counts the turns of every loop in case it never ends, and that keeps a driver from
/// unrolling the loop over the lights. A user's shader keeps the guard.
#[expect(unsafe_code)]
fn module(device: &wgpu::Device, source: String, is_ours: bool) -> wgpu::ShaderModule {
    let descriptor = wgpu::ShaderModuleDescriptor {
        label: Some("shading"),
        source: wgpu::ShaderSource::Wgsl(source.into()),
    };
    let checks = wgpu::ShaderRuntimeChecks {
        force_loop_bounding: !is_ours,
        ..wgpu::ShaderRuntimeChecks::checked()
    };
    // SAFETY: each loop in our own shaders counts up to a limit that it does not change.
    unsafe { device.create_shader_module_trusted(descriptor, checks) }
}

/// Each has a buffer of its own. A program uses as many of them as its key has buffers.
fn vertex_attributes(key: &Key) -> Vec<wgpu::VertexAttribute> {
    let uvs = if key.has_second_uvs {
        Float32x4
    } else {
        Float32x2
    };
    let formats: &[wgpu::VertexFormat] = match key.program {
        Program::Evaluate => &[Float32x2, Float32x3, Float32x3],
        _ => &[
            Float32x3, Float32x3, uvs, Float32x4, Float32x4, Float32x3, uvs,
        ],
    };
    let mut attributes = Vec::new();
    for (&format, shader_location) in formats.iter().zip(0..) {
        attributes.push(wgpu::VertexAttribute {
            format,
            offset: 0,
            shader_location,
        });
    }
    attributes
}

fn build(
    device: &wgpu::Device,
    layout: &wgpu::PipelineLayout,
    key: &Key,
    module: &wgpu::ShaderModule,
) -> wgpu::RenderPipeline {
    let label = format!("{:?}", key.program);
    let constants: Vec<(&str, f64)> = key
        .switches
        .iter()
        .map(|&(name, value)| (name, value.into()))
        .collect();
    let compilation_options = wgpu::PipelineCompilationOptions {
        constants: &constants,
        ..Default::default()
    };

    let attributes = vertex_attributes(key);
    let mut buffers = Vec::new();
    for (attribute, &per_vertex) in attributes.iter().zip(&key.per_vertex) {
        buffers.push(Some(wgpu::VertexBufferLayout {
            array_stride: attribute.format.size(),
            step_mode: if per_vertex {
                wgpu::VertexStepMode::Vertex
            } else {
                wgpu::VertexStepMode::Instance
            },
            attributes: std::slice::from_ref(attribute),
        }));
    }
    let is_surface = !matches!(key.program, Program::Backdrop | Program::Evaluate);

    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(&label),
        layout: Some(layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: Some("vertex_stage"),
            compilation_options: compilation_options.clone(),
            buffers: &buffers,
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some("fragment_stage"),
            compilation_options,
            targets: &[Some(wgpu::ColorTargetState {
                format: key.format,
                blend: (key.pass == Pass::Blend)
                    .then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                write_mask: wgpu::ColorWrites::ALL,
            })],
        }),
        primitive: wgpu::PrimitiveState {
            topology: match key.program {
                Program::Evaluate => wgpu::PrimitiveTopology::PointList,
                _ => wgpu::PrimitiveTopology::TriangleList,
            },
            front_face: if key.mirrored {
                wgpu::FrontFace::Cw
            } else {
                wgpu::FrontFace::Ccw
            },
            cull_mode: match key.sides {
                Sides::Both => None,
                Sides::Front => Some(wgpu::Face::Back),
                Sides::Back => Some(wgpu::Face::Front),
            },
            ..Default::default()
        },
        depth_stencil: Some(wgpu::DepthStencilState {
            format: DEPTH_FORMAT,
            depth_write_enabled: Some(is_surface && key.pass != Pass::Blend),
            depth_compare: Some(if is_surface {
                wgpu::CompareFunction::Greater
            } else {
                wgpu::CompareFunction::Always
            }),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: wgpu::MultisampleState {
            count: key.samples,
            ..Default::default()
        },
        multiview_mask: None,
        cache: None,
    })
}
