//! Which engine draws a frame.

use crate::error::Result;
use crate::frame::Frame;
use crate::keys::{Engine, Shading};
use crate::material::Reflectance;
use crate::{gpu, scanline};

/// What a frame is best drawn by, before it is known which adapters there are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    Scanline,
    /// It is an error to have no adapter.
    Gpu,
    /// Any adapter, even a software one; else the scanline engine.
    AnyAdapter,
    /// A hardware GPU; else the scanline engine.
    Hardware,
}

/// What the user and the job say about `auto`.
#[derive(Debug, Clone, Copy, Default)]
pub struct Policy {
    /// `auto` means the GPU engine, even on a software driver.
    pub prefers_gpu: bool,
    /// How many frames will share the cost of starting a driver, if that is known.
    pub expected_frames: usize,
}

impl Policy {
    /// An error if the engine that the frame names cannot draw it, or if neither can.
    pub fn choose(self, frame: &Frame) -> Result<Choice> {
        let on_gpu = gpu::require_support(frame);
        let on_scanline = scanline::require_support(frame);
        match frame.render.engine {
            Engine::Gpu => on_gpu.map(|()| Choice::Gpu),
            Engine::Scanline => on_scanline.map(|()| Choice::Scanline),
            Engine::Auto => match (on_gpu, on_scanline) {
                (Err(gpu), Err(scanline)) => {
                    let [gpu, scanline] = [&gpu, &scanline].map(crate::error::Error::cause);
                    crate::error::bail!("{gpu}; but {scanline}")
                }
                (Err(_), Ok(())) => Ok(Choice::Scanline),
                (Ok(()), Err(_)) => Ok(Choice::Gpu),
                (Ok(()), Ok(())) => Ok(self.when_both_can(frame)),
            },
        }
    }

    fn when_both_can(self, frame: &Frame) -> Choice {
        if self.prefers_gpu {
            Choice::Gpu
        } else if self.is_gpu_requested()
            || is_faster_on_software_gpu(frame, self.expected_frames.max(1))
        {
            Choice::AnyAdapter
        } else {
            Choice::Hardware
        }
    }

    /// Whether a scene that asks for `engine` will probably need a device.
    pub fn expects_gpu(self, engine: Engine) -> bool {
        match engine {
            Engine::Gpu => true,
            Engine::Scanline => false,
            Engine::Auto => self.is_gpu_requested() || gpu::device::may_have_hardware(),
        }
    }

    fn is_gpu_requested(self) -> bool {
        self.prefers_gpu || wgpu::Backends::from_env().is_some()
    }
}

/// A software driver is slow to start, to anti-alias and to set small triangles up, but it shades
/// eight pixels at once. The limits are where the two engines take equally long on lavapipe.
fn is_faster_on_software_gpu(frame: &Frame, frames: usize) -> bool {
    let [width, height] = frame.render.size.map(u64::from);
    let pixels = frames as u64 * width * height;
    let triangles = frame.triangle_count();
    let is_glossy = frame
        .draws
        .iter()
        .any(|draw| draw.material.settings.reflectance != Reflectance::Lambert);
    let has_much_lighting = match &frame.environment {
        Some(environment) if is_glossy => {
            let least = if frame.samples() == 1 {
                6_000_000
            } else {
                15_000_000
            };
            pixels * u64::from(environment.samples) > least
        }
        _ => frame.samples() == 1 && pixels > 6_000_000 && triangles < 50_000,
    };
    has_much_lighting && frame.render.shading == Shading::Phong && triangles < 200_000
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scene;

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
