//! The `shadelab` command.

#[cfg(target_os = "linux")]
mod allocator;

#[cfg(not(target_family = "wasm"))]
fn main() -> std::process::ExitCode {
    if cfg!(target_os = "linux") {
        quieten_mesa();
    }
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    allocator::keep_freed_memory();
    shadelab::run_command_line()
}

/// Outside a desktop session, Mesa's layer for ordering GPUs prints errors while it looks for Wayland.
#[cfg(not(target_family = "wasm"))]
fn quieten_mesa() {
    let signs_of_need = ["XDG_RUNTIME_DIR", "MESA_VK_DEVICE_SELECT", "DRI_PRIME"];
    let is_set = |name: &str| std::env::var_os(name).is_some();
    if !signs_of_need.into_iter().any(is_set) {
        // SAFETY: no other thread exists yet.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
}

/// A browser has no command line, but Cargo builds this file for every target.
#[cfg(target_family = "wasm")]
fn main() {}
