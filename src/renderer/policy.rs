//! Which engine draws a frame.

use crate::error::Result;
use crate::frame::Frame;
use crate::keys::Engine;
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

/// What the user says about `auto`.
#[derive(Debug, Clone, Copy)]
pub struct Policy {
    /// `auto` means the GPU engine, even on a software driver.
    pub prefers_gpu: bool,
    /// `auto` takes a software driver too, if there is one. `WGPU_BACKEND` asks for that.
    pub takes_any_adapter: bool,
}

impl Default for Policy {
    fn default() -> Self {
        Self {
            prefers_gpu: false,
            takes_any_adapter: wgpu::Backends::from_env().is_some(),
        }
    }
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
                (Ok(()), Ok(())) => Ok(self.when_both_can()),
            },
        }
    }

    /// The scanline engine is faster than a software driver, so only hardware is preferred to it.
    fn when_both_can(self) -> Choice {
        if self.prefers_gpu {
            Choice::Gpu
        } else if self.is_gpu_requested() {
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
            Engine::Auto => self.is_gpu_requested() || gpu::adapters::may_have_hardware(),
        }
    }

    fn is_gpu_requested(self) -> bool {
        self.prefers_gpu || self.takes_any_adapter
    }
}
