use std::f32::consts::PI;

use glam::Vec3;

use super::terms::{LEAST_N_V, alpha, ggx_distribution, half_vector, schlick, smith_root};
use super::{Model, Point, Reflected};

pub const MODEL: Model = Model {
    wgsl: include_str!("../../../shaders/reflectance/ggx.wgsl"),
    equations: [
        "(1 − metallic)(1 − schlick(f0)) diffuse (n·l)",
        "π (n·l) schlick(mix(f0, diffuse, metallic)) GGX V",
    ],
    keys: &["diffuse", "roughness", "metallic", "ior"],
    reflect,
    lobe_widths: |at| Vec3::splat(alpha(at)),
};

fn reflect(at @ &Point { m, n, v, .. }: &Point<'_>, l: Vec3) -> Reflected {
    let (h, alpha) = (half_vector(l, v), alpha(at));
    let (n_l, n_v, v_h) = (n.dot(l), n.dot(v).max(LEAST_N_V), v.dot(h));
    let f0 = Vec3::splat(((m.ior - 1.0) / (m.ior + 1.0)).powi(2));
    let visibility = 0.5 / (n_l * smith_root(n_v, alpha) + n_v * smith_root(n_l, alpha));
    Reflected::new(
        (1.0 - m.metallic) * (1.0 - schlick(f0, v_h)) * m.diffuse * n_l,
        PI * n_l
            * schlick(f0.lerp(m.diffuse, m.metallic), v_h)
            * ggx_distribution(n, h, alpha)
            * visibility,
    )
}
