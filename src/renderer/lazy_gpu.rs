//! A graphics device that is opened at most once, and only when it is needed.

use std::thread::JoinHandle;

use crate::error::{Error, Result};
use crate::gpu::{Backend, Device, Gpu};

#[derive(Default)]
pub struct LazyGpu {
    pub backend: Option<Backend>,
    /// The thread that is opening it ahead of need.
    opening: Option<JoinHandle<Result<Device>>>,
    opened: Option<Result<Gpu>>,
}

impl LazyGpu {
    pub fn set_device(&mut self, device: Device) {
        self.opened = Some(Ok(Gpu::new(device)));
    }

    /// Lets the driver load while the meshes are read, where there are threads.
    pub fn open_early(&mut self) {
        #[cfg(not(target_family = "wasm"))]
        if self.opened.is_none() && self.opening.is_none() {
            let backend = self.backend;
            let open = move || pollster::block_on(Device::headless(backend));
            self.opening = std::thread::Builder::new().spawn(open).ok();
        }
    }

    pub async fn get(&mut self) -> Result<&mut Gpu> {
        let opened = match self.opened.take() {
            Some(opened) => opened,
            None => self.open().await.map(Gpu::new),
        };
        self.opened
            .insert(opened)
            .as_mut()
            .map_err(|error| error.clone())
    }

    async fn open(&mut self) -> Result<Device> {
        match self.opening.take() {
            Some(thread) => thread
                .join()
                .unwrap_or_else(|_| Err(Error::new("the graphics driver crashed while starting"))),
            None => Device::headless(self.backend).await,
        }
    }

    /// So that the next to ask gets a new device.
    pub fn forget_if_lost(&mut self) {
        self.opened
            .take_if(|opened| opened.as_ref().is_ok_and(|gpu| gpu.device.is_lost()));
    }

    /// For a process that is about to end: closing a device only takes time then.
    pub fn abandon(&mut self) {
        std::mem::forget(self.opened.take());
    }
}

impl Drop for LazyGpu {
    /// A process that ends while a driver is still loading can crash in it.
    fn drop(&mut self) {
        self.opening.take().map(JoinHandle::join);
    }
}
