//! Mistakes in transforming and interpolating normals.

use glam::DMat3;

use super::{Effect, Mistake};
use crate::frame::{Camera, Frame, Placed};

pub const MISTAKES: &[Mistake] = &[
    Mistake {
        key: "normal_not_unit",
        says: "The interpolated normal is not made unit again.",
        shows: "Highlights are dim or broken up, and the mesh's faces show as darker patches \
            between bright vertices.",
        lesson: "A blend of unit vectors is shorter than 1, and the exponent magnifies the loss. \
            Normalise the normal for each pixel, after interpolating it.",
        needs: "Phong shading on a curved mesh",
        effect: Effect::Frame(|frame| frame.hooks.keeps_normal_length = true),
    },
    Mistake {
        key: "normal_by_model_matrix",
        says: "Normals are transformed by the model matrix, not by its inverse transpose.",
        shows: "A stretched object is lit as if it were stretched the other way; its highlights \
            are misplaced.",
        lesson: "Under a non-uniform scale the model matrix tilts a normal off the perpendicular. \
            Use transpose(inverse(model)) for normals, then normalise.",
        needs: "an object with a non-uniform scale or a shear",
        effect: Effect::Frame(|frame| {
            turn_normals(frame, |camera, placed| {
                camera.axes().transpose() * placed.model_matrix()
            });
        }),
    },
    Mistake {
        key: "normal_not_transformed",
        says: "The mesh's normals are used as world normals, without the object's transform.",
        shows: "The light seems to turn with the object, so a rotated object is bright on the \
            wrong side.",
        lesson: "Positions go through the model matrix, and normals must follow them: multiply \
            each by transpose(inverse(model)) before lighting it.",
        needs: "an object that is rotated, or scaled unevenly",
        effect: Effect::Frame(|frame| turn_normals(frame, |camera, _| camera.axes().transpose())),
    },
    Mistake {
        key: "normal_in_view_space",
        says: "The mesh's normals are used as camera normals, without any transform.",
        shows: "The lit side does not face the light, and it changes when the camera moves.",
        lesson: "You light in camera space, but the normal is still in object space. Multiply it \
            by transpose(inverse(view × model)), so that n, l and v share one space.",
        needs: "a camera or an object that is rotated",
        effect: Effect::Frame(|frame| turn_normals(frame, |camera, _| camera.view_from_camera())),
    },
];

fn turn_normals(frame: &mut Frame, normal_from_mesh: fn(&Camera, &Placed) -> DMat3) {
    for draw in &mut frame.draws {
        draw.normal_from_mesh =
            normal_from_mesh(&frame.camera, &frame.placed[draw.placed]).as_mat3();
    }
}
