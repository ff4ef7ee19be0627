//! Colours for text and lines that can be read on a given background.

use crate::image::canvas::Color;
use crate::image::luminance;
use crate::scene::Scene;

/// A figure's colours, as they are displayed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Theme {
    /// The background.
    pub paper: Color,
    /// For text.
    pub ink: Color,
    /// For grids and axes.
    pub faint: Color,
}

impl Theme {
    /// For what is plotted or pointed at.
    pub const ACCENT: Color = [255, 176, 59, 255];

    /// Light ink on dark `paper`, and dark on light.
    pub fn on(paper: Color) -> Self {
        let [_, _, _, alpha] = paper;
        let grey = match luma(paper) {
            // What will be behind a transparent figure is unknown; mid grey shows on most things.
            _ if alpha < 128 => 128,
            ..140.0 => 232,
            _ => 28,
        };
        Self {
            paper,
            ink: [grey, grey, grey, 255],
            faint: [grey, grey, grey, 56],
        }
    }

    /// The theme on a scene's background.
    pub fn of(scene: &Scene) -> Self {
        let render = &scene.settings().render;
        let background = render.premultiplied_background();
        Self::on(render.transfer.levels_of_premultiplied(background))
    }
}

/// A displayed colour's brightness from 0 to 255.
pub fn luma([r, g, b, _]: Color) -> f32 {
    luminance([r, g, b].map(f32::from).into())
}
