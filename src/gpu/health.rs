//! What has gone wrong on a device. wgpu reports that later and elsewhere, through callbacks.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::error::{Result, bail};

#[derive(Default)]
pub struct Health {
    /// The first error since the last check.
    fault: Mutex<Option<String>>,
    /// Why the device is gone.
    loss: OnceLock<String>,
}

impl Health {
    pub fn watch(device: &wgpu::Device) -> Arc<Self> {
        let health = Arc::<Self>::default();
        let on_error = health.clone();
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            let mut fault = on_error
                .fault
                .lock()
                .unwrap_or_else(PoisonError::into_inner);
            fault.get_or_insert_with(|| explained(&error.to_string()));
        }));
        let on_loss = health.clone();
        device.set_device_lost_callback(move |reason, message| {
            on_loss.loss.get_or_init(|| match message.as_str() {
                "" => format!("{reason:?}").to_lowercase(),
                message => explained(message),
            });
        });
        health
    }

    pub fn is_lost(&self) -> bool {
        self.loss.get().is_some()
    }

    pub fn check(&self) -> Result<()> {
        if let Some(reason) = self.loss.get() {
            bail!("the graphics device was lost ({reason})");
        }
        let mut fault = self.fault.lock().unwrap_or_else(PoisonError::into_inner);
        match fault.take() {
            Some(fault) => bail!("the graphics device failed: {fault}"),
            None => Ok(()),
        }
    }

    /// Any other panic goes on its way.
    pub fn guarded<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        match catch_unwind(AssertUnwindSafe(work)) {
            Ok(result) => Ok(result),
            Err(panic) => {
                let message = panic.downcast_ref::<String>().map_or("", String::as_str);
                if !is_panic_of_lost_device(message) {
                    resume_unwind(panic);
                }
                let reason = self.loss.get_or_init(|| explained(message));
                bail!("the graphics device was lost ({reason})")
            }
        }
    }
}

/// Whether a panic is one by which wgpu or egui says that the device is gone.
pub fn is_panic_of_lost_device(message: &str) -> bool {
    ["Error in Device::poll", "Failed to create staging buffer"]
        .iter()
        .any(|start| message.starts_with(start))
}

/// A driver's message on one line, with a remedy if one is known.
fn explained(message: &str) -> String {
    let line = message.split_whitespace().collect::<Vec<_>>().join(" ");
    if !line.contains("FXC") {
        return line;
    }
    format!(
        "Direct3D's old compiler, FXC, cannot compile this valid shader. Put DXC's dxcompiler.dll \
         beside shadelab or on the PATH, or use --backend vulkan. It said: {line}"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_panic_of_a_lost_device_is_an_error_and_no_other_is() {
        let health = Health::default();
        let panic_with = |message: &str| resume_unwind(Box::new(message.to_owned()));
        assert!(catch_unwind(|| health.guarded(|| panic_with("a bug"))).is_err());
        assert!(!health.is_lost());
        let lost = health.guarded(|| panic_with("Error in Device::poll: Parent device is lost"));
        assert!(lost.unwrap_err().cause().contains("was lost"));
        assert!(health.check().is_err() && health.check().is_err());
    }

    #[test]
    fn a_failure_of_fxc_names_the_way_out() {
        let said = explained(
            "Internal error in FRAGMENT shader:\n  FXC D3DCompile error (0x80004005): X3511",
        );
        assert!(said.contains("dxcompiler.dll") && said.ends_with("X3511"));
        assert_eq!(explained("out of\n memory"), "out of memory");
    }
}
