//! The kinds of plot, as a picture or as CSV.

use pollster::block_on;

use super::curves::{self, Curve, Point};
use super::style::Style;
use super::{Brdf, albedo, lobe, polar, slice};
use crate::csv::text_field;
use crate::error::{Result, bail};
use crate::figure::Grid;
use crate::image::Image;
use crate::renderer::Renderer;

/// A way to show a BRDF.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Plot {
    /// `f` in the plane of incidence.
    Polar,
    /// `f` over the whole hemisphere, as a surface.
    Lobe,
    /// `f` by the half angle θh and the difference angle θd.
    Slice,
    /// The share of light reflected, by the angle of incidence.
    Albedo,
}

/// Draws one BRDF or more. Curves share their axes; lobes and slices stand side by side.
pub fn draw(brdfs: &[Brdf], plot: Plot, style: &Style, renderer: &mut Renderer) -> Result<Image> {
    block_on(draw_async(brdfs, plot, style, renderer))
}

/// [`draw`], for a browser.
pub(crate) async fn draw_async(
    brdfs: &[Brdf],
    plot: Plot,
    style: &Style,
    renderer: &mut Renderer,
) -> Result<Image> {
    style.check()?;
    if brdfs.is_empty() {
        bail!("there is no BRDF to plot");
    }
    match plot {
        Plot::Polar => {
            let curves = curves_of(brdfs, plot, style, renderer).await?;
            Ok(polar::draw(&curves::lines(&curves), style))
        }
        Plot::Albedo => {
            let curves = curves_of(brdfs, plot, style, renderer).await?;
            albedo::draw(&curves::lines(&curves), style)
        }
        Plot::Lobe | Plot::Slice => {
            let mut pictures = Vec::new();
            for brdf in brdfs {
                pictures.push(match plot {
                    Plot::Lobe => lobe::draw(brdf, style, renderer).await?,
                    _ => slice::draw(brdf, style, renderer).await?,
                });
            }
            side_by_side(brdfs, pictures, style)
        }
    }
}

/// The numbers of a polar or an albedo plot, with a row for each material and angle.
pub fn csv(brdfs: &[Brdf], plot: Plot, style: &Style, renderer: &mut Renderer) -> Result<String> {
    style.check()?;
    let angle_name = match plot {
        Plot::Polar => "theta_o",
        _ => "theta_i",
    };
    let mut text = format!("material,{angle_name},r,g,b\n");
    for curve in block_on(curves_of(brdfs, plot, style, renderer))? {
        let label = text_field(&curve.label);
        for Point { angle, value } in curve.points {
            let [r, g, b] = value.to_array();
            text += &format!("{label},{angle},{r},{g},{b}\n");
        }
    }
    Ok(text)
}

async fn curves_of(
    brdfs: &[Brdf],
    plot: Plot,
    style: &Style,
    renderer: &mut Renderer,
) -> Result<Vec<Curve>> {
    let mut curves = Vec::new();
    for brdf in brdfs {
        curves.push(match plot {
            Plot::Polar => curves::polar(brdf, style.incidence, renderer).await?,
            Plot::Albedo => curves::albedo(brdf, renderer).await?,
            Plot::Lobe | Plot::Slice => {
                bail!("only the curves, polar and albedo, can be written as CSV")
            }
        });
    }
    Ok(curves)
}

fn side_by_side(brdfs: &[Brdf], mut pictures: Vec<Image>, style: &Style) -> Result<Image> {
    if pictures.len() == 1 {
        return Ok(pictures.remove(0));
    }
    let labels = brdfs.iter().map(|brdf| brdf.label.clone()).collect();
    let grid = Grid::new(style.size.into(), labels, Vec::new(), &Default::default())?;
    Ok(grid.draw(&pictures, &style.theme))
}
