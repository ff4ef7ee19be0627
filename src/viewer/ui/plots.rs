//! The BRDF's polar plot and lobe, drawn again whenever the material changes.

use std::sync::Arc;

use egui::{Context, TextureHandle, Ui};

use super::widgets::row;
use crate::error::Result;
use crate::figure::Theme;
use crate::inspect::brdf::{self, Brdf, Plot, Style};
use crate::material::MaterialSettings;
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
    /// The page's editor changes it within one cache.
    shader: Option<String>,
    style: Style,
}

/// The panel's BRDF section.
pub struct Plots {
    /// The light's angle from the normal, in degrees.
    incidence: f64,
    /// Whether the scale is logarithmic.
    log: bool,
    /// What the textures show, or are about to.
    drawn: Option<PlotInputs>,
    /// What is still to be drawn.
    wanted: Option<(Brdf, Style)>,
    pub textures: Vec<TextureHandle>,
}

impl Default for Plots {
    fn default() -> Self {
        Self {
            incidence: 45.0,
            log: false,
            drawn: None,
            wanted: None,
            textures: Vec::new(),
        }
    }
}

fn texture(context: &Context, image: &Image) -> TextureHandle {
    let pixels = egui::ColorImage::from_rgba_unmultiplied(
        image.size().map(|side| side as usize),
        image.as_rgba(),
    );
    context.load_texture("plot", pixels, egui::TextureOptions::LINEAR)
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
            shader: material.shader.as_ref().map(|shader| shader.wgsl.clone()),
            style,
        });
        if self.drawn != wanted {
            self.drawn = wanted;
            self.wanted = Some((Brdf::new(&material, "", false), style));
        }
        for texture in &self.textures {
            ui.image((texture.id(), PLOT_SIZE));
        }
    }

    /// Says whether any was.
    pub async fn draw_wanted(&mut self, context: &Context, renderer: &mut Renderer) -> bool {
        let Some((brdf, style)) = self.wanted.take() else {
            return false;
        };
        self.textures = draw(context, brdf, &style, renderer)
            .await
            .unwrap_or_default();
        true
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

async fn draw(
    context: &Context,
    brdf: Brdf,
    style: &Style,
    renderer: &mut Renderer,
) -> Result<Vec<TextureHandle>> {
    let brdfs = [brdf];
    let mut textures = Vec::new();
    for plot in [Plot::Polar, Plot::Lobe] {
        let image = brdf::draw_async(&brdfs, plot, style, renderer).await?;
        textures.push(texture(context, &image));
    }
    Ok(textures)
}
