//! Pictures around a render: panels with labels and captions, grids, overlays and plots.

mod grid;
pub mod overlay;
pub mod profile;
mod theme;
mod words;

use glam::{UVec2, Vec2};

pub use grid::Grid;
pub use theme::{Theme, luma};
use words::Words;

use crate::error::Result;
use crate::frame::Frame;
use crate::image::Image;
use crate::image::canvas::text_width;
use crate::keys::{self, Layout};
use crate::scene::Scene;

/// The share of a panel's height that its intensity plot takes.
const PROFILE_SHARE: f32 = 0.3;

/// A scene's panels, laid out within its size.
pub struct Figure {
    settings: keys::Figure,
    size: UVec2,
    theme: Theme,
    /// What 1 pixel would be in a figure 1280 wide.
    unit: f32,
    words: Words,
    pub cells: Vec<Cell>,
    /// Where the difference goes.
    spare: Option<UVec2>,
    profile_height: u32,
}

pub struct Cell {
    pub label: String,
    /// Its size is the cell's.
    pub scene: Scene,
    pub origin: UVec2,
}

impl Figure {
    /// Without `with_words` the title and the caption are left for someone else to show.
    pub fn new(scene: &Scene, with_words: bool) -> Result<Self> {
        let (mut settings, size) = (
            scene.settings().figure.clone(),
            UVec2::from(scene.settings().render.size),
        );
        let mut panels = scene.panels()?;
        if panels.len() < 2 {
            settings.layout = Layout::Grid;
        }
        let unit = (size.x as f32 / 1280.0)
            .min(size.y as f32 / 480.0)
            .max(0.55);
        // A small figure drops its words.
        let fits = |words: &Words| with_words && words.above() + words.below() <= size.y / 2;
        let words = Some(Words::new(&settings, size.x, unit))
            .filter(fits)
            .unwrap_or_default();
        let (top, bottom) = (words.above(), size.y - words.below());
        let mut figure = Self {
            settings,
            size,
            theme: Theme::of(scene),
            unit,
            words,
            cells: Vec::new(),
            spare: None,
            profile_height: 0,
        };

        let layout = figure.settings.layout;
        panels.truncate(if layout == Layout::Grid {
            usize::MAX
        } else {
            2
        });
        let slots = match layout {
            Layout::Grid => panels.len() as u32,
            Layout::Wipe => 1,
            Layout::Difference => 3,
        };
        let area = UVec2::new(size.x, bottom - top);
        let columns = figure
            .settings
            .columns
            .unwrap_or_else(|| best_columns(slots, area))
            .min(slots);
        let slot = (area / UVec2::new(columns, slots.div_ceil(columns))).max(UVec2::ONE);
        let has_labels = layout != Layout::Wipe && panels.iter().any(|panel| !panel.0.is_empty());
        let label_height = if has_labels {
            (figure.label_height() as u32).min(slot.y / 2)
        } else {
            0
        };
        let profile_share = if figure.settings.profile.is_some() && layout == Layout::Grid {
            PROFILE_SHARE
        } else {
            0.0
        };
        figure.profile_height = ((slot.y - label_height) as f32 * profile_share) as u32;
        let cell = slot - UVec2::Y * (label_height + figure.profile_height);
        let origin = |number: u32| {
            UVec2::new(number % slots % columns, number % slots / columns) * slot
                + UVec2::Y * (top + label_height)
        };
        figure.spare = (layout == Layout::Difference).then(|| origin(2));
        for ((label, mut scene), number) in panels.into_iter().zip(0..) {
            if cell != size {
                scene.put("render.size", cell.to_array())?;
            }
            // In a narrow panel the field of view spans the width, so that the subject stays whole.
            if slots > 1 && cell.x < cell.y {
                let tan_half_fov = (scene.settings().camera.fov / 2.0).to_radians().tan()
                    * f64::from(cell.y)
                    / f64::from(cell.x);
                scene.put(
                    "camera.fov",
                    (2.0 * tan_half_fov.atan().to_degrees()).min(179.0),
                )?;
            }
            figure.cells.push(Cell {
                label,
                scene,
                origin: origin(number),
            });
        }
        Ok(figure)
    }

    /// Whether the figure is one render and nothing else.
    pub fn is_plain(&self) -> bool {
        matches!(&self.cells[..], [only] if only.scene.settings().render.size == self.size.to_array())
    }

    /// The cell that shows at a pixel of the figure, and the pixel within it.
    pub fn cell_at(&self, pixel: UVec2) -> Option<(usize, UVec2)> {
        let first =
            usize::from(self.settings.layout == Layout::Wipe && pixel.x >= self.wipe_column());
        self.cells
            .iter()
            .enumerate()
            .skip(first)
            .find_map(|(number, cell)| {
                let within = pixel.checked_sub(cell.origin)?;
                within
                    .cmplt(cell.scene.settings().render.size.into())
                    .all()
                    .then_some((number, within))
            })
    }

    /// One for each cell.
    pub fn frames(&self) -> Result<Vec<Frame>> {
        self.cells.iter().map(|cell| cell.scene.frame()).collect()
    }

    pub fn draw(
        &self,
        frames: &[Frame],
        render: impl FnMut(&Frame) -> Result<Image>,
    ) -> Result<Image> {
        let mut pictures = frames.iter().map(render).collect::<Result<Vec<Image>>>()?;
        if self.is_plain() {
            return Ok(pictures.remove(0));
        }
        let mut sheet = Image::filled(self.size.into(), self.theme.paper);
        self.words.draw(&mut sheet, self.theme.ink);
        if self.settings.layout == Layout::Wipe {
            self.draw_wipe(&mut sheet, &pictures);
            return Ok(sheet);
        }
        for (cell, picture) in self.cells.iter().zip(&pictures) {
            self.draw_cell(&mut sheet, picture, cell.origin, &cell.label);
        }
        if let Some(origin) = self.spare {
            let difference =
                pictures[0].amplified_difference(&pictures[1], self.settings.gain as f32)?;
            self.draw_cell(
                &mut sheet,
                &difference,
                origin,
                &format!("difference × {}", self.settings.gain),
            );
        }
        Ok(sheet)
    }

    fn label_height(&self) -> f32 {
        44.0 * self.unit
    }

    fn wipe_column(&self) -> u32 {
        (self.settings.wipe * f64::from(self.size.x)).round() as u32
    }

    fn draw_cell(&self, sheet: &mut Image, picture: &Image, origin: UVec2, label: &str) {
        let (corner, size) = (origin.as_vec2(), UVec2::from(picture.size()).as_vec2());
        sheet.paste(picture, origin.into());
        let centre = corner + Vec2::new(size.x, -0.9 * self.label_height()) / 2.0;
        sheet.centred_text(
            label,
            centre,
            24.0 * self.unit,
            0.95 * size.x,
            self.theme.ink,
        );
        if let Some(share) = self.settings.profile.filter(|_| self.profile_height > 0) {
            let row = ((share as f32 * size.y) as u32).min(picture.height() - 1);
            let left = corner + Vec2::Y * (row as f32 + 0.5);
            for end in [left, left + Vec2::X * (size.x - 12.0 * self.unit)] {
                sheet.line(
                    end + Vec2::X * 2.0,
                    end + Vec2::X * 10.0 * self.unit,
                    2.0 * self.unit,
                    Theme::ACCENT,
                );
            }
            let plot = profile::draw(
                picture.row(row),
                [picture.width(), self.profile_height],
                self.unit,
                &self.theme,
            );
            sheet.paste(&plot, [origin.x, origin.y + picture.height()]);
        }
    }

    fn draw_wipe(&self, sheet: &mut Image, pictures: &[Image]) {
        let (origin, column) = (self.cells[0].origin, self.wipe_column() as usize);
        sheet.paste(&pictures[1], origin.into());
        for y in 0..pictures[0].height() {
            sheet.row_mut(origin.y + y)[..column].copy_from_slice(&pictures[0].row(y)[..column]);
        }
        let (top, height) = (
            Vec2::new(column as f32, origin.y as f32),
            Vec2::Y * pictures[0].height() as f32,
        );
        sheet.line(top, top + height, 1.5 * self.unit, self.theme.ink);
        sheet.disc(top + height / 2.0, 8.0 * self.unit, self.theme.ink);
        let (size, gap) = (24.0 * self.unit, 14.0 * self.unit);
        let (left, right) = (&self.cells[0].label, &self.cells[1].label);
        sheet.text(
            left,
            top + Vec2::new(-gap - text_width(left, size), gap),
            size,
            self.theme.ink,
        );
        sheet.text(right, top + gap, size, self.theme.ink);
    }
}

/// The count that makes the cells largest, leaning toward one that leaves none empty.
fn best_columns(slots: u32, area: UVec2) -> u32 {
    let roominess = |&columns: &u32| {
        let rows = slots.div_ceil(columns);
        u64::from((area.x / columns).min(area.y / rows)) * u64::from(slots)
            / u64::from(columns * rows)
    };
    (1..=slots).max_by_key(roominess).unwrap_or(1)
}
