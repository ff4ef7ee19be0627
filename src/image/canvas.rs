//! Drawing on an image: smooth lines, discs, text and other images.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, ScaleFont};
use glam::{Vec2, Vec4};

use super::{Image, Transfer};

pub type Color = [u8; 4];

pub const FONT_DATA: &[u8] = epaint_default_fonts::UBUNTU_LIGHT;

/// The second has the symbols that the first lacks.
static FONTS: LazyLock<[FontRef<'static>; 2]> = LazyLock::new(|| {
    [FONT_DATA, epaint_default_fonts::HACK_REGULAR]
        .map(|data| FontRef::try_from_slice(data).expect("an embedded font"))
});

fn font_for(letter: char) -> &'static FontRef<'static> {
    FONTS
        .iter()
        .find(|font| font.glyph_id(letter).0 != 0)
        .unwrap_or(&FONTS[0])
}

fn advance(letter: char, size: f32) -> f32 {
    let font = font_for(letter);
    font.as_scaled(size).h_advance(font.glyph_id(letter))
}

pub fn text_width(text: &str, size: f32) -> f32 {
    text.chars().map(|letter| advance(letter, size)).sum()
}

/// Breaks `text` between words into lines no wider than `width`.
pub fn wrap(text: &str, size: f32, width: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if text_width(&format!("{line} {word}"), size) <= width => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

impl Image {
    /// Lays `color` over one pixel. Pixels outside the image are ignored.
    pub(crate) fn blend(&mut self, x: i32, y: i32, color: Color, coverage: f32) {
        if coverage > 0.0
            && (0..self.width as i32).contains(&x)
            && (0..self.height as i32).contains(&y)
        {
            let premultiplied = |color: Vec4| (color * color.w).with_w(color.w);
            let pixel = &mut self.row_mut(y as u32)[x as usize];
            let over = premultiplied(Transfer::None.light(color)) * coverage.min(1.0);
            let under = premultiplied(Transfer::None.light(*pixel));
            *pixel = Transfer::None.levels_of_premultiplied(over + under * (1.0 - over.w));
        }
    }

    /// Copies `other` in, as far as it fits.
    pub(crate) fn paste(&mut self, other: &Self, [left, top]: [u32; 2]) {
        let width = other.width.min(self.width.saturating_sub(left)) as usize;
        for y in (0..other.height.min(self.height.saturating_sub(top))).filter(|_| width > 0) {
            self.row_mut(top + y)[left as usize..][..width].copy_from_slice(&other.row(y)[..width]);
        }
    }

    pub(crate) fn fill(&mut self, corner: Vec2, size: Vec2, color: Color) {
        let (min, max) = (
            corner.round().as_ivec2(),
            (corner + size).round().as_ivec2(),
        );
        (min.y..max.y).for_each(|y| (min.x..max.x).for_each(|x| self.blend(x, y, color, 1.0)));
    }

    pub(crate) fn line(&mut self, from: Vec2, to: Vec2, width: f32, color: Color) {
        self.line_where(from, to, width, color, |_, _, _| true);
    }

    /// A line with round ends. `shows` is asked about each pixel, and how far along the line it is.
    pub(crate) fn line_where(
        &mut self,
        from: Vec2,
        to: Vec2,
        width: f32,
        color: Color,
        shows: impl Fn(i32, i32, f32) -> bool,
    ) {
        let (run, reach) = (to - from, width / 2.0 + 0.5);
        let major = usize::from(run.y.abs() > run.x.abs());
        let first = (from[major].min(to[major]) - reach).max(0.0) as i32;
        let last = (from[major].max(to[major]) + reach).min(self.size()[major] as f32) as i32;
        let length_squared = run.length_squared().max(1e-12);
        for step in first..=last {
            let along = if run[major] == 0.0 {
                0.0
            } else {
                (step as f32 + 0.5 - from[major]) / run[major]
            };
            let middle = (from + run * along.clamp(0.0, 1.0))[1 - major];
            for across in (middle - 1.5 * reach) as i32..=(middle + 1.5 * reach) as i32 {
                let (x, y) = if major == 0 {
                    (step, across)
                } else {
                    (across, step)
                };
                let offset = Vec2::new(x as f32, y as f32) + 0.5 - from;
                let along = (offset.dot(run) / length_squared).clamp(0.0, 1.0);
                let coverage = reach - offset.distance(run * along);
                if coverage > 0.0 && shows(x, y, along) {
                    self.blend(x, y, color, coverage);
                }
            }
        }
    }

    pub(crate) fn disc(&mut self, centre: Vec2, radius: f32, color: Color) {
        self.line(centre, centre, 2.0 * radius, color);
    }

    /// One line of text, `size` pixels high, from its top left `corner`.
    pub(crate) fn text(&mut self, text: &str, corner: Vec2, size: f32, color: Color) {
        let mut pen = ab_glyph::point(
            corner.x,
            (corner.y + FONTS[0].as_scaled(size).ascent()).round(),
        );
        for letter in text.chars() {
            let font = font_for(letter);
            if let Some(outline) =
                font.outline_glyph(font.glyph_id(letter).with_scale_and_position(size, pen))
            {
                let origin = outline.px_bounds().min;
                // The face is light; lifting partial coverage keeps its strokes solid when small.
                outline.draw(|x, y, coverage| {
                    self.blend(
                        origin.x as i32 + x as i32,
                        origin.y as i32 + y as i32,
                        color,
                        coverage.powf(0.7),
                    );
                });
            }
            pen.x += advance(letter, size);
        }
    }

    /// Text around `centre`, made smaller if it is wider than `room`.
    pub(crate) fn centred_text(
        &mut self,
        text: &str,
        centre: Vec2,
        size: f32,
        room: f32,
        color: Color,
    ) {
        let size = size * (room / text_width(text, size).max(1.0)).min(1.0);
        self.text(
            text,
            centre - Vec2::new(text_width(text, size), size) / 2.0,
            size.max(1.0),
            color,
        );
    }

    /// Each pixel the mean of `factor × factor`.
    pub(crate) fn shrunk(&self, factor: u32) -> Self {
        Self::from_fn(self.size().map(|side| side / factor), |x, y| {
            let pixels = (0..factor * factor)
                .map(|i| self.pixel(x * factor + i % factor, y * factor + i / factor));
            Transfer::None.levels(
                pixels.map(|p| Transfer::None.light(p)).sum::<Vec4>() / (factor * factor) as f32,
            )
        })
    }
}

/// `color` as it shows on `paper`. Strokes of it can overlap without getting darker.
pub fn flattened(color: Color, paper: Color) -> Color {
    let mut pixel = Image::filled([1, 1], paper);
    pixel.blend(0, 0, color, 1.0);
    pixel.pixel(0, 0)
}
