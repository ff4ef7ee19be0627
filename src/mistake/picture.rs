//! Mistakes in writing pixels, and in reading texels.

use std::sync::Arc;

use glam::{Affine2, Vec2, Vec3, Vec3Swizzles};

use super::{Effect, Mistake};
use crate::frame::{Frame, Output};

pub const MISTAKES: &[Mistake] = &[
    Mistake {
        key: "upside_down",
        says: "The rows are written in the wrong order.",
        shows: "The whole picture is upside down.",
        lesson: "y points up in normalised device coordinates and in glReadPixels, but an image \
            file starts with its top row. Write row height − 1 − y, in one place only.",
        needs: "a picture whose top and bottom differ",
        effect: Effect::Frame(|frame| frame.output.flips_rows = true),
    },
    Mistake {
        key: "mirrored",
        says: "The columns are written in the wrong order.",
        shows: "The whole picture is mirrored, left to right.",
        lesson: "Look at the camera's right vector: it is cross(forward, up), and the other order \
            points left. A left-handed projection or a negated x does the same.",
        needs: "a picture whose left and right differ",
        effect: Effect::Frame(|frame| frame.output.flips_columns = true),
    },
    Mistake {
        key: "gamma_twice",
        says: "The transfer curve is applied twice.",
        shows: "Everything is pale and flat, and dark tones most of all.",
        lesson: "Encode once, at the very end. Look for a pow(colour, 1 / 2.2) in the shader \
            together with an sRGB framebuffer, or an image writer that encodes too.",
        needs: "a transfer other than `none`",
        effect: Effect::Levels(|levels, output| {
            levels.map(|level| 255.0 * output.transfer.encode(level / 255.0))
        }),
    },
    Mistake {
        key: "overflow_wraps",
        says: "A level above 255 wraps around to 0 instead of being clamped.",
        shows: "The brightest parts have rings of dark or strange colours.",
        lesson: "A cast to an 8-bit integer keeps the value modulo 256. Clamp each channel to [0, \
            1] before you multiply by 255 and cast.",
        needs: "a colour brighter than 1",
        effect: Effect::Frame(|frame| {
            frame.output.clamps = false;
            frame.output.on_levels.push(wrapped);
        }),
    },
    Mistake {
        key: "red_blue_swapped",
        says: "Red and blue are swapped.",
        shows: "Warm colours are blue and blue ones warm; greys and greens look right.",
        lesson: "OpenCV, BMP and TGA store blue, green, red. Look at the order in which a pixel \
            is packed, or convert before you save.",
        needs: "a colour whose red and blue differ",
        effect: Effect::Levels(|levels, _| levels.zyx()),
    },
    Mistake {
        key: "texture_upside_down",
        says: "The texture is read upside down.",
        shows: "The shape and the lighting are right, but the texture is in the wrong places.",
        lesson: "In OBJ and OpenGL v = 0 is the texture's bottom, but row 0 of an image file is \
            its top. Flip the image when you load it or use 1 − v, and not both.",
        needs: "a texture whose top and bottom differ",
        effect: Effect::Frame(flip_textures),
    },
];

fn wrapped(levels: Vec3, output: &Output) -> Vec3 {
    levels.map(|level| output.round(level).max(0.0) % 256.0)
}

fn flip_textures(frame: &mut Frame) {
    let one_minus_v =
        Affine2::from_translation(Vec2::Y) * Affine2::from_scale(Vec2::new(1.0, -1.0));
    for draw in &mut frame.draws {
        for map in Arc::make_mut(&mut draw.material).maps.all_mut() {
            map.transform *= one_minus_v;
        }
    }
}
