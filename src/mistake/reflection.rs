//! Mistakes in the vectors and the cosines of a reflectance model.

use super::{Effect, Mistake};
use crate::frame::{Frame, HookContext, Incidence};

pub const MISTAKES: &[Mistake] = &[
    Mistake {
        key: "eye_in_view_space",
        says: "The eye's world coordinates are used as camera coordinates when v is computed.",
        shows: "The matte shading is right, but the highlights are out of place.",
        lesson: "In camera space the eye is at the origin, so v = normalize(−p). The position \
            that you gave the camera belongs to world space.",
        needs: "a highlight, and a local viewer that is not at the world's origin",
        effect: Effect::Frame(misplace_eye),
    },
    Mistake {
        key: "view_reversed",
        says: "The view vector points away from the eye, or the reflection has the wrong sign.",
        shows: "Highlights are missing where they belong, and show along the rim instead.",
        lesson: "v must point from the surface to the eye: eye − p. GLSL's reflect() wants the \
            incoming direction, so r = reflect(−l, n).",
        needs: "a highlight",
        effect: Effect::Incidence(reverse_view),
    },
    Mistake {
        key: "halfway_not_unit",
        says: "The halfway vector is the average of l and v, and is not made unit.",
        shows: "Highlights are faint or gone, unless the light is near the eye.",
        lesson: "(l + v) / 2 points the right way but is shorter than 1, and the exponent shrinks \
            n·h to almost nothing. Use h = normalize(l + v).",
        needs: "a highlight from the halfway vector",
        effect: Effect::Incidence(|incidence, _| sum_as_halfway(incidence, 0.5)),
    },
    Mistake {
        key: "halfway_sum",
        says: "The halfway vector is the sum of l and v, and is not made unit.",
        shows: "Highlights are huge and burnt out to white.",
        lesson: "l + v is up to 2 long, so n·h passes 1 and the exponent blows it up. Use h = \
            normalize(l + v).",
        needs: "a highlight from the halfway vector",
        effect: Effect::Incidence(|incidence, _| sum_as_halfway(incidence, 1.0)),
    },
    Mistake {
        key: "diffuse_not_clamped",
        says: "A negative n·l takes light away.",
        shows: "The side that faces away from a light is too dark: it loses its ambient light, \
            and what other lights give it.",
        lesson: "A light behind the surface adds nothing. Use max(0, n·l).",
        needs: "a surface that faces away from a light, and has some other light on it",
        effect: Effect::Incidence(|incidence, _| Incidence {
            diffuse_from_behind: true,
            ..incidence
        }),
    },
    Mistake {
        key: "specular_not_clamped",
        says: "A negative cosine is raised to the exponent without being clamped.",
        shows: "A second, false highlight shows where the reflection points away from the eye.",
        lesson: "An even power turns a negative r·v or n·h positive. Clamp first: pow(max(0, \
            r·v), shininess).",
        needs: "a broad highlight, lit from the side or from behind",
        effect: Effect::Incidence(drop_sign_of_cosine),
    },
];

fn misplace_eye(frame: &mut Frame) {
    if let Some(eye) = &mut frame.eye {
        *eye = frame
            .camera
            .position_from_camera(frame.camera.eye)
            .as_vec3();
    }
}

fn reverse_view(incidence: Incidence, _: &HookContext<'_>) -> Incidence {
    incidence.with_directions(incidence.l, -incidence.v)
}

fn sum_as_halfway(mut incidence: Incidence, times: f32) -> Incidence {
    incidence.h = (incidence.l + incidence.v) * times;
    incidence
}

/// Turning one of its vectors round gives a negative cosine's absolute value.
fn drop_sign_of_cosine(mut incidence: Incidence, context: &HookContext<'_>) -> Incidence {
    let Incidence { n, l, v, h, .. } = incidence;
    if context.reflectance.has_cosine_power() {
        incidence.v *= (-l).reflect(n).dot(v).signum();
        incidence.h *= n.dot(h).signum();
    }
    incidence
}
