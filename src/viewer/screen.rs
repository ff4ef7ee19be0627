//! The window's surface: it draws the lab's picture and the interface onto it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::lab::Lab;
use super::picture::Picture;
use super::ui::Interface;
use crate::Backend;
use crate::error::{Error, Result};
use crate::gpu::{Device, device};

pub struct Screen {
    // Dropped in this order: the surface before its window.
    picture: Picture,
    painter: egui_wgpu::Renderer,
    input: egui_winit::State,
    surface: wgpu::Surface<'static>,
    /// Its size is zero while the surface needs configuring.
    configuration: wgpu::SurfaceConfiguration,
    pub device: Device,
    instance: wgpu::Instance,
    pub window: Arc<Window>,
    title: String,
}

impl Screen {
    pub fn open(
        event_loop: &ActiveEventLoop,
        title: &str,
        size: Option<[u32; 2]>,
        backend: Option<Backend>,
    ) -> Result<Self> {
        let size: Size = size.map_or(LogicalSize::new(1280, 720).into(), |size| {
            PhysicalSize::<u32>::from(size).into()
        });
        let attributes = Window::default_attributes()
            .with_title(title)
            .with_inner_size(size);
        let window = Arc::new(event_loop.create_window(attributes).map_err(Error::new)?);
        let open = |&backends: &wgpu::Backends| {
            let display = Box::new(event_loop.owned_display_handle());
            let instance = device::instance(
                backends,
                wgpu::InstanceDescriptor::new_with_display_handle(display),
            );
            let surface = instance.create_surface(window.clone()).ok()?;
            let device = pollster::block_on(Device::open(&instance, Some(&surface)))?;
            Some((
                surface.get_default_config(&device.adapter, 0, 0)?,
                surface,
                device,
                instance,
            ))
        };
        let candidates = device::candidates(backend);
        let (mut configuration, surface, device, instance) = candidates
            .iter()
            .find_map(open)
            .ok_or_else(|| device::no_adapter(&candidates))?;
        // The picture is already encoded. An sRGB surface works too, by decoding first.
        let plain = [
            wgpu::TextureFormat::Bgra8Unorm,
            wgpu::TextureFormat::Rgba8Unorm,
        ];
        let formats = surface.get_capabilities(&device.adapter).formats;
        configuration.format = plain
            .into_iter()
            .find(|format| formats.contains(format))
            .unwrap_or(configuration.format);
        configuration.present_mode = wgpu::PresentMode::AutoVsync;

        let options = egui_wgpu::RendererOptions {
            dithering: false,
            ..Default::default()
        };
        let painter = egui_wgpu::Renderer::new(&device.device, configuration.format, options);
        let largest = device.device.limits().max_texture_dimension_2d as usize;
        let context = egui::Context::default();
        super::ui::style(&context);
        let input = egui_winit::State::new(
            context,
            egui::ViewportId::ROOT,
            &window,
            None,
            None,
            Some(largest),
        );
        let picture = Picture::new(&device, configuration.format);
        Ok(Self {
            picture,
            painter,
            input,
            surface,
            configuration,
            device,
            instance,
            window,
            title: title.into(),
        })
    }

    pub fn is_typing(&self) -> bool {
        self.input.egui_ctx().text_edit_focused()
    }

    /// Whether the event calls for a new frame.
    pub fn take(&mut self, event: &winit::event::WindowEvent) -> bool {
        self.input.on_window_event(&self.window, event).repaint
    }

    /// Does one step of preparing for the next key press, and says whether there was one to do.
    pub fn warm_up(&mut self, lab: &mut Lab) -> bool {
        !self.input.is_any_pointer_button_down() && self.picture.warm_up(lab)
    }

    /// Returns how soon the next frame is due.
    pub fn draw(&mut self, lab: &mut Lab, interface: &mut Interface) -> Result<Duration> {
        let largest = self.device.device.limits().max_texture_dimension_2d;
        let size = <[u32; 2]>::from(self.window.inner_size()).map(|side| side.min(largest));
        if size.contains(&0) {
            return Ok(Duration::MAX);
        }
        let Some(target) = self.acquire(size)? else {
            return Ok(Duration::from_millis(250));
        };
        let context = self.input.egui_ctx().clone();
        let mut output = context.run_ui(self.input.take_egui_input(&self.window), |ui| {
            interface.show(ui, lab)
        });
        self.input
            .handle_platform_output(&self.window, std::mem::take(&mut output.platform_output));

        let start = Instant::now();
        match self.picture.update(lab, interface.is_moving) {
            Ok(true) => lab.frame_ms = start.elapsed().as_secs_f32() * 1000.0,
            Ok(false) => {}
            Err(error) => lab.error = Some(error.to_string()),
        }
        let delay = output
            .viewport_output
            .get(&egui::ViewportId::ROOT)
            .map_or(Duration::MAX, |root| root.repaint_delay);
        self.paint(output, interface.picture_corner(), &target.texture, size);
        self.window.pre_present_notify();
        self.device.queue.present(target);
        if self.title != lab.title() {
            self.title = lab.title();
            self.window.set_title(&self.title);
        }
        Ok(delay)
    }

    /// Nothing while the window is hidden or the driver is busy.
    fn acquire(&mut self, [width, height]: [u32; 2]) -> Result<Option<wgpu::SurfaceTexture>> {
        use wgpu::CurrentSurfaceTexture as Found;
        for _ in 0..2 {
            if [self.configuration.width, self.configuration.height] != [width, height] {
                (self.configuration.width, self.configuration.height) = (width, height);
                self.surface
                    .configure(&self.device.device, &self.configuration);
            }
            match self.surface.get_current_texture() {
                Found::Success(texture) | Found::Suboptimal(texture) => return Ok(Some(texture)),
                Found::Timeout | Found::Occluded => break,
                Found::Lost => {
                    self.surface = self
                        .instance
                        .create_surface(self.window.clone())
                        .map_err(Error::new)?
                }
                Found::Outdated | Found::Validation => drop(self.device.check()),
            }
            self.configuration.width = 0;
        }
        Ok(None)
    }

    fn paint(
        &mut self,
        mut output: egui::FullOutput,
        picture_corner: egui::Pos2,
        target: &wgpu::Texture,
        size_in_pixels: [u32; 2],
    ) {
        let Device { device, queue, .. } = &self.device;
        for (id, changes) in output.textures_delta.set.drain() {
            changes
                .iter()
                .for_each(|change| self.painter.update_texture(device, queue, id, change));
        }
        let triangles = self
            .input
            .egui_ctx()
            .tessellate(output.shapes, output.pixels_per_point);
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels,
            pixels_per_point: output.pixels_per_point,
        };
        let mut encoder = device.create_command_encoder(&Default::default());
        let uploads = self
            .painter
            .update_buffers(device, queue, &mut encoder, &triangles, &screen);
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("window"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &target.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
                    store: wgpu::StoreOp::Store,
                },
            })],
            ..Default::default()
        });
        self.picture.presenter.draw(&mut pass, picture_corner);
        self.painter
            .render(&mut pass.forget_lifetime(), &triangles, &screen);
        queue.submit(uploads.into_iter().chain([encoder.finish()]));
        output
            .textures_delta
            .free
            .drain()
            .for_each(|id| self.painter.free_texture(&id));
    }
}
