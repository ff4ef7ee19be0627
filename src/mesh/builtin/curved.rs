//! Built-in meshes that are turned on a lathe or swept along a path.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3, dvec2};

use super::ShapeBuilder;

/// The step for finding a curve's direction from two nearby points.
const NEARBY: f64 = 1e-6;

/// Turns `profile`, a radius and a height from the bottom up, about the y axis.
fn lathe(shape: &mut ShapeBuilder, around: u32, along: u32, profile: impl Fn(f64) -> DVec2) {
    shape.patch([around.max(3), along.max(1)], |u, v| {
        let (sine, cosine) = (TAU * (u - 0.5)).sin_cos();
        let turned = |point: DVec2| {
            let [radius, height] = point.to_array();
            DVec3::new(radius * sine, height, radius * cosine)
        };
        let direction = (profile(v + NEARBY) - profile(v - NEARBY)).normalize();
        let outward = -direction.perp();
        (turned(profile(v)), turned(outward))
    });
}

/// Sweeps a circle along `path`, which must never run along z.
fn tube(shape: &mut ShapeBuilder, cells: [u32; 2], radius: f64, path: impl Fn(f64) -> DVec3) {
    shape.patch(cells.map(|count| count.max(3)), |u, v| {
        let forward = (path(u + NEARBY) - path(u - NEARBY)).normalize();
        let side = forward.cross(DVec3::Z).normalize();
        let (sine, cosine) = (TAU * v).sin_cos();
        let normal = side * cosine + forward.cross(side) * -sine;
        (path(u) + normal * radius, normal)
    });
}

/// A point of a cubic Bézier curve, by de Casteljau's algorithm.
fn bezier(points: [(f64, f64); 4], t: f64) -> DVec2 {
    let [a, b, c, d] = points.map(DVec2::from);
    let ab = a.lerp(b, t);
    let bc = b.lerp(c, t);
    let cd = c.lerp(d, t);
    let abc = ab.lerp(bc, t);
    let bcd = bc.lerp(cd, t);
    abc.lerp(bcd, t)
}

pub fn sphere(shape: &mut ShapeBuilder, around: u32) {
    lathe(shape, around, (around / 2).max(2), |v| {
        DVec2::from_angle(PI * (v - 0.5))
    });
}

pub fn torus(shape: &mut ShapeBuilder, around: u32) {
    lathe(shape, around, (around / 2).max(3), |v| {
        dvec2(0.7, 0.0) + 0.3 * DVec2::from_angle(TAU * (v - 0.5))
    });
}

pub fn cylinder(shape: &mut ShapeBuilder, around: u32) {
    // The bottom, the wall and the top are turned one by one, so that the rims stay sharp.
    let outline = [
        dvec2(0.0, -1.0),
        dvec2(0.7, -1.0),
        dvec2(0.7, 1.0),
        dvec2(0.0, 1.0),
    ];
    for side in outline.windows(2) {
        lathe(shape, around, 1, |v| side[0].lerp(side[1], v));
    }
}

pub fn knot(shape: &mut ShapeBuilder, around: u32) {
    let around = around.min(1024);
    tube(shape, [8 * around, around], 0.2, |u| {
        let t = TAU * u;
        DVec3::new(
            t.sin() + 2.0 * (2.0 * t).sin(),
            t.cos() - 2.0 * (2.0 * t).cos(),
            -1.1 * (3.0 * t).sin(),
        ) * 0.28
    });
}

pub fn apple(shape: &mut ShapeBuilder, around: u32) {
    lathe(shape, around, (around * 3 / 4).max(2), |v| {
        let angle = PI * (v - 0.5);
        // A bell-shaped dent around a pole.
        let dimple = |distance: f64, depth: f64| depth * (-110.0 * distance * distance).exp();
        let height = 1.02 * angle.sin() + dimple(v, 0.2) - dimple(1.0 - v, 0.3);
        dvec2(angle.cos() * (1.0 + 0.1 * angle.sin()), height)
    });
}

pub fn urn(shape: &mut ShapeBuilder, around: u32) {
    // From the foot to the inside of the neck: a cubic Bézier curve, and its share of the rows.
    // The surface has a crease wherever two curves meet at an angle.
    const PROFILE: [([(f64, f64); 4], f64); 9] = [
        ([(0.0, -1.0), (0.1, -1.0), (0.3, -1.0), (0.42, -1.0)], 0.0),
        (
            [(0.42, -1.0), (0.42, -0.98), (0.42, -0.94), (0.42, -0.92)],
            0.0,
        ),
        (
            [(0.42, -0.92), (0.2, -0.9), (0.06, -0.76), (0.18, -0.64)],
            0.16,
        ),
        (
            [(0.18, -0.64), (0.48, -0.56), (0.74, -0.24), (0.72, 0.14)],
            0.22,
        ),
        (
            [(0.72, 0.14), (0.78, 0.15), (0.78, 0.23), (0.71, 0.24)],
            0.1,
        ),
        (
            [(0.71, 0.24), (0.67, 0.42), (0.5, 0.52), (0.32, 0.55)],
            0.14,
        ),
        (
            [(0.32, 0.55), (0.22, 0.68), (0.26, 0.86), (0.46, 0.94)],
            0.16,
        ),
        (
            [(0.46, 0.94), (0.49, 0.98), (0.45, 1.01), (0.41, 1.0)],
            0.08,
        ),
        ([(0.41, 1.0), (0.16, 0.9), (0.22, 0.6), (0.0, 0.58)], 0.14),
    ];
    for (curve, share) in PROFILE {
        let rows = (share * f64::from(around)).ceil() as u32;
        lathe(shape, around, rows, |v| bezier(curve, v));
    }
    for side in [-1.0, 1.0] {
        let handle = [(0.62, 0.16), (1.22, 0.5), (0.82, 1.12), (0.25, 0.72)];
        tube(shape, [around * 2 / 3, around / 3], 0.05, |u| {
            (bezier(handle, u) * dvec2(side, 1.0)).extend(0.0)
        });
    }
}
