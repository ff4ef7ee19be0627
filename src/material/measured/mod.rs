//! Measured isotropic BRDFs, as one kind of table over Rusinkiewicz's half and difference angles.
//! The lookup is the twin of `measured.wgsl`.

mod merl;
mod rgl;

use std::f32::consts::FRAC_PI_2;
use std::path::Path;

use glam::{Vec3, Vec4};
use half::f16;
use rayon::prelude::*;

use crate::error::Result;
use crate::files;

/// Entries along φd, θd and θh. θh is spaced by its square root, to resolve the highlight.
pub const SIZE: [usize; 3] = [180, 90, 90];

/// A BRDF at each of [`SIZE`] angles.
pub struct Table {
    /// `f`, and 1; or all zero where there is no sample, so that it stays out of interpolation.
    pub entries: Vec<[f16; 4]>,
    /// The angle after which φd repeats: half a turn for data that is reciprocal by construction.
    pub period: f32,
}

impl std::fmt::Debug for Table {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("Table")
    }
}

impl Table {
    pub fn open(files: &files::Files, path: &Path) -> Result<Self> {
        let bytes = files.read(path)?;
        files::refuse_impostor(&bytes)?;
        if bytes.starts_with(rgl::SIGNATURE) {
            rgl::read(&bytes)
        } else {
            merl::read(&bytes)
        }
    }

    /// `entry` gets the position along φd, θd and θh.
    pub fn from_fn(period: f32, entry: impl Fn([usize; 3]) -> Option<Vec3> + Sync) -> Self {
        let packed = |index: usize| {
            let f = entry([
                index % SIZE[0],
                index / SIZE[0] % SIZE[1],
                index / (SIZE[0] * SIZE[1]),
            ]);
            let f = f
                .filter(|f| f.is_finite())
                .map(|f| f.clamp(Vec3::ZERO, Vec3::splat(60_000.0)).extend(1.0));
            f.unwrap_or_default().to_array().map(f16::from_f32)
        };
        Self {
            entries: (0..SIZE.iter().product())
                .into_par_iter()
                .map(packed)
                .collect(),
            period,
        }
    }

    pub fn brdf(&self, n: Vec3, l: Vec3, h: Vec3) -> Vec3 {
        // By atan2: the first θh bins are narrower than acos resolves.
        let across = n.cross(h);
        let theta_h = across.length().atan2(n.dot(h));
        let theta_d = h.cross(l).length().atan2(h.dot(l));
        let phi_d = l.dot(across).atan2(l.dot(across.cross(h)) + 1e-20);
        let place = Vec3::new(
            (phi_d / self.period).rem_euclid(1.0) * 180.0,
            (theta_d / FRAC_PI_2 * 90.0).min(89.0),
            ((theta_h / FRAC_PI_2).sqrt() * 90.0).min(89.0),
        );
        // Trilinear, among the eight entries around `place`.
        let cell = place.as_uvec3().to_array().map(|at| at as usize);
        let blend = place.fract();
        let entry = |x: usize, y: usize, z: usize| {
            let index =
                (cell[0] + x) % 180 + 180 * ((cell[1] + y).min(89) + 90 * (cell[2] + z).min(89));
            Vec4::from(self.entries[index].map(f16::to_f32))
        };
        let edge = |y: usize, z: usize| entry(0, y, z).lerp(entry(1, y, z), blend.x);
        let side = |z: usize| edge(0, z).lerp(edge(1, z), blend.y);
        let sum = side(0).lerp(side(1), blend.z);
        let share_measured = sum.w;
        sum.truncate() / share_measured.max(1e-6)
    }
}
