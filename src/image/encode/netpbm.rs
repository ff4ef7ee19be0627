//! PPM and PGM with a maxval of 255.

use glam::Vec3;

use crate::image::compare::premultiplied;
use crate::image::{Image, luminance};

#[derive(Clone, Copy)]
pub enum Kind {
    Color,
    Grey,
}

pub fn binary(image: &Image, kind: Kind) -> Vec<u8> {
    let magic = match kind {
        Kind::Color => "P6",
        Kind::Grey => "P5",
    };
    let mut bytes = header(magic, image).into_bytes();
    bytes.extend(values(image, kind));
    bytes
}

/// One pixel to a line, so that a pixel's line is easy to find.
pub fn text(image: &Image, kind: Kind) -> Vec<u8> {
    let (magic, channels) = match kind {
        Kind::Color => ("P3", 3),
        Kind::Grey => ("P2", 1),
    };
    let mut text = header(magic, image);
    for (value, count) in values(image, kind).into_iter().zip(1usize..) {
        text += &value.to_string();
        text.push(if count % channels == 0 { '\n' } else { ' ' });
    }
    text.into_bytes()
}

fn header(magic: &str, image: &Image) -> String {
    format!("{magic}\n{} {}\n255\n", image.width(), image.height())
}

/// Of the picture over black.
fn values(image: &Image, kind: Kind) -> Vec<u8> {
    let mut values = Vec::new();
    for &pixel in &image.pixels {
        let [color @ .., _] = premultiplied(pixel);
        match kind {
            Kind::Color => values.extend(color),
            Kind::Grey => values.push(luminance(Vec3::from(color.map(f32::from))).round() as u8),
        }
    }
    values
}
