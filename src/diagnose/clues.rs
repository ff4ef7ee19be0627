//! What is known of a difference that no change explains.

use glam::{DVec3, IVec2, UVec2};
use serde::Serialize;

use super::case::Case;
use super::hypothesis::Hypothesis;
use super::residual::{Residual, TOLERANCE, background_of, error, pixel_at};
use crate::error::Result;
use crate::image::Image;
use crate::keys::Term;
use crate::scanline;

/// What can be said of the pixels that still differ.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Clues {
    /// Whether their model covers the same pixels as ours, give or take its edges. Nothing if the
    /// picture has no plain background to tell it by.
    pub silhouettes_agree: Option<bool>,
    /// Where the differing pixels lie: each region that has some, with its share, the largest first.
    pub regions: Vec<(Region, f64)>,
    /// A change of brightness that would remove nearly all of the difference.
    pub gain: Option<Gain>,
    /// A move of our picture, in pixels right and down, that would.
    pub shift: Option<[i32; 2]>,
    /// The column and the row of the pixel that differs most, away from edges if there is one.
    pub worst_pixel: [u32; 2],
    /// Its levels in their picture.
    pub theirs: [u8; 4],
    /// Its levels as explained.
    pub ours: [u8; 4],
    /// The `probe` command that explains it, for a POSIX shell.
    pub probe: String,
}

/// A part of the picture as it is explained.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Region {
    /// Within a pixel of where both pictures change.
    Edges,
    /// Where no model is.
    Background,
    /// Where a highlight adds to the colour.
    Highlights,
    /// Where light arrives and no highlight shows.
    LitSide,
    /// Where only ambient light and the material's own glow are.
    UnlitSide,
}

/// Their levels on the model are `times` ours, `plus` so many; for red, green and blue.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Gain {
    /// The factor.
    pub times: [f64; 3],
    /// The offset, in levels.
    pub plus: [f64; 3],
}

impl Clues {
    /// `arguments` make the explained scene on a command line.
    pub(super) fn new(
        case: &Case<'_>,
        hypothesis: &Hypothesis,
        model: &[bool],
        arguments: &str,
    ) -> Result<Self> {
        let ours = &*case.candidates.picture(hypothesis)?;
        let theirs = case.theirs;
        let residual = &*case.residual(hypothesis)?;
        let UVec2 { x, y } = worst_pixel(ours, theirs, residual, model);
        Ok(Self {
            silhouettes_agree: silhouettes_agree(ours, theirs, residual, model),
            regions: regions(case, hypothesis, residual, model)?,
            gain: gain(ours, theirs, residual, model),
            shift: shift(ours, theirs, residual),
            worst_pixel: [x, y],
            theirs: theirs.pixel(x, y),
            ours: ours.pixel(x, y),
            probe: format!("shadelab probe {arguments} --pixel {x},{y}"),
        })
    }
}

/// On the model if it can be, since there `probe` has the most to say.
fn worst_pixel(ours: &Image, theirs: &Image, residual: &Residual, model: &[bool]) -> UVec2 {
    let among = if residual.elsewhere.is_empty() {
        &residual.on_edges
    } else {
        &residual.elsewhere
    };
    let badness = |&index: &usize| {
        (
            model[index],
            error(ours.pixels[index], theirs.pixels[index]),
        )
    };
    pixel_at(
        among
            .iter()
            .map(|&index| index as usize)
            .max_by_key(badness)
            .unwrap_or(0),
        ours,
    )
}

fn silhouettes_agree(
    ours: &Image,
    theirs: &Image,
    residual: &Residual,
    model: &[bool],
) -> Option<bool> {
    let background = background_of(theirs);
    let is_empty = |index: usize| error(theirs.pixels[index], background) <= TOLERANCE;
    let outside: Vec<usize> = (0..model.len()).filter(|&index| !model[index]).collect();
    if outside.iter().filter(|&&index| is_empty(index)).count() * 4 <= outside.len() {
        return None;
    }
    let beyond_ours = residual
        .elsewhere
        .iter()
        .filter(|&&index| !model[index as usize] && !is_empty(index as usize));
    // A surface that is merely too dark can vanish into a black background, so only a bright one counts as missing.
    let is_missing = |index: usize| {
        model[index]
            && theirs.pixels[index] == background
            && error(ours.pixels[index], background) > 40
    };
    let missing = residual
        .elsewhere
        .iter()
        .filter(|&&index| is_missing(index as usize));
    Some((beyond_ours.count() + missing.count()) * 200 <= model.len() - outside.len())
}

fn regions(
    case: &Case<'_>,
    hypothesis: &Hypothesis,
    residual: &Residual,
    model: &[bool],
) -> Result<Vec<(Region, f64)>> {
    let ours = case.candidates.picture(hypothesis)?;
    let matte = without_terms(case, hypothesis, &[Term::Specular])?;
    let unlit = without_terms(case, hypothesis, &[Term::Specular, Term::Diffuse])?;
    let region_of = |index: usize| {
        if !model[index] {
            Region::Background
        } else if error(ours.pixels[index], matte.pixels[index]) > TOLERANCE {
            Region::Highlights
        } else if error(ours.pixels[index], unlit.pixels[index]) > TOLERANCE {
            Region::LitSide
        } else {
            Region::UnlitSide
        }
    };
    let share = |count: usize| count as f64 / residual.count().max(1) as f64;
    let mut regions = vec![(Region::Edges, share(residual.on_edges.len()))];
    for region in [
        Region::Background,
        Region::Highlights,
        Region::LitSide,
        Region::UnlitSide,
    ] {
        let within = residual
            .elsewhere
            .iter()
            .filter(|&&index| region_of(index as usize) == region);
        regions.push((region, share(within.count())));
    }
    regions.retain(|&(_, share)| share > 0.0);
    regions.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    Ok(regions)
}

fn without_terms(case: &Case<'_>, hypothesis: &Hypothesis, left_out: &[Term]) -> Result<Image> {
    let mut scene = case.candidates.scene_with(hypothesis)?;
    let mut terms = scene.settings().render.terms.clone();
    terms.retain(|term| !left_out.contains(term));
    scene.put("render.terms", terms)?;
    let frame = scene.frame()?;
    let mut picture = scanline::render(&frame)?;
    frame.output.flip(&mut picture.pixels, frame.render.size[0]);
    Ok(picture)
}

/// One factor, or else one offset, for each channel, by least squares.
fn gain(ours: &Image, theirs: &Image, residual: &Residual, model: &[bool]) -> Option<Gain> {
    let levels = |image: &Image, index: usize| {
        let [r, g, b, _] = image.pixels[index].map(f64::from);
        DVec3::new(r, g, b)
    };
    // A clamped level says nothing of the gain.
    let is_telling = |&index: &usize| {
        model[index] && levels(ours, index).max(levels(theirs, index)).max_element() < 255.0
    };
    let pairs: Vec<[DVec3; 2]> = (0..model.len())
        .filter(is_telling)
        .map(|index| [levels(ours, index), levels(theirs, index)])
        .collect();
    let sum = |term: fn(DVec3, DVec3) -> DVec3| {
        pairs
            .iter()
            .map(|&[our, their]| term(our, their))
            .sum::<DVec3>()
    };
    let times = sum(|our, their| our * their) / sum(|our, _| our * our).max(DVec3::ONE);
    let plus = sum(|our, their| their - our) / pairs.len().max(1) as f64;
    for (times, plus) in [(times, DVec3::ZERO), (DVec3::ONE, plus)] {
        let is_off = |index: usize| {
            let predicted =
                (levels(ours, index) * times + plus).clamp(DVec3::ZERO, DVec3::splat(255.0));
            !predicted.abs_diff_eq(levels(theirs, index), f64::from(TOLERANCE) + 0.5)
        };
        let left = (0..model.len())
            .filter(|&index| model[index] && is_off(index))
            .count();
        let left_outside = residual.indices().filter(|&index| !model[index]).count();
        if (left + left_outside) * 6 <= residual.count() {
            return Some(Gain {
                times: times.into(),
                plus: plus.into(),
            });
        }
    }
    None
}

/// Tries small moves, and moves near the one that brings the middles of the two models together.
fn shift(ours: &Image, theirs: &Image, residual: &Residual) -> Option<[i32; 2]> {
    const REACH: i32 = 3;
    let stride = residual.count().div_ceil(400).max(1);
    let wrong: Vec<UVec2> = residual
        .indices()
        .step_by(stride)
        .map(|index| pixel_at(index, ours))
        .collect();
    let last = UVec2::from(ours.size()).as_ivec2() - 1;
    let is_off = |pixel: UVec2, shift: IVec2| {
        let from = (pixel.as_ivec2() - shift)
            .clamp(IVec2::ZERO, last)
            .as_uvec2();
        error(ours.pixel(from.x, from.y), theirs.pixel(pixel.x, pixel.y)) > TOLERANCE
    };
    let mut shifts = Vec::new();
    for around in [IVec2::ZERO, middle_of_model(theirs) - middle_of_model(ours)] {
        for y in -REACH..=REACH {
            shifts.extend((-REACH..=REACH).map(|x| around + IVec2::new(x, y)));
        }
    }
    let best = shifts
        .into_iter()
        .min_by_key(|&shift| wrong.iter().filter(|&&pixel| is_off(pixel, shift)).count())?;
    let left = (0..ours.pixels.len())
        .filter(|&index| is_off(pixel_at(index, ours), best))
        .count();
    (left * 4 <= residual.count()).then_some(best.into())
}

fn middle_of_model(image: &Image) -> IVec2 {
    let background = background_of(image);
    let mut sum = glam::DVec2::ZERO;
    let mut count: f64 = 0.0;
    for (index, &color) in image.pixels.iter().enumerate() {
        if error(color, background) > TOLERANCE {
            sum += pixel_at(index, image).as_dvec2();
            count += 1.0;
        }
    }
    (sum / count.max(1.0)).round().as_ivec2()
}
