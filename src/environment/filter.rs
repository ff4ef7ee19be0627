//! Convolution on the sphere. A plain mipmap would blur less across than down near the poles, and
//! its square texels would show in reflections.

use std::f32::consts::{PI, TAU};

use glam::Vec3;
use rayon::prelude::*;

use super::panorama::Panorama;
use crate::lanes::{Level, with_simd};

/// The standard deviation, in radians, of the Gaussian that a level of this width is blurred with.
pub fn blur_of_level(level: &Panorama) -> f32 {
    0.75 * TAU / level.width as f32
}

/// The blurred levels and the irradiance of a panorama at least 128 wide.
pub fn prefilter(radiance: Panorama) -> (Vec<Panorama>, Panorama) {
    let mut levels = mipmaps(radiance);
    // Irradiance is smooth, so the level that is 128 wide has detail enough.
    let irradiance = cosine_blur(&levels[levels.len() - 5]);
    for level in &mut levels[1..] {
        *level = gaussian_blur(level);
    }
    (levels, irradiance)
}

/// `radiance`, then each level half as wide as the one before, down to 8 texels.
fn mipmaps(radiance: Panorama) -> Vec<Panorama> {
    let mut levels = vec![radiance];
    while let Some(last) = levels.last().filter(|last| last.width > 8) {
        levels.push(halve(last));
    }
    levels
}

/// Each texel is the mean of four, weighted by their solid angles.
fn halve(fine: &Panorama) -> Panorama {
    let weights: Vec<f32> = (0..fine.height).map(|y| fine.row_weight(y)).collect();
    Panorama::from_texels(fine.width / 2, |x, y| {
        let weighted_pair = |row: usize| {
            let pair = &fine.row(row)[2 * x..][..2];
            pair.iter().sum::<Vec3>() * weights[row]
        };
        let total_weight = 2.0 * (weights[2 * y] + weights[2 * y + 1]);
        (weighted_pair(2 * y) + weighted_pair(2 * y + 1)) / total_weight
    })
}

fn gaussian_blur(level: &Panorama) -> Panorama {
    let sigma = blur_of_level(level);
    let sharpness = sigma.powi(-2);
    let gaussian = |chord_squared: f32| (-0.5 * sharpness * chord_squared).exp();
    convolve(level, 3.0 * sigma, gaussian)
}

/// Lambert's cosine over the hemisphere. Between unit vectors, cos θ = 1 − chord² / 2.
fn cosine_blur(level: &Panorama) -> Panorama {
    let cosine = |chord_squared: f32| (1.0 - 0.5 * chord_squared).max(0.0);
    convolve(level, PI / 2.0, cosine)
}

/// The mean around each texel out to the angle `reach`, weighted by `kernel` of the squared chord.
fn convolve(source: &Panorama, reach: f32, kernel: impl Fn(f32) -> f32 + Sync) -> Panorama {
    let Panorama { width, height, .. } = *source;
    let mut texels = vec![Vec3::ZERO; source.texels.len()];
    let rows = texels.par_chunks_mut(width).enumerate();
    rows.for_each(|(y, row)| {
        with_simd!(Level::new(), |_simd| convolve_row(
            source, y, reach, &kernel, row
        ))
    });
    Panorama {
        width,
        height,
        texels,
    }
}

/// Fills `sums`, which starts at zero, with row `y` of the convolution. Every texel of a row sees
/// the same weights, shifted sideways, so each weight is worked out once and adds a whole row.
#[inline(always)]
fn convolve_row(
    source: &Panorama,
    y: usize,
    reach: f32,
    kernel: impl Fn(f32) -> f32,
    sums: &mut [Vec3],
) {
    let Panorama { width, height, .. } = *source;
    let rows_in_reach = (reach / PI * height as f32).ceil() as usize;
    let longest_chord_squared = (2.0 * (reach.min(PI) / 2.0).sin()).powi(2);
    let centre = source.direction(0, y);
    let mut total_weight = 0.0;
    for source_y in y.saturating_sub(rows_in_reach)..(y + rows_in_reach + 1).min(height) {
        let texels = source.row(source_y);
        for shift in 0..=width / 2 {
            let chord_squared = centre.distance_squared(source.direction(shift, source_y));
            if chord_squared > longest_chord_squared {
                break;
            }
            let weight = kernel(chord_squared) * source.row_weight(source_y);
            add_shifted(sums, texels, shift, weight);
            total_weight += weight;
            // The texel as far the other way round, unless that is the same one.
            if shift != 0 && shift != width / 2 {
                add_shifted(sums, texels, width - shift, weight);
                total_weight += weight;
            }
        }
    }
    for sum in sums {
        *sum /= total_weight;
    }
}

/// Adds to each sum the texel `shift` places to its right, wrapping round.
#[inline(always)]
fn add_shifted(sums: &mut [Vec3], texels: &[Vec3], shift: usize, weight: f32) {
    // As plain numbers, the compiler takes eight at a time.
    let sums: &mut [f32] = bytemuck::cast_slice_mut(sums);
    let (wrapped, ahead) = bytemuck::cast_slice::<Vec3, f32>(texels).split_at(3 * shift);
    for (sum, texel) in sums.iter_mut().zip(ahead) {
        *sum += *texel * weight;
    }
    for (sum, texel) in sums[ahead.len()..].iter_mut().zip(wrapped) {
        *sum += *texel * weight;
    }
}
