//! One polygon: its normal, its centre and its triangles.

use glam::{Vec2, Vec3};

use super::Faces;

/// The normal by Newell's method, twice the polygon's area long. Measuring from the first vertex
/// gives the same sum, and keeps the digits of a small face far from the origin.
#[inline(always)]
pub fn area_vector(positions: &[Vec3], vertices: &[u32]) -> Vec3 {
    let from_first = |vertex: u32| positions[vertex as usize] - positions[vertices[0] as usize];
    match *vertices {
        [_, b, c] => from_first(b).cross(from_first(c)),
        _ => vertices[1..]
            .windows(2)
            .map(|edge| from_first(edge[0]).cross(from_first(edge[1])))
            .sum(),
    }
}

/// The mean of a value, such as the position, over the polygon's vertices.
pub fn mean<T>(values: &[T], vertices: &[u32]) -> T
where
    T: Copy + std::iter::Sum + std::ops::Div<f32, Output = T>,
{
    let sum: T = vertices.iter().map(|&vertex| values[vertex as usize]).sum();
    sum / vertices.len() as f32
}

/// Three vertices for each triangle, n − 2 triangles for each face.
pub fn triangulate(positions: &[Vec3], faces: &Faces) -> Vec<u32> {
    let mut triangles = Vec::with_capacity(3 * faces.triangle_count());
    for face in 0..faces.len() {
        let vertices = faces.vertices(face);
        let normal = area_vector(positions, vertices).normalize_or_zero();
        let fan = vertices[1..]
            .windows(2)
            .map(|edge| [vertices[0], edge[0], edge[1]]);
        // A fan is right exactly when none of its triangles folds over.
        let faces_front = |triangle: [u32; 3]| area_vector(positions, &triangle).dot(normal) >= 0.0;
        if fan.clone().all(faces_front) {
            triangles.extend(fan.flatten());
        } else {
            cut_ears(positions, vertices, normal, &mut triangles);
        }
    }
    triangles
}

/// Triangulates a concave polygon by ear clipping, in the polygon's own plane.
fn cut_ears(positions: &[Vec3], vertices: &[u32], normal: Vec3, triangles: &mut Vec<u32>) {
    let (across, along) = normal.any_orthonormal_pair();
    let flatten = |&vertex: &u32| {
        let offset = positions[vertex as usize] - positions[vertices[0] as usize];
        Vec2::new(offset.dot(across), offset.dot(along))
            .as_dvec2()
            .to_array()
    };
    let mut ears: Vec<u32> = Vec::new();
    earcut::Earcut::new().earcut(vertices.iter().map(flatten), &[], &mut ears);
    // Collinear corners are dropped by the cutter; empty triangles keep the count at n − 2.
    ears.resize(3 * (vertices.len() - 2), 0);
    for ear in ears.as_chunks::<3>().0 {
        let [a, b, c] = ear.map(|corner| vertices[corner as usize]);
        // The cutter does not keep the polygon's winding.
        let is_flipped = area_vector(positions, &[a, b, c]).dot(normal) < 0.0;
        triangles.extend(if is_flipped { [a, c, b] } else { [a, b, c] });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_concave_polygon_is_covered_once_from_any_first_corner() {
        let outline = [
            (0, 0),
            (3, 0),
            (3, 3),
            (2, 3),
            (2, 1),
            (1, 1),
            (1, 3),
            (0, 3),
        ];
        let positions = outline.map(|(x, y)| Vec3::new(x as f32, y as f32, 0.0));
        for first in 0..8 {
            let mut faces = Faces::default();
            faces.push(
                &(0..8)
                    .map(|corner| (first + corner) % 8)
                    .collect::<Vec<u32>>(),
            );
            let triangles = triangulate(&positions, &faces);
            let areas: Vec<f32> = triangles
                .chunks(3)
                .map(|t| area_vector(&positions, t).z / 2.0)
                .collect();
            assert!(areas.iter().all(|&area| area >= 0.0));
            assert_eq!(areas.iter().sum::<f32>(), 7.0);
        }
    }
}
