//! The BRDF's polar plot and lobe, drawn again whenever the material changes.

use egui::{TextureHandle, Ui};

use super::widgets::row;
use crate::Image;
use crate::error::Result;
use crate::figure::Theme;
use crate::inspect::brdf::{self, Brdf, Plot, Style};
use crate::material::MaterialSettings;
use crate::viewer::lab::Lab;

pub struct Plots {
    incidence: f64,
    log: bool,
    /// What the textures show; the address stands for the loaded shader or table.
    drawn: Option<(MaterialSettings, usize, Style)>,
    pub textures: Vec<TextureHandle>,
}

impl Default for Plots {
    fn default() -> Self {
        Self {
            incidence: 45.0,
            log: false,
            drawn: None,
            textures: Vec::new(),
        }
    }
}

fn texture(ui: &Ui, image: &Image) -> TextureHandle {
    let pixels = egui::ColorImage::from_rgba_unmultiplied(
        image.size().map(|side| side as usize),
        image.as_rgba(),
    );
    ui.ctx()
        .load_texture("plot", pixels, egui::TextureOptions::LINEAR)
}

impl Plots {
    pub fn show(&mut self, ui: &mut Ui, lab: &mut Lab) {
        let Some(material) = lab.material().cloned() else {
            return;
        };
        let slider = egui::Slider::new(&mut self.incidence, 0.0..=85.0)
            .custom_formatter(|angle, _| crate::numbers::short(angle, 0));
        row(
            ui,
            "incidence",
            "The light's angle from the normal.",
            |ui| ui.add(slider),
        );
        ui.checkbox(&mut self.log, "log scale");
        let points = egui::vec2(288.0, 200.0);
        let size = [points.x, points.y].map(|side| (side * ui.pixels_per_point()).round() as u32);
        let style = Style {
            size,
            incidence: self.incidence,
            log: self.log,
            theme: Theme::on(ui.visuals().panel_fill.to_array()),
        };
        let wanted = Some((
            material.settings.clone(),
            std::sync::Arc::as_ptr(&lab.scene.cache).addr(),
            style,
        ));
        if self.drawn != wanted {
            self.drawn = wanted;
            let brdf = [Brdf::new(&material, "", false)];
            let draw = |plot: Plot| {
                Ok(texture(
                    ui,
                    &brdf::draw(&brdf, plot, &style, &mut lab.renderer)?,
                ))
            };
            self.textures = [Plot::Polar, Plot::Lobe]
                .into_iter()
                .map(draw)
                .collect::<Result<_>>()
                .unwrap_or_default();
        }
        self.textures
            .iter()
            .for_each(|texture| drop(ui.image((texture.id(), points))));
    }
}
