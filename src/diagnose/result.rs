//! What a diagnosis says.

use std::sync::Arc;

use serde::Serialize;

use super::changes::Change;
use super::clues::Clues;
use super::words;
use crate::image::Image;
use crate::scene::Scene;
use crate::settings::assignment_text;

/// The result of [`Diagnoser::diagnose`](super::Diagnoser::diagnose). It prints and serialises as the command does.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Diagnosis {
    /// Whether the picture matches, and with what kind of findings.
    pub verdict: Verdict,
    /// The changes to the scene that draw the picture; if it is unexplained, those that clearly help.
    pub findings: Vec<Finding>,
    /// The share of the model's pixels that still differ, from 0 to 1.
    pub unexplained_share: f64,
    /// How many pixels of the whole picture still differ by more than 2 levels.
    pub differing_pixels: u64,
    /// What is known of those, unless they are only noise on edges.
    pub clues: Option<Clues>,
    /// The mistakes that this scene could not have revealed.
    pub hidden: Vec<Hidden>,
    /// How the picture was read, where that matters.
    pub notes: Vec<String>,
    /// The `render` command that draws the picture as explained, for a POSIX shell, or on Windows for PowerShell.
    pub command: String,
    #[serde(skip)]
    pub(super) scene: Scene,
    #[serde(skip)]
    pub(super) theirs: Arc<Image>,
    #[serde(skip)]
    pub(super) explained: Arc<Image>,
}

impl Diagnosis {
    /// The scene with the findings applied.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The picture that was diagnosed, with its alpha treated as [`Self::notes`] says.
    pub fn theirs(&self) -> &Image {
        &self.theirs
    }

    /// The picture of [`Self::scene`].
    pub fn explained(&self) -> &Image {
        &self.explained
    }
}

/// What a picture comes to. To match is to pass `diff` with its defaults.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// It matches the scene as it is.
    Same,
    /// It matches, with findings of kind [`Kind::Convention`] only.
    Conventions,
    /// It matches, with at least one [`Kind::Mistake`].
    Mistakes,
    /// No set of changes was found that matches.
    Unexplained,
}

impl Verdict {
    /// As in the JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Same => "same",
            Self::Conventions => "conventions",
            Self::Mistakes => "mistakes",
            Self::Unexplained => "unexplained",
        }
    }

    /// Whether the picture is that of a right renderer.
    pub fn is_right(self) -> bool {
        matches!(self, Self::Same | Self::Conventions)
    }
}

/// Whether a renderer is entitled to a finding.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// A choice that the scene leaves free.
    Convention,
    /// Anything else.
    Mistake,
}

/// One change to the scene.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// As `--set` takes it.
    pub set: String,
    /// Whether it is wrong.
    pub kind: Kind,
    /// What the renderer does, in a sentence or two.
    pub says: String,
    /// How that shows in a picture. It may be empty.
    pub shows: String,
    /// What to look at in the code. It may be empty.
    pub advice: String,
    /// Other changes that draw the same picture in its place, as `--set` takes them.
    pub alternatives: Vec<String>,
    /// The finding that this one only completes, as a missing light's `specular` completes its `color`.
    pub part_of: Option<String>,
    #[serde(skip)]
    pub(super) described_alternatives: Vec<Alternative>,
}

/// A change that draws the same picture as a finding.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Alternative {
    pub(super) set: String,
    pub(super) says: String,
}

/// A mistake that leaves no trace in a scene's picture.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Hidden {
    /// As `--set` takes it.
    pub set: String,
    /// What a scene must have for it to show.
    pub needs: String,
}

impl Finding {
    /// One for each key that the change sets.
    pub(super) fn all_of(change: &Change, kind: Kind, alternatives: &[Arc<Change>]) -> Vec<Self> {
        let words::Words {
            says,
            shows,
            advice,
        } = words::of(change, kind == Kind::Mistake);
        let describe = |other: &Arc<Change>| Alternative {
            set: other.text.clone(),
            says: words::of(other, false).says,
        };
        let first = Self {
            set: change.text.clone(),
            kind,
            says,
            shows,
            advice,
            alternatives: alternatives
                .iter()
                .map(|other| other.text.clone())
                .collect(),
            part_of: None,
            described_alternatives: alternatives.iter().map(describe).collect(),
        };
        let mut findings = vec![first.clone()];
        for (key, value) in &change.values[1..] {
            findings.push(Self {
                set: assignment_text(key, value),
                alternatives: Vec::new(),
                described_alternatives: Vec::new(),
                part_of: Some(change.text.clone()),
                ..first.clone()
            });
        }
        findings
    }
}
