//! Built-in meshes made of planes.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::ShapeBuilder;

/// A rectangle that reaches `right` and `up` from its centre.
fn rectangle(shape: &mut ShapeBuilder, cells: [u32; 2], centre: DVec3, right: DVec3, up: DVec3) {
    shape.patch(cells, |u, v| {
        let position = centre + right * (2.0 * u - 1.0) + up * (2.0 * v - 1.0);
        (position, right.cross(up))
    });
}

pub fn plane(shape: &mut ShapeBuilder, cells: u32) {
    rectangle(shape, [cells; 2], DVec3::ZERO, DVec3::X, -DVec3::Z);
}

pub fn cube(shape: &mut ShapeBuilder, cells: u32) {
    let [x, y, z] = DVec3::AXES;
    for (right, up) in [(x, y), (-z, y), (-x, y), (z, y), (x, -z), (x, z)] {
        rectangle(shape, [cells.min(2048); 2], right.cross(up), right, up);
    }
}

/// The right half's vertices lie inside the edge of the left half's one quad.
pub fn t_junction(shape: &mut ShapeBuilder, cells: u32) {
    let half = DVec3::X / 2.0;
    rectangle(shape, [1, 1], -half, half, DVec3::Y);
    rectangle(shape, [1, cells], half, half, DVec3::Y);
}

/// Its normals lean outward and inward by turns, so that its corners are lit differently.
pub fn disc(shape: &mut ShapeBuilder, corners: u32) {
    let corners = corners.max(3);
    let corner = |corner: u32| {
        let at = DVec2::from_angle(TAU * f64::from(corner) / f64::from(corners));
        let lean = if corner.is_multiple_of(2) { 0.0 } else { 4.0 };
        shape.vertex(
            at.extend(0.0),
            (at * lean).extend(1.0),
            DVec2::new(1.0 + at.x, 1.0 - at.y) / 2.0,
        )
    };
    let vertices: Vec<u32> = (0..corners).map(corner).collect();
    shape.mesh.faces.push(&vertices);
}

/// It has no normals of its own, so that computed ones can be shown on it.
pub fn zigzag(shape: &mut ShapeBuilder, pleats: u32) {
    let folds = f64::from(2 * pleats);
    shape.patch([2 * pleats, 1], |u, v| {
        let height = (u * folds).round() % 2.0 * 1.4 / folds;
        (DVec3::new(2.0 * u - 1.0, height, 0.7 - 1.4 * v), DVec3::Y)
    });
    shape.normals.clear();
}
