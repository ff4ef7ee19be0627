//! The scanline engine: the textbook scan converter on the CPU, needing no driver.
//!
//! [`setup`] projects and clips the polygons and sorts them into bands of rows. Each [`band`] is
//! then drawn on its own, by [`walk`]ing edges and spans, with the twins of the shaders in
//! [`shading`], [`lighting`] and [`light_probe`]. The bands are fixed, so the thread count changes no byte.

pub mod band;
mod clip;
pub mod light_probe;
pub mod lighting;
pub mod setup;
pub mod shading;
pub mod walk;

use rayon::prelude::*;

use crate::error::{Result, bail};
use crate::frame::Frame;
use crate::image::Image;
use band::Band;
use setup::{BAND_ROWS, Setup};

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

pub fn render(frame: &Frame) -> Result<Image> {
    require_support(frame)?;
    let setup = Setup::new(frame, frame.samples());
    let mut image = Image::filled(frame.render.size, [0; 4]);
    let bands = image
        .pixels
        .par_chunks_mut(frame.render.size[0] as usize * BAND_ROWS)
        .enumerate();
    bands.for_each_init(
        || Band::new(&setup),
        |band, (number, pixels)| band.draw(number, pixels),
    );
    Ok(image)
}

/// The depth of the nearest opaque surface at each pixel: 1 at the near plane, 0 where there is none.
pub fn depths(frame: &Frame) -> Vec<f32> {
    let setup = Setup::new(frame, 1);
    let [width, height] = frame.render.size.map(|side| side as usize);
    let mut depths = vec![0.0; width * height];
    let bands = depths.par_chunks_mut(width * BAND_ROWS).enumerate();
    bands.for_each_init(
        || Band::new(&setup),
        |band, (number, out)| out.copy_from_slice(band.depths(number)),
    );
    depths
}
