//! Reading from the device, without blocking where blocking is not allowed.

use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Poll, Waker};

use super::device::Device;
use crate::error::{Error, Result};

/// What passes between wgpu's callback and the task that awaits it.
#[derive(Default)]
struct Mapping {
    is_done: bool,
    waker: Option<Waker>,
}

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
        let mapping: Arc<Mutex<Mapping>> = Arc::default();
        let in_callback = mapping.clone();
        buffer.map_async(wgpu::MapMode::Read, .., move |_| {
            let mut mapping = in_callback.lock().unwrap_or_else(PoisonError::into_inner);
            mapping.is_done = true;
            if let Some(waker) = mapping.waker.take() {
                waker.wake();
            }
        });
        // A browser calls back from its own event loop. Elsewhere wgpu does so only while it is polled.
        if cfg!(not(target_family = "wasm")) {
            self.wait()?;
        }
        std::future::poll_fn(|context| {
            let mut mapping = mapping.lock().unwrap_or_else(PoisonError::into_inner);
            mapping.waker = Some(context.waker().clone());
            if mapping.is_done {
                Poll::Ready(())
            } else {
                Poll::Pending
            }
        })
        .await;
        self.check()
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
