//! Blinn 1977: a highlight where the normal lies halfway between the light and the eye.

use super::terms::{alpha_of_exponent, power};
use super::{Directions, Material, Model, Reflected, Tables};

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/blinn.wgsl"),
    equations: ["diffuse (n·l)", "specular max(0, n·h)^shininess"],
    keys: &["diffuse", "specular", "shininess"],
    reflectance,
    lobe_widths: |m, _| [alpha_of_exponent(m.shininess); 3],
};

fn reflectance(m: &Material, _: &Tables, directions: &Directions) -> Reflected {
    let Directions { n, l, h, .. } = *directions;
    let matte = m.diffuse * n.dot(l);
    let highlight = m.specular * power(n.dot(h), m.shininess);
    Reflected::new(matte, highlight)
}
