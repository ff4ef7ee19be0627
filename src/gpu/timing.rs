//! What uploading and drawing cost.

use std::time::{Duration, Instant};

use super::Gpu;
use crate::error::Result;
use crate::frame::Frame;

impl Gpu {
    /// Builds and uploads the frame's buffers afresh, and waits for them.
    pub fn time_upload(&mut self, frame: &Frame) -> Result<Duration> {
        self.geometry = super::bindings::Uploads::new();
        let start = Instant::now();
        self.calls(frame);
        self.device.queue.submit([]);
        self.device.wait().map(|()| start.elapsed())
    }

    /// One frame by the clock, waiting for it, and by timestamp queries if the adapter has them.
    pub fn time_frame(&mut self, frame: &Frame) -> Result<(Duration, Option<Duration>)> {
        let device = self.device.clone();
        let queries = device
            .device
            .features()
            .contains(wgpu::Features::TIMESTAMP_QUERY)
            .then(|| {
                device.device.create_query_set(&wgpu::QuerySetDescriptor {
                    label: Some("frame"),
                    ty: wgpu::QueryType::Timestamp,
                    count: 2,
                })
            });
        let start = Instant::now();
        self.draw(frame, queries.as_ref())?;
        device.wait()?;
        let by_clock = start.elapsed();
        let Some(queries) = queries else {
            return Ok((by_clock, None));
        };

        let resolved = device.buffer(
            "timestamps",
            wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC,
            &[0; 16],
        );
        let copy = |encoder: &mut wgpu::CommandEncoder, buffer: &wgpu::Buffer| {
            encoder.resolve_query_set(&queries, 0..2, &resolved, 0);
            encoder.copy_buffer_to_buffer(&resolved, 0, buffer, 0, 16);
        };
        let [begin, end]: [u64; 2] =
            pollster::block_on(device.read_back(16, copy, bytemuck::pod_read_unaligned))?;
        let nanoseconds =
            end.saturating_sub(begin) as f64 * f64::from(device.queue.get_timestamp_period());
        Ok((by_clock, Some(Duration::from_nanos(nanoseconds as u64))))
    }
}
