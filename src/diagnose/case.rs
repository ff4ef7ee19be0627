//! One picture under diagnosis.

use std::sync::{Arc, OnceLock};

use super::candidates::Candidates;
use super::evidence::Evidence;
use super::hypothesis::Hypothesis;
use super::memo::Memo;
use super::pixels::{Frames, PixelSet};
use super::residual::{Residual, TOLERANCE, error};
use crate::error::Result;
use crate::image::Image;

/// How many levels JPEG's noise mostly stays within, away from edges.
const LOSSY_TOLERANCE: u8 = 6;

pub struct Case<'a> {
    pub candidates: &'a Candidates,
    pub theirs: &'a Image,
    /// The error up to which a pixel counts as evidence for a change.
    tolerance: u8,
    /// The magnifications that fit their picture best; see `numbers`.
    pub zooms: OnceLock<Vec<f32>>,
    residuals: Memo<Hypothesis, Result<Arc<Residual>>>,
    evidence: Memo<[Hypothesis; 2], Result<Evidence>>,
}

impl<'a> Case<'a> {
    pub fn new(candidates: &'a Candidates, theirs: &'a Image, is_lossy: bool) -> Self {
        let tolerance = if is_lossy { LOSSY_TOLERANCE } else { TOLERANCE };
        Self {
            candidates,
            theirs,
            tolerance,
            zooms: OnceLock::new(),
            residuals: Memo::new(12),
            evidence: Memo::new(100),
        }
    }

    /// What a hypothesis leaves unexplained in the whole picture.
    pub fn residual(&self, hypothesis: &Hypothesis) -> Result<Arc<Residual>> {
        self.residuals.get(hypothesis, || {
            let ours = self.candidates.picture(hypothesis)?;
            Ok(Arc::new(Residual::new(&ours, self.theirs)))
        })
    }

    /// Some of those pixels, to try other hypotheses on.
    pub fn counterexamples(&self, hypothesis: &Hypothesis) -> Result<Arc<PixelSet>> {
        let output = &self.candidates.frame(hypothesis)?.output;
        Ok(Arc::new(PixelSet::of_residual(
            &*self.residual(hypothesis)?,
            self.theirs,
            output,
        )))
    }

    /// How their picture bears out `with` against `without`.
    pub fn evidence(&self, with: &Hypothesis, without: &Hypothesis) -> Result<Evidence> {
        self.evidence.get(&[with.clone(), without.clone()], || {
            let with = self.candidates.picture(with)?;
            let without = self.candidates.picture(without)?;
            Ok(Evidence::new(&with, &without, self.theirs, self.tolerance))
        })
    }

    /// The sum of every pixel's error, however small, in levels.
    pub fn total_error(&self, hypothesis: &Hypothesis) -> Result<u64> {
        let ours = self.candidates.picture(hypothesis)?;
        let pairs = ours.pixels.iter().zip(&self.theirs.pixels);
        Ok(pairs.map(|(&a, &b)| u64::from(error(a, b))).sum())
    }

    /// The share of the sample that a hypothesis gets wrong.
    pub fn share_missed(&self, hypothesis: &Hypothesis) -> f32 {
        let sample = &self.candidates.sample;
        sample.misses(self.candidates, hypothesis, self.theirs) as f32 / sample.len() as f32
    }
}
