//! Colours for words and lines that can be read on a given background.

use crate::image::canvas::Color;
use crate::image::luminance;
use crate::scene::Scene;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Theme {
    pub paper: Color,
    pub ink: Color,
    /// For grids and axes.
    pub faint: Color,
}

impl Theme {
    pub const ACCENT: Color = [255, 176, 59, 255];

    pub fn on(paper: Color) -> Self {
        let grey = match luma(paper) {
            // What will be behind a transparent figure is unknown; mid grey shows on most things.
            _ if paper[3] < 128 => 128,
            ..140.0 => 232,
            _ => 28,
        };
        Self {
            paper,
            ink: [grey, grey, grey, 255],
            faint: [grey, grey, grey, 56],
        }
    }

    pub fn of(scene: &Scene) -> Self {
        let render = &scene.settings().render;
        Self::on(
            render
                .transfer
                .levels_of_premultiplied(render.premultiplied_background()),
        )
    }
}

/// A displayed colour's brightness from 0 to 255.
pub fn luma([r, g, b, _]: Color) -> f32 {
    luminance([r, g, b].map(f32::from).into())
}
