//! Looks for a hypothesis that draws their picture.

use rayon::prelude::*;

use super::case::Case;
use super::climb::{Climber, Measure, Reach, Scored};
use super::evidence::LEAST_PIXELS;
use super::hypothesis::Hypothesis;
use super::numbers;
use crate::error::Result;

/// A hypothesis that misses more of the sample than this is not worth drawing whole.
const NEAR: f32 = 0.25;
/// How many restarts are tried before a look at whether one has got there.
const BATCH: usize = 12;

/// The best that was found. Whether each of its changes is called for is still to be judged.
pub fn search(case: &Case<'_>) -> Result<Hypothesis> {
    let as_it_is = Hypothesis::default();
    if case.residual(&as_it_is)?.count() < LEAST_PIXELS {
        return Ok(as_it_is);
    }
    let climber = Climber::new(case);
    let mut best = finish(&climber, &as_it_is)?;
    if is_settled(case, &best.hypothesis)? {
        return Ok(best.hypothesis);
    }

    // A greedy climb can be led astray by its first step. So each change gets to be the first.
    let quick = Climber {
        sets: vec![case.candidates.small_sample.clone()],
        reach: Reach::Quick,
        ..climber.clone()
    };
    let mut tried = Vec::new();
    for starts in restarts(&quick, &best.hypothesis).chunks(BATCH) {
        let climb = |start: &Hypothesis| climber.scored(quick.climb(start).hypothesis);
        let mut ends: Vec<Scored> = starts.par_iter().map(climb).collect();
        ends.retain(|end| !tried.contains(&end.hypothesis));
        let Some(end) = ends.into_iter().min_by(|a, b| a.score.total_cmp(&b.score)) else {
            continue;
        };
        // The thorough climb has more to try, so even an end that is a little worse may lead further.
        if end.score > 1.25 * best.score + 0.1 {
            continue;
        }
        let found = finish(&climber, &end.hypothesis)?;
        tried.extend([end.hypothesis, found.hypothesis.clone()]);
        if is_settled(case, &found.hypothesis)? {
            return Ok(found.hypothesis);
        }
        if is_better(case, &found, &best)? {
            best = found;
        }
    }
    Ok(best.hypothesis)
}

/// Climbs on the sample and then, if that comes near, on the whole picture.
fn finish(climber: &Climber<'_>, start: &Hypothesis) -> Result<Scored> {
    let found = climber.climb(start);
    if climber.case.share_missed(&found.hypothesis) > NEAR {
        return Ok(found);
    }
    Ok(climber.scored(refine(climber, found.hypothesis)?))
}

/// A small fault falls between the pixels of the sample. So this draws the whole picture, adds
/// pixels that still differ to the sample, and climbs again.
pub fn refine(climber: &Climber<'_>, mut best: Hypothesis) -> Result<Hypothesis> {
    let case = climber.case;
    let mut climber = Climber {
        measure: Measure::Count,
        ..climber.clone()
    };
    let mut latest = best.clone();
    for _ in 0..4 {
        let left = case.residual(&best)?.count();
        if left < LEAST_PIXELS {
            break;
        }
        climber.sets.push(case.counterexamples(&latest)?);
        let found = climber.climb(&best).hypothesis;
        if found == best {
            break;
        }
        // If it only suited the pixels that were chosen, those that it breaks are the next to be added.
        if case.residual(&found)?.count() * 10 <= left * 9 {
            best = found.clone();
        }
        latest = found;
    }
    Ok(best)
}

/// Whether it matches, and leaves nothing that looks like a further fault.
fn is_settled(case: &Case<'_>, hypothesis: &Hypothesis) -> Result<bool> {
    if case.share_missed(hypothesis) > NEAR {
        return Ok(false);
    }
    let residual = case.residual(hypothesis)?;
    Ok(residual.matches()
        && !residual.has_patch()
        && (hypothesis.blame() == 0
            || residual.elsewhere.len() < LEAST_PIXELS.max(residual.on_edges.len() / 2)))
}

fn is_better(case: &Case<'_>, a: &Scored, b: &Scored) -> Result<bool> {
    if case
        .share_missed(&a.hypothesis)
        .max(case.share_missed(&b.hypothesis))
        > NEAR
    {
        return Ok(a.score < b.score);
    }
    Ok(case.residual(&a.hypothesis)?.count() * 10 < case.residual(&b.hypothesis)?.count() * 9)
}

/// Hypotheses to climb from, the most promising first: each single change, beside what the first
/// climb found of the rasteriser and of anti-aliasing, which the quick climb does not look for.
fn restarts(quick: &Climber<'_>, first_found: &Hypothesis) -> Vec<Hypothesis> {
    let case = quick.case;
    let base = first_found.keeping(|change| {
        change.is_free && (change.is_of_rasteriser() || change.key() == "render.samples")
    });
    let mut changes = case.candidates.changes.clone();
    changes.retain(|change| !change.is_of_rasteriser());
    changes.extend(numbers::fov_guesses(case, None));
    let mut starts: Vec<Scored> = changes
        .par_iter()
        .map(|change| quick.scored(base.with(change)))
        .collect();
    starts.sort_by(|a, b| a.score.total_cmp(&b.score));
    starts.into_iter().map(|start| start.hypothesis).collect()
}
