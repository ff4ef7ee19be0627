//! Draws a frame tile by tile, and reads the picture back.

use glam::Vec4;
use half::f16;

use super::target::{self, UNDRAWN};
use super::{Gpu, Tile, textures};
use crate::error::{Result, bail};
use crate::frame::Frame;
use crate::image::Image;

impl Gpu {
    /// The frame's pixels as they are drawn, before any flip of its output.
    pub async fn render(&mut self, frame: &Frame) -> Result<Image> {
        let mut image = Image::filled(frame.render.size, [0; 4]);
        let output = &frame.output;
        if !output.suits_a_render_target() {
            self.read_floats(frame, &mut image.pixels, |color| output.levels(color))
                .await?;
            return Ok(image);
        }
        let format = textures::format_of(output.transfer);
        let copy =
            |bytes: &[u8], pixels: &mut [[u8; 4]]| pixels.copy_from_slice(bytes.as_chunks().0);
        self.read_tiles(frame, format, &mut image.pixels, copy)
            .await?;
        // The target holds colours multiplied by their alpha, and an image does not.
        if frame.background().w < 1.0 {
            for pixel in &mut image.pixels {
                *pixel = output.levels(output.transfer.light(*pixel));
            }
        }
        Ok(image)
    }

    /// [`Self::render`], as linear colour and alpha.
    pub async fn render_linear(&mut self, frame: &Frame) -> Result<Vec<Vec4>> {
        let [width, height] = frame.render.size;
        let mut colors = vec![Vec4::ZERO; width as usize * height as usize];
        self.read_floats(frame, &mut colors, |color| frame.output.linear(color))
            .await?;
        Ok(colors)
    }

    /// Draws into a target of floats, and hands each pixel's colour through `convert` into `pixels`.
    async fn read_floats<T>(
        &mut self,
        frame: &Frame,
        pixels: &mut [T],
        convert: impl Fn(Vec4) -> T,
    ) -> Result<()> {
        let format = target::float_format(&self.device, frame.samples())?;
        let convert_row = |bytes: &[u8], pixels: &mut [T]| {
            let texels = bytes.chunks(bytes.len() / pixels.len());
            for (pixel, texel) in pixels.iter_mut().zip(texels) {
                *pixel = convert(match format {
                    wgpu::TextureFormat::Rgba32Float => bytemuck::pod_read_unaligned(texel),
                    _ => bytemuck::pod_read_unaligned::<[f16; 4]>(texel)
                        .map(f16::to_f32)
                        .into(),
                });
            }
        };
        self.read_tiles(frame, format, pixels, convert_row).await
    }

    /// Draws tile by tile, so that any size works. `convert_row` turns a row of texels into pixels.
    async fn read_tiles<T>(
        &mut self,
        frame: &Frame,
        format: wgpu::TextureFormat,
        pixels: &mut [T],
        convert_row: impl Fn(&[u8], &mut [T]),
    ) -> Result<()> {
        let [width, height] = frame.render.size;
        // Floats take up to four times the memory.
        let side = if format.block_copy_size(None) > Some(4) {
            self.max_tile.div_ceil(2)
        } else {
            self.max_tile
        };
        for top in (0..height).step_by(side as usize) {
            for left in (0..width).step_by(side as usize) {
                let size = [side.min(width - left), side.min(height - top)];
                let tile = Tile {
                    origin: [left, top],
                    size,
                };
                let read_row = |y: u32, bytes: &[u8]| {
                    let start = (top + y) as usize * width as usize + left as usize;
                    convert_row(bytes, &mut pixels[start..][..size[0] as usize]);
                };
                let read = self.read_tile(frame, tile, format, read_row).await;
                self.checked(read)?;
            }
        }
        Ok(())
    }

    /// Metal reports a draw that it has killed as complete. So the target is first filled with a
    /// colour that no picture has, and none of that may be left.
    async fn read_tile(
        &mut self,
        frame: &Frame,
        tile: Tile,
        format: wgpu::TextureFormat,
        mut read_row: impl FnMut(u32, &[u8]),
    ) -> Result<()> {
        let target = self
            .targets
            .get(&self.device, format, tile.size, frame.samples());
        target.fill(&self.device, UNDRAWN);
        let drawn = self.draw_tile(frame, tile, format, None)?;

        let is_opaque = frame.background().w == 1.0;
        let mut is_whole = true;
        let check_and_read = |y: u32, bytes: &[u8]| {
            // If the copy itself is dropped, the buffer stays zero.
            let is_blank = is_opaque && bytes.iter().all(|&byte| byte == 0);
            is_whole &= !is_blank && !target::has_undrawn(bytes, format);
            read_row(y, bytes);
        };
        self.device
            .read_rows(drawn.texture(), check_and_read)
            .await?;
        if !is_whole {
            bail!("the graphics driver gave up on the picture, perhaps because it took too long");
        }
        Ok(())
    }

    /// Starts drawing a whole frame into an 8-bit texture, which the next call may reuse.
    pub fn draw(
        &mut self,
        frame: &Frame,
        timestamps: Option<&wgpu::QuerySet>,
    ) -> Result<wgpu::TextureView> {
        let whole = Tile {
            origin: [0, 0],
            size: frame.render.size,
        };
        self.draw_tile(
            frame,
            whole,
            textures::format_of(frame.output.transfer),
            timestamps,
        )
    }
}
