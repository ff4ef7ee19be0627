//! Turns scenes into images, on whichever engine suits each frame.
//!
//! The work is `async` underneath, since a browser may not wait for a device. The plain functions
//! block on it.

mod emptiness;
mod lazy_gpu;
mod policy;
#[cfg(test)]
mod tests;

use pollster::block_on;

use crate::error::{Error, Result, bail};
use crate::figure::{Figure, overlay};
use crate::frame::Frame;
use crate::gpu::{Backend, Device, Gpu, adapters};
use crate::image::{FloatImage, Image};
use crate::scanline::{
    self,
    buffers::{self, Buffer},
};
use crate::scene::Scene;
use lazy_gpu::LazyGpu;
use policy::{Choice, Policy};

/// Renders scenes with no display. Keep one for many pictures: it opens a graphics device at most
/// once, and only when a scene needs it.
///
/// ```
/// use shadelab::{Renderer, Scene};
///
/// let mut scene = Scene::open("builtin:sphere")?;
/// scene.set("size", "64x48")?;
/// let image = Renderer::new().render(&scene)?;
/// assert_eq!(image.pixel(0, 0), [0, 0, 0, 255]);
/// assert!(image.pixel(32, 24)[0] > 100);
/// # Ok::<(), shadelab::Error>(())
/// ```
#[derive(Default)]
pub struct Renderer {
    gpu: LazyGpu,
    policy: Policy,
    /// Set once `auto` has taken the scanline engine for want of a GPU.
    pub(crate) lacked_gpu: bool,
    /// Why `auto` has given up on the GPU.
    gpu_failure: Option<Error>,
}

impl Renderer {
    /// A renderer that follows each scene's `render.engine`.
    pub fn new() -> Self {
        Self::default()
    }

    /// A renderer for which `auto` and `gpu` both mean this backend.
    pub fn with_backend(backend: Backend) -> Self {
        let mut renderer = Self::new();
        renderer.gpu.backend = Some(backend);
        renderer.policy.prefers_gpu = true;
        renderer
    }

    /// A renderer on a window's device. It prefers that if it is hardware, or was asked for by name.
    pub(crate) fn on_device(device: Device, is_named: bool) -> Self {
        let mut renderer = Self::new();
        renderer.policy.prefers_gpu = is_named || !device.is_software();
        renderer.gpu.set_device(device);
        renderer
    }

    /// The scene's picture, or its figure if it has panels.
    pub fn render(&mut self, scene: &Scene) -> Result<Image> {
        block_on(self.render_async(scene))
    }

    /// [`Self::render`], for a browser, where a program must not wait.
    pub async fn render_async(&mut self, scene: &Scene) -> Result<Image> {
        self.open_early(scene);
        self.render_figure(scene)
            .await
            .map_err(|error| error.in_file(&scene.input))
    }

    /// The scene's colours as the equations give them, with no clamp and no transfer: red, green,
    /// blue and alpha. Overlays are left out, and a figure is an error.
    ///
    /// ```
    /// let mut scene = shadelab::Scene::open("builtin:sphere")?;
    /// scene.set("size", "32x32")?;
    /// scene.set("material.emissive", "3")?;
    /// let colors = shadelab::Renderer::new().render_linear(&scene)?;
    /// assert!(colors.pixel(16, 16)[0] > 3.0);
    /// # Ok::<(), shadelab::Error>(())
    /// ```
    pub fn render_linear(&mut self, scene: &Scene) -> Result<FloatImage> {
        block_on(self.render_linear_async(scene))
    }

    /// [`Self::render_linear`], for a browser.
    pub async fn render_linear_async(&mut self, scene: &Scene) -> Result<FloatImage> {
        self.open_early(scene);
        self.render_floats(scene)
            .await
            .map_err(|error| error.in_file(&scene.input))
    }

    async fn render_figure(&mut self, scene: &Scene) -> Result<Image> {
        let figure = Figure::new(scene, true)?;
        let mut pictures = Vec::new();
        for frame in figure.frames()? {
            let image = self.draw(&frame).await?;
            self.warn_of_failure(scene);
            emptiness::warn_if_empty(scene, &frame, &image.pixels);
            pictures.push(finished(&frame, image));
        }
        figure.draw(pictures)
    }

    pub(crate) async fn render_frame(&mut self, frame: &Frame) -> Result<Image> {
        Ok(finished(frame, self.draw(frame).await?))
    }

    async fn draw(&mut self, frame: &Frame) -> Result<Image> {
        if let Some(gpu) = self.gpu_for(frame).await? {
            match gpu.render(frame).await {
                Ok(image) => return Ok(image),
                Err(error) => self.fall_back(frame, error)?,
            }
        }
        scanline::render(frame)
    }

    async fn draw_linear(&mut self, frame: &Frame) -> Result<Vec<glam::Vec4>> {
        if let Some(gpu) = self.gpu_for(frame).await? {
            match gpu.render_linear(frame).await {
                Ok(colors) => return Ok(colors),
                Err(error) => self.fall_back(frame, error)?,
            }
        }
        scanline::render_linear(frame)
    }

    /// After the GPU has failed on a frame, `auto` takes the scanline engine from then on. If only
    /// the GPU will do, the error stands, and a lost device is opened anew for the next frame.
    fn fall_back(&mut self, frame: &Frame, error: Error) -> Result<()> {
        self.gpu.forget_if_lost();
        if self.policy.choose(frame)? == Choice::Gpu {
            return Err(error);
        }
        self.gpu_failure = Some(error);
        Ok(())
    }

    fn warn_of_failure(&self, scene: &Scene) {
        if let Some(failure) = &self.gpu_failure {
            let cause = format!("{failure}; went on with the scanline engine");
            scene.cache.warn(Error::new(cause));
        }
    }

    async fn render_floats(&mut self, scene: &Scene) -> Result<FloatImage> {
        let mut frame = scene.only_frame()?;
        frame.output.clamps = false;
        let mut colors = self.draw_linear(&frame).await?;
        self.warn_of_failure(scene);
        emptiness::warn_if_empty(scene, &frame, &colors);
        let [width, height] = frame.render.size;
        frame.output.flip(&mut colors, width);
        FloatImage::new(width, height, 4, bytemuck::cast_slice(&colors).to_vec())
    }

    fn open_early(&mut self, scene: &Scene) {
        if self.policy.expects_gpu(scene.settings().render.engine) {
            self.gpu.open_early();
        }
    }

    pub(crate) async fn gpu(&mut self) -> Result<&mut Gpu> {
        self.gpu.get().await
    }

    /// For a process that is about to end.
    pub(crate) fn abandon(mut self) {
        self.gpu.abandon();
    }

    /// An error if the engine that the frame asks for cannot draw it.
    pub(crate) fn require_engine_for(frame: &Frame) -> Result<()> {
        Policy::default().choose(frame).map(drop)
    }

    /// Nothing if the frame is for the scanline engine.
    pub(crate) async fn gpu_for(&mut self, frame: &Frame) -> Result<Option<&mut Gpu>> {
        let has_adapter = match self.policy.choose(frame)? {
            Choice::Scanline => return Ok(None),
            Choice::Gpu => true,
            _ if self.gpu_failure.is_some() => return Ok(None),
            Choice::AnyAdapter => self.gpu.get().await.is_ok(),
            Choice::Hardware => {
                adapters::may_have_hardware()
                    && self
                        .gpu
                        .get()
                        .await
                        .is_ok_and(|gpu| !gpu.device.is_software())
            }
        };
        if !has_adapter {
            self.lacked_gpu = true;
            return Ok(None);
        }
        self.gpu.get().await.map(Some)
    }
}

/// With its overlays, and each pixel in its place.
fn finished(frame: &Frame, mut image: Image) -> Image {
    overlay::draw(frame, &mut image);
    let width = image.width();
    frame.output.flip(&mut image.pixels, width);
    image
}

impl Scene {
    /// Depth, normals, positions or faces in place of colour, from one sample a pixel. It needs no
    /// graphics device. A figure is an error.
    ///
    /// ```
    /// let mut scene = shadelab::Scene::open("builtin:cube")?;
    /// scene.set("size", "32x32")?;
    /// scene.set("camera.eye", "0,0,5")?;
    /// let depths = scene.buffer(shadelab::Buffer::Depth)?;
    /// assert!((depths.pixel(16, 16)[0] - 4.0).abs() < 1e-4);
    /// # Ok::<(), shadelab::Error>(())
    /// ```
    pub fn buffer(&self, buffer: Buffer) -> Result<FloatImage> {
        let frame = self.only_frame();
        frame
            .and_then(|frame| buffers::render(&frame, buffer))
            .map_err(|error| error.in_file(&self.input))
    }

    /// The frame of a scene that has at most one panel, without its title and caption.
    pub(crate) fn only_frame(&self) -> Result<Frame> {
        match &self.panels()?[..] {
            [(_, only)] => only.frame(),
            panels => bail!(
                "numbers are given for one picture, and this is a figure of {} panels; --set panel=[] leaves them out",
                panels.len()
            ),
        }
    }
}

impl std::fmt::Debug for Renderer {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Renderer")
            .field("backend", &self.gpu.backend)
            .finish_non_exhaustive()
    }
}
