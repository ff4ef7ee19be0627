//! Runs a reflectance model's WGSL on a list of directions, for plots and to hold it against its twin.

use glam::{UVec2, Vec2, Vec3, Vec4};

use super::Gpu;
use super::pipelines::Key;
use super::shaders::Program;
use super::target::Target;
use super::uniforms::FrameUniform;
use crate::error::Result;
use crate::image::Transfer;
use crate::material::MaterialInstance;

/// Each pair of directions is drawn as one pixel of a target this wide.
const WIDTH: usize = 1024;

impl Gpu {
    /// D + S for each pair of `l` and `v` about the normal z.
    pub async fn reflect(
        &mut self,
        material: &MaterialInstance,
        pairs: &[[Vec3; 2]],
    ) -> Result<Vec<Vec3>> {
        let mut reflected = Vec::with_capacity(pairs.len());
        for pairs in pairs.chunks(WIDTH * WIDTH) {
            let target = self.draw_pairs(material, pairs);
            let read_row = |_, row: &[u8]| {
                for texel in row.chunks(size_of::<Vec4>()) {
                    reflected.push(bytemuck::pod_read_unaligned::<Vec4>(texel).truncate());
                }
            };
            let read = self
                .device
                .read_rows(target.color.texture(), read_row)
                .await;
            self.checked(read)?;
        }
        reflected.truncate(pairs.len());
        Ok(reflected)
    }

    fn draw_pairs(&mut self, material: &MaterialInstance, pairs: &[[Vec3; 2]]) -> Target {
        let size = [WIDTH as u32, pairs.len().div_ceil(WIDTH) as u32];
        let places: Vec<Vec2> = (0..pairs.len())
            .map(|pair| in_clip_space(pair, size))
            .collect();
        let lights: Vec<Vec3> = pairs.iter().map(|&[l, _]| l).collect();
        let eyes: Vec<Vec3> = pairs.iter().map(|&[_, v]| v).collect();
        let attributes: [&[u8]; 3] = [
            bytemuck::cast_slice(&places),
            bytemuck::cast_slice(&lights),
            bytemuck::cast_slice(&eyes),
        ];

        let key = Key {
            per_vertex: vec![true; 3],
            ..Key::plain(Program::Evaluate)
        };
        let target = Target::new(&self.device, key.format, size, 1);
        let mut encoder = self
            .device
            .device
            .create_command_encoder(&Default::default());
        let mut pass = target.begin(&mut encoder, Some(Vec4::ZERO), true, None);
        pass.set_pipeline(&self.pipelines.get(&self.device.device, key, Some(material)));
        pass.set_bind_group(0, &self.bind_frame(None, |_| FrameUniform::upright()), &[]);
        pass.set_bind_group(1, &self.bind_draws(Vec::new()), &[0]);
        pass.set_bind_group(2, &self.bind_material(material, Transfer::None, None), &[]);
        for (bytes, slot) in attributes.into_iter().zip(0..) {
            let buffer = self
                .device
                .buffer("directions", wgpu::BufferUsages::VERTEX, bytes);
            pass.set_vertex_buffer(slot, buffer.slice(..));
        }
        pass.draw(0..pairs.len() as u32, 0..1);
        drop(pass);
        self.device.queue.submit([encoder.finish()]);
        target
    }
}

/// The centre of the pixel that a pair is drawn as.
fn in_clip_space(pair: usize, size: [u32; 2]) -> Vec2 {
    let pixel = Vec2::new((pair % WIDTH) as f32, (pair / WIDTH) as f32) + 0.5;
    (2.0 * pixel / UVec2::from(size).as_vec2() - 1.0) * Vec2::new(1.0, -1.0)
}
