//! Drawing on an image: smooth lines, discs, text and other images. Places and lengths are in
//! pixels, from the top left corner.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, GlyphId, OutlinedGlyph, ScaleFont};
use glam::{Vec2, Vec4};
use unicode_normalization::UnicodeNormalization;

use super::{Image, Transfer};

/// Red, green, blue and alpha as they are displayed; alpha is not premultiplied.
pub type Color = [u8; 4];

/// The font of every figure and plot.
pub const FONT_DATA: &[u8] = epaint_default_fonts::UBUNTU_LIGHT;

/// The second has the symbols that the first lacks.
static FONTS: LazyLock<[FontRef<'static>; 2]> = LazyLock::new(|| {
    [FONT_DATA, epaint_default_fonts::HACK_REGULAR]
        .map(|data| FontRef::try_from_slice(data).expect("an embedded font"))
});

/// The box that a font draws for a letter that it lacks.
const MISSING: GlyphId = GlyphId(0);

/// Whether a built-in font has the letter.
pub fn can_draw(letter: char) -> bool {
    font_for(letter).glyph_id(letter) != MISSING
}

fn font_for(letter: char) -> &'static FontRef<'static> {
    FONTS
        .iter()
        .find(|font| font.glyph_id(letter) != MISSING)
        .unwrap_or(&FONTS[0])
}

/// The letters as they are drawn: each accent joined to its letter, and any blank as a space.
pub fn letters(text: &str) -> impl Iterator<Item = char> {
    text.nfc()
        .map(|letter| if letter.is_whitespace() { ' ' } else { letter })
}

/// How far the pen moves for `letter`.
fn advance(letter: char, size: f32) -> f32 {
    let font = font_for(letter);
    font.as_scaled(size).h_advance(font.glyph_id(letter))
}

/// The width of one line of text that is `size` pixels high.
pub fn text_width(text: &str, size: f32) -> f32 {
    letters(text).map(|letter| advance(letter, size)).sum()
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

/// From 0 to 1, with red, green and blue multiplied by alpha.
fn premultiplied(color: Color) -> Vec4 {
    let [r, g, b, alpha] = Transfer::None.light(color).to_array();
    Vec4::new(r * alpha, g * alpha, b * alpha, alpha)
}

impl Image {
    /// Lays `color` over one pixel. Pixels outside the image are ignored.
    pub(crate) fn blend(&mut self, x: i32, y: i32, color: Color, coverage: f32) {
        let is_inside = (0..self.width as i32).contains(&x) && (0..self.height as i32).contains(&y);
        if coverage > 0.0 && is_inside {
            let pixel = &mut self.row_mut(y as u32)[x as usize];
            let over = premultiplied(color) * coverage.min(1.0);
            let under = premultiplied(*pixel);
            let [_, _, _, alpha] = over.to_array();
            *pixel = Transfer::None.levels_of_premultiplied(over + under * (1.0 - alpha));
        }
    }

    /// Copies `other` in, as far as it fits.
    pub(crate) fn paste(&mut self, other: &Self, [left, top]: [u32; 2]) {
        let width = other.width.min(self.width.saturating_sub(left)) as usize;
        let height = other.height.min(self.height.saturating_sub(top));
        if width == 0 {
            return;
        }
        for y in 0..height {
            self.row_mut(top + y)[left as usize..][..width].copy_from_slice(&other.row(y)[..width]);
        }
    }

    /// A rectangle, rounded to whole pixels.
    pub(crate) fn fill(&mut self, corner: Vec2, size: Vec2, color: Color) {
        let min = corner.round().as_ivec2();
        let max = (corner + size).round().as_ivec2();
        for y in min.y..max.y {
            for x in min.x..max.x {
                self.blend(x, y, color, 1.0);
            }
        }
    }

    /// A line with round ends.
    pub(crate) fn line(&mut self, from: Vec2, to: Vec2, width: f32, color: Color) {
        self.line_where(from, to, width, color, |_, _, _| true);
    }

    /// [`Self::line`], where `shows` agrees. It is given a pixel, and how far along the line that
    /// is, from 0 to 1.
    pub(crate) fn line_where(
        &mut self,
        from: Vec2,
        to: Vec2,
        width: f32,
        color: Color,
        shows: impl Fn(i32, i32, f32) -> bool,
    ) {
        let run = to - from;
        // Coverage falls to nothing at this distance from the line.
        let reach = width / 2.0 + 0.5;
        // Step along the axis in which the line is longer, and try a few pixels across at each step.
        let is_steep = run.y.abs() > run.x.abs();
        let major = usize::from(is_steep);
        let minor = 1 - major;
        let first = (from[major].min(to[major]) - reach).max(0.0) as i32;
        let last = (from[major].max(to[major]) + reach).min(self.size()[major] as f32) as i32;
        let length_squared = run.length_squared().max(1e-12);
        for step in first..=last {
            let along = if run[major] == 0.0 {
                0.0
            } else {
                (step as f32 + 0.5 - from[major]) / run[major]
            };
            let middle = (from + run * along.clamp(0.0, 1.0))[minor];
            for across in (middle - 1.5 * reach) as i32..=(middle + 1.5 * reach) as i32 {
                let [x, y] = if is_steep {
                    [across, step]
                } else {
                    [step, across]
                };
                let offset = Vec2::new(x as f32, y as f32) + 0.5 - from;
                let nearest = (offset.dot(run) / length_squared).clamp(0.0, 1.0);
                let coverage = reach - offset.distance(run * nearest);
                if coverage > 0.0 && shows(x, y, nearest) {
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
        let baseline = (corner.y + FONTS[0].as_scaled(size).ascent()).round();
        let mut pen = ab_glyph::point(corner.x, baseline);
        for letter in letters(text) {
            let font = font_for(letter);
            let glyph = font.glyph_id(letter).with_scale_and_position(size, pen);
            if let Some(outline) = font.outline_glyph(glyph) {
                self.glyph(&outline, color);
            }
            pen.x += advance(letter, size);
        }
    }

    fn glyph(&mut self, outline: &OutlinedGlyph, color: Color) {
        let corner = outline.px_bounds().min;
        outline.draw(|column, row, coverage| {
            let x = corner.x as i32 + column as i32;
            let y = corner.y as i32 + row as i32;
            // The face is light; lifting partial coverage keeps its strokes solid when small.
            self.blend(x, y, color, coverage.powf(0.7));
        });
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
        let corner = centre - Vec2::new(text_width(text, size), size) / 2.0;
        self.text(text, corner, size.max(1.0), color);
    }

    /// Each pixel the mean of `factor × factor`.
    pub(crate) fn shrunk(&self, factor: u32) -> Self {
        Self::from_fn(self.size().map(|side| side / factor), |x, y| {
            let mut sum = Vec4::ZERO;
            for row in y * factor..(y + 1) * factor {
                for column in x * factor..(x + 1) * factor {
                    sum += Transfer::None.light(self.pixel(column, row));
                }
            }
            Transfer::None.levels(sum / (factor * factor) as f32)
        })
    }
}

/// `color` as it shows on `paper`. Strokes of it can overlap without getting darker.
pub fn flattened(color: Color, paper: Color) -> Color {
    let mut pixel = Image::filled([1, 1], paper);
    pixel.blend(0, 0, color, 1.0);
    pixel.pixel(0, 0)
}
