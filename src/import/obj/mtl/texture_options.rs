//! The options of an MTL texture statement, as in `map_Kd -s 2 2 -clamp on old brick.png`.

use std::iter::Peekable;

use glam::{Affine2, Vec2};

use crate::files::text;
use crate::image::texture::{Channel, Wrap};
use crate::settings::HUGE;

/// A texture statement: options, before or after a name that may hold spaces.
pub struct TextureOptions {
    pub name: String,
    scale: Vec2,
    offset: Vec2,
    pub wrap: Wrap,
    /// How strongly a bump map or normal map acts.
    pub strength: Option<f64>,
    /// The letter of the channel that a map of numbers is read from.
    channel: Option<char>,
    /// A texel's value becomes `base + gain × value`.
    base: f32,
    gain: f32,
    pub has_turbulence: bool,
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
            channel: None,
            base: 0.0,
            gain: 1.0,
            has_turbulence: false,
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
                "-imfchan" => options.channel = words.next().and_then(|word| word.chars().next()),
                "-mm" => {
                    options.base = take_number(&mut words).unwrap_or(0.0) as f32;
                    options.gain = take_number(&mut words).unwrap_or(1.0) as f32;
                }
                "-t" => options.has_turbulence = take_pair(&mut words, 0.0) != Vec2::ZERO,
                // The other options are skipped, with their values.
                "-boost" | "-texres" => {
                    take_pair(&mut words, 0.0);
                }
                "-blendu" | "-blendv" | "-cc" | "-type" | "-colorspace" => {
                    words.next();
                }
                _ => name.push(word),
            }
        }
        options.name = name.join(" ");
        options
    }

    /// The channel that `-imfchan` chooses, or else `usual`, under `-mm`.
    pub fn channel(&self, usual: Channel) -> Channel {
        let chosen = match self.channel {
            Some('r') => Channel::RED,
            Some('g') => Channel::GREEN,
            Some('b') => Channel::BLUE,
            Some('m' | 'a') => Channel::ALPHA,
            Some('l') => Channel::LUMINANCE,
            _ => usual,
        };
        chosen.scaled(self.base, self.gain)
    }

    /// Whether `-mm` changes the texels' values.
    pub fn changes_values(&self) -> bool {
        self.base != 0.0 || self.gain != 1.0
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
