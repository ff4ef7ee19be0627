//! The meshes and textures that all cases share.

use std::f64::consts::{PI, TAU};
use std::fmt::Write;
use std::path::Path;

use glam::DVec3;
use image::{Rgb, RgbImage};

use crate::Result;
use crate::random::Random;

/// A point for each (u, v) from 0 to 1. Seen from outside, v runs to the left of u.
type Surface = fn(f64, f64) -> DVec3;

/// Each curved mesh's name and surface, and its columns and rows of quads.
const CURVED: [(&str, Surface, [u32; 2]); 8] = [
    ("torus-coarse", torus, [11, 7]),
    ("torus-fine", torus, [40, 20]),
    ("sphere-coarse", sphere, [9, 6]),
    ("sphere-fine", sphere, [32, 18]),
    ("sheet-coarse", sheet, [5, 5]),
    ("sheet-fine", sheet, [24, 24]),
    ("blob-coarse", blob, [14, 9]),
    ("blob-fine", blob, [44, 26]),
];

/// Each texture's name and size.
pub const TEXTURES: [(&str, [u32; 2]); 3] = [
    ("patches", [6, 5]),
    ("mosaic", [16, 16]),
    ("grain", [48, 32]),
];

/// The names of the meshes, all about 1 in radius.
pub fn mesh_names() -> Vec<&'static str> {
    let mut names = CURVED.map(|(name, ..)| name).to_vec();
    names.push("box");
    names
}

pub fn write_all(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    for (name, surface, quads) in CURVED {
        std::fs::write(folder.join(format!("{name}.obj")), obj(surface, quads))?;
    }
    std::fs::write(folder.join("box.obj"), box_obj())?;
    let mut random = Random::new(7);
    for (name, [width, height]) in TEXTURES {
        let texel = |_, _| Rgb(random.triple(50.0, 255.0).map(|level| level as u8));
        RgbImage::from_fn(width, height, texel).save(folder.join(format!("{name}.png")))?;
    }
    Ok(())
}

pub fn torus(u: f64, v: f64) -> DVec3 {
    let ring = 0.75 + 0.3 * (TAU * v).cos();
    DVec3::new(
        ring * (TAU * u).sin(),
        0.3 * (TAU * v).sin(),
        ring * (TAU * u).cos(),
    )
}

fn sphere(u: f64, v: f64) -> DVec3 {
    let ring = (PI * v).sin();
    0.85 * DVec3::new(
        ring * (TAU * u).sin(),
        -(PI * v).cos(),
        ring * (TAU * u).cos(),
    )
}

fn sheet(u: f64, v: f64) -> DVec3 {
    let height = 0.16 * (7.0 * u + 0.4).sin() * (5.0 * v).cos();
    DVec3::new(1.8 * u - 0.9, height, 0.9 - 1.8 * v)
}

fn blob(u: f64, v: f64) -> DVec3 {
    let p = sphere(u, v);
    p * (1.0 + 0.18 * (4.0 * p.x + 1.0).sin() * (3.0 * p.y).cos() + 0.1 * (5.0 * p.z).sin())
}

/// A grid of the surface, with its true normals.
pub fn obj(surface: Surface, quads: [u32; 2]) -> String {
    let mut writer = ObjWriter::default();
    writer.add_grid(surface, quads);
    writer.text
}

fn box_obj() -> String {
    let mut writer = ObjWriter::default();
    for axis in 0..3 {
        for side in [-1.0, 1.0] {
            let out = side * DVec3::AXES[axis];
            let right = DVec3::AXES[(axis + 1) % 3];
            let up = out.cross(right);
            writer.add_grid(
                |u, v| 0.55 * out + 1.1 * ((u - 0.5) * right + (v - 0.5) * up),
                [1, 1],
            );
        }
    }
    writer.text
}

#[derive(Default)]
struct ObjWriter {
    text: String,
    positions: Vec<DVec3>,
}

impl ObjWriter {
    fn add_grid(&mut self, surface: impl Fn(f64, f64) -> DVec3, [columns, rows]: [u32; 2]) {
        let first = self.positions.len();
        for row in 0..=rows {
            for column in 0..=columns {
                let u = f64::from(column) / f64::from(columns);
                let v = f64::from(row) / f64::from(rows);
                self.add_vertex(&surface, u, v);
            }
        }
        let stride = columns as usize + 1;
        for row in 0..rows as usize {
            for column in 0..columns as usize {
                let corner = first + row * stride + column;
                self.add_triangle([corner, corner + 1, corner + stride + 1]);
                self.add_triangle([corner, corner + stride + 1, corner + stride]);
            }
        }
    }

    fn add_vertex(&mut self, surface: &impl Fn(f64, f64) -> DVec3, u: f64, v: f64) {
        // A pole has no tangent along u, so the normal is taken just beside it.
        let inside = v.clamp(1e-4, 1.0 - 1e-4);
        let along_u = surface(u + 1e-5, inside) - surface(u - 1e-5, inside);
        let along_v = surface(u, inside + 1e-5) - surface(u, inside - 1e-5);
        let n = along_u.cross(along_v).normalize();
        let p = surface(u, v);
        self.positions.push(p);
        writeln!(self.text, "v {:.6} {:.6} {:.6}", p.x, p.y, p.z).expect("memory");
        writeln!(self.text, "vn {:.6} {:.6} {:.6}", n.x, n.y, n.z).expect("memory");
        writeln!(self.text, "vt {u:.6} {v:.6}").expect("memory");
    }

    /// Leaves out a triangle that has no area, as at a pole.
    fn add_triangle(&mut self, corners: [usize; 3]) {
        let [a, b, c] = corners.map(|corner| self.positions[corner]);
        if (b - a).cross(c - a).length() > 1e-9 {
            let [a, b, c] = corners.map(|corner| corner + 1);
            writeln!(self.text, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}").expect("memory");
        }
    }
}
