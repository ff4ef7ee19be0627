//! Variants side by side, under their labels.

use glam::UVec2;

use super::{Axis, Variant, variants};
use crate::error::{Result, bail};
use crate::figure::{self, Theme};
use crate::image::Image;
use crate::keys;
use crate::renderer::Renderer;
use crate::scene::{CAPTION_KEYS, Scene};

/// The size of each cell when nobody has asked for one.
const CELL: [u32; 2] = [480, 480];

/// A scene's variants, laid out in labelled columns and rows. `render.size` is the size of a cell.
pub struct Grid {
    layout: figure::Grid,
    theme: Theme,
    /// Row by row.
    cells: Vec<Variant>,
}

impl Grid {
    /// The first axis gives the columns; a second gives the rows.
    pub fn new(scene: &Scene, axes: &[Axis]) -> Result<Self> {
        let (columns, rows) = match axes {
            [columns] => (columns.labels(), Vec::new()),
            [columns, rows] => (columns.labels(), rows.labels()),
            _ => bail!("a grid has one axis or two, not {}", axes.len()),
        };
        let mut scene = scene.clone();
        if scene.written("render.size").is_none() {
            scene.put("render.size", CELL)?;
        }
        let words = take_shared_words(&mut scene, axes)?;
        let headings = columns.iter().chain(&rows).map(String::as_str);
        figure::warn_of_missing_letters(&scene, headings.chain(words.words()));
        let lay_out = |cell: UVec2| figure::Grid::new(cell, columns.clone(), rows.clone(), &words);

        // An impossible grid is refused before a scene is made for each of its cells.
        lay_out(size_of(&scene))?;
        let cells = variants(&scene, axes)?;
        let sizes = cells.iter().map(|cell| size_of(&cell.scene));
        Ok(Self {
            layout: lay_out(sizes.fold(UVec2::ONE, UVec2::max))?,
            theme: Theme::of(&scene),
            cells,
        })
    }

    /// The cell that shows at a pixel of the grid, and the column and row of that pixel within it.
    pub fn cell_at(&self, x: u32, y: u32) -> Option<(&Variant, [u32; 2])> {
        let (number, within) = self.layout.cell_at(UVec2::new(x, y))?;
        Some((&self.cells[number], within.into()))
    }

    /// The whole grid as one picture.
    pub fn render(&self, renderer: &mut Renderer) -> Result<Image> {
        let mut pictures = Vec::new();
        for cell in &self.cells {
            pictures.push(renderer.render(&cell.scene)?);
        }
        Ok(self.layout.draw(&pictures, &self.theme))
    }
}

fn size_of(scene: &Scene) -> UVec2 {
    scene.settings().render.size.into()
}

/// A title and a caption go around the whole grid once, unless they are what varies.
fn take_shared_words(scene: &mut Scene, axes: &[Axis]) -> Result<keys::Figure> {
    if axes.iter().any(|axis| CAPTION_KEYS.contains(&axis.key())) {
        return Ok(keys::Figure::default());
    }
    let words = scene.settings().figure.clone();
    scene.drop_title_and_caption()?;
    Ok(words)
}

impl std::fmt::Debug for Grid {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Grid").field(&self.cells).finish()
    }
}
