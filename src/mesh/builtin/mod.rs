//! The built-in meshes. Each is about two units across and centred on the origin.

mod curved;
mod flat;

use glam::{DVec2, DVec3};

use super::{Attribute, Mesh, MeshBuilder};
use crate::error::{Result, bail, unknown};

pub const MAX_RESOLUTION: u32 = 4096;

/// A mesh that `builtin:NAME` makes.
pub struct Shape {
    pub name: &'static str,
    pub about: &'static str,
    /// How finely it is cut when the name does not say.
    pub resolution: u32,
    build: fn(&mut ShapeBuilder, u32),
}

pub const SHAPES: &[Shape] = &[
    Shape {
        name: "urn",
        about: "the showpiece: curves, creases and two handles",
        resolution: 24,
        build: curved::urn,
    },
    Shape {
        name: "sphere",
        about: "a sphere of radius 1",
        resolution: 32,
        build: curved::sphere,
    },
    Shape {
        name: "torus",
        about: "a ring around the y axis",
        resolution: 32,
        build: curved::torus,
    },
    Shape {
        name: "cylinder",
        about: "a cylinder with flat ends",
        resolution: 32,
        build: curved::cylinder,
    },
    Shape {
        name: "knot",
        about: "a trefoil knot",
        resolution: 16,
        build: curved::knot,
    },
    Shape {
        name: "apple",
        about: "an apple, for materials that ripen",
        resolution: 48,
        build: curved::apple,
    },
    Shape {
        name: "cube",
        about: "a cube of side 2",
        resolution: 1,
        build: flat::cube,
    },
    Shape {
        name: "plane",
        about: "a square of side 2 that faces up",
        resolution: 1,
        build: flat::plane,
    },
    Shape {
        name: "disc",
        about: "one regular polygon that faces +z",
        resolution: 6,
        build: flat::disc,
    },
    Shape {
        name: "zigzag",
        about: "a pleated sheet with no normals of its own",
        resolution: 4,
        build: flat::zigzag,
    },
    Shape {
        name: "t-junction",
        about: "one quad beside several, facing +z",
        resolution: 2,
        build: flat::t_junction,
    },
];

/// Builds `NAME` or `NAME:RESOLUTION`.
pub fn build(name: &str) -> Result<Mesh> {
    let (shape, resolution) = find(name)?;
    let mut builder = ShapeBuilder::default();
    (shape.build)(&mut builder, resolution);
    let mut mesh = builder.mesh;
    mesh.normals = Attribute::per_vertex(builder.normals);
    mesh.uvs = Attribute::per_vertex(builder.uvs);
    mesh.build()
}

/// The shape and the resolution that `NAME` or `NAME:RESOLUTION` means.
pub fn find(name: &str) -> Result<(&'static Shape, u32)> {
    let (name, resolution) = match name.split_once(':') {
        Some((name, resolution)) => (name, Some(resolution)),
        None => (name, None),
    };
    let is_named = |shape: &&Shape| shape.name.eq_ignore_ascii_case(name);
    let Some(shape) = SHAPES.iter().find(is_named) else {
        let names = SHAPES.iter().map(|shape| shape.name);
        return Err(unknown("built-in mesh", name, names));
    };
    match resolution.map(str::parse) {
        None => Ok((shape, shape.resolution)),
        Some(Ok(resolution @ 1..=MAX_RESOLUTION)) => Ok((shape, resolution)),
        Some(_) => bail!("the resolution must be a whole number from 1 to {MAX_RESOLUTION}"),
    }
}

/// A mesh in the making, with a normal and a UV for each vertex.
#[derive(Default)]
struct ShapeBuilder {
    mesh: MeshBuilder,
    normals: Vec<glam::Vec3>,
    uvs: Vec<glam::Vec2>,
}

impl ShapeBuilder {
    /// Adds a vertex, and gives its index.
    fn vertex(&mut self, position: DVec3, normal: DVec3, uv: DVec2) -> u32 {
        self.mesh.positions.push(position);
        self.normals.push(normal.as_vec3());
        self.uvs.push(uv.as_vec2());
        self.mesh.positions.len() as u32 - 1
    }

    /// A grid of quads over `point(u, v)`, which gives a position and a normal. Seen from the front,
    /// u runs right and v up, each from 0 to 1. Quads that close up at a pole become triangles.
    fn patch(&mut self, [columns, rows]: [u32; 2], point: impl Fn(f64, f64) -> (DVec3, DVec3)) {
        let first = self.mesh.positions.len() as u32;
        for row in 0..=rows {
            for column in 0..=columns {
                let u = f64::from(column) / f64::from(columns);
                let v = f64::from(row) / f64::from(rows);
                let (position, normal) = point(u, v);
                self.vertex(position, normal, DVec2::new(u, 1.0 - v));
            }
        }
        for row in 0..rows {
            for column in 0..columns {
                let below = first + row * (columns + 1) + column;
                let above = below + columns + 1;
                self.quad([below, below + 1, above + 1, above]);
            }
        }
    }

    /// Adds a quad, or a triangle if its lower or its upper edge has no length.
    fn quad(&mut self, [a, b, c, d]: [u32; 4]) {
        let at = |vertex: u32| self.mesh.positions[vertex as usize];
        if at(a).abs_diff_eq(at(b), 1e-12) {
            self.mesh.faces.push(&[a, c, d]);
        } else if at(c).abs_diff_eq(at(d), 1e-12) {
            self.mesh.faces.push(&[a, b, c]);
        } else {
            self.mesh.faces.push(&[a, b, c, d]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::problems::{self, Problem::*};

    #[test]
    fn shapes_have_only_the_problems_that_they_are_for() {
        for shape in SHAPES {
            let found = problems::count(&build(shape.name).unwrap());
            let found: Vec<_> = found
                .iter()
                .filter(|&&(_, count)| count > 0)
                .map(|&(problem, _)| problem)
                .collect();
            let expected = match shape.name {
                "plane" | "disc" | "urn" => vec![OpenEdges],
                "zigzag" => vec![MissingNormals, OpenEdges],
                "t-junction" => vec![OpenEdges, TJunctions],
                _ => vec![],
            };
            assert_eq!(found, expected, "{}", shape.name);
            assert!(build(&format!("{}:1", shape.name)).unwrap().faces.len() > 0);
        }
    }
}
