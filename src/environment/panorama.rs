//! An equirectangular image: −z at its centre, +x at three quarters of its width, +y at its top.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};
use rayon::prelude::*;

/// Linear radiance by direction. A point on it is `uv`, from (0, 0) at the top left to (1, 1).
#[derive(Debug, Clone)]
pub struct Panorama {
    pub width: usize,
    pub height: usize,
    /// Row by row, from the top.
    pub texels: Vec<Vec3>,
}

impl Panorama {
    /// Each texel is the mean of `samples × samples` values of `radiance`.
    pub fn from_fn(width: usize, samples: usize, radiance: impl Fn(Vec3) -> Vec3 + Sync) -> Self {
        Self::from_texels(width, |x, y| {
            let corner = Vec2::new(x as f32, y as f32);
            let mut sum = Vec3::ZERO;
            for row in 0..samples {
                for column in 0..samples {
                    let within = (Vec2::new(column as f32, row as f32) + 0.5) / samples as f32;
                    let uv = (corner + within) * Vec2::new(1.0, 2.0) / width as f32;
                    sum += radiance(Self::direction_of(uv));
                }
            }
            sum / (samples * samples) as f32
        })
    }

    /// Half as high as wide. `texel` is given a column and a row.
    pub fn from_texels(width: usize, texel: impl Fn(usize, usize) -> Vec3 + Sync) -> Self {
        let texels = (0..width * width / 2)
            .into_par_iter()
            .map(|i| texel(i % width, i / width))
            .collect();
        Self {
            width,
            height: width / 2,
            texels,
        }
    }

    /// The unit direction that a point stands for.
    pub fn direction_of(uv: Vec2) -> Vec3 {
        let (sin_azimuth, cos_azimuth) = (TAU * (uv.x - 0.5)).sin_cos();
        let (sin_polar, cos_polar) = (PI * uv.y).sin_cos();
        Vec3::new(sin_polar * sin_azimuth, cos_polar, -sin_polar * cos_azimuth)
    }

    /// The point that stands for a unit direction.
    pub fn uv_of(direction: Vec3) -> Vec2 {
        Vec2::new(
            0.5 + direction.x.atan2(-direction.z) / TAU,
            direction.y.clamp(-1.0, 1.0).acos() / PI,
        )
    }

    /// The direction of a texel's centre.
    pub fn direction(&self, x: usize, y: usize) -> Vec3 {
        Self::direction_of(Vec2::new(
            (x as f32 + 0.5) / self.width as f32,
            (y as f32 + 0.5) / self.height as f32,
        ))
    }

    pub fn row(&self, y: usize) -> &[Vec3] {
        &self.texels[y * self.width..][..self.width]
    }

    /// A row's solid angle, as a share of one at the equator.
    pub fn row_weight(&self, y: usize) -> f32 {
        (PI * (y as f32 + 0.5) / self.height as f32).sin()
    }

    /// The radiance seen along a unit direction.
    pub fn toward(&self, direction: Vec3) -> Vec3 {
        self.at(Self::uv_of(direction))
    }

    /// Bilinear, wrapping around the sides.
    pub fn at(&self, uv: Vec2) -> Vec3 {
        // In texels from the first centre. One turn is added, so that x is never negative.
        let x = (uv.x + 1.0) * self.width as f32 - 0.5;
        let y = (uv.y * self.height as f32 - 0.5).max(0.0);
        let [left, right] = [x as usize, x as usize + 1].map(|column| column % self.width);
        let along_row = |y: usize| {
            let row = self.row(y.min(self.height - 1));
            row[left].lerp(row[right], x.fract())
        };
        along_row(y as usize).lerp(along_row(y as usize + 1), y.fract())
    }
}
