//! Light probes that are computed, not photographed.

use glam::{FloatExt, Vec2, Vec3, vec3};

use super::panorama::Panorama;
use crate::error::{Result, unknown};

/// The name and the description of each.
pub const LIGHT_PROBES: &[(&str, &str)] = &[
    ("studio", "three soft boxes in a dark room"),
    ("sunset", "a low sun over hills and a tiled terrace"),
    ("white", "1 from every direction"),
];

/// The radiance of the light probe called `name`.
pub fn panorama(name: &str) -> Result<Panorama> {
    match name {
        "studio" => Ok(Panorama::from_fn(512, 1, studio)),
        "sunset" => Ok(Panorama::from_fn(1024, 1, sunset)),
        "white" => Ok(Panorama::from_fn(128, 1, |_| Vec3::ONE)),
        _ => Err(unknown(
            "built-in probe",
            name,
            LIGHT_PROBES.iter().map(|&(name, _)| name),
        )),
    }
}

fn studio(direction: Vec3) -> Vec3 {
    let floor = vec3(0.16, 0.15, 0.14);
    let ceiling = vec3(0.07, 0.075, 0.09);
    let room = floor.lerp(ceiling, direction.y.smoothstep(-0.5, 0.1));
    let key = soft_box(direction, vec3(-0.5, 0.7, 0.8), Vec2::new(0.42, 0.3));
    let fill = soft_box(direction, vec3(1.0, 0.15, 0.2), Vec2::new(0.14, 0.6));
    let rim = soft_box(direction, vec3(-0.5, 0.6, -1.0), Vec2::new(0.6, 0.12));
    room + key * vec3(7.5, 7.1, 6.5) + fill * vec3(2.6, 3.0, 3.6) + rim * 4.0
}

/// The brightness, from 0 to 1, seen along `direction` of a rounded rectangle that lies at a
/// distance of 1 in the direction `toward`.
fn soft_box(direction: Vec3, toward: Vec3, half_size: Vec2) -> f32 {
    const CORNER_RADIUS: f32 = 0.05;
    let forward = toward.normalize();
    let right = toward.cross(Vec3::Y).normalize();
    let up = right.cross(forward);
    let on_plane =
        Vec2::new(direction.dot(right), direction.dot(up)) / direction.dot(forward).max(1e-6);
    let past_corner = (on_plane.abs() - half_size + CORNER_RADIUS).max(Vec2::ZERO);
    let distance_outside = past_corner.length() - CORNER_RADIUS;
    let falloff = (1.0 - 0.2 * (on_plane / half_size).length_squared()).max(0.0);
    distance_outside.smoothstep(0.02, -0.02) * falloff
}

/// From the bottom up: the terrace, the hills and the sky.
fn sunset(direction: Vec3) -> Vec3 {
    let height = direction.y;
    let azimuth = direction.x.atan2(direction.z);
    let from_sun = direction.distance(vec3(-0.62, 0.27, 0.74).normalize());
    let haze = vec3(0.62, 0.42, 0.42).lerp(vec3(1.7, 0.8, 0.3), from_sun.smoothstep(2.0, 0.0));

    let clear_sky = vec3(0.08, 0.19, 0.5).lerp(haze, (-4.5 * height.max(0.0)).exp());
    let cloudy_sky = clear_sky.lerp(haze * 1.1, 0.5 * cloud_cover(height, azimuth));
    let glow = 3.0 * (-7.0 * from_sun).exp();
    let sun = 150.0 * from_sun.smoothstep(0.06, 0.04);
    let sky = cloudy_sky + vec3(1.0, 0.62, 0.3) * (glow + sun);

    let hills = vec3(0.03, 0.035, 0.06) + 0.08 * haze;
    let land = terrace(direction).lerp(hills, height.smoothstep(-0.06, 0.0));
    land.lerp(
        sky,
        (height - ridge_height(azimuth)).smoothstep(-0.004, 0.004),
    )
}

/// Wavy streaks in a band above the horizon, from 0 to 1.
fn cloud_cover(height: f32, azimuth: f32) -> f32 {
    let phase =
        26.0 * height + 1.3 * (3.0 * azimuth).sin() + 0.5 * (7.0 * azimuth + 9.0 * height).sin();
    phase.sin().smoothstep(0.3, 1.0) * height.smoothstep(0.08, 0.2) * height.smoothstep(0.7, 0.3)
}

fn ridge_height(azimuth: f32) -> f32 {
    0.07 + 0.035 * (3.0 * azimuth + 1.0).sin()
        + 0.02 * (8.0 * azimuth).sin()
        + 0.007 * (21.0 * azimuth).sin()
}

fn terrace(direction: Vec3) -> Vec3 {
    let downward = -direction.y;
    let on_floor = Vec2::new(direction.x, direction.z) * 4.0 / downward.max(0.01);
    let tile = (on_floor.x.sin() * on_floor.y.sin()).smoothstep(-0.05, 0.05) - 0.5;
    // The tiles fade toward the horizon before they get smaller than a texel.
    let contrast = downward.smoothstep(0.08, 0.35);
    vec3(0.2, 0.15, 0.12) * (1.0 + 1.1 * tile * contrast)
}
