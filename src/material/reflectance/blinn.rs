use glam::Vec3;

use super::terms::{alpha_of_exponent, half_vector, power};
use super::{Model, Point, Reflected};

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/blinn.wgsl"),
    equations: ["diffuse (n·l)", "specular max(0, n·h)^shininess"],
    keys: &["diffuse", "specular", "shininess"],
    reflect,
    lobe_widths: |at| Vec3::splat(alpha_of_exponent(at.m.shininess)),
};

fn reflect(&Point { m, n, v, .. }: &Point<'_>, l: Vec3) -> Reflected {
    Reflected::new(
        m.diffuse * n.dot(l),
        m.specular * power(n.dot(half_vector(l, v)), m.shininess),
    )
}
