use glam::Vec3;

use super::terms::{alpha_of_exponent, mirror, power};
use super::{Model, Point, Reflected};

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/phong.wgsl"),
    equations: ["diffuse (n·l)", "specular max(0, r·v)^shininess"],
    keys: &["diffuse", "specular", "shininess"],
    reflect,
    lobe_widths: |at| {
        Vec3::splat(alpha_of_exponent(
            4.0 * at.m.shininess * at.n.dot(at.v).max(0.1),
        ))
    },
};

fn reflect(&Point { m, n, v, .. }: &Point<'_>, l: Vec3) -> Reflected {
    Reflected::new(
        m.diffuse * n.dot(l),
        m.specular * power(mirror(l, n).dot(v), m.shininess),
    )
}
