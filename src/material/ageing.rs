//! Under a mask, each point of a surface has its own age. The twin of `ageing.wgsl`.

use glam::{FloatExt, UVec3, Vec3};

use super::{Mask, Material, MaterialInstance};

impl MaterialInstance {
    /// The material where the mesh's own coordinates are `place` and the normal's height is `upward`.
    pub fn material_at(&self, place: Vec3, upward: f32) -> Material {
        let age = match self.settings.mask {
            Mask::Up => self.age * upward.smoothstep(-0.05, 0.75),
            _ => {
                let place = place * (0.5 * self.settings.mask_scale as f32);
                let lead =
                    (0.6 * noise(place) + 0.27 * noise(2.3 * place) + 0.13 * noise(6.1 * place))
                        .smoothstep(0.25, 0.75);
                (2.0 * self.age - 1.0 + lead).clamp(0.0, 1.0)
            }
        };
        self.material_at_age(age)
    }

    /// Linear between the keyframes, and held outside them.
    pub fn material_at_age(&self, age: f32) -> Material {
        let mut material = self.keyframes[0];
        for [before, after] in self.keyframes.array_windows() {
            let share = (age - before.age) / (after.age - before.age);
            material = material.mix(after, share.clamp(0.0, 1.0));
        }
        material
    }
}

/// Value noise from 0 to 1, with one random value at each whole coordinate.
fn noise(place: Vec3) -> f32 {
    let cell = place.floor().as_ivec3().as_uvec3();
    let blend = place.fract_gl().map(|t| t.smoothstep(0.0, 1.0));
    let corner = |x: u32, y: u32, z: u32| hash(cell.wrapping_add(UVec3::new(x, y, z)));
    let edge = |y: u32, z: u32| FloatExt::lerp(corner(0, y, z), corner(1, y, z), blend.x);
    let side = |z: u32| FloatExt::lerp(edge(0, z), edge(1, z), blend.y);
    FloatExt::lerp(side(0), side(1), blend.z)
}

/// A number from 0 to 1 that looks unrelated to those of the neighbouring cells.
fn hash(cell: UVec3) -> f32 {
    let scrambled = cell.wrapping_mul(UVec3::new(0x8da6_b343, 0xd816_3841, 0xcb1a_b31f));
    let mixed = scrambled.x ^ scrambled.y ^ scrambled.z;
    ((mixed ^ (mixed >> 15)).wrapping_mul(0x2c1b_3c6d) >> 16) as f32 / 65535.0
}
