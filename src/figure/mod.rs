//! Pictures around a render: panels with labels and captions, grids, overlays and plots.

mod caption;
mod grid;
mod letters;
pub mod overlay;
mod profile;
mod slots;
mod theme;

use glam::{UVec2, Vec2};

use caption::TitleAndCaption;
pub use grid::Grid;
pub use letters::warn_of_missing_letters;
use slots::Slots;
pub use theme::{Theme, luma};

use crate::error::Result;
use crate::frame::Frame;
use crate::image::Image;
use crate::image::canvas::text_width;
use crate::keys::{self, Layout};
use crate::scene::Scene;

// In pixels of a figure 1280 wide.
const LABEL_HEIGHT: f32 = 44.0;
const LABEL_SIZE: f32 = 24.0;

/// A scene's panels, laid out within its size. All lengths are in pixels.
pub struct Figure {
    settings: keys::Figure,
    size: UVec2,
    theme: Theme,
    /// How much larger text and lines are drawn than in a figure 1280 wide.
    scale: f32,
    title_and_caption: TitleAndCaption,
    pub cells: Vec<Cell>,
    /// Where the difference of the two cells goes, in the layout that shows it.
    difference_origin: Option<UVec2>,
    /// The height of the intensity plot under each cell; 0 for none.
    profile_height: u32,
}

/// One panel's render, and its place in the figure.
pub struct Cell {
    pub label: String,
    /// Its size is the cell's.
    pub scene: Scene,
    /// The top left corner.
    pub origin: UVec2,
}

impl Figure {
    /// Without `with_caption` the title and the caption are left for someone else to show.
    pub fn new(scene: &Scene, with_caption: bool) -> Result<Self> {
        let mut settings = scene.settings().figure.clone();
        let mut panels = scene.panels()?;
        // A wipe and a difference are of exactly two panels.
        if panels.len() < 2 {
            settings.layout = Layout::Grid;
        }
        if settings.layout != Layout::Grid {
            panels.truncate(2);
        }

        let labels = panels.iter().map(|(label, _)| label.as_str());
        warn_of_missing_letters(scene, labels.chain(settings.words()));

        let size = UVec2::from(scene.settings().render.size);
        let scale = (size.x as f32 / 1280.0)
            .min(size.y as f32 / 480.0)
            .max(0.55);
        let title_and_caption = if with_caption {
            title_and_caption_that_fit(&settings, size, scale)
        } else {
            TitleAndCaption::default()
        };
        let area_origin = UVec2::Y * title_and_caption.title_height();
        let area = size - area_origin - UVec2::Y * title_and_caption.caption_height();

        // A wipe writes its labels on the picture.
        let has_labels = panels.iter().any(|(label, _)| !label.is_empty());
        let label_height = if has_labels && settings.layout != Layout::Wipe {
            (LABEL_HEIGHT * scale) as u32
        } else {
            0
        };
        let slots = Slots::new(&settings, panels.len() as u32, area, label_height);

        let mut cells = Vec::new();
        for ((label, mut scene), number) in panels.into_iter().zip(0..) {
            fit_to_cell(&mut scene, &slots, size)?;
            let origin = area_origin + slots.cell_origin(number);
            cells.push(Cell {
                label,
                scene,
                origin,
            });
        }
        let has_difference = settings.layout == Layout::Difference;
        Ok(Self {
            settings,
            size,
            theme: Theme::of(scene),
            scale,
            title_and_caption,
            cells,
            difference_origin: has_difference.then(|| area_origin + slots.cell_origin(2)),
            profile_height: slots.profile_height,
        })
    }

    /// Whether the figure is one render and nothing else.
    pub fn is_plain(&self) -> bool {
        matches!(&self.cells[..], [only] if only.scene.settings().render.size == self.size.to_array())
    }

    /// The cell that shows at a pixel of the figure, and the pixel within it.
    pub fn cell_at(&self, pixel: UVec2) -> Option<(usize, UVec2)> {
        // A wipe's cells lie on each other, and the first ends at the wipe.
        let is_past_wipe = self.settings.layout == Layout::Wipe && pixel.x >= self.wipe_column();
        let first = if is_past_wipe { 1 } else { 0 };
        for (number, cell) in self.cells.iter().enumerate().skip(first) {
            let Some(within) = pixel.checked_sub(cell.origin) else {
                continue;
            };
            let [width, height] = cell.scene.settings().render.size;
            if within.x < width && within.y < height {
                return Some((number, within));
            }
        }
        None
    }

    /// One for each cell.
    pub fn frames(&self) -> Result<Vec<Frame>> {
        self.cells.iter().map(|cell| cell.scene.frame()).collect()
    }

    /// Puts the figure together from a picture of each of [`Self::frames`].
    pub fn draw(&self, mut pictures: Vec<Image>) -> Result<Image> {
        if self.is_plain() {
            return Ok(pictures.remove(0));
        }
        let mut sheet = Image::filled(self.size.into(), self.theme.paper);
        self.title_and_caption.draw(&mut sheet, self.theme.ink);
        if self.settings.layout == Layout::Wipe {
            self.draw_wipe(&mut sheet, &pictures);
            return Ok(sheet);
        }
        for (cell, picture) in self.cells.iter().zip(&pictures) {
            self.draw_cell(&mut sheet, picture, cell.origin, &cell.label);
        }
        if let Some(origin) = self.difference_origin {
            let gain = self.settings.gain;
            let difference = pictures[0].amplified_difference(&pictures[1], gain as f32)?;
            self.draw_cell(
                &mut sheet,
                &difference,
                origin,
                &format!("difference × {gain}"),
            );
        }
        Ok(sheet)
    }

    /// The first column that shows the second picture.
    fn wipe_column(&self) -> u32 {
        (self.settings.wipe * f64::from(self.size.x)).round() as u32
    }

    fn draw_cell(&self, sheet: &mut Image, picture: &Image, origin: UVec2, label: &str) {
        sheet.paste(picture, origin.into());
        let width = picture.width() as f32;
        let label_height = LABEL_HEIGHT * self.scale;
        let centre = origin.as_vec2() + Vec2::new(width, -0.9 * label_height) / 2.0;
        sheet.centred_text(
            label,
            centre,
            LABEL_SIZE * self.scale,
            0.95 * width,
            self.theme.ink,
        );
        if self.profile_height > 0 {
            self.draw_profile(sheet, picture, origin);
        }
    }

    /// Marks one row of `picture` with a tick at each end, and plots its intensity underneath.
    fn draw_profile(&self, sheet: &mut Image, picture: &Image, origin: UVec2) {
        let Some(share_of_height) = self.settings.profile else {
            return;
        };
        let [width, height] = picture.size();
        let row = ((share_of_height as f32 * height as f32) as u32).min(height - 1);
        let left = origin.as_vec2() + Vec2::Y * (row as f32 + 0.5);
        let right = left + Vec2::X * (width as f32 - 12.0 * self.scale);
        for tick in [left, right] {
            let from = tick + Vec2::X * 2.0;
            let to = tick + Vec2::X * 10.0 * self.scale;
            sheet.line(from, to, 2.0 * self.scale, Theme::ACCENT);
        }
        let plot_size = [width, self.profile_height];
        let plot = profile::draw(picture.row(row), plot_size, self.scale, &self.theme);
        sheet.paste(&plot, [origin.x, origin.y + height]);
    }

    /// The first picture left of the wipe and the second right of it, with a handle and the labels.
    fn draw_wipe(&self, sheet: &mut Image, pictures: &[Image]) {
        let origin = self.cells[0].origin;
        let column = self.wipe_column() as usize;
        sheet.paste(&pictures[1], origin.into());
        for y in 0..pictures[0].height() {
            sheet.row_mut(origin.y + y)[..column].copy_from_slice(&pictures[0].row(y)[..column]);
        }

        let ink = self.theme.ink;
        let top = Vec2::new(column as f32, origin.y as f32);
        let down = Vec2::Y * pictures[0].height() as f32;
        sheet.line(top, top + down, 1.5 * self.scale, ink);
        sheet.disc(top + down / 2.0, 8.0 * self.scale, ink);

        let text_size = LABEL_SIZE * self.scale;
        let gap = 14.0 * self.scale;
        let left_label = &self.cells[0].label;
        let left_corner = top + Vec2::new(-gap - text_width(left_label, text_size), gap);
        sheet.text(left_label, left_corner, text_size, ink);
        sheet.text(&self.cells[1].label, top + gap, text_size, ink);
    }
}

/// A figure so small that they would take more than half its height goes without.
fn title_and_caption_that_fit(settings: &keys::Figure, size: UVec2, scale: f32) -> TitleAndCaption {
    let text = TitleAndCaption::new(settings, size.x, scale);
    if text.title_height() + text.caption_height() <= size.y / 2 {
        text
    } else {
        TitleAndCaption::default()
    }
}

/// Gives a panel's scene the size of its cell.
fn fit_to_cell(scene: &mut Scene, slots: &Slots, figure_size: UVec2) -> Result<()> {
    let cell = slots.cell_size();
    if cell != figure_size {
        scene.put("render.size", cell.to_array())?;
    }
    // In a narrow panel the field of view spans the width, so that the subject stays whole.
    let camera = &scene.settings().camera;
    let goes_by_fov = camera.frustum.is_none() && camera.file_camera.is_none();
    if slots.count > 1 && cell.x < cell.y && goes_by_fov {
        let tan_half_across = (camera.fov / 2.0).to_radians().tan();
        let tan_half_down = tan_half_across * f64::from(cell.y) / f64::from(cell.x);
        let fov = 2.0 * tan_half_down.atan().to_degrees();
        scene.put("camera.fov", fov.min(179.0))?;
    }
    Ok(())
}
