//! The options of an MTL texture statement, as in `map_Kd -s 2 2 -clamp on old brick.png`.

use std::iter::Peekable;

use glam::{Affine2, Vec2};

use crate::files::text;
use crate::image::texture::Wrap;
use crate::settings::HUGE;

/// A texture statement: options, before or after a name that may hold spaces.
pub struct TextureOptions {
    pub name: String,
    scale: Vec2,
    offset: Vec2,
    pub wrap: Wrap,
    /// How strongly a bump map or normal map acts.
    pub strength: Option<f64>,
}

impl TextureOptions {
    /// `statement` is what follows the keyword, with single spaces.
    pub fn read(statement: &str) -> Self {
        let mut options = Self {
            name: String::new(),
            scale: Vec2::ONE,
            offset: Vec2::ZERO,
            wrap: Wrap::Repeat,
            strength: None,
        };
        let mut name = Vec::new();
        let mut words = statement.split(' ').peekable();
        while let Some(word) = words.next() {
            match word {
                "-s" => options.scale = take_pair(&mut words, 1.0),
                "-o" => options.offset = take_pair(&mut words, 0.0),
                "-bm" => options.strength = take_number(&mut words),
                "-clamp" => {
                    let is_on = words.next() == Some("on");
                    options.wrap = if is_on { Wrap::Clamp } else { Wrap::Repeat };
                }
                // The other options are skipped, with their values.
                "-t" | "-mm" | "-boost" | "-texres" => {
                    take_pair(&mut words, 0.0);
                }
                "-blendu" | "-blendv" | "-cc" | "-imfchan" | "-type" | "-colorspace" => {
                    words.next();
                }
                _ => name.push(word),
            }
        }
        options.name = name.join(" ");
        options
    }

    /// The scale and offset are meant with v up, and a mesh's v points down.
    pub fn uv_transform(&self) -> Affine2 {
        let flip = Affine2::from_scale_angle_translation(Vec2::new(1.0, -1.0), 0.0, Vec2::Y);
        flip * Affine2::from_scale_angle_translation(self.scale, 0.0, self.offset) * flip
    }
}

/// Takes the next word only if it is a number.
fn take_number<'a>(words: &mut Peekable<impl Iterator<Item = &'a str>>) -> Option<f64> {
    let number = text::number(words.peek()?.as_bytes()).filter(|number| number.abs() < HUGE)?;
    words.next();
    Some(number)
}

/// Takes up to three numbers, for u, v and w, and gives those for u and v.
fn take_pair<'a>(words: &mut Peekable<impl Iterator<Item = &'a str>>, absent: f64) -> Vec2 {
    let u = take_number(words).unwrap_or(absent);
    let v = take_number(words).unwrap_or(absent);
    take_number(words);
    Vec2::new(u as f32, v as f32)
}
