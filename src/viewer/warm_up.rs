//! Compiles, on another thread, the pipelines that the next key press may need.

use std::thread::JoinHandle;

use crate::frame::Frame;
use crate::gpu::Gpu;
use crate::keys::Shading;

/// Beyond this, building another shading's buffers unasked would itself be a stall.
const MANY_TRIANGLES: usize = 200_000;

#[derive(Default)]
pub struct WarmUp {
    /// The frame on show, if its other shadings are still to be compiled.
    pub frame: Option<Frame>,
    compiling: Option<JoinHandle<()>>,
}

impl WarmUp {
    #[cfg(not(target_family = "wasm"))]
    pub fn start(&mut self, gpu: &mut Gpu) {
        let is_busy = self.compiling.as_ref().is_some_and(|it| !it.is_finished());
        let Some(mut frame) = self.frame.take_if(|_| !is_busy) else {
            return;
        };
        // GL has one context, so the window would wait for the other thread anyway.
        let is_gl = gpu.device.adapter.get_info().backend == wgpu::Backend::Gl;
        if is_gl || frame.triangle_count() > MANY_TRIANGLES {
            return;
        }
        let mut compilations = Vec::new();
        for &shading in Shading::ALL {
            frame.render.shading = shading;
            compilations.push(gpu.compilation_for(&frame));
        }
        let compile_all = move || compilations.into_iter().for_each(|compile| compile());
        self.compiling = std::thread::Builder::new().spawn(compile_all).ok();
    }
}

impl Drop for WarmUp {
    /// A process that ends while a driver compiles can crash in it.
    fn drop(&mut self) {
        self.compiling.take().map(JoinHandle::join);
    }
}
