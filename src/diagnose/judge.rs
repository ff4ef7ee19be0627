//! From what the search found to what may be said: the fewest changes, the fewest accusations, and
//! none that the picture does not bear out.

use std::sync::Arc;

use rayon::prelude::*;

use super::case::Case;
use super::changes::Change;
use super::climb::{Climber, Measure};
use super::hypothesis::Hypothesis;
use super::pixels::Frames;
use super::search;
use crate::error::Result;
use crate::scanline::sparse::Geometry;

/// At most so many other explanations are drawn whole for one finding.
const MOST_ALTERNATIVES: usize = 5;

pub struct Judgement {
    pub hypothesis: Hypothesis,
    /// For each of its changes, those that draw the same picture in its place.
    pub alternatives: Vec<Vec<Arc<Change>>>,
}

pub fn judge(case: &Case<'_>, found: Hypothesis) -> Result<Judgement> {
    let mut hypothesis = found;
    if case.residual(&hypothesis)?.matches() {
        hypothesis = without_needless(case, hypothesis)?;
        hypothesis = with_least_blame(case, hypothesis)?;
        hypothesis = without_doubtful(case, hypothesis)?;
    }
    if !case.residual(&hypothesis)?.matches() {
        hypothesis = what_clearly_helps(case, hypothesis)?;
    }
    let mut alternatives = Vec::new();
    for change in hypothesis.changes() {
        let is_worth_saying =
            hypothesis.is_mistake(change) && case.residual(&hypothesis)?.matches();
        alternatives.push(if is_worth_saying {
            equivalents(case, &hypothesis, change)?
        } else {
            Vec::new()
        });
    }
    put_most_exact_first(
        case,
        Judgement {
            hypothesis,
            alternatives,
        },
    )
}

/// Whether `with` must be preferred to the simpler `without`, given that `with` matches.
fn is_called_for(case: &Case<'_>, with: &Hypothesis, without: &Hypothesis) -> Result<bool> {
    if !case.residual(without)?.matches() {
        return Ok(true);
    }
    let evidence = case.evidence(with, without)?;
    let accuses = with.blame() > without.blame();
    Ok(evidence.removes_most()
        && (!accuses || (evidence.is_more_than_edges() && evidence.is_exact())))
}

/// Drops each change that the picture matches just as well without; mistakes first.
fn without_needless(case: &Case<'_>, mut hypothesis: Hypothesis) -> Result<Hypothesis> {
    let mut changes = hypothesis.changes().to_vec();
    changes.sort_by_key(|change| change.is_free);
    for change in changes {
        let without = hypothesis.without(&change);
        if !is_called_for(case, &hypothesis, &without)? {
            hypothesis = without;
        }
    }
    Ok(hypothesis)
}

/// The benefit of the doubt: for each mistake, a search for a way to do without it.
fn with_least_blame(case: &Case<'_>, hypothesis: Hypothesis) -> Result<Hypothesis> {
    let mut starts: Vec<Hypothesis> = hypothesis
        .mistakes()
        .map(|mistake| hypothesis.without(mistake))
        .collect();
    if starts.len() > 1 {
        starts.push(hypothesis.conventions());
    }
    for start in starts {
        let climber = Climber {
            most_mistakes: hypothesis.blame() - 1,
            ..Climber::new(case)
        };
        let mut kinder = climber.climb(&start).hypothesis;
        if case.share_missed(&kinder) > case.share_missed(&hypothesis) + 0.05 {
            continue;
        }
        kinder = search::refine(&climber, kinder)?;
        if !is_called_for(case, &hypothesis, &kinder)? {
            return with_least_blame(case, without_needless(case, kinder)?);
        }
    }
    Ok(hypothesis)
}

/// Drops each change that makes the picture match without being its cause. It then matches no more.
fn without_doubtful(case: &Case<'_>, hypothesis: Hypothesis) -> Result<Hypothesis> {
    let mut kept = hypothesis.clone();
    for change in hypothesis.changes() {
        let evidence = case.evidence(&hypothesis, &hypothesis.without(change))?;
        let is_sure = if hypothesis.is_mistake(change) {
            evidence.is_exact() && evidence.removes_most()
        } else {
            evidence.is_plausible()
        };
        if !is_sure {
            kept = kept.without(change);
        }
    }
    Ok(kept)
}

/// For a picture that stays unexplained. The search has piled up whatever came nearer, and most of
/// that is a wrong story.
fn what_clearly_helps(case: &Case<'_>, found: Hypothesis) -> Result<Hypothesis> {
    let pruned = without_unclear(case, found)?;
    // Conventions that made up for a mistake that is now dropped may have hidden the true ones.
    let climber = Climber {
        most_mistakes: pruned.blame(),
        ..Climber::new(case)
    };
    let again = without_unclear(case, climber.climb(&pruned).hypothesis)?;
    let is_better = case.residual(&again)?.count() < case.residual(&pruned)?.count();
    // What matches must be judged as a match, and the judge has already refused this picture's.
    let is_unexplained = again.blame() == 0 || !case.residual(&again)?.matches();
    Ok(if is_better && is_unexplained {
        again
    } else {
        pruned
    })
}

fn without_unclear(case: &Case<'_>, hypothesis: Hypothesis) -> Result<Hypothesis> {
    let mut kept = hypothesis.clone();
    for change in hypothesis.changes() {
        let without = hypothesis.without(change);
        let evidence = case.evidence(&hypothesis, &without)?;
        let is_clear = if hypothesis.is_mistake(change) {
            (evidence.is_exact() && evidence.helps_clearly())
                || (evidence.mends_outline() && moves_model(case, &hypothesis, &without)?)
        } else {
            evidence.is_plausible() && evidence.helps_clearly()
        };
        if !is_clear {
            kept = kept.without(change);
        }
    }
    if kept == hypothesis {
        Ok(kept)
    } else {
        without_unclear(case, kept)
    }
}

/// Whether two hypotheses put the model in different pixels. Lighting can only seem to, by making it black.
fn moves_model(case: &Case<'_>, a: &Hypothesis, b: &Hypothesis) -> Result<bool> {
    let placement = |hypothesis: &Hypothesis| -> Result<_> {
        let frame = case.candidates.frame(hypothesis)?;
        Ok((
            Geometry::of(&frame),
            frame.output.flips_rows,
            frame.output.flips_columns,
        ))
    };
    Ok(placement(a)? != placement(b)?)
}

/// The other changes that draw the same picture in the place of `change`.
fn equivalents(
    case: &Case<'_>,
    hypothesis: &Hypothesis,
    change: &Arc<Change>,
) -> Result<Vec<Arc<Change>>> {
    let without = hypothesis.without(change);
    let mut climber = Climber {
        measure: Measure::Count,
        ..Climber::new(case)
    };
    climber.sets.push(case.counterexamples(&without)?);
    let limit =
        climber.cost(hypothesis, f32::INFINITY) + 0.1 * climber.cost(&without, f32::INFINITY);
    let comes_near = |other: &&Arc<Change>| {
        let is_new = other.text != change.text && without.get(other.key()).is_none();
        is_new && other.weight <= change.weight && climber.cost(&without.with(other), limit) < limit
    };
    let near: Vec<&Arc<Change>> = case
        .candidates
        .changes
        .par_iter()
        .filter(comes_near)
        .collect();
    let mut equivalents = Vec::new();
    for other in near.into_iter().take(MOST_ALTERNATIVES) {
        let rival = without.with(other);
        if case.residual(&rival)?.matches() && !case.evidence(hypothesis, &rival)?.removes_most() {
            equivalents.push(other.clone());
        }
    }
    Ok(equivalents)
}

/// Two changes that draw the same picture within the tolerance may still differ by a level. The
/// one that is nearer to theirs is the likelier cause.
fn put_most_exact_first(case: &Case<'_>, judgement: Judgement) -> Result<Judgement> {
    let Judgement {
        mut hypothesis,
        alternatives,
    } = judgement;
    let mut others_by_key = Vec::new();
    for (change, mut others) in hypothesis.changes().to_vec().into_iter().zip(alternatives) {
        let mut best = change;
        for other in &mut others {
            let rival = hypothesis.without(&best).with(other);
            let is_free_key = hypothesis.without(&best).get(other.key()).is_none();
            if is_free_key
                && case.total_error(&rival)? < case.total_error(&hypothesis)?
                && case.residual(&rival)?.matches()
            {
                hypothesis = rival;
                std::mem::swap(&mut best, other);
            }
        }
        others_by_key.push((best, others));
    }
    others_by_key.sort_by(|(a, _), (b, _)| a.key().cmp(b.key()));
    let alternatives = others_by_key
        .into_iter()
        .map(|(_, others)| others)
        .collect();
    Ok(Judgement {
        hypothesis,
        alternatives,
    })
}
