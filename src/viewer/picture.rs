//! The lab's picture as a texture, drawn again only when it has changed.

use std::sync::Arc;

use pollster::block_on;

use super::lab::{Lab, ResolvedScene};
use super::present::Presenter;
use crate::Renderer;
use crate::error::Result;
use crate::figure::overlay;
use crate::frame::Frame;
use crate::gpu::{Device, target, textures};
use crate::keys::Shading;

/// The most samples that a preview takes of a light probe.
const PREVIEW_LIGHT_PROBE_SAMPLES: u32 = 9;

/// How well a picture is drawn.
#[derive(Clone, Copy, PartialEq)]
enum Quality {
    Full,
    /// No anti-aliasing and few samples of a light probe, so that a software driver keeps up.
    Preview,
}

/// The texture that the window shows under the interface.
pub struct Picture {
    pub presenter: Presenter,
    device: Device,
    /// What the texture shows now.
    drawn: Option<(Arc<ResolvedScene>, Quality)>,
    /// Tiny frames whose pipelines and buffers the next key press may need.
    warm_up_frames: Vec<Frame>,
}

impl Picture {
    pub fn new(device: &Device, surface_format: wgpu::TextureFormat) -> Self {
        let presenter = Presenter::new(&device.device, surface_format);
        Self {
            presenter,
            device: device.clone(),
            drawn: None,
            warm_up_frames: Vec::new(),
        }
    }

    /// Draws the lab's scene if the texture is out of date, and says whether it was.
    pub fn update(&mut self, lab: &mut Lab, is_moving: bool) -> Result<bool> {
        let Some(scene) = lab.resolved.clone() else {
            return Ok(false);
        };
        let is_software = self.device.is_software();
        let quality = if is_moving && is_software {
            Quality::Preview
        } else {
            Quality::Full
        };
        if self.shows(&scene, quality) {
            return Ok(false);
        }
        self.drawn = Some((scene.clone(), quality));
        self.warm_up_frames = if is_moving {
            Vec::new()
        } else {
            likely_next(scene.frame(), is_software)
        };
        let texture = self.render(&scene, quality, &mut lab.renderer)?;
        self.presenter.set(&self.device.device, &texture);
        self.device.wait()?;
        Ok(true)
    }

    /// Whether the texture has `scene`, at `quality` or better.
    fn shows(&self, scene: &Arc<ResolvedScene>, quality: Quality) -> bool {
        let Some((drawn_scene, drawn_quality)) = &self.drawn else {
            return false;
        };
        let is_good_enough = *drawn_quality == Quality::Full || quality == Quality::Preview;
        Arc::ptr_eq(drawn_scene, scene) && is_good_enough
    }

    /// A plain, opaque frame can stay on the device; anything else is put together on the CPU.
    fn render(
        &self,
        scene: &ResolvedScene,
        quality: Quality,
        renderer: &mut Renderer,
    ) -> Result<wgpu::TextureView> {
        let frame = at_quality(scene.frame(), quality);
        let [_, _, _, background_alpha] = frame.background().to_array();
        let is_plain = scene.figure.is_plain()
            && !overlay::is_wanted(&frame.overlay)
            && background_alpha == 1.0
            && frame.output.suits_a_render_target();
        match block_on(renderer.gpu_for(&frame))? {
            Some(gpu) if is_plain && gpu.device.can_view_encoded() => {
                Ok(target::encoded_view(gpu.draw(&frame, None)?.texture()))
            }
            _ => {
                let mut pictures = Vec::new();
                for frame in &scene.frames {
                    pictures.push(block_on(
                        renderer.render_frame(&at_quality(frame, quality)),
                    )?);
                }
                let mut image = scene.figure.draw(pictures)?;
                if background_alpha < 1.0 || !scene.figure.is_plain() {
                    image.premultiply();
                }
                Ok(textures::plain(&self.device, &image))
            }
        }
    }

    /// Draws one of the warm-up frames, and says whether there was one left.
    pub fn warm_up(&mut self, lab: &mut Lab) -> bool {
        let Some(frame) = self.warm_up_frames.pop() else {
            return false;
        };
        // Whatever fails here fails again, and is shown, if the frame is really asked for.
        if let Ok(Some(gpu)) = block_on(lab.renderer.gpu_for(&frame)) {
            let _ = block_on(gpu.render(&frame));
        }
        true
    }
}

fn at_quality(frame: &Frame, quality: Quality) -> Frame {
    let mut frame = frame.clone();
    if quality == Quality::Preview {
        frame.render.samples = 1;
        if let Some(environment) = &mut frame.environment {
            environment.samples = environment.samples.min(PREVIEW_LIGHT_PROBE_SAMPLES);
        }
    }
    frame
}

/// The frame under each shading, and as a preview, with the first to be drawn at the end. A software
/// driver compiles only when it draws.
fn likely_next(frame: &Frame, with_preview: bool) -> Vec<Frame> {
    // Beyond this, building flat shading's buffers unasked would itself be a stall.
    const MANY_TRIANGLES: usize = 2_000_000;
    let mut frames = Vec::new();
    if with_preview {
        frames.push(tiny(frame, frame.render.shading, 1));
    }
    for &shading in Shading::ALL.iter().rev() {
        if !shading.is_flat() || frame.triangle_count() < MANY_TRIANGLES {
            frames.push(tiny(frame, shading, frame.render.samples));
        }
    }
    frames
}

/// A frame that needs the same pipelines and buffers, but draws one face of each mesh on 8×8 pixels.
fn tiny(frame: &Frame, shading: Shading, samples: u32) -> Frame {
    let mut tiny = frame.clone();
    tiny.render.shading = shading;
    tiny.render.samples = samples;
    tiny.render.size = [8, 8];
    for draw in &mut tiny.draws {
        draw.faces.end = draw.faces.start + 1;
    }
    tiny
}
