//! A surface and its device: where the lab's picture and the interface are drawn, in a window or a page.

use std::rc::Rc;
use std::sync::{Arc, Weak};
use std::time::Duration;

use egui::{Context, FullOutput};
use web_time::Instant;

use super::faults;
use super::lab::{Lab, ResolvedScene};
use super::painter::{Painter, TextureLog};
use super::picture::Picture;
use super::ui::Interface;
use crate::error::{Result, bail};
use crate::gpu::Device;

/// How soon a surface that gave no texture is asked again.
const RETRY: Duration = Duration::from_millis(250);

pub struct Stage {
    pub picture: Picture,
    painter: Painter,
    surface: Rc<wgpu::Surface<'static>>,
    configuration: wgpu::SurfaceConfiguration,
    /// Whether the surface has taken `configuration`, and has not asked for a new one since.
    is_configured: bool,
    is_surface_lost: bool,
    /// The scene that was on show when the last device was lost.
    suspect: Weak<ResolvedScene>,
    /// Wayland paces a window's frames by it.
    pub before_present: Box<dyn Fn()>,
    pub device: Device,
}

/// What a stage that is lost hands to the next.
pub struct Legacy {
    textures: TextureLog,
    suspect: Weak<ResolvedScene>,
}

impl Stage {
    /// An error if the adapter cannot draw onto the surface.
    pub async fn open(
        adapter: wgpu::Adapter,
        surface: Rc<wgpu::Surface<'static>>,
        size: [u32; 2],
    ) -> Result<Self> {
        let device = Device::open(adapter).await?;
        let configuration = configuration(&surface, &device.adapter)?;
        let mut stage = Self {
            picture: Picture::new(&device, configuration.format),
            painter: Painter::new(&device, configuration.format),
            surface,
            configuration,
            is_configured: false,
            is_surface_lost: false,
            suspect: Weak::new(),
            before_present: Box::new(|| ()),
            device,
        };
        stage.configure(size.map(|side| side.max(1)))?;
        Ok(stage)
    }

    /// Whether it has to be opened anew.
    pub fn is_lost(&self) -> bool {
        self.device.is_lost() || self.is_surface_lost
    }

    pub fn into_legacy(self) -> Legacy {
        Legacy {
            textures: self.painter.log,
            suspect: self.suspect,
        }
    }

    /// Goes on where a lost stage ended. A picture on which two devices were lost is not tried again.
    pub fn inherit(&mut self, legacy: Legacy, lab: &mut Lab) {
        self.painter.inherit(legacy.textures);
        let Some(scene) = lab.resolved.clone() else {
            return;
        };
        self.suspect = Arc::downgrade(&scene);
        if legacy.suspect.ptr_eq(&self.suspect) {
            self.picture.skip(scene);
            lab.error = Some("The graphics device was lost twice on this picture, so it is not drawn. Change a setting to go on.".into());
        }
    }

    /// The largest side of a surface, in pixels.
    pub fn largest_side(&self) -> u32 {
        self.device.device.limits().max_texture_dimension_2d
    }

    /// Shows one frame of egui over the lab's picture, and returns how soon the next is due.
    pub async fn show(
        &mut self,
        lab: &mut Lab,
        interface: &mut Interface,
        context: &Context,
        mut output: FullOutput,
        size: [u32; 2],
    ) -> Duration {
        self.painter.take_textures(&mut output);
        let shown_error = lab.error.clone();
        self.update_picture(lab, interface.is_moving).await;
        // Either comes too late for this frame of the interface.
        let has_news = interface.catch_up(context, lab).await || lab.error != shown_error;

        // Nothing is awaited from here on: a page's texture lasts only until then.
        let shown = self.present(context, &mut output, interface.picture_corner(), size);
        self.painter.free_textures(&mut output);
        match shown {
            _ if self.is_lost() => Duration::ZERO,
            Ok(true) if has_news => Duration::ZERO,
            Ok(true) => {
                let root = output.viewport_output.get(&egui::ViewportId::ROOT);
                root.map_or(Duration::MAX, |root| root.repaint_delay)
            }
            Ok(false) => RETRY,
            Err(error) => {
                lab.error = Some(error.to_string());
                RETRY
            }
        }
    }

    async fn update_picture(&mut self, lab: &mut Lab, is_moving: bool) {
        let start = Instant::now();
        match self.picture.update(lab, is_moving).await {
            Ok(true) => lab.frame_ms = start.elapsed().as_secs_f32() * 1000.0,
            Ok(false) => {}
            // The next device draws it again.
            Err(_) if self.device.is_lost() => {}
            Err(error) => lab.error = Some(error.to_string()),
        }
    }

    /// False while the window is hidden or the driver is busy.
    fn present(
        &mut self,
        context: &Context,
        output: &mut FullOutput,
        picture_corner: egui::Pos2,
        size: [u32; 2],
    ) -> Result<bool> {
        self.device.check()?;
        let Some(target) = self.acquire(size)? else {
            return Ok(false);
        };
        let device = self.device.clone();
        let mut encoder = device.device.create_command_encoder(&Default::default());
        let interface =
            device.guarded(|| self.painter.prepare(context, output, size, &mut encoder))?;
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("window"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &target.texture.create_view(&Default::default()),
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
        self.painter.paint(pass, &interface);
        device.queue.submit([encoder.finish()]);
        (self.before_present)();
        device.queue.present(target);
        device.check().map(|()| true)
    }

    /// wgpu panics if a surface that has never taken a configuration is asked for a texture.
    fn configure(&mut self, size: [u32; 2]) -> Result<()> {
        let largest = self.largest_side();
        [self.configuration.width, self.configuration.height] = size.map(|side| side.min(largest));
        self.is_configured = false;
        faults::trace("configure");
        self.surface
            .configure(&self.device.device, &self.configuration);
        self.device.check()?;
        self.is_configured = true;
        Ok(())
    }

    fn acquire(&mut self, size: [u32; 2]) -> Result<Option<wgpu::SurfaceTexture>> {
        use wgpu::CurrentSurfaceTexture as Found;
        // An outdated surface is configured again, for one more try.
        for _ in 0..2 {
            if !self.is_configured || [self.configuration.width, self.configuration.height] != size
            {
                self.configure(size)?;
            }
            let found = match self.surface.get_current_texture() {
                Found::Success(texture) if faults::strikes("suboptimal") => {
                    Found::Suboptimal(texture)
                }
                found => found,
            };
            self.is_configured = keeps_configuration(&found);
            match found {
                Found::Success(texture) | Found::Suboptimal(texture) => return Ok(Some(texture)),
                Found::Timeout | Found::Occluded => break,
                Found::Lost => {
                    self.is_surface_lost = true;
                    break;
                }
                Found::Outdated | Found::Validation => drop(self.device.wait()),
            }
        }
        Ok(None)
    }
}

/// A suboptimal texture is still shown, but the next frame starts with a new configuration.
fn keeps_configuration(found: &wgpu::CurrentSurfaceTexture) -> bool {
    use wgpu::CurrentSurfaceTexture::{Occluded, Success, Timeout};
    matches!(found, Success(_) | Timeout | Occluded)
}

fn configuration(
    surface: &wgpu::Surface<'_>,
    adapter: &wgpu::Adapter,
) -> Result<wgpu::SurfaceConfiguration> {
    let Some(mut configuration) = surface.get_default_config(adapter, 0, 0) else {
        bail!("it cannot draw into this window");
    };
    configuration.present_mode = wgpu::PresentMode::AutoVsync;
    // The picture is already encoded. An sRGB surface works too, by decoding first.
    let is_plain = |format: &&wgpu::TextureFormat| {
        matches!(
            format,
            wgpu::TextureFormat::Bgra8Unorm | wgpu::TextureFormat::Rgba8Unorm
        )
    };
    if let Some(&format) = surface
        .get_capabilities(adapter)
        .formats
        .iter()
        .find(is_plain)
    {
        configuration.format = format;
    }
    if faults::strikes("configure") {
        configuration.format = wgpu::TextureFormat::R32Uint;
    }
    Ok(configuration)
}
