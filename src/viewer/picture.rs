//! The lab's picture as a texture, drawn again only when it has changed.

use std::sync::Arc;

use super::lab::{Lab, Shown};
use super::present::Presenter;
use crate::error::Result;
use crate::figure::overlay;
use crate::frame::Frame;
use crate::gpu::{Device, target, textures};
use crate::keys::Shading;

pub struct Picture {
    pub presenter: Presenter,
    device: Device,
    /// What the texture shows, and whether as a draft: no anti-aliasing, and few samples of a probe.
    drawn: Option<(Arc<Shown>, bool)>,
    /// Tiny frames whose pipelines and buffers the next key press may need.
    to_warm: Vec<Frame>,
}

impl Picture {
    pub fn new(device: &Device, surface_format: wgpu::TextureFormat) -> Self {
        let presenter = Presenter::new(&device.device, surface_format);
        Self {
            presenter,
            device: device.clone(),
            drawn: None,
            to_warm: Vec::new(),
        }
    }

    /// Whether there was anything to draw.
    pub fn update(&mut self, lab: &mut Lab, is_moving: bool) -> Result<bool> {
        let Some(shown) = lab.shown.clone() else {
            return Ok(false);
        };
        let as_draft = is_moving && self.device.is_software();
        if self.drawn.as_ref().is_some_and(|(drawn, was_draft)| {
            Arc::ptr_eq(drawn, &shown) && (as_draft || !was_draft)
        }) {
            return Ok(false);
        }
        self.drawn = Some((shown.clone(), as_draft));
        self.to_warm = if is_moving {
            Vec::new()
        } else {
            likely_next(shown.frame(), self.device.is_software())
        };
        let at_quality = |frame: &Frame| {
            let mut frame = frame.clone();
            if as_draft {
                frame.render.samples = 1;
                frame
                    .environment
                    .iter_mut()
                    .for_each(|probe| probe.samples = probe.samples.min(9));
            }
            frame
        };
        // A plain, opaque frame can stay on the device; anything else is put together on the CPU.
        let frame = at_quality(shown.frame());
        let is_plain = shown.figure.is_plain()
            && !overlay::is_wanted(&frame.overlay)
            && frame.background().w == 1.0;
        let view = match lab
            .renderer
            .gpu_for(&frame)?
            .filter(|gpu| is_plain && gpu.device.can_view_encoded())
        {
            Some(gpu) => target::encoded_view(gpu.draw(&frame, None)?.texture()),
            None => {
                let mut image = shown.figure.draw(&shown.frames, |frame| {
                    lab.renderer.render_frame(&at_quality(frame))
                })?;
                image.premultiply();
                textures::plain(&self.device, &image)
            }
        };
        self.presenter.set(&self.device.device, &view);
        self.device.wait().map(|()| true)
    }

    pub fn warm_up(&mut self, lab: &mut Lab) -> bool {
        let Some(frame) = self.to_warm.pop() else {
            return false;
        };
        // Whatever fails here fails again, and is shown, if the frame is really asked for.
        let _ = lab
            .renderer
            .gpu_for(&frame)
            .map(|gpu| gpu.map(|gpu| gpu.render(&frame)));
        true
    }
}

/// The frame under each shading, and as a draft. A software driver compiles only when it draws.
fn likely_next(frame: &Frame, with_draft: bool) -> Vec<Frame> {
    // Beyond this, building flat shading's buffers unasked would itself be a stall.
    const LARGE: usize = 2_000_000;
    let tiny = |shading: Shading, samples: u32| {
        let mut tiny = frame.clone();
        (tiny.render.shading, tiny.render.samples, tiny.render.size) = (shading, samples, [8, 8]);
        tiny.draws
            .iter_mut()
            .for_each(|draw| draw.faces.end = draw.faces.start + 1);
        tiny
    };
    let shadings = Shading::ALL
        .iter()
        .rev()
        .filter(|shading| !shading.is_flat() || frame.triangle_count() < LARGE);
    let draft = with_draft.then(|| tiny(frame.render.shading, 1));
    draft
        .into_iter()
        .chain(shadings.map(|&shading| tiny(shading, frame.render.samples)))
        .collect()
}
