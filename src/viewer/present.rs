//! Puts the picture on the window's surface. egui could, but on a software driver its general
//! shader costs more than drawing the scene.

/// Copies a texture to the surface. Only a coarse preview is stretched.
pub struct Presenter {
    /// For a texture that is read as its levels, and for one that is read as linear light.
    pipelines: [wgpu::RenderPipeline; 2],
    picture: Option<Bound>,
}

/// A picture, ready to be drawn.
struct Bound {
    pipeline: wgpu::RenderPipeline,
    group: wgpu::BindGroup,
    size: [f32; 2],
}

impl Presenter {
    pub fn new(device: &wgpu::Device, format: wgpu::TextureFormat) -> Self {
        Self {
            pipelines: [false, true].map(|is_decoded| pipeline(device, format, is_decoded)),
            picture: None,
        }
    }

    /// `picture` holds levels as they are to be displayed. `is_decoded` says that reading it undoes sRGB.
    /// It will cover `size` pixels.
    pub fn set(
        &mut self,
        device: &wgpu::Device,
        picture: &wgpu::TextureView,
        is_decoded: bool,
        size: [u32; 2],
    ) {
        let pipeline = self.pipelines[usize::from(is_decoded)].clone();
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("picture"),
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry {
                binding: 0,
                resource: wgpu::BindingResource::TextureView(picture),
            }],
        });
        self.picture = Some(Bound {
            pipeline,
            group,
            size: size.map(|side| side as f32),
        });
    }

    /// `corner` is where the picture's top left goes, in pixels.
    pub fn draw(&self, pass: &mut wgpu::RenderPass<'_>, corner: egui::Pos2) {
        let Some(Bound {
            pipeline,
            group,
            size: [width, height],
        }) = &self.picture
        else {
            return;
        };
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, group, &[]);
        pass.set_viewport(corner.x, corner.y, *width, *height, 0.0, 1.0);
        pass.draw(0..4, 0..1);
    }
}

fn pipeline(
    device: &wgpu::Device,
    format: wgpu::TextureFormat,
    is_decoded: bool,
) -> wgpu::RenderPipeline {
    let module = &device.create_shader_module(wgpu::include_wgsl!("../../shaders/present.wgsl"));
    let is_srgb = format.remove_srgb_suffix() != format;
    let constants = [
        ("SURFACE_IS_SRGB", f64::from(is_srgb)),
        ("PICTURE_IS_DECODED", f64::from(is_decoded)),
    ];
    let compilation_options = wgpu::PipelineCompilationOptions {
        constants: &constants,
        ..Default::default()
    };
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("present"),
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: compilation_options.clone(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options,
            targets: &[Some(format.into())],
        }),
        primitive: wgpu::PrimitiveState {
            topology: wgpu::PrimitiveTopology::TriangleStrip,
            ..Default::default()
        },
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}
