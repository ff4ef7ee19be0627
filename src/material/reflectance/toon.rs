use glam::Vec3;

use super::{Model, Point, Reflected, blinn};

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/toon.wgsl"),
    equations: [
        "diffuse min(floor(bands (n·l)), bands − 1) / bands",
        blinn::MODEL.equations[1],
    ],
    keys: &["diffuse", "specular", "shininess", "bands"],
    reflect,
    ..blinn::MODEL
};

fn reflect(at: &Point<'_>, l: Vec3) -> Reflected {
    let band = (at.m.bands * at.n.dot(l)).floor().min(at.m.bands - 1.0);
    Reflected {
        diffuse: (at.m.diffuse * band / at.m.bands).into(),
        ..(blinn::MODEL.reflect)(at, l)
    }
}
