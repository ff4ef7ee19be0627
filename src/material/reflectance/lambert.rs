//! Lambert 1760: a matte surface looks the same from every side.

use glam::Vec3;

use super::{Directions, Material, Model, Reflected, Tables};

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/lambert.wgsl"),
    equations: ["diffuse (n·l)", "0"],
    keys: &["diffuse"],
    reflectance,
    lobe_widths: |_, _| [0.0; 3],
};

fn reflectance(m: &Material, _: &Tables, directions: &Directions) -> Reflected {
    let Directions { n, l, .. } = *directions;
    Reflected::new(m.diffuse * n.dot(l), Vec3::ZERO)
}
