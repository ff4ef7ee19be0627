//! Probes that are computed, not photographed.

use glam::{FloatExt, Vec2, Vec3, vec3};

use super::Panorama;
use crate::error::{Result, unknown};

pub const LIGHT_PROBES: &[(&str, &str)] = &[
    ("studio", "three soft boxes in a dark room"),
    ("sunset", "a low sun over hills and a tiled terrace"),
    ("white", "1 from every direction"),
];

pub fn panorama(name: &str) -> Result<Panorama> {
    match name {
        "studio" => Ok(Panorama::from_fn(512, 1, studio)),
        "sunset" => Ok(Panorama::from_fn(1024, 1, sunset)),
        "white" => Ok(Panorama::from_fn(128, 1, |_| Vec3::ONE)),
        _ => Err(unknown(
            "built-in probe",
            name,
            LIGHT_PROBES.iter().map(|probe| probe.0),
        )),
    }
}

fn studio(direction: Vec3) -> Vec3 {
    let soft_box = |toward: Vec3, half_size: Vec2| {
        let (toward, right) = (toward.normalize(), toward.cross(Vec3::Y).normalize());
        let on_plane = Vec2::new(direction.dot(right), direction.dot(right.cross(toward)))
            / direction.dot(toward).max(1e-6);
        let outside = (on_plane.abs() - half_size + 0.05).max(Vec2::ZERO).length() - 0.05;
        outside.smoothstep(0.02, -0.02)
            * (1.0 - 0.2 * (on_plane / half_size).length_squared()).max(0.0)
    };
    let room =
        vec3(0.16, 0.15, 0.14).lerp(vec3(0.07, 0.075, 0.09), direction.y.smoothstep(-0.5, 0.1));
    room + soft_box(vec3(-0.5, 0.7, 0.8), Vec2::new(0.42, 0.3)) * vec3(7.5, 7.1, 6.5)
        + soft_box(vec3(1.0, 0.15, 0.2), Vec2::new(0.14, 0.6)) * vec3(2.6, 3.0, 3.6)
        + soft_box(vec3(-0.5, 0.6, -1.0), Vec2::new(0.6, 0.12)) * 4.0
}

fn sunset(direction: Vec3) -> Vec3 {
    let (height, azimuth) = (direction.y, direction.x.atan2(direction.z));
    let from_sun = direction.distance(vec3(-0.62, 0.27, 0.74).normalize());
    let haze = vec3(0.62, 0.42, 0.42).lerp(vec3(1.7, 0.8, 0.3), from_sun.smoothstep(2.0, 0.0));
    let mut sky = vec3(0.08, 0.19, 0.5).lerp(haze, (-4.5 * height.max(0.0)).exp());
    let streaks =
        (26.0 * height + 1.3 * (3.0 * azimuth).sin() + 0.5 * (7.0 * azimuth + 9.0 * height).sin())
            .sin();
    let clouds =
        streaks.smoothstep(0.3, 1.0) * height.smoothstep(0.08, 0.2) * height.smoothstep(0.7, 0.3);
    sky = sky.lerp(haze * 1.1, 0.5 * clouds);
    sky += vec3(1.0, 0.62, 0.3)
        * (3.0 * (-7.0 * from_sun).exp() + 150.0 * from_sun.smoothstep(0.06, 0.04));

    let ridge = 0.07
        + 0.035 * (3.0 * azimuth + 1.0).sin()
        + 0.02 * (8.0 * azimuth).sin()
        + 0.007 * (21.0 * azimuth).sin();
    let hills = vec3(0.03, 0.035, 0.06) + 0.08 * haze;
    let on_floor = Vec2::new(direction.x, direction.z) * 4.0 / (-height).max(0.01);
    // The tiles fade toward the horizon before they get smaller than a texel.
    let tile = (on_floor.x.sin() * on_floor.y.sin()).smoothstep(-0.05, 0.05) - 0.5;
    let terrace = vec3(0.2, 0.15, 0.12) * (1.0 + 1.1 * tile * (-height).smoothstep(0.08, 0.35));
    terrace
        .lerp(hills, height.smoothstep(-0.06, 0.0))
        .lerp(sky, (height - ridge).smoothstep(-0.004, 0.004))
}
