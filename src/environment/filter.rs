//! Convolution on the sphere. A plain mipmap would blur less across than down near the poles, and
//! its square texels would show in reflections.

use std::f32::consts::{PI, TAU};

use glam::Vec3;
use rayon::prelude::*;

use super::Panorama;

/// The standard deviation, in radians, of the Gaussian that a level of this width is blurred with.
pub fn blur_of_level(level: &Panorama) -> f32 {
    0.75 * TAU / level.width as f32
}

/// The levels and the irradiance of a panorama at least 128 wide.
pub fn prefilter(radiance: Panorama) -> (Vec<Panorama>, Panorama) {
    let mut sharp = vec![radiance];
    while let Some(last) = sharp.last().filter(|last| last.width > 8) {
        sharp.push(halve(last));
    }
    let blurred = |level: &Panorama| {
        let sharpness = blur_of_level(level).powi(-2);
        convolve(level, 3.0 * blur_of_level(level), |chord2| {
            (-0.5 * sharpness * chord2).exp()
        })
    };
    let smaller: Vec<Panorama> = sharp[1..].iter().map(blurred).collect();
    let irradiance = convolve(&sharp[sharp.len() - 5], PI / 2.0, |chord2| {
        (1.0 - 0.5 * chord2).max(0.0)
    });
    sharp.truncate(1);
    sharp.extend(smaller);
    (sharp, irradiance)
}

fn halve(fine: &Panorama) -> Panorama {
    let weights: Vec<f32> = (0..fine.height).map(|y| fine.row_weight(y)).collect();
    Panorama::from_texels(fine.width / 2, |x, y| {
        let row = |y: usize| {
            fine.texels[y * fine.width + 2 * x..][..2]
                .iter()
                .sum::<Vec3>()
                * weights[y]
        };
        (row(2 * y) + row(2 * y + 1)) / (2.0 * (weights[2 * y] + weights[2 * y + 1]))
    })
}

/// The mean around each texel out to the angle `reach`, weighted by `kernel` of the squared chord.
fn convolve(source: &Panorama, reach: f32, kernel: impl Fn(f32) -> f32 + Sync) -> Panorama {
    let Panorama { width, height, .. } = *source;
    let rows_in_reach = (reach / PI * height as f32).ceil() as usize;
    let longest_chord2 = (2.0 * (reach.min(PI) / 2.0).sin()).powi(2);
    let mut texels = vec![Vec3::ZERO; source.texels.len()];
    // Every texel of a row sees the same weights, shifted sideways.
    texels
        .par_chunks_mut(width)
        .enumerate()
        .for_each(|(y, row)| {
            let (centre, mut total) = (source.direction(0, y), 0.0);
            for other in y.saturating_sub(rows_in_reach)..(y + rows_in_reach + 1).min(height) {
                let from = &source.texels[other * width..][..width];
                let chords = (0..=width / 2).map(|shift| {
                    (
                        shift,
                        centre.distance_squared(source.direction(shift, other)),
                    )
                });
                for (shift, chord2) in chords.take_while(|&(_, chord2)| chord2 <= longest_chord2) {
                    let weight = kernel(chord2) * source.row_weight(other);
                    let both_ways = [shift, width - shift];
                    for &shift in &both_ways[..if shift % (width / 2) == 0 { 1 } else { 2 }] {
                        let (wrapped, ahead) = from.split_at(shift);
                        row.iter_mut()
                            .zip(ahead)
                            .for_each(|(sum, texel)| *sum += *texel * weight);
                        row[ahead.len()..]
                            .iter_mut()
                            .zip(wrapped)
                            .for_each(|(sum, texel)| *sum += *texel * weight);
                        total += weight;
                    }
                }
            }
            row.iter_mut().for_each(|sum| *sum /= total);
        });
    Panorama {
        width,
        height,
        texels,
    }
}
