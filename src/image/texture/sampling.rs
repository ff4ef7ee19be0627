//! Reads a texture as a GPU does, for sixteen pixels at once.

use glam::{Mat2, UVec2, Vec2, Vec4};

use super::level::{Level, Reading};
use super::map::{Filter, Footprint, Map, Wrap, uses_mipmaps};
use crate::image::Transfer;
use crate::lanes::{Float, LANES, Rgba, Simd, vectorized};

/// The two texels along one axis that a place lies between.
struct Neighbours {
    before: [i32; LANES],
    after: [i32; LANES],
    /// The share of the second.
    blend: [f32; LANES],
}

impl Map {
    /// The filtered texel at each of the first `count` footprints, not multiplied by its alpha.
    /// Trilinear filtering is bilinear in the two levels whose texels are nearest the pixel's size.
    #[inline(never)]
    pub fn sample<S: Simd>(
        &self,
        simd: S,
        at: &[Footprint; LANES],
        count: usize,
        transfer: Transfer,
        filter: Option<Filter>,
    ) -> Rgba<S> {
        vectorized!(simd, {
            let lookup = Lookup {
                map: self,
                uv: self.transformed(simd, |lane| at[lane].uvs, self.transform.translation),
                count,
                reading: self.reading(transfer),
                is_nearest: self.sampler.is_nearest(filter),
            };
            let level = if uses_mipmaps(filter) {
                self.level_of_detail(simd, at)
            } else {
                Float::splat(simd, 0.0)
            };
            let fine = level.floor();
            let mut sums = [Vec4::ZERO; LANES];
            for (level, weight) in [(fine, 1.0 - (level - fine)), (fine + 1.0, level - fine)] {
                lookup.add_level(&mut sums, level, weight);
            }
            let mut texels = Rgba::from_array(simd, &sums);
            if self.premultiplies {
                texels.rgb = texels.rgb * (1.0 / texels.alpha.max(1e-9));
            }
            texels
        })
    }

    /// This map's set of `uv_sets`, through the linear part of its transform, plus `offset`.
    #[inline(always)]
    fn transformed<S: Simd>(
        &self,
        simd: S,
        uv_sets: impl Fn(usize) -> Mat2,
        offset: Vec2,
    ) -> [Float<S>; 2] {
        let first = 2 * self.uv_set.min(1);
        let u = Float::from_fn(simd, |lane| uv_sets(lane).to_cols_array()[first]);
        let v = Float::from_fn(simd, |lane| uv_sets(lane).to_cols_array()[first + 1]);
        let [along_u, along_v] = [self.transform.matrix2.col(0), self.transform.matrix2.col(1)];
        [
            u * along_u.x + v * along_v.x + offset.x,
            u * along_u.y + v * along_v.y + offset.y,
        ]
    }

    /// The mipmap in which a texel is as large as the pixel; a fraction lies between two.
    #[inline(always)]
    fn level_of_detail<S: Simd>(&self, simd: S, at: &[Footprint; LANES]) -> Float<S> {
        let size = UVec2::from(self.texture.image.size()).as_vec2();
        let mut longest_squared = Float::splat(simd, 1.0);
        for axis in [0, 1] {
            let [u, v] = self.transformed(simd, |lane| at[lane].steps[axis], Vec2::ZERO);
            longest_squared =
                ((u * size.x).squared() + (v * size.y).squared()).max(longest_squared);
        }
        (0.5 * longest_squared.rough_log2()).clamp(0.0, self.texture.coarsest_level() as f32)
    }
}

/// What the two levels of one sample share.
struct Lookup<'a, S: Simd> {
    map: &'a Map,
    uv: [Float<S>; 2],
    count: usize,
    reading: Reading,
    is_nearest: bool,
}

impl<S: Simd> Lookup<'_, S> {
    /// Adds `weight` times what each lane's level has. A level with no weight is not even made.
    #[inline(always)]
    fn add_level(&self, sums: &mut [Vec4; LANES], level: Float<S>, weight: Float<S>) {
        if !weight.gt(0.0).any() {
            return;
        }
        let Map {
            texture, sampler, ..
        } = self.map;
        let [width, height] = texture.image.size();
        let scale = (-level).exp2_of_whole();
        let columns = self.neighbours(
            self.uv[0],
            (width as f32 * scale).floor().max(1.0),
            sampler.wrap[0],
        );
        let rows = self.neighbours(
            self.uv[1],
            (height as f32 * scale).floor().max(1.0),
            sampler.wrap[1],
        );
        let levels = level.to_indices();
        let weights = weight.to_array();
        let mipmaps = texture.mipmaps(self.reading);
        let lights = self.reading.transfer.lights();
        for (lane, sum) in sums.iter_mut().enumerate().take(self.count) {
            if weights[lane] > 0.0 {
                let level: &Level = mipmaps.level(levels[lane] as usize);
                let xs = [columns.before[lane] as u32, columns.after[lane] as u32];
                let ys = [rows.before[lane] as u32, rows.after[lane] as u32];
                let [upper, lower] = level.square(xs, ys, self.reading, lights);
                let upper = upper[0] + (upper[1] - upper[0]) * columns.blend[lane];
                let lower = lower[0] + (lower[1] - lower[0]) * columns.blend[lane];
                *sum += (upper + (lower - upper) * rows.blend[lane]) * weights[lane];
            }
        }
    }

    /// `size` is the number of texels along the axis.
    #[inline(always)]
    fn neighbours(&self, coordinate: Float<S>, size: Float<S>, wrap: Wrap) -> Neighbours {
        // A texel's value belongs to its centre.
        let place = if self.is_nearest {
            (coordinate * size).floor()
        } else {
            coordinate * size - 0.5
        };
        let before = place.floor();
        Neighbours {
            before: wrapped(before, size, wrap).to_indices(),
            after: wrapped(before + 1.0, size, wrap).to_indices(),
            blend: (place - before).clamp(0.0, 1.0).to_array(),
        }
    }
}

/// The texel that stands for one that may lie beyond the edge.
#[inline(always)]
fn wrapped<S: Simd>(texel: Float<S>, size: Float<S>, wrap: Wrap) -> Float<S> {
    let within = match wrap {
        Wrap::Clamp => texel,
        Wrap::Repeat => modulo(texel, size),
        Wrap::Mirror => {
            let in_pair = modulo(texel, 2.0 * size);
            in_pair.min(2.0 * size - 1.0 - in_pair)
        }
    };
    within.clamp(0.0, size - 1.0)
}

/// For whole numbers. The half keeps rounding from tipping the quotient over.
#[inline(always)]
fn modulo<S: Simd>(number: Float<S>, period: Float<S>) -> Float<S> {
    number - period * ((number + 0.5) * (1.0 / period)).floor()
}
