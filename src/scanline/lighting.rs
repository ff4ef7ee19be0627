//! The lighting equation, written once for every shading. The twin of `lighting.wgsl`.

use glam::{Vec3, Vec3A};

use super::environment;
use crate::frame::{Frame, HookContext, Incidence, Light, Spot};
use crate::keys::Highlight;
use crate::lanes::{Float, Mask, Simd, Vector, each_lane, vectorized};
use crate::material::reflectance::terms::power;
use crate::material::reflectance::{Directions, Reflected};
use crate::material::{MaterialInstance, Materials};

/// A point to be lit in each lane, in view space.
#[derive(Clone, Copy)]
pub struct SurfacePoints<'a, S: Simd> {
    pub m: Materials<S>,
    /// Where `m` is from; it names the reflectance model.
    pub instance: &'a MaterialInstance,
    pub position: Vector<S>,
    /// The normal of the side that is lit.
    pub n: Vector<S>,
    /// Toward the eye.
    pub v: Vector<S>,
    pub alpha: Float<S>,
    /// Whether `n` is the opposite of the surface's own normal.
    pub is_turned_over: Mask<S>,
    /// How many lanes hold a point.
    pub count: usize,
}

/// One light, as it arrives at the points.
#[derive(Clone, Copy)]
pub struct Arriving<S: Simd> {
    pub directions: Directions<S>,
    /// What distance and a spotlight's cone leave of the light.
    pub attenuation: Float<S>,
    /// Whether the matte part counts also where n·l ≤ 0.
    diffuse_from_behind: bool,
}

/// The colour of each point.
#[inline(always)]
pub fn lighting<S: Simd>(frame: &Frame, points: &SurfacePoints<'_, S>) -> Vector<S> {
    // Two copies of the equation, so that a right renderer's pays nothing for the mistakes.
    if frame.hooks.on_light.is_empty() {
        equation::<S, false>(frame, points)
    } else {
        equation::<S, true>(frame, points)
    }
}

#[inline(never)]
fn equation<S: Simd, const HAS_MISTAKES: bool>(
    frame: &Frame,
    points: &SurfacePoints<'_, S>,
) -> Vector<S> {
    vectorized!(points.n.simd(), {
        let mut color = emissive(frame, points) + ambient(frame, points);
        for light in &frame.lights {
            let mut arriving = arriving(light, points);
            if HAS_MISTAKES {
                arriving = with_mistakes(frame, light, points, &arriving);
            }
            let reflected = reflected(frame, points, &arriving);
            color += in_light_of(frame, light, &arriving, reflected).sum();
            if light.ambient != Vec3A::ZERO {
                color += ambient_of(frame, light, &arriving, points);
            }
        }
        if let Some(gathered) = from_environment(frame, points) {
            color += gathered.sum();
        }
        color
    })
}

#[inline(always)]
pub fn toward_eye<S: Simd>(frame: &Frame, position: Vector<S>) -> Vector<S> {
    let simd = position.simd();
    match frame.eye {
        Some(eye) => (Vector::splat(simd, eye) - position).unit(),
        None => Vector::splat(simd, Vec3::Z),
    }
}

#[inline(always)]
pub fn emissive<S: Simd>(frame: &Frame, points: &SurfacePoints<'_, S>) -> Vector<S> {
    frame.terms.emissive * points.m.emissive
}

#[inline(always)]
pub fn ambient<S: Simd>(frame: &Frame, points: &SurfacePoints<'_, S>) -> Vector<S> {
    frame.terms.ambient * points.m.ambient * Vector::splat(points.n.simd(), frame.ambient)
}

/// From where a light arrives at each point, and how much of it.
#[inline(always)]
pub fn arriving<S: Simd>(light: &Light, points: &SurfacePoints<'_, S>) -> Arriving<S> {
    let simd = points.n.simd();
    let mut l = Vector::splat(simd, light.position_or_direction);
    let mut attenuation = Float::splat(simd, 1.0);
    if light.is_point {
        let to_light = l - points.position;
        let d = to_light.length();
        l = to_light * (1.0 / d.max(1e-18));
        attenuation = fall_off(light, d);
        if let Some(spot) = &light.spot {
            attenuation *= spot_factor(spot, l);
        }
    }

    Arriving {
        directions: Directions::new(points.n, l, points.v),
        attenuation,
        diffuse_from_behind: false,
    }
}

/// What the distance `d` leaves of a point light.
#[inline(always)]
fn fall_off<S: Simd>(light: &Light, d: Float<S>) -> Float<S> {
    let [constant, linear, quadratic] = light.attenuation.to_array();
    let within_range = (1.0 - (d * light.inverse_range).squared().squared()).max(0.0);
    within_range / (constant + linear * d + quadratic * d.squared()).max(1e-18)
}

/// What a spotlight's cone leaves of the light that arrives from `l`.
#[inline(always)]
pub fn spot_factor<S: Simd>(spot: &Spot, l: Vector<S>) -> Float<S> {
    let cosine = -l.dot(Vector::splat(l.simd(), spot.axis));
    let mut factor = power(cosine, Float::splat(l.simd(), spot.exponent));
    if spot.penumbra > 0.0 {
        let fade = ((cosine - spot.cos_cutoff) / spot.penumbra).min(1.0);
        factor *= if spot.squares_fade { fade * fade } else { fade };
    }
    cosine.lt(spot.cos_cutoff).select(0.0, factor)
}

/// A mistake is written for one point, so this goes lane by lane.
#[inline(never)]
pub fn with_mistakes<S: Simd>(
    frame: &Frame,
    light: &Light,
    points: &SurfacePoints<'_, S>,
    right: &Arriving<S>,
) -> Arriving<S> {
    let Directions { n, l, v, h } = &right.directions;
    let simd = points.n.simd();
    let wrong = each_lane(points.count, |lane| {
        let context = HookContext {
            light,
            reflectance: points.instance.settings.reflectance,
            position: points.position.lane(lane),
            unit: frame.camera.unit as f32,
        };
        let incidence = Incidence {
            n: n.lane(lane),
            l: l.lane(lane),
            v: v.lane(lane),
            h: h.lane(lane),
            attenuation: right.attenuation.lane(lane),
            diffuse_from_behind: false,
        };
        let hooks = frame.hooks.on_light.iter();
        hooks.fold(incidence, |incidence, hook| hook(incidence, &context))
    });
    Arriving {
        directions: Directions {
            n: Vector::from_fn(simd, |lane| wrong[lane].n),
            l: Vector::from_fn(simd, |lane| wrong[lane].l),
            v: Vector::from_fn(simd, |lane| wrong[lane].v),
            h: Vector::from_fn(simd, |lane| wrong[lane].h),
        },
        attenuation: Float::from_fn(simd, |lane| wrong[lane].attenuation),
        diffuse_from_behind: wrong[0].diffuse_from_behind,
    }
}

/// The matte part and the highlight, which a file in `material/reflectance` computes. As a rule a
/// light behind the surface adds nothing.
#[inline(always)]
pub fn reflected<S: Simd>(
    frame: &Frame,
    points: &SurfacePoints<'_, S>,
    arriving: &Arriving<S>,
) -> Reflected<S> {
    let Directions { n, l, .. } = arriving.directions;
    let is_lit = n.dot(l).gt(0.0);
    let highlight_from_behind = frame.convention.highlight == Highlight::Anywhere
        && points.instance.settings.reflectance.has_cosine_power();
    if !is_lit.any() && !highlight_from_behind && !arriving.diffuse_from_behind {
        return Reflected::zero(n.simd());
    }
    let Reflected { diffuse, specular } =
        points.instance.reflectance(&points.m, &arriving.directions);
    Reflected::new(
        diffuse.only_where(is_lit.or(arriving.diffuse_from_behind)),
        specular.only_where(is_lit.or(highlight_from_behind)),
    )
}

/// Those two times the light's colours, its attenuation and the terms' weights.
#[inline(always)]
pub fn in_light_of<S: Simd>(
    frame: &Frame,
    light: &Light,
    arriving: &Arriving<S>,
    reflected: Reflected<S>,
) -> Reflected<S> {
    let simd = arriving.attenuation.simd();
    Reflected {
        diffuse: arriving.attenuation
            * Vector::splat(simd, frame.terms.diffuse * light.color)
            * reflected.diffuse,
        specular: arriving.attenuation
            * Vector::splat(simd, frame.terms.specular * light.specular)
            * reflected.specular,
    }
}

/// A light's own ambient term.
#[inline(always)]
pub fn ambient_of<S: Simd>(
    frame: &Frame,
    light: &Light,
    arriving: &Arriving<S>,
    points: &SurfacePoints<'_, S>,
) -> Vector<S> {
    arriving.attenuation
        * frame.terms.ambient
        * Vector::splat(points.n.simd(), light.ambient)
        * points.m.ambient
}

#[inline(always)]
pub fn from_environment<S: Simd>(
    frame: &Frame,
    points: &SurfacePoints<'_, S>,
) -> Option<Reflected<S>> {
    let gathered = environment::gather(
        frame.environment.as_ref()?,
        &points.m,
        points.instance,
        points.n,
        points.v,
    );
    Some(Reflected {
        diffuse: frame.terms.diffuse * points.m.occlusion * gathered.diffuse,
        specular: frame.terms.specular * points.m.occlusion * gathered.specular,
    })
}
