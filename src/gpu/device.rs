//! Finding an adapter and opening a device on it.

use std::sync::{Arc, Mutex, PoisonError};

use crate::error::{Error, Result};

/// A graphics API to render through.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Vulkan.
    Vulkan,
    /// Apple's Metal.
    Metal,
    /// Direct3D 12.
    Dx12,
    /// OpenGL or OpenGL ES.
    Gl,
}

impl Backend {
    fn flags(self) -> wgpu::Backends {
        match self {
            Self::Vulkan => wgpu::Backends::VULKAN,
            Self::Metal => wgpu::Backends::METAL,
            Self::Dx12 => wgpu::Backends::DX12,
            Self::Gl => wgpu::Backends::GL,
        }
    }
}

/// What to try, in order. GL is not opened while another backend serves.
pub fn candidates(backend: Option<Backend>) -> Vec<wgpu::Backends> {
    match backend
        .map(Backend::flags)
        .or_else(wgpu::Backends::from_env)
        .filter(|chosen| !chosen.is_empty())
    {
        Some(chosen) => vec![chosen],
        None => vec![wgpu::Backends::PRIMARY, wgpu::Backends::GL],
    }
}

pub fn instance(backends: wgpu::Backends, descriptor: wgpu::InstanceDescriptor) -> wgpu::Instance {
    wgpu::Instance::new(wgpu::InstanceDescriptor {
        backends,
        flags: wgpu::InstanceFlags::empty().with_env(),
        ..descriptor
    })
}

pub fn no_adapter(tried: &[wgpu::Backends]) -> Error {
    let tried = tried
        .iter()
        .fold(wgpu::Backends::empty(), |all, &one| all | one);
    let remedy = match tried {
        _ if !tried.intersects(wgpu::Instance::enabled_backend_features()) => {
            "this system does not have that backend"
        }
        _ if !cfg!(target_os = "linux") => "install or update the graphics driver",
        wgpu::Backends::GL => {
            "install the packages libegl1 and libgl1-mesa-dri (Debian, Ubuntu) or mesa-libEGL (Fedora)"
        }
        _ => {
            "install the packages mesa-vulkan-drivers and libvulkan1 (Debian, Ubuntu), which need no GPU"
        }
    };
    Error::new(format!(
        "no graphics adapter found: {remedy}; or render with --engine scanline"
    ))
}

/// False only where it is certain without loading a driver, which takes longer than a small render.
pub fn may_have_hardware() -> bool {
    let is_render_node =
        |entry: std::fs::DirEntry| entry.file_name().to_string_lossy().starts_with("renderD");
    !cfg!(target_os = "linux")
        || std::fs::read_dir("/dev/dri").is_ok_and(|entries| entries.flatten().any(is_render_node))
        || ["/dev/nvidia0", "/dev/dxg", "/dev/mali0", "/dev/kgsl-3d0"]
            .iter()
            .any(|node| std::path::Path::new(node).exists())
}

pub fn describe(info: &wgpu::AdapterInfo) -> String {
    let software = if info.device_type == wgpu::DeviceType::Cpu {
        ", software"
    } else {
        ""
    };
    format!("{} ({}{software})", info.name, info.backend)
}

pub async fn all_adapters() -> Vec<String> {
    let instance = instance(
        wgpu::Backends::all(),
        wgpu::InstanceDescriptor::new_without_display_handle(),
    );
    let adapters = instance.enumerate_adapters(wgpu::Backends::all()).await;
    adapters
        .iter()
        .map(|adapter| describe(&adapter.get_info()))
        .collect()
}

/// An open device with its queue. A clone is the same device.
#[derive(Clone)]
pub struct Device {
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// wgpu reports most errors later and elsewhere; the first is kept for [`Self::check`].
    fault: Arc<Mutex<Option<String>>>,
}

impl Device {
    /// The first of the [`candidates`] that opens, with no window.
    pub async fn headless(backend: Option<Backend>) -> Result<Self> {
        let candidates = candidates(backend);
        for &backends in &candidates {
            let instance = instance(
                backends,
                wgpu::InstanceDescriptor::new_without_display_handle(),
            );
            if let Some(device) = Self::open(&instance, None).await {
                return Ok(device);
            }
        }
        Err(no_adapter(&candidates))
    }

    pub async fn open(
        instance: &wgpu::Instance,
        compatible_surface: Option<&wgpu::Surface<'_>>,
    ) -> Option<Self> {
        let power_preference =
            wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
        let options = wgpu::RequestAdapterOptions {
            power_preference,
            compatible_surface,
            ..Default::default()
        };
        let adapter = instance.request_adapter(&options).await.ok()?;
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
            .ok()?;
        let fault: Arc<Mutex<Option<String>>> = Arc::default();
        let reported = fault.clone();
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            let text = error
                .to_string()
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ");
            reported
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .get_or_insert(text);
        }));
        Some(Self {
            adapter,
            device,
            queue,
            fault,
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

    /// The first error that the device has reported since the last call.
    pub fn check(&self) -> Result<()> {
        let fault = self
            .fault
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take();
        fault.map_or(Ok(()), |fault| {
            Err(Error::new(format!("the graphics device failed: {fault}")))
        })
    }

    /// Blocks until all that was submitted is done.
    pub fn wait(&self) -> Result<()> {
        self.device
            .poll(wgpu::PollType::wait_indefinitely())
            .map_err(Error::new)?;
        self.check()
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
