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

/// An open window, with all that drawing into it takes.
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

/// A device that can draw into a window, and the window's surface on it.
struct Graphics {
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    device: Device,
    instance: wgpu::Instance,
}

impl Graphics {
    /// On the first of the candidate back ends that works.
    fn open(
        event_loop: &ActiveEventLoop,
        window: &Arc<Window>,
        backend: Option<Backend>,
    ) -> Result<Self> {
        let candidates = device::candidates(backend);
        for &backends in &candidates {
            if let Some(graphics) = Self::open_on(event_loop, window, backends) {
                return Ok(graphics);
            }
        }
        Err(device::no_adapter(&candidates))
    }

    fn open_on(
        event_loop: &ActiveEventLoop,
        window: &Arc<Window>,
        backends: wgpu::Backends,
    ) -> Option<Self> {
        let display = Box::new(event_loop.owned_display_handle());
        let descriptor = wgpu::InstanceDescriptor::new_with_display_handle(display);
        let instance = device::instance(backends, descriptor);
        let surface = instance.create_surface(window.clone()).ok()?;
        let device = pollster::block_on(Device::open(&instance, Some(&surface)))?;
        let configuration = surface_configuration(&surface, &device.adapter)?;
        Some(Self {
            surface,
            configuration,
            device,
            instance,
        })
    }
}

/// With a size of zero, which the first frame replaces.
fn surface_configuration(
    surface: &wgpu::Surface<'_>,
    adapter: &wgpu::Adapter,
) -> Option<wgpu::SurfaceConfiguration> {
    let mut configuration = surface.get_default_config(adapter, 0, 0)?;
    configuration.present_mode = wgpu::PresentMode::AutoVsync;
    // The picture is already encoded. An sRGB surface works too, by decoding first.
    let preferred = [
        wgpu::TextureFormat::Bgra8Unorm,
        wgpu::TextureFormat::Rgba8Unorm,
    ];
    let offered = surface.get_capabilities(adapter).formats;
    if let Some(format) = preferred
        .into_iter()
        .find(|format| offered.contains(format))
    {
        configuration.format = format;
    }
    Some(configuration)
}

fn open_window(
    event_loop: &ActiveEventLoop,
    title: &str,
    size: Option<[u32; 2]>,
) -> Result<Window> {
    let size: Size = match size {
        Some(pixels) => PhysicalSize::<u32>::from(pixels).into(),
        None => LogicalSize::new(1280, 720).into(),
    };
    let attributes = Window::default_attributes()
        .with_title(title)
        .with_inner_size(size);
    event_loop.create_window(attributes).map_err(Error::new)
}

impl Screen {
    /// `size` is in pixels. With none, the window's size follows the display's scale.
    pub fn open(
        event_loop: &ActiveEventLoop,
        title: &str,
        size: Option<[u32; 2]>,
        backend: Option<Backend>,
    ) -> Result<Self> {
        let window = Arc::new(open_window(event_loop, title, size)?);
        let Graphics {
            surface,
            configuration,
            device,
            instance,
        } = Graphics::open(event_loop, &window, backend)?;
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

    /// Whether keys belong to a text field.
    pub fn is_typing(&self) -> bool {
        self.input.egui_ctx().text_edit_focused()
    }

    /// Hands `event` to egui, and says whether it calls for a new frame.
    pub fn handle_event(&mut self, event: &winit::event::WindowEvent) -> bool {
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

        self.update_picture(lab, interface.is_moving);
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

    fn update_picture(&mut self, lab: &mut Lab, is_moving: bool) {
        let start = Instant::now();
        match self.picture.update(lab, is_moving) {
            Ok(true) => lab.frame_ms = start.elapsed().as_secs_f32() * 1000.0,
            Ok(false) => {}
            Err(error) => lab.error = Some(error.to_string()),
        }
    }

    /// The surface's next texture; none while the window is hidden or the driver is busy.
    fn acquire(&mut self, [width, height]: [u32; 2]) -> Result<Option<wgpu::SurfaceTexture>> {
        use wgpu::CurrentSurfaceTexture as Found;
        // A surface that is lost or outdated is configured again, for one more try.
        for _ in 0..2 {
            if [self.configuration.width, self.configuration.height] != [width, height] {
                self.configuration.width = width;
                self.configuration.height = height;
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

    /// Draws the picture, and the interface over it.
    fn paint(
        &mut self,
        mut output: egui::FullOutput,
        picture_corner: egui::Pos2,
        target: &wgpu::Texture,
        size_in_pixels: [u32; 2],
    ) {
        let Device { device, queue, .. } = &self.device;
        for (id, changes) in output.textures_delta.set.drain() {
            for change in &changes {
                self.painter.update_texture(device, queue, id, change);
            }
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
        for id in output.textures_delta.free.drain() {
            self.painter.free_texture(&id);
        }
    }
}
