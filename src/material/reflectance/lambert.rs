use glam::Vec3;

use super::{Model, Point, Reflected};

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/lambert.wgsl"),
    equations: ["diffuse (n·l)", "0"],
    keys: &["diffuse"],
    reflect,
    lobe_widths: |_| Vec3::ZERO,
};

fn reflect(at: &Point<'_>, l: Vec3) -> Reflected {
    Reflected::new(at.m.diffuse * at.n.dot(l), Vec3::ZERO)
}
