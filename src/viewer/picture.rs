//! The lab's picture as a texture, drawn again only when it has changed.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::lab::{Lab, ResolvedScene};
use super::present::Presenter;
use super::warm_up::WarmUp;
use crate::Renderer;
use crate::error::Result;
use crate::figure::overlay;
use crate::frame::Frame;
use crate::gpu::{Device, target, textures};

/// The most samples that a preview takes of a light probe.
const PREVIEW_LIGHT_PROBE_SAMPLES: u32 = 9;
/// Half a frame at 60 a second. A software driver takes the other half to show the picture.
const PREVIEW_TIME: Duration = Duration::from_millis(8);
/// After so many slower previews, the rest of a movement is coarse.
const MOST_SLOW_PREVIEWS: u32 = 3;

/// How well a picture is drawn.
#[derive(Clone, Copy, PartialEq)]
enum Quality {
    Full,
    /// No anti-aliasing and few samples of a light probe, so that a software driver keeps up.
    Preview,
    /// A preview of half the width and half the height.
    Coarse,
}

/// The texture that the window shows under the interface.
pub struct Picture {
    pub presenter: Presenter,
    device: Device,
    /// What the texture shows now.
    drawn: Option<(Arc<ResolvedScene>, Quality)>,
    /// Since the movement began.
    slow_previews: u32,
    pub warm_up: WarmUp,
}

impl Picture {
    pub fn new(device: &Device, surface_format: wgpu::TextureFormat) -> Self {
        let presenter = Presenter::new(&device.device, surface_format);
        Self {
            presenter,
            device: device.clone(),
            drawn: None,
            slow_previews: 0,
            warm_up: WarmUp::default(),
        }
    }

    /// Draws the lab's scene if the texture is out of date, and says whether it was.
    pub async fn update(&mut self, lab: &mut Lab, is_moving: bool) -> Result<bool> {
        let Some(scene) = lab.resolved.clone() else {
            return Ok(false);
        };
        let quality = self.quality_for(&scene, is_moving);
        if self.shows(&scene, quality) {
            return Ok(false);
        }
        self.drawn = Some((scene.clone(), quality));
        self.warm_up.frame = (!is_moving).then(|| scene.frame().clone());
        let start = Instant::now();
        let texture = self.render(&scene, quality, &mut lab.renderer).await?;
        let is_decoded = texture.texture().format().is_srgb() && !self.device.can_view_encoded();
        let size = match quality {
            Quality::Coarse => scene.frame().render.size,
            _ => [texture.texture().width(), texture.texture().height()],
        };
        self.presenter
            .set(&self.device.device, &texture, is_decoded, size);
        self.device.wait()?;
        match quality {
            Quality::Full => self.slow_previews = 0,
            Quality::Preview if start.elapsed() > PREVIEW_TIME => self.slow_previews += 1,
            _ => {}
        }
        Ok(true)
    }

    fn quality_for(&self, scene: &ResolvedScene, is_moving: bool) -> Quality {
        // Words and lines are drawn in pixels, and would grow.
        let can_shrink = scene.figure.is_plain() && !overlay::is_wanted(&scene.frame().overlay);
        if !is_moving || !self.device.is_software() {
            Quality::Full
        } else if can_shrink && self.slow_previews >= MOST_SLOW_PREVIEWS {
            Quality::Coarse
        } else {
            Quality::Preview
        }
    }

    /// Takes `scene` for drawn, and so never draws it.
    pub fn skip(&mut self, scene: Arc<ResolvedScene>) {
        self.drawn = Some((scene, Quality::Full));
    }

    /// Whether the texture has `scene`, at `quality` or better.
    fn shows(&self, scene: &Arc<ResolvedScene>, quality: Quality) -> bool {
        let Some((drawn_scene, drawn_quality)) = &self.drawn else {
            return false;
        };
        let is_good_enough = *drawn_quality == Quality::Full || quality != Quality::Full;
        Arc::ptr_eq(drawn_scene, scene) && is_good_enough
    }

    /// A plain, opaque frame can stay on the device; anything else is put together on the CPU.
    async fn render(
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
        match renderer.gpu_for(&frame).await? {
            Some(gpu) if is_plain && gpu.device.can_view_encoded() => {
                Ok(target::encoded_view(gpu.draw(&frame, None)?.texture()))
            }
            // The presenter encodes again what GL decodes. Only llvmpipe does that too roughly.
            Some(gpu) if is_plain && !gpu.device.is_llvmpipe() => gpu.draw(&frame, None),
            _ => {
                let mut pictures = Vec::new();
                for frame in &scene.frames {
                    pictures.push(renderer.render_frame(&at_quality(frame, quality)).await?);
                }
                let mut image = scene.figure.draw(pictures)?;
                if background_alpha < 1.0 || !scene.figure.is_plain() {
                    image.premultiply();
                }
                Ok(textures::plain(&self.device, &image))
            }
        }
    }
}

fn at_quality(frame: &Frame, quality: Quality) -> Frame {
    let mut frame = frame.clone();
    if quality == Quality::Coarse {
        frame.render.size = frame.render.size.map(|side| side.div_ceil(2));
    }
    if quality != Quality::Full {
        frame.render.samples = 1;
        if let Some(environment) = &mut frame.environment {
            environment.samples = environment.samples.min(PREVIEW_LIGHT_PROBE_SAMPLES);
        }
    }
    frame
}
