//! Reading from the device, without blocking where blocking is not allowed.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::device::Device;
use crate::error::{Error, Result};

impl Device {
    /// Runs `copy` into a new buffer of `size` bytes, and hands the bytes to `read` once they are there.
    pub async fn read_back<T>(
        &self,
        size: u64,
        copy: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
        read: impl FnOnce(&[u8]) -> T,
    ) -> Result<T> {
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("readback"),
            size,
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let mut encoder = self.device.create_command_encoder(&Default::default());
        copy(&mut encoder, &buffer);
        self.queue.submit([encoder.finish()]);
        self.map(&buffer).await?;
        Ok(read(&buffer.get_mapped_range(..).map_err(Error::new)?))
    }

    /// If the mapping fails, reading the buffer says so.
    async fn map(&self, buffer: &wgpu::Buffer) -> Result<()> {
        let is_done = Arc::new(AtomicBool::new(false));
        let in_callback = is_done.clone();
        buffer.map_async(wgpu::MapMode::Read, .., move |_| {
            in_callback.store(true, Ordering::Release)
        });
        // wgpu calls back only while it is polled. A lost device ends the loop with its error.
        loop {
            self.wait()?;
            if is_done.load(Ordering::Acquire) {
                return Ok(());
            }
            pause().await;
        }
    }

    /// Hands each row of `texture` to `read_row`, from the top.
    pub async fn read_rows(
        &self,
        texture: &wgpu::Texture,
        mut read_row: impl FnMut(u32, &[u8]),
    ) -> Result<()> {
        let length = texture.width() * texture.format().block_copy_size(None).unwrap_or(4);
        let padded = length.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(padded),
            rows_per_image: None,
        };
        let copy = |encoder: &mut wgpu::CommandEncoder, buffer: &wgpu::Buffer| {
            let target = wgpu::TexelCopyBufferInfo { buffer, layout };
            encoder.copy_texture_to_buffer(texture.as_image_copy(), target, texture.size());
        };
        let read = |bytes: &[u8]| {
            for (row, y) in bytes.chunks(padded as usize).zip(0..) {
                read_row(y, &row[..length as usize]);
            }
        };
        self.read_back(u64::from(padded) * u64::from(texture.height()), copy, read)
            .await
    }
}

/// A browser's GPU makes progress only between the turns of its event loop.
#[cfg(all(target_family = "wasm", feature = "browser"))]
async fn pause() {
    #[wasm_bindgen::prelude::wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(js_name = setTimeout)]
        fn set_timeout(callback: &js_sys::Function, milliseconds: u32);
    }
    let timer = js_sys::Promise::new(&mut |resolve, _| set_timeout(&resolve, 1));
    let _ = wasm_bindgen_futures::JsFuture::from(timer).await;
}

/// Another thread that polls the same device may be about to call back.
#[cfg(not(all(target_family = "wasm", feature = "browser")))]
async fn pause() {
    std::thread::yield_now();
}
