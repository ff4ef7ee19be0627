//! Finding a wrong number: the shininess, or the field of view.

use std::sync::Arc;

use glam::{BVec2, UVec2, Vec2};

use super::case::Case;
use super::changes::{Change, FOV, SHININESS};
use super::hypothesis::Hypothesis;
use super::pixels::Frames;
use super::residual::{TOLERANCE, background_of, error};
use crate::image::Image;

/// Some exponents on either side of the scene's.
pub fn shininess_guesses(case: &Case<'_>) -> Vec<Arc<Change>> {
    let Ok(frame) = case.candidates.frame(&Hypothesis::default()) else {
        return Vec::new();
    };
    let mut materials = frame.draws.iter().map(|draw| &draw.material.settings);
    let Some(material) = materials.find(|material| material.reflectance.has_cosine_power()) else {
        return Vec::new();
    };
    let was = material.shininess;
    let factors = [0.03, 0.1, 0.25, 0.5, 0.75, 1.4, 2.0, 4.0, 10.0];
    let guess = |factor: f64| Change::of_number(SHININESS, rounded(was.max(1.0) * factor, 2), was);
    factors.map(guess).into()
}

/// The fields of view at which the scene would fill as much of the picture as theirs does. Once
/// there is a `current` one, it is only tuned.
pub fn fov_guesses(case: &Case<'_>, current: Option<&Arc<Change>>) -> Vec<Arc<Change>> {
    let camera = &case.candidates.scene.settings().camera;
    // A camera that frames the scene itself makes up for its field of view.
    if camera.frustum.is_some() || (camera.eye.is_none() && camera.matrix.is_none()) {
        return Vec::new();
    }
    let guess = |zoom: &f32| {
        let tan_half = (camera.fov / 2.0).to_radians().tan() / f64::from(*zoom);
        Change::of_number(
            FOV,
            rounded(2.0 * tan_half.atan().to_degrees(), 4),
            camera.fov,
        )
    };
    match current {
        Some(current) => vec![current.clone()],
        None => case
            .zooms
            .get_or_init(|| zooms(&case.candidates.reference, case.theirs))
            .iter()
            .map(guess)
            .collect(),
    }
}

/// Another field of view only magnifies a picture about its centre, so it is found without
/// drawing: these are the magnifications, under each flip, that lay `ours` best over `theirs`.
fn zooms(ours: &Image, theirs: &Image) -> Vec<f32> {
    const SIDE: u32 = 40;
    let half = UVec2::from(ours.size()).as_vec2() / 2.0;
    let [our_background, their_background] = [ours, theirs].map(background_of);
    let mut points = Vec::new();
    for number in 0..SIDE * SIDE {
        let place = Vec2::new(
            (number as f32 * 0.618_034).fract(),
            (number as f32 + 0.5) / (SIDE * SIDE) as f32,
        );
        let pixel = (place * 2.0 * half)
            .as_uvec2()
            .min(UVec2::from(ours.size()) - 1);
        let color = theirs.pixel(pixel.x, pixel.y);
        let is_empty = error(color, their_background) <= TOLERANCE;
        points.push((pixel.as_vec2() + 0.5 - half, color, is_empty));
    }
    // Once it is past `limit`, the rest is not worked out.
    let misfit = |zoom: Vec2, limit: u32| {
        let mut sum = 0;
        for &(from_centre, their_color, is_theirs_empty) in &points {
            let pixel = (from_centre / zoom + half)
                .as_uvec2()
                .min(UVec2::from(ours.size()) - 1);
            let our_color = ours.pixel(pixel.x, pixel.y);
            let is_ours_empty = error(our_color, our_background) <= TOLERANCE;
            sum += match (is_ours_empty, is_theirs_empty) {
                (true, true) => 0,
                (false, false) => (u32::from(error(our_color, their_color)) + 1).ilog2(),
                _ => 24,
            };
            if sum > limit {
                break;
            }
        }
        sum
    };
    let mut zooms = Vec::new();
    for flips in [
        BVec2::FALSE,
        BVec2::new(true, false),
        BVec2::new(false, true),
        BVec2::TRUE,
    ] {
        let signs = Vec2::select(flips, Vec2::NEG_ONE, Vec2::ONE);
        let best_of = |around: f32, step: f32, reach: i32| {
            let all = (-reach..=reach).map(|steps| around * step.powi(steps));
            let limit = misfit(signs * around, u32::MAX);
            all.min_by_key(|&zoom| misfit(signs * zoom, limit))
                .unwrap_or(around)
        };
        let zoom = best_of(best_of(1.0, 1.04, 42), 1.005, 8);
        if !zooms.contains(&zoom) && (zoom - 1.0).abs() > 0.002 {
            zooms.push(zoom);
        }
    }
    zooms
}

/// `hypothesis` with the number of `start` moved to where `cost` is least, and then made as short
/// to write as it can be. Nothing if that is too near the scene's own number to be a mistake.
pub fn tuned(
    hypothesis: &Hypothesis,
    start: &Change,
    cost: impl Fn(&Hypothesis) -> f32 + Sync,
) -> Option<Hypothesis> {
    let (mut best, was) = start.numbers()?;
    // The first step, the last, and the least that counts as wrong, each as a share of the number.
    let [mut step, finest, least_error] = if start.key() == FOV {
        [0.008, 0.0001, 0.005]
    } else {
        [0.25, 0.004, 0.08]
    };
    let with = |number: f64| hypothesis.with(&Change::of_number(start.key(), number, was));
    let mut least = cost(&with(best));
    for _ in 0..30 {
        let [lower, higher] =
            [best / (1.0 + step), best * (1.0 + step)].map(|number| rounded(number, 5));
        let (lower_cost, higher_cost) = rayon::join(|| cost(&with(lower)), || cost(&with(higher)));
        if lower_cost.min(higher_cost) < least {
            best = if lower_cost < higher_cost {
                lower
            } else {
                higher
            };
            least = lower_cost.min(higher_cost);
        } else if step > finest {
            step /= 2.5;
        } else {
            break;
        }
    }
    let mut shorter = (1..5).map(|digits| rounded(best, digits));
    let number = shorter
        .find(|&number| cost(&with(number)) <= least * 1.02 + 0.002)
        .unwrap_or(best);
    let is_wrong = (number - was).abs() > least_error * was;
    // With a higher exponent than this, the highlight is simply missing.
    (is_wrong && number <= 5000.0).then(|| with(number))
}

/// To so many significant digits.
fn rounded(number: f64, digits: usize) -> f64 {
    format!("{number:.*e}", digits - 1)
        .parse()
        .unwrap_or(number)
}
