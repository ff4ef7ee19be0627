//! The lighting equation. The twin of `lighting.wgsl`.

use glam::{Vec3, Vec3A};

use super::light_probe;
use crate::frame::Frame;
use crate::frame::Light;
use crate::material::reflectance::{Point, Reflected};
use crate::material::{Material, MaterialInstance};

/// A point to be lit, in view space. Its normal is already turned round on a back face.
#[derive(Debug, Clone, Copy)]
pub struct Sample {
    pub m: Material,
    pub position: Vec3,
    pub n: Vec3,
    pub alpha: f32,
}

/// What one light does at one point.
pub struct Contribution {
    pub l: Vec3,
    /// In view units.
    pub distance: f32,
    pub attenuation: f32,
    /// D and S.
    pub reflected: Reflected,
    /// The same, times the light's colours, the attenuation and the terms' weights.
    pub added: Reflected,
}

#[inline]
pub fn light(frame: &Frame, material: &MaterialInstance, sample: &Sample) -> Vec3 {
    if frame.overlay.normal_colors {
        return 0.5 + 0.5 * (frame.world_from_view * sample.n);
    }
    let point = point(frame, material, sample);
    let [emissive, ambient] = unlit(frame, material, sample);
    let mut color = emissive + ambient;
    for light in &frame.lights {
        color += contribution(frame, material, light, &point, sample.position)
            .added
            .sum();
    }
    from_probe(frame, material, &point).map_or(color, |added| color + added.sum())
}

#[inline]
pub fn point<'a>(frame: &Frame, material: &'a MaterialInstance, sample: &'a Sample) -> Point<'a> {
    let v = if frame.camera.orthographic {
        Vec3::Z
    } else {
        (-sample.position).normalize_or_zero()
    };
    Point {
        m: &sample.m,
        tables: &material.tables,
        n: sample.n,
        v,
    }
}

/// The emissive and the ambient term. A mapped glow is added per pixel instead.
#[inline]
pub fn unlit(frame: &Frame, material: &MaterialInstance, sample: &Sample) -> [Vec3; 2] {
    let glow = if material.maps.emissive.is_some() {
        Vec3::ZERO
    } else {
        frame.terms.emissive * sample.m.emissive
    };
    [glow, frame.terms.ambient * sample.m.ambient * frame.ambient]
}

#[inline(always)]
pub fn contribution(
    frame: &Frame,
    material: &MaterialInstance,
    light: &Light,
    at: &Point<'_>,
    position: Vec3,
) -> Contribution {
    let (mut l, mut distance, mut attenuation) = (light.place.truncate(), 1.0, 1.0);
    if light.place.w != 0.0 {
        distance = l.distance(position);
        l = (l - position) / distance.max(1e-18);
        attenuation = 1.0
            / light
                .attenuation
                .truncate()
                .dot(Vec3::new(1.0, distance, distance * distance))
                .max(1e-18);
    }
    let reflected = if at.n.dot(l) > 0.0 {
        (material.settings.reflectance.model().reflect)(at, l)
    } else {
        Reflected::default()
    };
    let added = Reflected {
        diffuse: attenuation
            * frame.terms.diffuse
            * Vec3A::from_vec4(light.color)
            * reflected.diffuse,
        specular: attenuation
            * frame.terms.specular
            * Vec3A::from_vec4(light.specular)
            * reflected.specular,
    };
    Contribution {
        l,
        distance,
        attenuation,
        reflected,
        added,
    }
}

#[inline]
pub fn from_probe(frame: &Frame, material: &MaterialInstance, at: &Point<'_>) -> Option<Reflected> {
    let Reflected { diffuse, specular } = light_probe::gather(
        frame.environment.as_ref()?,
        material.settings.reflectance.model(),
        at,
    );
    Some(Reflected {
        diffuse: frame.terms.diffuse * diffuse,
        specular: frame.terms.specular * specular,
    })
}
