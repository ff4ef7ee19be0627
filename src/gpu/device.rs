//! An open graphics device.

use std::sync::Arc;

use super::adapters::{self, Backend, Search, describe};
use super::health::Health;
use crate::error::{Error, Result, bail};

/// An open device with its queue. A clone is the same device.
#[derive(Clone)]
pub struct Device {
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    health: Arc<Health>,
}

impl Device {
    /// On the best adapter that opens, with no window.
    pub async fn headless(backend: Option<Backend>) -> Result<Self> {
        require_drivers()?;
        let mut search = Search::default();
        for round in adapters::rounds(backend) {
            let descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
            let instance = adapters::instance(round.backends, descriptor);
            let opened = search.first_that_opens(round, &instance, None, Self::open);
            if let Some(device) = opened.await {
                return Ok(device);
            }
        }
        Err(search.error())
    }

    pub async fn open(adapter: wgpu::Adapter) -> Result<Self> {
        let mut wanted = wgpu::Features::TIMESTAMP_QUERY
            | wgpu::Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES;
        wanted.set(
            wgpu::Features::MAPPABLE_PRIMARY_BUFFERS,
            adapter.get_info().device_type == wgpu::DeviceType::Cpu,
        );
        let (device, queue) = adapter
            .request_device(&wgpu::DeviceDescriptor {
                label: Some("shadelab"),
                required_features: adapter.features() & wanted,
                required_limits: adapter.limits(),
                memory_hints: wgpu::MemoryHints::MemoryUsage,
                ..Default::default()
            })
            .await
            .map_err(Error::new)?;
        Ok(Self {
            health: Health::watch(&device),
            adapter,
            device,
            queue,
        })
    }

    pub fn is_software(&self) -> bool {
        self.adapter.get_info().device_type == wgpu::DeviceType::Cpu
    }

    /// Mesa's software rasteriser, under Vulkan or GL.
    pub fn is_llvmpipe(&self) -> bool {
        self.adapter.get_info().name.starts_with("llvmpipe")
    }

    /// Whether an sRGB texture can be read without decoding; GL cannot.
    pub fn can_view_encoded(&self) -> bool {
        self.adapter
            .get_downlevel_capabilities()
            .flags
            .contains(wgpu::DownlevelFlags::VIEW_FORMATS)
    }

    pub fn name(&self) -> String {
        describe(&self.adapter.get_info())
    }

    /// The first error that the device has reported since the last call. Once it is lost, always that.
    pub fn check(&self) -> Result<()> {
        let Err(error) = self.health.check() else {
            return Ok(());
        };
        // A loss may first show as some other error, and be reported only by the next poll.
        if !self.is_lost() {
            let _ = self.poll();
        }
        self.health.check().and(Err(error))
    }

    /// Whether a reset, a timeout or an unplugging has ended it for good.
    pub fn is_lost(&self) -> bool {
        self.health.is_lost()
    }

    /// Runs `work`, in which wgpu panics if it finds the device lost, and makes that an error.
    pub fn guarded<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        self.health.guarded(work)
    }

    /// Blocks until all that was submitted is done. In a browser it only looks.
    pub fn wait(&self) -> Result<()> {
        self.poll()?;
        self.check()
    }

    fn poll(&self) -> Result<()> {
        let how_long = if cfg!(target_family = "wasm") {
            wgpu::PollType::Poll
        } else {
            wgpu::PollType::wait_indefinitely()
        };
        self.guarded(|| self.device.poll(how_long))?
            .map_err(Error::new)?;
        Ok(())
    }

    /// A software driver's buffers are ordinary memory, so they are filled directly, with no staging copy.
    pub fn buffer(
        &self,
        label: &str,
        mut usage: wgpu::BufferUsages,
        contents: &[u8],
    ) -> wgpu::Buffer {
        usage.set(
            wgpu::BufferUsages::MAP_WRITE,
            self.device
                .features()
                .contains(wgpu::Features::MAPPABLE_PRIMARY_BUFFERS),
        );
        let size = contents.len() as u64;
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: true,
        });
        // If there was no memory for it, `check` will say so.
        if let Ok(mut mapped) = buffer.get_mapped_range_mut(..) {
            mapped.copy_from_slice(contents);
        }
        buffer.unmap();
        buffer
    }
}

/// A driver's threads and locks do not survive `fork`, and a child that used them would hang.
fn require_drivers() -> Result<()> {
    if wgpu::Instance::enabled_backend_features().is_empty() {
        bail!("this build has no graphics backend; use the scanline engine");
    }
    #[cfg(unix)]
    {
        static LOADED_IN: std::sync::OnceLock<u32> = std::sync::OnceLock::new();
        if *LOADED_IN.get_or_init(std::process::id) != std::process::id() {
            bail!(
                "this process was forked after a graphics driver had started, and cannot use one; \
                 start it by spawn, or use the scanline engine"
            );
        }
    }
    Ok(())
}
