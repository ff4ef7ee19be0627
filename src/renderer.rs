//! Chooses an engine for each frame, and turns scenes into images.

use std::thread::JoinHandle;

use crate::error::{Error, Result, bail};
use crate::figure::{Figure, overlay};
use crate::frame::Frame;
use crate::gpu::{Backend, Device, Gpu, device};
use crate::image::Image;
use crate::keys::{Engine, Polygons, Shading};
use crate::material::Reflectance;
use crate::scanline;
use crate::scene::Scene;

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
    backend: Option<Backend>,
    /// Whether `auto` means the GPU engine, even on a software driver.
    prefers_gpu: bool,
    opening: Option<JoinHandle<Result<Device>>>,
    gpu: Option<Result<Gpu>>,
    /// Set once `auto` has taken the scanline engine for want of a GPU.
    pub(crate) lacked_gpu: bool,
    /// How many frames will share the cost of starting a driver, if that is known.
    pub(crate) expected_frames: usize,
}

impl Renderer {
    /// A renderer that follows each scene's `render.engine`.
    pub fn new() -> Self {
        Self::default()
    }

    /// A renderer for which `auto` and `gpu` both mean this backend.
    pub fn with_backend(backend: Backend) -> Self {
        let mut renderer = Self::new();
        (renderer.backend, renderer.prefers_gpu) = (Some(backend), true);
        renderer
    }

    /// The scene's picture, or its figure if it has panels.
    pub fn render(&mut self, scene: &Scene) -> Result<Image> {
        self.open_early(scene);
        let draw =
            |figure: Figure| figure.draw(&figure.frames()?, |frame| self.render_frame(frame));
        Figure::new(scene, true)
            .and_then(draw)
            .map_err(|error| error.in_file(&scene.input))
    }

    /// A renderer on a window's device, which it prefers even if that is software.
    pub(crate) fn on_device(device: Device) -> Self {
        let mut renderer = Self::new();
        (renderer.gpu, renderer.prefers_gpu) = (Some(Ok(Gpu::new(device))), true);
        renderer
    }

    pub(crate) fn render_frame(&mut self, frame: &Frame) -> Result<Image> {
        let mut image = match self.gpu_for(frame)? {
            Some(gpu) => gpu.render(frame)?,
            None => scanline::render(frame)?,
        };
        overlay::draw(frame, &mut image);
        Ok(image)
    }

    /// Lets the driver load while the meshes are read.
    pub(crate) fn open_early(&mut self, scene: &Scene) {
        let engine = scene.settings().render.engine;
        let is_likely = engine == Engine::Gpu
            || (engine == Engine::Auto && (self.is_asked_for() || device::may_have_hardware()));
        if is_likely && self.gpu.is_none() && self.opening.is_none() {
            let backend = self.backend;
            self.opening = std::thread::Builder::new()
                .spawn(move || Device::headless(backend))
                .ok();
        }
    }

    pub(crate) fn gpu(&mut self) -> Result<&mut Gpu> {
        let mut open = || match self.opening.take() {
            Some(opening) => opening
                .join()
                .unwrap_or_else(|_| Err(Error::new("the graphics driver crashed while starting"))),
            None => Device::headless(self.backend),
        };
        self.gpu
            .get_or_insert_with(|| open().map(Gpu::new))
            .as_mut()
            .map_err(|error| error.clone())
    }

    /// For a process that is about to end: closing a device only takes time then.
    pub(crate) fn abandon(mut self) {
        std::mem::forget(self.gpu.take());
    }

    fn is_asked_for(&self) -> bool {
        self.prefers_gpu || wgpu::Backends::from_env().is_some()
    }

    /// An error if the engine that the frame asks for cannot draw it.
    pub(crate) fn require_engine_for(frame: &Frame) -> Result<()> {
        match (frame.render.engine, frame.render.polygons) {
            (Engine::Gpu, Polygons::Whole) => {
                bail!("a GPU fills only triangles: polygons = \"whole\" needs the scanline engine")
            }
            (Engine::Scanline, _) | (_, Polygons::Whole) => scanline::require_support(frame),
            _ => Ok(()),
        }
    }

    /// Nothing if the frame is for the scanline engine.
    pub(crate) fn gpu_for(&mut self, frame: &Frame) -> Result<Option<&mut Gpu>> {
        Self::require_engine_for(frame)?;
        let takes_gpu = match frame.render.engine {
            Engine::Gpu => true,
            Engine::Scanline => false,
            Engine::Auto if frame.render.polygons == Polygons::Whole => false,
            Engine::Auto if self.prefers_gpu || scanline::require_support(frame).is_err() => true,
            Engine::Auto => {
                let software_will_do = self.is_asked_for()
                    || is_faster_on_software_gpu(frame, self.expected_frames.max(1));
                let serves = (software_will_do || device::may_have_hardware())
                    && self
                        .gpu()
                        .is_ok_and(|gpu| software_will_do || !gpu.device.is_software());
                self.lacked_gpu |= !serves;
                serves
            }
        };
        takes_gpu.then(|| self.gpu()).transpose()
    }
}

/// A software driver is slow to start, to anti-alias and to set small triangles up, but it shades
/// eight pixels at once. The limits are where the two engines take equally long on lavapipe.
fn is_faster_on_software_gpu(frame: &Frame, frames: usize) -> bool {
    let pixels = frames
        * frame
            .render
            .size
            .iter()
            .map(|&side| side as usize)
            .product::<usize>();
    let triangles = frame.triangle_count();
    let is_glossy = frame
        .draws
        .iter()
        .any(|draw| draw.material.settings.reflectance != Reflectance::Lambert);
    let pays = match (
        frame.environment.as_ref().filter(|_| is_glossy),
        frame.samples(),
    ) {
        (Some(probe), 1) => pixels * probe.samples as usize > 6_000_000,
        (Some(probe), _) => pixels * probe.samples as usize > 15_000_000,
        (None, samples) => samples == 1 && pixels > 6_000_000 && triangles < 50_000,
    };
    pays && frame.render.shading == Shading::Phong && triangles < 200_000
}

impl Drop for Renderer {
    /// A process that ends while a driver is still loading can crash in it.
    fn drop(&mut self) {
        self.opening.take().map(JoinHandle::join);
    }
}

impl std::fmt::Debug for Renderer {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Renderer")
            .field("backend", &self.backend)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_software_driver_is_taken_only_for_much_lighting() {
        let probe = ("environment", "builtin:studio");
        let jobs: [(_, &[_], _, _); 7] = [
            ("builtin:sphere", &[], 1, false),
            ("builtin:sphere", &[], 100, true),
            ("builtin:torus:256", &[], 100, false),
            ("builtin:sphere", &[("samples", "4")], 100, false),
            ("builtin:sphere", &[("shading", "gouraud")], 100, false),
            ("builtin:sphere", &[probe], 1, true),
            ("builtin:sphere", &[probe, ("size", "160x90")], 1, false),
        ];
        for (input, settings, frames, expected) in jobs {
            let mut scene = Scene::open(input).unwrap();
            for (key, value) in [("size", "1280x720"), ("samples", "1")]
                .iter()
                .chain(settings)
            {
                scene.set(key, value).unwrap();
            }
            let found = is_faster_on_software_gpu(&scene.frame().unwrap(), frames);
            assert_eq!(found, expected, "{input} {settings:?} {frames}");
        }
    }
}
