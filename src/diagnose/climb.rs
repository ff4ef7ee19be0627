//! Hill climbing on a few pixels: from one hypothesis to the best of its neighbours, until none is better.

use std::sync::Arc;

use rayon::prelude::*;

use super::case::Case;
use super::changes::{Change, EDGES, FOV, REFLECTANCE, SAMPLE, SHININESS, SNAP, VIEWPORT};
use super::hypothesis::Hypothesis;
use super::numbers;
use super::pixels::PixelSet;
use super::residual::TOLERANCE;

/// No picture is said to have more mistakes than this: enough of them could mimic anything.
pub const MOST_MISTAKES: u32 = 4;

/// What is made small.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// The mean logarithm of the error. It falls with each right step, long before pixels match.
    Distance,
    /// An estimate of how many pixels differ, which is what decides in the end.
    Count,
}

/// Which neighbours are tried.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// One change of the lighting, or of what is seen.
    Quick,
    /// Also wrong numbers, the rasteriser's conventions together, and one mistake for another.
    Thorough,
}

#[derive(Clone)]
pub struct Climber<'a> {
    pub case: &'a Case<'a>,
    pub sets: Vec<Arc<PixelSet>>,
    pub measure: Measure,
    pub reach: Reach,
    /// The most that a step may leave of [`Hypothesis::blame`].
    pub most_mistakes: u32,
}

/// A hypothesis and its score; the lower is the better.
#[derive(Clone)]
pub struct Scored {
    pub hypothesis: Hypothesis,
    pub score: f32,
}

impl<'a> Climber<'a> {
    /// By distance, on the scene's sample.
    pub fn new(case: &'a Case<'a>) -> Self {
        Self {
            case,
            sets: vec![case.candidates.sample.clone()],
            measure: Measure::Distance,
            reach: Reach::Thorough,
            most_mistakes: MOST_MISTAKES,
        }
    }

    pub fn climb(&self, start: &Hypothesis) -> Scored {
        let most_steps = if self.reach == Reach::Quick { 3 } else { 24 };
        let mut current = self.scored(start.clone());
        for _ in 0..most_steps {
            match self.step(&current) {
                Some(better) => current = better,
                None => break,
            }
        }
        current
    }

    /// The cheaper kinds of neighbour are tried first.
    fn step(&self, current: &Scored) -> Option<Scored> {
        let from = &current.hypothesis;
        let removals: Vec<_> = from
            .changes()
            .iter()
            .map(|change| from.without(change))
            .collect();
        if self.misses_nothing(from) {
            return self.best_below(current.score, removals);
        }
        let single = self.best_below(current.score, [removals, self.additions(from)].concat());
        if self.reach == Reach::Quick
            || single
                .as_ref()
                .is_some_and(|best| self.misses_nothing(&best.hypothesis))
        {
            return single;
        }
        let to_beat = single.as_ref().map_or(current.score, |best| best.score);
        let best = self.best_below(to_beat, self.with_numbers(from)).or(single);
        best.or_else(|| self.best_below(current.score, self.rasterisers(from)))
            .or_else(|| self.best_below(current.score, self.swaps(from)))
            .or_else(|| self.best_below(current.score, self.other_highlights(from)))
    }

    /// Of equals, the first.
    fn best_below(&self, score: f32, mut neighbours: Vec<Hypothesis>) -> Option<Scored> {
        neighbours.retain(|neighbour| neighbour.blame() <= self.most_mistakes);
        let scores: Vec<f32> = neighbours
            .par_iter()
            .map(|neighbour| self.score_below(neighbour, score))
            .collect();
        let best = (0..scores.len()).min_by(|&a, &b| scores[a].total_cmp(&scores[b]))?;
        (scores[best] < score).then(|| Scored {
            hypothesis: neighbours.swap_remove(best),
            score: scores[best],
        })
    }

    fn additions(&self, from: &Hypothesis) -> Vec<Hypothesis> {
        let changes = self.case.candidates.changes.iter();
        let in_reach =
            changes.filter(|change| self.reach == Reach::Thorough || !change.is_of_rasteriser());
        let mut additions: Vec<_> = in_reach.map(|change| from.with(change)).collect();
        if self.reach == Reach::Quick {
            additions.extend(
                numbers::shininess_guesses(self.case)
                    .iter()
                    .map(|guess| from.with(guess)),
            );
        }
        additions
    }

    /// Each wrong number at its best, where a first guess at it helps at all.
    fn with_numbers(&self, from: &Hypothesis) -> Vec<Hypothesis> {
        let by_distance = Self {
            measure: Measure::Distance,
            ..self.clone()
        };
        let distance = |hypothesis: &Hypothesis| by_distance.cost(hypothesis, f32::INFINITY);
        let mut tuned = Vec::new();
        for guesses in [
            numbers::shininess_guesses(self.case),
            numbers::fov_guesses(self.case, from.get(FOV)),
        ] {
            let Some(key) = guesses.first().map(|guess| guess.key()) else {
                continue;
            };
            if from.with(&guesses[0]).blame() > self.most_mistakes {
                continue;
            }
            let distances: Vec<f32> = guesses
                .par_iter()
                .map(|guess| distance(&from.with(guess)))
                .collect();
            let best = (0..guesses.len()).min_by(|&a, &b| distances[a].total_cmp(&distances[b]));
            let helpful = best.filter(|&best| distances[best] < 0.99 * distance(from));
            if let Some(start) = helpful.map(|best| &guesses[best]).or(from.get(key)) {
                tuned.extend(numbers::tuned(from, start, distance));
            }
        }
        tuned
    }

    /// Where vertices and samples lie is one question: with snapping, one part of the answer
    /// shows no gain without the others.
    fn rasterisers(&self, from: &Hypothesis) -> Vec<Hypothesis> {
        let mut all = vec![from.keeping(|change| !change.is_of_rasteriser())];
        for key in [VIEWPORT, SAMPLE, SNAP, EDGES] {
            let changes = self.case.candidates.changes.iter();
            let choices: Vec<&Arc<Change>> = changes.filter(|change| change.key() == key).collect();
            for without in all.clone() {
                if has_a_say(key, &without, self.case) {
                    all.extend(choices.iter().map(|choice| without.with(choice)));
                }
            }
        }
        all
    }

    /// A first step may have taken the wrong one of two changes that look alike.
    fn swaps(&self, from: &Hypothesis) -> Vec<Hypothesis> {
        let mut swaps = Vec::new();
        for mistake in from.mistakes() {
            let without = from.without(mistake);
            swaps.extend(self.additions(&without));
            if mistake.numbers().is_none() {
                swaps.extend(self.with_numbers(&without));
            }
        }
        swaps
    }

    /// Each reflectance mimics another's highlight with another exponent, so the two change together.
    fn other_highlights(&self, from: &Hypothesis) -> Vec<Hypothesis> {
        let Some(shininess) = from.get(SHININESS) else {
            return Vec::new();
        };
        let without = from.without(shininess);
        let changes = self.case.candidates.changes.iter();
        let reflectances = changes.filter(|change| change.key() == REFLECTANCE);
        reflectances
            .flat_map(|reflectance| self.with_numbers(&without.with(reflectance)))
            .collect()
    }

    pub fn scored(&self, hypothesis: Hypothesis) -> Scored {
        Scored {
            score: self.score_below(&hypothesis, f32::INFINITY),
            hypothesis,
        }
    }

    /// The cost, and a price for each change: a mistake must earn far more than a convention.
    /// Once it reaches `limit`, the rest is not worked out.
    fn score_below(&self, hypothesis: &Hypothesis, limit: f32) -> f32 {
        let numbers = hypothesis
            .changes()
            .iter()
            .filter(|change| change.numbers().is_some())
            .count();
        let price =
            hypothesis.changes().len() as f32 + 5.0 * hypothesis.blame() as f32 + numbers as f32;
        let unit = match self.measure {
            Measure::Distance => 0.002,
            Measure::Count => 2.0,
        };
        let cost = self.cost(hypothesis, limit - unit * price);
        cost * (1.0 + 0.005 * price) + unit * price
    }

    pub fn cost(&self, hypothesis: &Hypothesis, limit: f32) -> f32 {
        let mut cost = 0.0;
        for set in &self.sets {
            if cost >= limit {
                return f32::INFINITY;
            }
            let errors = set.errors(self.case.candidates, hypothesis, self.case.theirs);
            for (&error, weight) in errors
                .iter()
                .zip(&set.weights)
                .filter(|&(&error, _)| error > 0)
            {
                let logarithm = (1.0 + f32::from(error).powi(2)).ln();
                cost += match self.measure {
                    Measure::Distance => logarithm / errors.len() as f32,
                    Measure::Count if error > TOLERANCE => weight * (0.8 + 0.05 * logarithm),
                    Measure::Count => 0.0,
                };
            }
        }
        cost
    }

    fn misses_nothing(&self, hypothesis: &Hypothesis) -> bool {
        self.sets
            .iter()
            .all(|set| set.misses(self.case.candidates, hypothesis, self.case.theirs) == 0)
    }
}

/// Under `size-1` the sample is fixed, and only snapped vertices put many samples on edges.
fn has_a_say(key: &str, hypothesis: &Hypothesis, case: &Case<'_>) -> bool {
    let stated = &case.candidates.scene.settings().convention;
    let in_force = |key: &str, stated: &'static str| {
        hypothesis
            .get(key)
            .and_then(|change| change.value().as_str())
            .unwrap_or(stated)
    };
    match key {
        SAMPLE => in_force(VIEWPORT, stated.viewport.name()) == "size",
        EDGES => in_force(SNAP, stated.snap.name()) != "none",
        _ => true,
    }
}
