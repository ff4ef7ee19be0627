//! `[geometry]` and `[[object]]`

use glam::{DAffine3, DQuat, DVec3};
use toml::Table;

use super::{Rows, matrix_of};
use crate::material::layers;
use crate::mesh::VertexColors;
use crate::mesh::builtin::MAX_RESOLUTION;
use crate::mesh::normals::Normals;
use crate::settings::{Kind, settings};

settings! {
    /// How meshes are prepared.
    struct Geometry {
        /// `auto`: the file's, else by its smoothing groups, else `angle`. The others recompute, weighting faces so.
        normals: Normals = Normals::Auto,
        /// Computed normals stay sharp across edges that bend more.
        crease_angle: f64 = 40.0 => Kind::between(0.0, 180.0),
        /// Each step splits a triangle into four, without changing the shape.
        subdivide: u32 = 0 => Kind::Whole(0..=12),
        /// Vertex colours enter the equations as they are, are decoded first, or are ignored. `auto` decodes the 8-bit colours of PLY, STL, OFF and 3MF, unless `transfer` is `none`.
        vertex_colors: VertexColors = VertexColors::Auto,
    }

    /// A model, and where it stands.
    struct Object {
        /// An OBJ, STL, PLY, OFF, 3MF, glTF or GLB file, which may be gzipped, or `builtin:NAME`.
        mesh: String = "builtin:urn".into() => Kind::File,
        /// How finely a built-in mesh is divided; `builtin:NAME:N` says the same.
        resolution: Option<u32> = None => Kind::Whole(1..=MAX_RESOLUTION.into()),
        /// Applied first. A negative number mirrors.
        scale: [f64; 3] = [1.0; 3] => Kind::Vector { uniform: true },
        /// Degrees about x, then y, then z.
        rotate: [f64; 3] = [0.0; 3],
        /// Applied after `scale` and `rotate`.
        translate: [f64; 3] = [0.0; 3],
        /// More steps, applied first to last after those: `{ scale = [x, y, z] }`, `{ rotate = 30, axis = [1, 1, 0] }`, `{ translate = [x, y, z] }` or `{ matrix = [four rows] }`.
        transform: Vec<TransformStep> = Vec::new(),
        /// Laid over the mesh file's own material; see `[material]`.
        material: Table = Table::new() => layers::kind(),
    }

    /// One step of an object's transform. It does one thing.
    struct TransformStep {
        /// Scales along x, y and z.
        scale: Option<[f64; 3]> = None => Kind::Vector { uniform: true },
        /// Degrees about `axis`, counter-clockwise when it points at the viewer.
        rotate: Option<f64> = None => Kind::any_number(-180.0, 180.0),
        /// What `rotate` turns about.
        axis: Option<[f64; 3]> = None,
        /// Moves.
        translate: Option<[f64; 3]> = None,
        /// An affine matrix, as four rows.
        matrix: Option<Rows> = None,
    }
}

impl Object {
    /// The model matrix.
    pub fn world_from_model(&self) -> DAffine3 {
        let [x, y, z] = self.rotate.map(f64::to_radians);
        let rotation =
            DQuat::from_rotation_z(z) * DQuat::from_rotation_y(y) * DQuat::from_rotation_x(x);
        let mut transform = DAffine3::from_scale_rotation_translation(
            self.scale.into(),
            rotation,
            self.translate.into(),
        );
        for step in &self.transform {
            transform = step.affine() * transform;
        }
        transform
    }
}

impl TransformStep {
    fn affine(&self) -> DAffine3 {
        if let Some(scale) = self.scale {
            DAffine3::from_scale(scale.into())
        } else if let Some((degrees, axis)) = self.rotate.zip(self.axis) {
            DAffine3::from_axis_angle(DVec3::from(axis).normalize(), degrees.to_radians())
        } else if let Some(offset) = self.translate {
            DAffine3::from_translation(offset.into())
        } else if let Some(rows) = &self.matrix {
            DAffine3::from_mat4(matrix_of(rows))
        } else {
            DAffine3::IDENTITY
        }
    }
}
