//! One evaluation of the lighting equation, term by term.

use glam::Vec3;
use serde::Serialize;

use crate::frame::Frame;
use crate::frame::Light;
use crate::material::reflectance::terms::{half_vector, mirror};
use crate::material::{MaterialInstance, Reflectance};
use crate::scanline::lighting::{self, Sample};

#[derive(Debug, Serialize)]
pub struct Lit {
    pub at: String,
    pub position: [f64; 3],
    pub n: [f32; 3],
    pub v: [f32; 3],
    pub material: Material,
    pub emissive: [f32; 3],
    pub ambient: [f32; 3],
    pub lights: Vec<LightTerms>,
    pub environment: Option<Terms>,
    pub color: [f32; 3],
}

/// With vertex colours, and under Phong shading textures, already multiplied in.
#[derive(Debug, Serialize)]
pub struct Material {
    pub diffuse: [f32; 3],
    pub specular: [f32; 3],
    pub shininess: f32,
    pub roughness: f32,
    pub metallic: f32,
}

#[derive(Debug, Serialize)]
pub struct Terms {
    pub diffuse: [f32; 3],
    pub specular: [f32; 3],
}

#[derive(Debug, Serialize)]
pub struct LightTerms {
    pub color: [f32; 3],
    pub l: [f32; 3],
    pub n_dot_l: f32,
    #[serde(flatten)]
    pub highlight: Highlight,
    /// Nothing for a directional light.
    pub distance: Option<f64>,
    pub attenuation: f32,
    /// D and S.
    pub reflected: Terms,
    /// What it adds to the colour.
    #[serde(flatten)]
    pub added: Terms,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Highlight {
    Mirror { r: [f32; 3], r_dot_v: f32 },
    Halfway { h: [f32; 3], n_dot_h: f32 },
}

impl Lit {
    pub fn new(frame: &Frame, material: &MaterialInstance, at: String, sample: &Sample) -> Self {
        let point = lighting::point(frame, material, sample);
        let (m, n, v) = (point.m, point.n, point.v);
        let world = |direction: Vec3| (frame.world_from_view * direction).to_array();
        let terms = |reflected: crate::material::reflectance::Reflected| Terms {
            diffuse: reflected.diffuse.into(),
            specular: reflected.specular.into(),
        };
        let light_terms = |light: &Light| {
            let found = lighting::contribution(frame, material, light, &point, sample.position);
            let (r, h) = (mirror(found.l, n), half_vector(found.l, v));
            LightTerms {
                color: light.color.truncate().into(),
                l: world(found.l),
                n_dot_l: n.dot(found.l),
                highlight: match material.settings.reflectance {
                    Reflectance::Phong => Highlight::Mirror {
                        r: world(r),
                        r_dot_v: r.dot(v),
                    },
                    _ => Highlight::Halfway {
                        h: world(h),
                        n_dot_h: n.dot(h),
                    },
                },
                distance: (light.place.w != 0.0)
                    .then_some(f64::from(found.distance) * frame.camera.unit),
                attenuation: found.attenuation,
                reflected: terms(found.reflected),
                added: terms(found.added),
            }
        };
        let [emissive, ambient] = lighting::unlit(frame, material, sample).map(Into::into);
        let (shininess, roughness, metallic) = (m.shininess, m.roughness, m.metallic);
        Self {
            at,
            position: (frame.camera.eye
                + frame.camera.axes() * sample.position.as_dvec3() * frame.camera.unit)
                .into(),
            n: world(n),
            v: world(v),
            material: Material {
                diffuse: m.diffuse.into(),
                specular: m.specular.into(),
                shininess,
                roughness,
                metallic,
            },
            emissive,
            ambient,
            lights: frame.lights.iter().map(light_terms).collect(),
            environment: lighting::from_probe(frame, material, &point).map(terms),
            color: lighting::light(frame, material, sample).into(),
        }
    }
}
