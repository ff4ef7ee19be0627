//! The lighting equation, written once for every shading. The twin of `lighting.wgsl`.

use glam::{Vec3, Vec3A};

use super::environment;
use crate::frame::{Frame, HookContext, Incidence, Light, Spot};
use crate::keys::Highlight;
use crate::material::reflectance::terms::power;
use crate::material::reflectance::{Directions, Reflected};
use crate::material::{Material, MaterialInstance};

/// A point to be lit, in view space.
#[derive(Debug, Clone, Copy)]
pub struct SurfacePoint<'a> {
    pub m: Material,
    /// Where `m` is from; it names the reflectance model.
    pub instance: &'a MaterialInstance,
    pub position: Vec3,
    /// The normal of the side that is lit.
    pub n: Vec3,
    /// Toward the eye.
    pub v: Vec3,
    pub alpha: f32,
    /// Whether `n` is the opposite of the surface's own normal.
    pub is_turned_over: bool,
}

/// The colour of a point.
#[inline]
pub fn lighting(frame: &Frame, point: &SurfacePoint<'_>) -> Vec3 {
    let mut color = emissive(frame, point) + ambient(frame, point);
    for light in &frame.lights {
        let incidence = arriving(frame, light, point);
        let reflected = reflected(point, &incidence);
        color += in_light_of(frame, light, &incidence, reflected).sum();
        color += ambient_of(frame, light, &incidence, point);
    }
    if let Some(gathered) = from_environment(frame, point) {
        color += gathered.sum();
    }
    color
}

#[inline]
pub fn toward_eye(frame: &Frame, position: Vec3) -> Vec3 {
    match frame.eye {
        Some(eye) => (eye - position).normalize_or_zero(),
        None => Vec3::Z,
    }
}

#[inline]
pub fn emissive(frame: &Frame, point: &SurfacePoint<'_>) -> Vec3 {
    frame.terms.emissive * point.m.emissive
}

#[inline]
pub fn ambient(frame: &Frame, point: &SurfacePoint<'_>) -> Vec3 {
    frame.terms.ambient * point.m.ambient * frame.ambient
}

/// From where a light arrives at a point, and how much of it.
#[inline(always)]
pub fn arriving(frame: &Frame, light: &Light, point: &SurfacePoint<'_>) -> Incidence {
    let mut l = light.position_or_direction;
    let mut attenuation = 1.0;
    if light.is_point {
        let to_light = light.position_or_direction - point.position;
        let d = to_light.length();
        l = to_light / d.max(1e-18);
        attenuation = 1.0 / light.attenuation.dot(Vec3::new(1.0, d, d * d)).max(1e-18);
        if light.inverse_range > 0.0 {
            attenuation *= (1.0 - (d * light.inverse_range).powi(4)).max(0.0);
        }
        if let Some(spot) = &light.spot {
            attenuation *= spot_factor(spot, l);
        }
    }
    let incidence = Incidence {
        directions: Directions::new(point.n, l, point.v),
        attenuation,
        diffuse_from_behind: false,
        highlight_from_behind: frame.convention.highlight == Highlight::Anywhere
            && point.instance.settings.reflectance.has_cosine_power(),
    };
    if frame.hooks.on_light.is_empty() {
        incidence
    } else {
        with_mistakes(frame, light, point, incidence)
    }
}

/// What a spotlight's cone leaves of the light that arrives from `l`.
pub fn spot_factor(spot: &Spot, l: Vec3) -> f32 {
    let cosine = -l.dot(spot.axis);
    if cosine < spot.cos_cutoff {
        return 0.0;
    }
    let fade = if spot.penumbra > 0.0 {
        ((cosine - spot.cos_cutoff) / spot.penumbra).min(1.0)
    } else {
        1.0
    };
    power(cosine, spot.exponent) * if spot.squares_fade { fade * fade } else { fade }
}

#[cold]
fn with_mistakes(
    frame: &Frame,
    light: &Light,
    point: &SurfacePoint<'_>,
    mut incidence: Incidence,
) -> Incidence {
    let context = HookContext {
        light,
        reflectance: point.instance.settings.reflectance,
        position: point.position,
        unit: frame.camera.unit as f32,
    };
    for hook in &frame.hooks.on_light {
        incidence = hook(incidence, &context);
    }
    incidence
}

/// The matte part and the highlight, which a file in `material/reflectance` computes. As a rule a
/// light behind the surface adds nothing.
#[inline(always)]
pub fn reflected(point: &SurfacePoint<'_>, incidence: &Incidence) -> Reflected {
    let Incidence {
        directions,
        diffuse_from_behind,
        highlight_from_behind,
        ..
    } = incidence;
    let model = point.instance.settings.reflectance.model();
    let evaluate = || (model.reflectance)(&point.m, &point.instance.tables, directions);
    if directions.n.dot(directions.l) > 0.0 {
        return evaluate();
    }
    Reflected {
        diffuse: if *diffuse_from_behind {
            evaluate().diffuse
        } else {
            Vec3A::ZERO
        },
        specular: if *highlight_from_behind {
            evaluate().specular
        } else {
            Vec3A::ZERO
        },
    }
}

/// D and S times the light's colours, its attenuation and the terms' weights.
#[inline(always)]
pub fn in_light_of(
    frame: &Frame,
    light: &Light,
    incidence: &Incidence,
    reflected: Reflected,
) -> Reflected {
    Reflected {
        diffuse: incidence.attenuation * frame.terms.diffuse * light.color * reflected.diffuse,
        specular: incidence.attenuation
            * frame.terms.specular
            * light.specular
            * reflected.specular,
    }
}

/// A light's own ambient term.
#[inline(always)]
pub fn ambient_of(
    frame: &Frame,
    light: &Light,
    incidence: &Incidence,
    point: &SurfacePoint<'_>,
) -> Vec3 {
    (incidence.attenuation * frame.terms.ambient * light.ambient * Vec3A::from(point.m.ambient))
        .into()
}

#[inline]
pub fn from_environment(frame: &Frame, point: &SurfacePoint<'_>) -> Option<Reflected> {
    let gathered = environment::gather(
        frame.environment.as_ref()?,
        &point.m,
        point.instance,
        point.n,
        point.v,
    );
    Some(Reflected {
        diffuse: frame.terms.diffuse * point.m.occlusion * gathered.diffuse,
        specular: frame.terms.specular * point.m.occlusion * gathered.specular,
    })
}
