//! A rippled torus of any size, without normals, in several formats.

use std::f32::consts::TAU;
use std::io::Write;

/// Triangles that index their positions from 0.
pub struct Mesh {
    pub positions: Vec<[f32; 3]>,
    pub triangles: Vec<[u32; 3]>,
    /// How many vertices go round the ring, and round the tube.
    pub grid: [u32; 2],
}

impl Mesh {
    pub fn with_triangles(count: u32) -> Self {
        let rows = (count / 4).isqrt();
        let columns = count.div_ceil(2 * rows);
        let position = |i: u32| {
            // The angles around the ring and around the tube.
            let u = TAU * (i % columns) as f32 / columns as f32;
            let v = TAU * (i / columns) as f32 / rows as f32;
            let tube = 0.42 + 0.04 * (9.0 * u).sin() * (5.0 * v).cos();
            let ring = 1.0 + tube * v.cos();
            [ring * u.cos(), ring * u.sin(), tube * v.sin()]
        };
        let quad = |i: u32| {
            let at =
                |right: u32, up: u32| (i + right) % columns + (i / columns + up) % rows * columns;
            [
                [at(0, 0), at(1, 0), at(1, 1)],
                [at(0, 0), at(1, 1), at(0, 1)],
            ]
        };
        Self {
            positions: (0..rows * columns).map(position).collect(),
            triangles: (0..rows * columns).flat_map(quad).collect(),
            grid: [columns, rows],
        }
    }

    pub fn obj(&self) -> Vec<u8> {
        let mut text = Vec::new();
        for [x, y, z] in &self.positions {
            writeln!(text, "v {x:.6} {y:.6} {z:.6}").expect("memory");
        }
        for [a, b, c] in &self.triangles {
            writeln!(text, "f {} {} {}", a + 1, b + 1, c + 1).expect("memory");
        }
        text
    }

    pub fn ply(&self) -> Vec<u8> {
        let vertices = self.positions.len();
        let faces = self.triangles.len();
        let mut bytes = format!(
            "ply\nformat binary_little_endian 1.0\nelement vertex {vertices}\nproperty float x\nproperty float y\n\
             property float z\nelement face {faces}\nproperty list uchar int vertex_indices\nend_header\n"
        )
        .into_bytes();
        for coordinate in self.positions.as_flattened() {
            bytes.extend(coordinate.to_le_bytes());
        }
        for triangle in &self.triangles {
            bytes.push(3);
            bytes.extend(triangle.iter().flat_map(|index| index.to_le_bytes()));
        }
        bytes
    }

    pub fn stl(&self) -> Vec<u8> {
        let mut bytes = [&[0; 80][..], &(self.triangles.len() as u32).to_le_bytes()].concat();
        for triangle in &self.triangles {
            // The normal, which may be left at zero.
            bytes.extend([0; 12]);
            for &index in triangle {
                for coordinate in self.positions[index as usize] {
                    bytes.extend(coordinate.to_le_bytes());
                }
            }
            bytes.extend([0; 2]);
        }
        bytes
    }
}
