//! A light in view space.

use glam::{DVec3, Vec3, Vec3A};

use super::camera::Camera;
use crate::keys::{self, Space};

/// The twin of `Light` in `frame.wgsl`.
#[derive(Debug, Clone, Copy)]
pub struct Light {
    pub is_point: bool,
    /// A point light's position, or the unit direction toward any other.
    pub position_or_direction: Vec3,
    /// The origin of the space that the scene gives the light in.
    pub origin: Vec3,
    pub color: Vec3A,
    pub specular: Vec3A,
    pub ambient: Vec3A,
    /// a, b and c of 1 / (a + b d + c d²), with d in view space.
    pub attenuation: Vec3,
    /// 1 over the distance at which it has faded to nothing; 0 if it never does.
    pub inverse_range: f32,
    pub spot: Option<Spot>,
}

/// A spotlight's cone. Cosines are taken from its axis.
#[derive(Debug, Clone, Copy)]
pub struct Spot {
    /// The unit direction in which it shines.
    pub axis: Vec3,
    /// Below this cosine it is dark.
    pub cos_cutoff: f32,
    /// Over this span of cosines above the cutoff it rises to full. 0 is a hard edge.
    pub penumbra: f32,
    /// Whether that rise is squared, as glTF has it.
    pub squares_fade: bool,
    pub exponent: f32,
}

impl Light {
    pub fn new(light: &keys::Light, camera: &Camera) -> Self {
        let direction_to_view = |direction: [f64; 3]| {
            let direction = DVec3::from(direction).normalize();
            match light.space {
                Space::World => camera.axes().transpose() * direction,
                Space::Camera => (camera.view_from_camera() * direction).normalize(),
            }
        };
        let position_to_view = |position: [f64; 3]| match light.space {
            Space::World => camera.view_from_world().transform_point3(position.into()),
            Space::Camera => camera.position_from_camera(position.into()),
        };
        let position_or_direction = match (light.position, light.direction) {
            (Some(position), _) => position_to_view(position),
            (None, Some(direction)) => direction_to_view(direction),
            (None, None) => DVec3::from(keys::Light::KEY_DIRECTION).normalize(),
        };
        let powers_of_unit = DVec3::new(1.0, camera.unit, camera.unit * camera.unit);
        let attenuation = match light.position {
            Some(_) => DVec3::from(light.attenuation) * powers_of_unit,
            None => DVec3::X,
        };
        Self {
            is_point: light.position.is_some(),
            position_or_direction: narrowed(position_or_direction),
            origin: narrowed(position_to_view([0.0; 3])),
            color: narrowed(light.color.into()).into(),
            specular: narrowed(light.specular.unwrap_or(light.color).into()).into(),
            ambient: narrowed(light.ambient.into()).into(),
            attenuation: narrowed(attenuation),
            inverse_range: 0.0,
            spot: light
                .spot_direction
                .map(|axis| Spot::new(light, direction_to_view(axis).as_vec3())),
        }
    }

    /// A light that falls off as glTF's do. `range` is in the scene's units.
    pub fn punctual(light: &keys::Light, range: Option<f64>, camera: &Camera) -> Self {
        let mut light = Self::new(light, camera);
        if let Some(range) = range.filter(|_| light.is_point) {
            light.inverse_range = (camera.unit / range).min(1e6) as f32;
        }
        if let Some(spot) = &mut light.spot {
            spot.squares_fade = true;
        }
        light
    }
}

impl Spot {
    /// A cone that leaves nothing out.
    pub const EVERYWHERE: Self = Self {
        axis: Vec3::Z,
        cos_cutoff: -2.0,
        penumbra: 0.0,
        squares_fade: false,
        exponent: 0.0,
    };

    fn new(light: &keys::Light, axis: Vec3) -> Self {
        let cosine = |degrees: f64| degrees.to_radians().cos();
        let cos_cutoff = light
            .spot_cutoff
            .map_or(Self::EVERYWHERE.cos_cutoff.into(), cosine);
        Self {
            axis,
            cos_cutoff: cos_cutoff as f32,
            penumbra: light
                .spot_inner
                .map_or(0.0, |inner| cosine(inner) - cos_cutoff) as f32,
            squares_fade: false,
            exponent: light.spot_exponent as f32,
        }
    }
}

/// The limit keeps squared distances within f32.
fn narrowed(vector: DVec3) -> Vec3 {
    vector.clamp_length_max(1e15).as_vec3()
}
