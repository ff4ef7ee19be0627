//! The kit's meshes, as OBJ files that the simplest reader can take: triangles only, and one
//! number for a vertex's position, texture coordinates and normal.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};

use crate::numbers::short;

/// A point of a surface, in object space.
struct Point {
    position: DVec3,
    normal: DVec3,
}

/// A unit sphere, coarse enough for the shadings to differ.
pub fn ball() -> String {
    obj([16, 8], |uv| {
        let normal = direction(TAU * uv.x, PI * (uv.y - 0.5));
        Point {
            position: normal,
            normal,
        }
    })
}

/// A torus round the y axis, which hides parts of itself.
pub fn ring() -> String {
    const TUBE_RADIUS: f64 = 0.36;
    obj([24, 10], |uv| {
        let tube_centre = direction(TAU * uv.x, 0.0);
        let normal = direction(TAU * uv.x, TAU * uv.y);
        Point {
            position: tube_centre + TUBE_RADIUS * normal,
            normal,
        }
    })
}

/// The square from −1 to 1 in x and z, facing up.
pub fn floor() -> String {
    obj([2, 2], |uv| Point {
        position: DVec3::new(2.0 * uv.x - 1.0, 0.0, 1.0 - 2.0 * uv.y),
        normal: DVec3::Y,
    })
}

/// A unit vector, from angles in radians. Longitude turns from +z toward +x.
fn direction(longitude: f64, latitude: f64) -> DVec3 {
    let level = DVec3::new(longitude.sin(), 0.0, longitude.cos());
    latitude.cos() * level + latitude.sin() * DVec3::Y
}

/// A grid of cells over the unit square of texture coordinates, each cut into two triangles.
fn obj([columns, rows]: [usize; 2], surface: impl Fn(DVec2) -> Point) -> String {
    let mut text = String::new();
    let mut positions = Vec::new();
    for row in 0..=rows {
        for column in 0..=columns {
            let uv = DVec2::new(column as f64 / columns as f64, row as f64 / rows as f64);
            let point = surface(uv);
            text += &statement("v", &point.position.to_array());
            text += &statement("vt", &uv.to_array());
            text += &statement("vn", &point.normal.to_array());
            positions.push(point.position);
        }
    }
    for row in 0..rows {
        for column in 0..columns {
            let below = row * (columns + 1) + column;
            let above = below + columns + 1;
            text += &face([below, below + 1, above + 1], &positions);
            text += &face([below, above + 1, above], &positions);
        }
    }
    text
}

fn statement(keyword: &str, numbers: &[f64]) -> String {
    let numbers: Vec<String> = numbers.iter().map(|&number| short(number, 4)).collect();
    format!("{keyword} {}\n", numbers.join(" "))
}

/// Nothing for a triangle with no area, as at a sphere's poles.
fn face(corners: [usize; 3], positions: &[DVec3]) -> String {
    let [a, b, c] = corners.map(|corner| positions[corner]);
    if (b - a).cross(c - a).length() < 1e-9 {
        return String::new();
    }
    // OBJ counts from 1.
    let [a, b, c] = corners.map(|corner| corner + 1);
    format!("f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}\n")
}
