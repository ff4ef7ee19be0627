//! The models that are given as a BRDF `f`, from a table or from a user's shader.

use std::f32::consts::PI;

use glam::Vec3;

use super::{Directions, Material, Model, Reflected, Tables};

pub const MEASURED: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/measured.wgsl"),
    equations: ["π f(l, v) (n·l)", "0"],
    keys: &[],
    reflectance,
    lobe_widths: |_, _| [0.02, 0.12, 0.5],
};

/// A user's WGSL has no twin: the scanline engine refuses it before it would call `reflectance`.
pub const CUSTOM: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/custom.wgsl"),
    keys: &["diffuse", "specular"],
    reflectance: |_, _, _| Reflected::default(),
    ..MEASURED
};

fn reflectance(m: &Material, tables: &Tables, directions: &Directions) -> Reflected {
    let Directions { n, l, h, .. } = *directions;
    let brdf = |table: f32| tables[(table as usize).min(tables.len() - 1)].brdf(n, l, h);
    let mut f = brdf(m.table.floor());
    if m.table.fract() > 0.0 {
        f = f.lerp(brdf(m.table.ceil()), m.table.fract());
    }
    Reflected::new(PI * f * n.dot(l), Vec3::ZERO)
}
