//! The cameras and lights that a mesh file brings. They are used only when a scene asks for them.

use glam::{DAffine3, DVec3};

/// What a file has besides its surfaces.
#[derive(Debug, Clone, Default)]
pub struct Staging {
    pub cameras: Vec<FileCamera>,
    pub lights: Vec<FileLight>,
}

/// Where a camera or a light stands. Its directions are of unit length.
#[derive(Debug, Clone, Copy)]
pub struct Stance {
    pub position: DVec3,
    /// Where it looks, or shines.
    pub forward: DVec3,
    pub up: DVec3,
}

#[derive(Debug, Clone)]
pub struct FileCamera {
    /// That of its node, then its own, if it has them.
    pub names: Vec<String>,
    pub stance: Stance,
    pub lens: Lens,
    /// The distances of its clip planes.
    pub near: Option<f64>,
    pub far: Option<f64>,
}

#[derive(Debug, Clone, Copy)]
pub enum Lens {
    /// The vertical field of view, in degrees.
    Perspective {
        fov: f64,
    },
    Orthographic {
        half_height: f64,
    },
}

#[derive(Debug, Clone)]
pub struct FileLight {
    pub name: String,
    pub stance: Stance,
    pub kind: LightKind,
    pub color: DVec3,
    /// In lux for a directional light, and in candela for the others.
    pub intensity: f64,
    /// The distance at which it has faded to nothing.
    pub range: Option<f64>,
}

#[derive(Debug, Clone, Copy)]
pub enum LightKind {
    Directional,
    Point,
    /// It fades between two half-angles, in degrees.
    Spot {
        inner: f64,
        outer: f64,
    },
}

impl Stance {
    /// At the origin, looking down −z.
    pub const AT_REST: Self = Self {
        position: DVec3::ZERO,
        forward: DVec3::NEG_Z,
        up: DVec3::Y,
    };

    pub fn moved(self, transform: DAffine3) -> Self {
        let turned = |direction: DVec3| {
            transform
                .transform_vector3(direction)
                .normalize_or(direction)
        };
        Self {
            position: transform.transform_point3(self.position),
            forward: turned(self.forward),
            up: turned(self.up),
        }
    }
}

impl Staging {
    /// Adds a model's, as they are once the model is placed. A model that is scaled looks the same.
    pub fn add(&mut self, other: &Self, world_from_model: DAffine3) {
        let scale = world_from_model.matrix3.determinant().abs().cbrt();
        let scale = if scale > 0.0 { scale } else { 1.0 };
        let scaled = |length: Option<f64>| length.map(|length| length * scale);
        for camera in &other.cameras {
            let mut lens = camera.lens;
            if let Lens::Orthographic { half_height } = &mut lens {
                *half_height *= scale;
            }
            self.cameras.push(FileCamera {
                names: camera.names.clone(),
                stance: camera.stance.moved(world_from_model),
                lens,
                near: scaled(camera.near),
                far: scaled(camera.far),
            });
        }
        for light in &other.lights {
            let gain = match light.kind {
                LightKind::Directional => 1.0,
                _ => scale * scale,
            };
            self.lights.push(FileLight {
                stance: light.stance.moved(world_from_model),
                intensity: light.intensity * gain,
                range: scaled(light.range),
                ..light.clone()
            });
        }
    }
}

impl FileCamera {
    /// Empty if it has none.
    pub fn name(&self) -> &str {
        self.names.first().map_or("", String::as_str)
    }
}
