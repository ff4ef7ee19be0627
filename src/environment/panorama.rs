//! An equirectangular image: −z at its centre, +x at three quarters of its width, +y at its top.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};
use rayon::prelude::*;

#[derive(Debug, Clone)]
pub struct Panorama {
    pub width: usize,
    pub height: usize,
    pub texels: Vec<Vec3>,
}

impl Panorama {
    /// Each texel is the mean of `samples × samples` values of `radiance`.
    pub fn from_fn(width: usize, samples: usize, radiance: impl Fn(Vec3) -> Vec3 + Sync) -> Self {
        Self::from_texels(width, |x, y| {
            let within = |i: usize| {
                (Vec2::new((i % samples) as f32, (i / samples) as f32) + 0.5) / samples as f32
            };
            let place = |i: usize| {
                (Vec2::new(x as f32, y as f32) + within(i)) * Vec2::new(1.0, 2.0) / width as f32
            };
            let sum: Vec3 = (0..samples * samples)
                .map(|i| radiance(Self::direction_of(place(i))))
                .sum();
            sum / (samples * samples) as f32
        })
    }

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

    pub fn direction_of(place: Vec2) -> Vec3 {
        let ((sine, cosine), (ring, height)) =
            ((TAU * (place.x - 0.5)).sin_cos(), (PI * place.y).sin_cos());
        Vec3::new(ring * sine, height, -ring * cosine)
    }

    pub fn place_of(direction: Vec3) -> Vec2 {
        Vec2::new(
            0.5 + direction.x.atan2(-direction.z) / TAU,
            direction.y.clamp(-1.0, 1.0).acos() / PI,
        )
    }

    pub fn direction(&self, x: usize, y: usize) -> Vec3 {
        Self::direction_of(Vec2::new(
            (x as f32 + 0.5) / self.width as f32,
            (y as f32 + 0.5) / self.height as f32,
        ))
    }

    /// A row's solid angle, as a share of one at the equator.
    pub fn row_weight(&self, y: usize) -> f32 {
        (PI * (y as f32 + 0.5) / self.height as f32).sin()
    }

    pub fn toward(&self, direction: Vec3) -> Vec3 {
        self.at(Self::place_of(direction))
    }

    /// Bilinear, wrapping around the sides.
    pub fn at(&self, place: Vec2) -> Vec3 {
        let x = (place.x + 1.0) * self.width as f32 - 0.5;
        let y = (place.y * self.height as f32 - 0.5).max(0.0);
        let [left, right] = [x as usize, x as usize + 1].map(|column| column % self.width);
        let row = |y: usize| {
            let row = &self.texels[y.min(self.height - 1) * self.width..];
            row[left].lerp(row[right], x.fract())
        };
        row(y as usize).lerp(row(y as usize + 1), y.fract())
    }
}
