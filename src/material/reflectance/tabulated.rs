//! The models that are given as a BRDF `f`, from a table or from a user's shader.

use std::f32::consts::PI;

use super::{Directions, Materials, Model, Reflected, Tables};
use crate::lanes::{Simd, Vector, vectorized};

pub const MEASURED: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/measured.wgsl"),
    equations: ["π f(l, v) (n·l)", "0"],
    keys: &[],
};

pub const CUSTOM: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/custom.wgsl"),
    keys: &["diffuse", "specular"],
    ..MEASURED
};

pub fn reflectance<S: Simd>(
    m: &Materials<S>,
    tables: &Tables,
    directions: &Directions<S>,
) -> Reflected<S> {
    let Directions { n, l, h, .. } = *directions;
    vectorized!(n.simd(), {
        // Between keyframes each lane mixes two tables, so each table has a share in each lane.
        let position = m.table.min(tables.len() as f32 - 1.0);
        let mut f = Vector::zero(n.simd());
        for (number, table) in tables.iter().enumerate() {
            let share = (1.0 - (position - number as f32).abs()).max(0.0);
            if share.gt(0.0).any() {
                f += share * table.brdf(n, l, h);
            }
        }
        Reflected::matte(PI * n.dot(l) * f)
    })
}
