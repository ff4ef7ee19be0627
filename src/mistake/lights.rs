//! Mistakes in finding the direction to a light, and in how much light there is.

use glam::Vec3;

use super::{Effect, Mistake};
use crate::frame::{HookContext, Incidence};
use crate::keys::Space;

pub const MISTAKES: &[Mistake] = &[
    Mistake {
        key: "light_as_direction",
        says: "A point light's position is used as its direction.",
        shows: "The light arrives in parallel, so flat surfaces are evenly lit and highlights \
            are out of place.",
        lesson: "The direction to a point light differs at every point: l = \
            normalize(light_position − p), not normalize(light_position).",
        needs: "a point light",
        effect: Effect::Incidence(position_as_direction),
    },
    Mistake {
        key: "light_not_unit",
        says: "The vector to a point light is not made unit.",
        shows: "The lit side is far too bright, the more so the farther the light is, and \
            highlights are out of place.",
        lesson: "n·l is a cosine only if both vectors have length 1. Take the distance first if \
            you need it for attenuation, then normalise light_position − p.",
        needs: "a point light",
        effect: Effect::Incidence(at_full_length),
    },
    Mistake {
        key: "light_reversed",
        says: "The light vector points away from the light.",
        shows: "The side that faces the light is dark, and the far side is lit.",
        lesson: "l must point from the surface to the light: light_position − p. A directional \
            light that is stored as the way it shines needs a minus sign.",
        needs: "a light",
        effect: Effect::Incidence(|incidence, _| with_l(incidence, -incidence.l)),
    },
    Mistake {
        key: "light_in_view_space",
        says: "The lights' world coordinates are used as camera coordinates.",
        shows: "The light comes from the wrong place, and moves with the camera.",
        lesson: "You light in camera space, but the lights are still in world space. Multiply \
            each by the view matrix first; in OpenGL, set GL_POSITION after gluLookAt.",
        needs: "a light in world space, and a camera that is not at the world's origin",
        effect: Effect::Light(|light| light.space = Space::Camera),
    },
    Mistake {
        key: "ambient_per_light",
        says: "The ambient term is added once for each light.",
        shows: "Everything is too bright by the same amount, which shows most on the unlit side.",
        lesson: "Ambient light belongs to the scene, not to a light. Move it out of the loop over \
            the lights.",
        needs: "ambient light, and more than one light",
        effect: Effect::Frame(|frame| frame.ambient *= frame.lights.len() as f32),
    },
    Mistake {
        key: "no_attenuation",
        says: "Attenuation is left out.",
        shows: "A point light is as bright far away as near by.",
        lesson: "Multiply the light's diffuse and specular terms by 1 / (a + b d + c d²), where d \
            is the distance from the point to the light.",
        needs: "a point light with attenuation",
        effect: Effect::Light(|light| light.attenuation = [1.0, 0.0, 0.0]),
    },
];

fn with_l(incidence: Incidence, l: Vec3) -> Incidence {
    incidence.with_directions(l, incidence.v)
}

fn position_as_direction(incidence: Incidence, context: &HookContext<'_>) -> Incidence {
    if !context.light.is_point {
        return incidence;
    }
    let position = context.light.position_or_direction - context.light.origin;
    with_l(incidence, position.normalize_or_zero())
}

fn at_full_length(incidence: Incidence, context: &HookContext<'_>) -> Incidence {
    if !context.light.is_point {
        return incidence;
    }
    let distance = context
        .light
        .position_or_direction
        .distance(context.position)
        * context.unit;
    with_l(incidence, incidence.l * distance)
}
