//! The models that are given as a BRDF `f`, from a table or from a user's shader.

use std::f32::consts::PI;

use glam::Vec3;

use super::terms::half_vector;
use super::{Model, Point, Reflected};

pub const MEASURED: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/measured.wgsl"),
    equations: ["π f(l, v) (n·l)", "0"],
    keys: &[],
    reflect,
    lobe_widths: |_| Vec3::new(0.02, 0.12, 0.5),
};

/// A user's WGSL has no twin: the scanline engine refuses it before it would call `reflect`.
pub const CUSTOM: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/custom.wgsl"),
    keys: &["diffuse", "specular"],
    reflect: |_, _| Reflected::default(),
    ..MEASURED
};

fn reflect(&Point { m, tables, n, v }: &Point<'_>, l: Vec3) -> Reflected {
    let brdf =
        |table: f32| tables[(table as usize).min(tables.len() - 1)].brdf(n, l, half_vector(l, v));
    let mut f = brdf(m.table.floor());
    if m.table.fract() > 0.0 {
        f = f.lerp(brdf(m.table.ceil()), m.table.fract());
    }
    Reflected::new(PI * f * n.dot(l), Vec3::ZERO)
}
