//! The scanline engine: the textbook pipeline on the CPU, needing no driver.
//!
//! [`setup`] projects and clips the primitives, and [`binning`] sorts them into bands of rows. Each
//! band is then drawn on its own as a [`tile`]: [`scan`] converts a primitive to fragments,
//! [`shading`] says what is interpolated, and [`lighting`] gives the colour. The bands are fixed,
//! so the number of threads changes no byte.

pub mod binning;
pub mod buffers;
mod clip;
pub mod environment;
pub mod lighting;
pub mod samples;
pub mod scan;
pub mod setup;
pub mod shading;
pub mod sparse;
pub mod tile;

use glam::Vec4;
use rayon::prelude::*;

use crate::error::{Result, bail};
use crate::frame::Frame;
use crate::image::Image;
use binning::{BAND_ROWS, Bins};
use setup::Setup;
use tile::Tile;

pub fn require_support(frame: &Frame) -> Result<()> {
    if frame
        .draws
        .iter()
        .any(|draw| draw.material.shader.is_some())
    {
        bail!(
            "only the gpu engine runs a custom shader: the scanline engine cannot draw it, or explain its pixels"
        );
    }
    Ok(())
}

/// The frame's pixels as they are drawn, before any flip of its output.
pub fn render(frame: &Frame) -> Result<Image> {
    require_support(frame)?;
    let mut image = Image::filled(frame.render.size, [0; 4]);
    for_each_band(frame, frame.samples(), &mut image.pixels, |tile, pixels| {
        tile.resolve(pixels, |color| frame.output.levels(color));
    });
    Ok(image)
}

/// [`render`], as linear colour and alpha.
pub fn render_linear(frame: &Frame) -> Result<Vec<Vec4>> {
    require_support(frame)?;
    let mut colors = vec![Vec4::ZERO; pixel_count(frame)];
    for_each_band(frame, frame.samples(), &mut colors, |tile, colors| {
        tile.resolve(colors, |color| frame.output.linear(color));
    });
    Ok(colors)
}

/// The depth of the nearest opaque surface at each pixel: 1 at the near plane, 0 where there is none.
pub fn depths(frame: &Frame) -> Vec<f32> {
    let mut depths = vec![0.0; pixel_count(frame)];
    for_each_band(frame, 1, &mut depths, |tile, depths| {
        depths.copy_from_slice(tile.find_nearest())
    });
    depths
}

fn pixel_count(frame: &Frame) -> usize {
    let [width, height] = frame.render.size;
    width as usize * height as usize
}

/// Calls `draw` for each band, on all cores, with a tile that lies there and the band's `pixels`.
pub fn for_each_band<T: Send>(
    frame: &Frame,
    samples: u32,
    pixels: &mut [T],
    draw: impl Fn(&mut Tile<'_>, &mut [T]) + Sync,
) {
    let setup = Setup::new(frame, samples);
    let bins = Bins::new(&setup);
    let [width, _] = frame.render.size;
    let bands = pixels
        .par_chunks_mut(width as usize * BAND_ROWS)
        .enumerate();
    bands.for_each_init(
        || Tile::new(&setup),
        |tile, (band, pixels)| {
            tile.move_to(bins.window(band), bins.primitives(band));
            draw(tile, pixels);
        },
    );
}
