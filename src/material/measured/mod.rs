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
use crate::lanes::{LANES, Rgba, Simd, Vector};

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

    #[inline(always)]
    pub fn brdf<S: Simd>(&self, n: Vector<S>, l: Vector<S>, h: Vector<S>) -> Vector<S> {
        // By atan2: the first θh bins are narrower than acos resolves.
        let across = n.cross(h);
        let theta_h = across.length().atan2(n.dot(h));
        let theta_d = h.cross(l).length().atan2(h.dot(l));
        let phi_d = l.dot(across).atan2(l.dot(across.cross(h)) + 1e-20);
        let turns = phi_d / self.period;
        let place = Vector::new(
            ((turns - turns.floor()) * 180.0).clamp(0.0, 180.0),
            (theta_d * (90.0 / FRAC_PI_2)).clamp(0.0, 89.0),
            ((theta_h / FRAC_PI_2).sqrt() * 90.0).clamp(0.0, 89.0),
        );
        let cell = Vector::new(place.x.floor(), place.y.floor(), place.z.floor());
        let blend = place - cell;
        let [x, y, z] = [
            cell.x.to_indices(),
            cell.y.to_indices(),
            cell.z.to_indices(),
        ];
        let mut sums = [Vec4::ZERO; LANES];
        for (lane, sum) in sums.iter_mut().enumerate() {
            *sum = self.trilinear(
                [x[lane] as usize, y[lane] as usize, z[lane] as usize],
                blend.lane(lane),
            );
        }
        let Rgba {
            rgb: sum,
            alpha: share_measured,
        } = Rgba::from_array(n.simd(), &sums);
        sum * (1.0 / share_measured.max(1e-6))
    }

    /// Among the eight entries from `cell` on.
    #[inline(always)]
    fn trilinear(&self, [x, y, z]: [usize; 3], blend: Vec3) -> Vec4 {
        let [left, right] = [x % 180, (x + 1) % 180];
        let edge = |y: usize, z: usize| {
            let row = 180 * (y.min(89) + 90 * z.min(89));
            widened(self.entries[row + left]).lerp(widened(self.entries[row + right]), blend.x)
        };
        let near = edge(y, z).lerp(edge(y + 1, z), blend.y);
        let far = edge(y, z + 1).lerp(edge(y + 1, z + 1), blend.y);
        near.lerp(far, blend.z)
    }
}

/// No entry is negative or infinite, so its bits only move up, and its exponent gets f32's bias.
#[inline(always)]
fn widened(entry: [f16; 4]) -> Vec4 {
    const REBIAS: f32 = f32::from_bits((127 + 112) << 23);
    let moved = |half: f16| f32::from_bits(u32::from(half.to_bits() & 0x7fff) << 13);
    Vec4::new(
        moved(entry[0]),
        moved(entry[1]),
        moved(entry[2]),
        moved(entry[3]),
    ) * REBIAS
}
