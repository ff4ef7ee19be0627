//! One evaluation of the lighting equation, term by term.

use serde::Serialize;

use crate::frame::{Frame, Light};
use crate::lanes::{Simd, Vector};
use crate::material::Reflectance;
use crate::material::reflectance::terms::mirror;
use crate::material::reflectance::{Directions, Reflected};
use crate::scanline::lighting::{self, SurfacePoints};
use crate::scanline::shading::Side;

/// The lighting at one point.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Lit {
    /// Which point it is, in words.
    pub at: String,
    /// Where it is.
    pub position: [f64; 3],
    /// The normal that is lit.
    pub n: [f32; 3],
    /// Whether that is the opposite of the surface's own normal.
    pub turned_over: bool,
    /// Toward the eye.
    pub v: [f32; 3],
    /// The material there.
    pub material: Material,
    /// What the emissive term adds.
    pub emissive: [f32; 3],
    /// What the scene's ambient light adds.
    pub ambient: [f32; 3],
    /// What each light adds.
    pub lights: Vec<LightTerms>,
    /// What the light probe adds.
    pub environment: Option<Terms>,
    /// The sum.
    pub color: [f32; 3],
}

/// With vertex colours, and under Phong shading textures, already multiplied in.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Material {
    /// The matte colour.
    pub diffuse: [f32; 3],
    /// The highlight's colour.
    pub specular: [f32; 3],
    /// The highlight's exponent.
    pub shininess: f32,
    /// The square root of the microfacets' slope.
    pub roughness: f32,
    /// 0 for a dielectric, 1 for a metal.
    pub metallic: f32,
}

/// The two parts of reflected light.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Terms {
    /// The matte part.
    pub diffuse: [f32; 3],
    /// The highlight.
    pub specular: [f32; 3],
}

/// One light at one point.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct LightTerms {
    /// The light's colour.
    pub color: [f32; 3],
    /// Toward the light.
    pub l: [f32; 3],
    /// The cosine between that and the normal.
    pub n_dot_l: f32,
    /// What the highlight depends on.
    #[serde(flatten)]
    pub highlight: Highlight,
    /// Nothing for a directional light.
    pub distance: Option<f64>,
    /// What distance and a spotlight's cone leave of the light.
    pub attenuation: f32,
    /// The cone's factor in that, for a spotlight.
    pub spot: Option<f32>,
    /// D and S.
    pub reflected: Terms,
    /// What they add to the colour.
    #[serde(flatten)]
    pub added: Terms,
    /// What the light's own ambient term adds.
    pub ambient: [f32; 3],
}

/// The vector that a highlight is measured by.
#[derive(Debug, Clone, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Highlight {
    /// In Phong's model.
    Mirror {
        /// The light's mirror direction.
        r: [f32; 3],
        /// Its cosine with the direction toward the eye.
        r_dot_v: f32,
    },
    /// In the others.
    Halfway {
        /// Halfway between the light and the eye.
        h: [f32; 3],
        /// Its cosine with the normal.
        n_dot_h: f32,
    },
}

impl Lit {
    /// Of the first of the `points`.
    pub(super) fn new<S: Simd>(
        side: &Side<'_, S>,
        at: String,
        points: &SurfacePoints<'_, S>,
    ) -> Self {
        let frame = side.frame;
        let m = &points.m;
        Self {
            at,
            position: frame
                .camera
                .position_in_world(points.position.lane(0))
                .into(),
            n: in_world(frame, points.n),
            turned_over: points.is_turned_over.lane(0),
            v: in_world(frame, points.v),
            material: Material {
                diffuse: first(m.diffuse),
                specular: first(m.specular),
                shininess: m.shininess.lane(0),
                roughness: m.roughness.lane(0),
                metallic: m.metallic.lane(0),
            },
            emissive: first(lighting::emissive(frame, points)),
            ambient: first(lighting::ambient(frame, points)),
            lights: frame
                .lights
                .iter()
                .map(|light| LightTerms::new(frame, light, points))
                .collect(),
            environment: lighting::from_environment(frame, points).map(Terms::new),
            color: first(side.light(points)),
        }
    }
}

impl LightTerms {
    fn new<S: Simd>(frame: &Frame, light: &Light, points: &SurfacePoints<'_, S>) -> Self {
        let arriving =
            lighting::with_mistakes(frame, light, points, &lighting::arriving(light, points));
        let reflected = lighting::reflected(frame, points, &arriving);
        let Directions { n, l, v, h } = arriving.directions;
        let r = mirror(l, n);
        let to_light = Vector::splat(n.simd(), light.position_or_direction) - points.position;
        Self {
            color: light.color.into(),
            l: in_world(frame, l),
            n_dot_l: n.dot(l).lane(0),
            highlight: match points.instance.settings.reflectance {
                Reflectance::Phong => Highlight::Mirror {
                    r: in_world(frame, r),
                    r_dot_v: r.dot(v).lane(0),
                },
                _ => Highlight::Halfway {
                    h: in_world(frame, h),
                    n_dot_h: n.dot(h).lane(0),
                },
            },
            distance: light
                .is_point
                .then(|| f64::from(to_light.length().lane(0)) * frame.camera.unit),
            attenuation: arriving.attenuation.lane(0),
            spot: light
                .spot
                .map(|spot| lighting::spot_factor(&spot, to_light.unit()).lane(0)),
            reflected: Terms::new(reflected),
            added: Terms::new(lighting::in_light_of(frame, light, &arriving, reflected)),
            ambient: first(lighting::ambient_of(frame, light, &arriving, points)),
        }
    }
}

impl Terms {
    fn new<S: Simd>(reflected: Reflected<S>) -> Self {
        Self {
            diffuse: first(reflected.diffuse),
            specular: first(reflected.specular),
        }
    }
}

fn first<S: Simd>(vectors: Vector<S>) -> [f32; 3] {
    vectors.lane(0).into()
}

fn in_world<S: Simd>(frame: &Frame, directions: Vector<S>) -> [f32; 3] {
    (frame.world_from_view * directions.lane(0)).into()
}
