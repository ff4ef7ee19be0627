//! What the plots share: their size, colours and text.

use glam::Vec2;

use crate::error::{Result, bail};
use crate::figure::Theme;
use crate::image::Image;
use crate::image::canvas::{Color, flattened};
use crate::scene::Scene;
use crate::settings::Kind;

// Okabe and Ito's colours, which stay apart under colour blindness.
const ORANGE: Color = [230, 159, 0, 255];
pub const BLUE: Color = [56, 160, 225, 255];
pub const GREEN: Color = [0, 158, 115, 255];
pub const RED: Color = [213, 94, 0, 255];
const PURPLE: Color = [204, 121, 167, 255];
const GREY: Color = [140, 140, 140, 255];
pub const PALETTE: [Color; 6] = [ORANGE, BLUE, GREEN, RED, PURPLE, GREY];

/// How a plot is drawn. Start from the default or from [a scene's](Self::of), and change its fields.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// Width and height in pixels. The default is 960 by 640.
    pub size: [u32; 2],
    /// The light's angle from the normal in a polar plot or a lobe, in degrees. The default is 45.
    pub incidence: f64,
    /// Whether those two have a logarithmic scale.
    pub log: bool,
    pub(crate) theme: Theme,
}

/// On white.
impl Default for Style {
    fn default() -> Self {
        Self {
            size: [960, 640],
            incidence: 45.0,
            log: false,
            theme: Theme::on([255; 4]),
        }
    }
}

impl Style {
    /// The default, but with the scene's `render.size` and `render.background` if it sets them.
    pub fn of(scene: &Scene) -> Self {
        let mut style = Self::default();
        if scene.written("render.size").is_some() {
            style.size = scene.settings().render.size;
        }
        if scene.written("render.background").is_some() {
            style.theme = Theme::of(scene);
        }
        style
    }

    /// Refuses what no plot can be drawn with.
    pub(super) fn check(&self) -> Result<()> {
        require_incidence(self.incidence).map_err(|error| error.at("incidence"))?;
        let size = self.size.to_vec().into();
        let checked = Kind::Size.check(&size, &|name| Ok(name.into()));
        checked.map(drop).map_err(|fault| fault.error.at("size"))
    }

    /// The height of text, in pixels. It shrinks more slowly than a small plot does.
    pub(super) fn text_size(&self) -> f32 {
        let width = self.size[0] as f32;
        (width / 46.0).max(width.min(320.0) / 26.0)
    }

    /// Opaque, so that grid lines are no darker where they cross.
    pub(super) fn grid_color(&self) -> Color {
        flattened(self.theme.faint, self.theme.paper)
    }

    /// Writes a line across the top of a plot.
    pub(super) fn draw_title(&self, plot: &mut Image, title: &str) {
        let width = self.size[0] as f32;
        let height = 1.1 * self.text_size();
        let centre = Vec2::new(width / 2.0, height);
        plot.centred_text(title, centre, height, 0.96 * width, self.theme.ink);
    }
}

/// The light must be above the horizon.
pub(crate) fn require_incidence(degrees: f64) -> Result<()> {
    if !(0.0..90.0).contains(&degrees) {
        bail!("expected an angle from 0 to below 90");
    }
    Ok(())
}
