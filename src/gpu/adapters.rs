//! Finding an adapter that works: hardware before software, and each in turn.

use wgpu::{Backends, DeviceType};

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
    fn flags(self) -> Backends {
        match self {
            Self::Vulkan => Backends::VULKAN,
            Self::Metal => Backends::METAL,
            Self::Dx12 => Backends::DX12,
            Self::Gl => Backends::GL,
        }
    }
}

/// One round of the search.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Round {
    pub backends: Backends,
    pub takes_software: bool,
}

/// The rounds for a backend that is named by the caller, by `WGPU_BACKEND`, or not at all.
pub fn rounds(backend: Option<Backend>) -> Vec<Round> {
    let named = backend.map(Backend::flags).or_else(Backends::from_env);
    plan(named.filter(|named| !named.is_empty()), may_have_hardware())
}

/// Hardware that has only GL comes before a software Vulkan.
fn plan(named: Option<Backends>, may_have_hardware: bool) -> Vec<Round> {
    let round = |backends: Backends, takes_software: bool| Round {
        backends,
        takes_software,
    };
    if let Some(named) = named {
        return vec![round(named, true)];
    }
    let mut rounds = Vec::new();
    if may_have_hardware {
        rounds.extend([round(Backends::PRIMARY, false), round(Backends::GL, false)]);
    }
    rounds.extend([round(Backends::PRIMARY, true), round(Backends::GL, true)]);
    rounds
}

pub fn instance(backends: Backends, descriptor: wgpu::InstanceDescriptor) -> wgpu::Instance {
    wgpu::Instance::new(wgpu::InstanceDescriptor {
        backends,
        flags: wgpu::InstanceFlags::empty().with_env(),
        backend_options: wgpu::BackendOptions::from_env_or_default(),
        ..descriptor
    })
}

/// Remembers why each adapter failed, for when none works.
#[derive(Default)]
pub struct Search {
    tried: Vec<Backends>,
    failures: Vec<String>,
}

impl Search {
    /// What `open` makes of the round's best adapter on which it succeeds.
    pub async fn first_that_opens<T>(
        &mut self,
        round: Round,
        instance: &wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
        mut open: impl AsyncFnMut(wgpu::Adapter) -> Result<T>,
    ) -> Option<T> {
        self.note_round(round);
        for adapter in best_first(round, instance, surface).await {
            let name = describe(&adapter.get_info());
            match open(adapter).await {
                Ok(opened) => return Some(opened),
                Err(error) => self.note_failure(format!("{name}: {}", error.cause())),
            }
        }
        None
    }

    pub fn note_round(&mut self, round: Round) {
        self.tried.push(round.backends);
    }

    fn note_failure(&mut self, failure: String) {
        if !self.failures.contains(&failure) {
            self.failures.push(failure);
        }
    }

    /// Why nothing opened, and what to do.
    pub fn error(&self) -> Error {
        let problem = if self.failures.is_empty() {
            format!("no graphics adapter found: {}", self.remedy())
        } else {
            format!("no graphics adapter works: {}", self.failures.join("; "))
        };
        Error::new(format!("{problem}; or render with --engine scanline"))
    }

    fn remedy(&self) -> &'static str {
        match self.tried.iter().copied().collect::<Backends>() {
            tried if !tried.intersects(wgpu::Instance::enabled_backend_features()) => {
                "this system does not have that backend"
            }
            _ if !cfg!(target_os = "linux") => "install or update the graphics driver",
            Backends::GL => {
                "install the packages libegl1 and libgl1-mesa-dri (Debian, Ubuntu) or mesa-libEGL (Fedora)"
            }
            _ => {
                "install the packages mesa-vulkan-drivers and libvulkan1 (Debian, Ubuntu), which need no GPU"
            }
        }
    }
}

async fn best_first(
    round: Round,
    instance: &wgpu::Instance,
    surface: Option<&wgpu::Surface<'_>>,
) -> Vec<wgpu::Adapter> {
    let power_preference =
        wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
    // A browser lists no adapters; it offers one.
    if cfg!(target_family = "wasm") {
        let options = wgpu::RequestAdapterOptions {
            compatible_surface: surface,
            ..Default::default()
        };
        return instance
            .request_adapter(&options)
            .await
            .into_iter()
            .collect();
    }
    let mut adapters = instance.enumerate_adapters(round.backends).await;
    adapters.retain(|adapter| {
        let is_software = adapter.get_info().device_type == DeviceType::Cpu;
        (round.takes_software || !is_software)
            && surface.is_none_or(|surface| adapter.is_surface_supported(surface))
    });
    adapters.sort_by_key(|adapter| rank(adapter.get_info().device_type, power_preference));
    adapters
}

/// The least is tried first.
fn rank(kind: DeviceType, preference: wgpu::PowerPreference) -> u8 {
    match kind {
        DeviceType::IntegratedGpu if preference == wgpu::PowerPreference::LowPower => 0,
        DeviceType::DiscreteGpu => 1,
        DeviceType::IntegratedGpu => 2,
        DeviceType::Other => 3,
        DeviceType::VirtualGpu => 4,
        DeviceType::Cpu => 5,
    }
}

/// False only where it is certain without loading a driver, which takes longer than a small render.
/// In a browser it is false too, since asking would have to wait.
pub fn may_have_hardware() -> bool {
    let is_render_node =
        |entry: std::fs::DirEntry| entry.file_name().to_string_lossy().starts_with("renderD");
    !cfg!(any(target_os = "linux", target_family = "wasm"))
        || std::fs::read_dir("/dev/dri").is_ok_and(|entries| entries.flatten().any(is_render_node))
        || ["/dev/nvidia0", "/dev/dxg", "/dev/mali0", "/dev/kgsl-3d0"]
            .iter()
            .any(|node| std::path::Path::new(node).exists())
}

pub fn describe(info: &wgpu::AdapterInfo) -> String {
    let software = if info.device_type == DeviceType::Cpu {
        ", software"
    } else {
        ""
    };
    format!("{} ({}{software})", info.name, info.backend)
}

pub async fn all_adapters() -> Vec<String> {
    let instance = instance(
        Backends::all(),
        wgpu::InstanceDescriptor::new_without_display_handle(),
    );
    let adapters = instance.enumerate_adapters(Backends::all()).await;
    adapters
        .iter()
        .map(|adapter| describe(&adapter.get_info()))
        .collect()
}

#[cfg(test)]
mod tests {
    use pollster::block_on;

    use super::*;

    #[test]
    fn hardware_with_only_gl_comes_before_software_vulkan() {
        let rounds = plan(None, true);
        let first = |backends: Backends, is_software: bool| {
            let finds = |round: &Round| {
                round.backends.contains(backends) && (round.takes_software || !is_software)
            };
            rounds.iter().position(finds).unwrap()
        };
        assert!(first(Backends::VULKAN, false) < first(Backends::GL, false));
        assert!(first(Backends::GL, false) < first(Backends::VULKAN, true));
        assert!(first(Backends::VULKAN, true) < first(Backends::GL, true));
    }

    #[test]
    fn an_adapter_that_fails_gives_way_to_the_next_and_is_named() {
        let round = plan(Some(Backends::VULKAN | Backends::GL), false)[0];
        let descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        let instance = instance(round.backends, descriptor);
        let mut search = Search::default();
        let mut turn = 0;
        let second = block_on(search.first_that_opens(round, &instance, None, async |_| {
            turn += 1;
            match turn {
                1 => Err(Error::new("out of luck")),
                _ => Ok(turn),
            }
        }));
        assert_eq!(second, Some(2));
        let said = search.error().to_string();
        assert!(
            said.contains("llvmpipe") && said.contains("out of luck"),
            "{said}"
        );
    }
}
