//! The BRDF's polar plot and lobe, drawn again whenever the material changes.

use std::sync::Arc;

use egui::{TextureHandle, Ui};

use super::widgets::row;
use crate::error::Result;
use crate::figure::Theme;
use crate::inspect::brdf::{self, Brdf, Plot, Style};
use crate::material::{MaterialInstance, MaterialSettings};
use crate::viewer::lab::Lab;
use crate::{Image, Renderer};

/// The size of each plot, in points.
const PLOT_SIZE: egui::Vec2 = egui::vec2(288.0, 200.0);

/// Everything that the plots depend on.
#[derive(PartialEq)]
struct PlotInputs {
    material: MaterialSettings,
    /// Stands for the loaded shader or table: a reload makes a new cache.
    cache_address: usize,
    style: Style,
}

/// The panel's BRDF section.
pub struct Plots {
    /// The light's angle from the normal, in degrees.
    incidence: f64,
    /// Whether the scale is logarithmic.
    log: bool,
    /// What the textures show.
    drawn: Option<PlotInputs>,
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
        self.controls(ui);
        let style = self.style(ui);
        let wanted = Some(PlotInputs {
            material: material.settings.clone(),
            cache_address: Arc::as_ptr(&lab.scene.cache).addr(),
            style,
        });
        if self.drawn != wanted {
            self.drawn = wanted;
            self.textures = draw(ui, &material, &style, &mut lab.renderer).unwrap_or_default();
        }
        for texture in &self.textures {
            ui.image((texture.id(), PLOT_SIZE));
        }
    }

    fn controls(&mut self, ui: &mut Ui) {
        let slider = egui::Slider::new(&mut self.incidence, 0.0..=85.0)
            .custom_formatter(|angle, _| crate::numbers::short(angle, 0));
        let help = "The light's angle from the normal.";
        row(ui, "incidence", help, |ui| ui.add(slider));
        ui.checkbox(&mut self.log, "log scale");
    }

    fn style(&self, ui: &Ui) -> Style {
        let pixels = (PLOT_SIZE * ui.pixels_per_point()).round();
        Style {
            size: [pixels.x as u32, pixels.y as u32],
            incidence: self.incidence,
            log: self.log,
            theme: Theme::on(ui.visuals().panel_fill.to_array()),
        }
    }
}

fn draw(
    ui: &Ui,
    material: &Arc<MaterialInstance>,
    style: &Style,
    renderer: &mut Renderer,
) -> Result<Vec<TextureHandle>> {
    let brdf = [Brdf::new(material, "", false)];
    let mut textures = Vec::new();
    for plot in [Plot::Polar, Plot::Lobe] {
        let image = brdf::draw(&brdf, plot, style, renderer)?;
        textures.push(texture(ui, &image));
    }
    Ok(textures)
}
