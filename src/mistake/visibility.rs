//! Mistakes in deciding which face is seen.

use glam::DMat4;

use super::{Effect, Mistake};
use crate::frame::{Frame, Sides};
use crate::keys::matrix_of;

pub const MISTAKES: &[Mistake] = &[
    Mistake {
        key: "no_depth_test",
        says: "There is no depth test: the last face drawn wins.",
        shows: "Far faces show through near ones, in patches that follow the order of the file.",
        lesson: "Keep a depth for each pixel, and write a fragment only if it is nearer. In \
            OpenGL, ask for a depth buffer, glEnable(GL_DEPTH_TEST), and clear it for each \
            frame.",
        needs: "a face that hides a later one",
        effect: Effect::Frame(|frame| frame.hooks.skips_depth_test = true),
    },
    Mistake {
        key: "depth_reversed",
        says: "The depth test is reversed: the farthest face wins.",
        shows: "The outline is right, but you see the inside of the far side.",
        lesson: "Look at the sign of your depth. The camera looks down −z, so a nearer point has \
            a greater z; the comparison and the value that you clear to must agree with \
            that.",
        needs: "a face that hides another",
        effect: Effect::Frame(reverse_depth),
    },
    Mistake {
        key: "culling_reversed",
        says: "Front faces are culled, and back faces drawn.",
        shows: "A solid looks hollow, showing the inside of its far side, and a sheet that faces \
            you is gone.",
        lesson: "Front faces are counter-clockwise with y up. Flipping y for the screen changes \
            the sign of a triangle's area, so test before the flip or swap the comparison.",
        needs: "a face that is seen from the front",
        effect: Effect::Frame(cull_front_faces),
    },
];

/// Depth becomes 1 − depth.
fn reverse_depth(frame: &mut Frame) {
    let reversal: DMat4 = matrix_of(&[
        [1.0, 0.0, 0.0, 0.0],
        [0.0, 1.0, 0.0, 0.0],
        [0.0, 0.0, -1.0, 1.0],
        [0.0, 0.0, 0.0, 1.0],
    ]);
    frame.precise_clip_from_view = reversal * frame.precise_clip_from_view;
    frame.clip_from_view = frame.precise_clip_from_view.as_mat4();
}

fn cull_front_faces(frame: &mut Frame) {
    for draw in &mut frame.draws {
        draw.sides = Sides::Back;
    }
}
