//! The scanline engine: the textbook pipeline on the CPU, needing no driver.
//!
//! [`setup`] projects and clips the primitives, and [`binning`] sorts them into bands of rows. Each
//! band is then drawn on its own as a [`tile`]: [`scan`] converts a primitive to fragments, or
//! [`triangle`] if it is small; [`shading`] says what is interpolated; and [`lighting`] gives the
//! colour. The bands are fixed, so the number of threads changes no byte.

pub mod binning;
pub mod buffers;
mod clip;
mod colors;
pub mod environment;
pub mod lighting;
mod painter;
pub mod run;
pub mod samples;
pub mod scan;
pub mod setup;
pub mod shading;
pub mod sparse;
pub mod tile;
mod triangle;

use std::sync::{Mutex, PoisonError};

use glam::Vec4;
use rayon::prelude::*;

use crate::error::{Result, bail};
use crate::frame::Frame;
use crate::image::Image;
use crate::image::texture::uses_mipmaps;
use binning::{BAND_ROWS, Bins};
use scan::Window;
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
    prepare_textures(frame);
    for_each_band(
        &Setup::new(frame, frame.samples()),
        &mut image.pixels,
        |tile, pixels| {
            // A copy, so that the compiler knows that writing a pixel does not change it.
            let output = frame.output.clone();
            tile.resolve(
                pixels,
                #[inline(always)]
                |color| output.levels(color),
            );
        },
    );
    Ok(image)
}

/// [`render`], as linear colour and alpha.
pub fn render_linear(frame: &Frame) -> Result<Vec<Vec4>> {
    require_support(frame)?;
    let mut colors = vec![Vec4::ZERO; pixel_count(frame)];
    prepare_textures(frame);
    for_each_band(
        &Setup::new(frame, frame.samples()),
        &mut colors,
        |tile, colors| {
            tile.resolve(colors, |color| frame.output.linear(color));
        },
    );
    Ok(colors)
}

/// The depth of the nearest opaque surface at each pixel: 1 at the near plane, 0 where there is none.
pub fn depths(frame: &Frame) -> Vec<f32> {
    let mut depths = vec![0.0; pixel_count(frame)];
    for_each_band(&Setup::new(frame, 1), &mut depths, |tile, depths| {
        tile.find_nearest();
        let Window { rows, columns } = &tile.samples.window;
        for (row, depths) in rows.clone().zip(depths.chunks_mut(columns.len())) {
            for (column, depth) in columns.clone().zip(depths) {
                *depth = tile.samples.depth(row, column);
            }
        }
    });
    depths
}

/// A texture with more texels than the picture has pixels will probably be shrunk. Its mipmaps are
/// made now, beside those of the others, so that no band waits for them.
fn prepare_textures(frame: &Frame) {
    let materials = frame
        .draws
        .iter()
        .filter(|draw| draw.has_maps)
        .map(|draw| &draw.material);
    let mut maps: Vec<_> = materials
        .flat_map(|material| material.maps.with_transfers(frame.render.transfer))
        .collect();
    maps.retain(|(map, _)| {
        map.texture.texel_count() > pixel_count(frame) && uses_mipmaps(frame.convention.filter)
    });
    maps.par_iter()
        .for_each(|(map, transfer)| map.prepare(*transfer));
}

fn pixel_count(frame: &Frame) -> usize {
    let [width, height] = frame.render.size;
    width as usize * height as usize
}

/// Calls `draw` for each band, on all cores, with a tile that lies there and the band's `pixels`.
pub fn for_each_band<T: Send>(
    setup: &Setup<'_>,
    pixels: &mut [T],
    draw: impl Fn(&mut Tile<'_>, &mut [T]) + Sync,
) {
    let bins = Bins::new(setup);
    let [width, _] = setup.frame.render.size;
    let bands = pixels.chunks_mut(width as usize * BAND_ROWS).enumerate();
    // Each thread keeps one tile, whose buffers are large, and takes the next band that is left.
    let bands = Mutex::new(bands);
    let next_band = || bands.lock().unwrap_or_else(PoisonError::into_inner).next();
    (0..rayon::current_num_threads())
        .into_par_iter()
        .for_each(|_| {
            let mut tile = Tile::new(setup);
            while let Some((band, pixels)) = next_band() {
                tile.move_to(bins.window(band), bins.primitives(band));
                draw(&mut tile, pixels);
            }
        });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scene;
    use crate::lanes::Level;

    pub fn torus(size: &str, settings: &[(&str, &str)]) -> Frame {
        let mut scene = Scene::open("builtin:torus:12").unwrap();
        for (key, value) in [("size", size)].iter().chain(settings) {
            scene.set(key, value).unwrap();
        }
        scene.frame().unwrap()
    }

    #[test]
    fn the_instruction_set_changes_no_bit() {
        let variants: [&[(&str, &str)]; 4] = [
            &[
                ("reflectance", "ggx"),
                ("environment", "builtin:studio"),
                ("show_environment", "true"),
            ],
            &[
                ("texture", "builtin:checker"),
                ("normal_map", "builtin:studs"),
                ("samples", "1"),
            ],
            &[
                ("shading", "gouraud"),
                ("opacity", "0.6"),
                ("reflectance", "cook-torrance"),
            ],
            &[
                ("light.position", "1,2,2"),
                ("light.spot_direction", "-1,-2,-2"),
                ("reflectance", "phong"),
            ],
        ];
        for settings in variants {
            let frame = torus("93x61", settings);
            let [best, least] = [Level::new(), Level::baseline()].map(|level| {
                let mut setup = Setup::new(&frame, frame.samples());
                setup.level = level;
                let mut bits = vec![[0; 4]; pixel_count(&frame)];
                for_each_band(&setup, &mut bits, |tile, bits| {
                    tile.resolve(bits, |color| color.to_array().map(f32::to_bits));
                });
                bits
            });
            assert!(best.iter().any(|&[red, ..]| f32::from_bits(red) > 0.2));
            assert!(best == least, "{settings:?}");
        }
    }
}
