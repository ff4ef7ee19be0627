//! The rows of the table, and what is known of each case.

use serde::{Deserialize, Serialize};

/// What a row asks of `diagnose`.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// The verdict `mistakes`, with each of this many named.
    Name(usize),
    /// The same, for one mistake that stays inside `diff`'s allowance.
    NameSmall,
    /// No finding of kind `mistake`.
    Acquit,
    /// The same, for a renderer that is a little imprecise.
    AcquitImprecise,
    /// The verdict `conventions`.
    Reproduce,
    /// The verdict `unexplained`.
    GiveUp,
}

/// What the scene says of the renderer's conventions.
#[derive(Clone, Copy, PartialEq)]
pub enum Stated {
    /// Every key, rightly.
    All,
    /// No key of `[convention]`, or hardly any. Up to three that it leaves out differ from the defaults.
    Some,
    /// No key at all. Four to ten differ.
    Nothing,
}

pub struct Row {
    /// As `--row` takes it, and as its cases' folders begin.
    pub name: &'static str,
    pub title: &'static str,
    pub goal: Goal,
    pub stated: Stated,
    /// The least share of right answers that we aim for.
    pub target: &'static str,
}

const fn row(
    name: &'static str,
    title: &'static str,
    goal: Goal,
    stated: Stated,
    target: &'static str,
) -> Row {
    Row {
        name,
        title,
        goal,
        stated,
        target,
    }
}

#[rustfmt::skip]
pub const ROWS: [Row; 9] = [
    row("one", "one mistake, conventions stated", Goal::Name(1), Stated::All, "95%"),
    row("one-unstated", "one mistake, up to three conventions unstated", Goal::Name(1), Stated::Some, "90%"),
    row("two", "two mistakes", Goal::Name(2), Stated::All, "80%"),
    row("small", "a small mistake, inside the allowance", Goal::NameSmall, Stated::All, "none"),
    row("right", "a right renderer, up to three conventions unstated", Goal::Acquit, Stated::Some, "100%"),
    row("imprecise", "the same, with a coarse grid or noise", Goal::AcquitImprecise, Stated::Some, "100%"),
    row("course", "a course's right picture, no convention stated", Goal::Reproduce, Stated::Nothing, "80%"),
    row("unlisted", "a bug that is not on the list", Goal::GiveUp, Stated::All, "100%"),
    row("unlisted-unstated", "the same, up to three conventions unstated", Goal::GiveUp, Stated::Some, "100%"),
];

/// A case's `truth.json`: what was planted in its picture.
#[derive(Serialize, Deserialize)]
pub struct Truth {
    pub row: String,
    /// The mistakes, spelled as findings.
    pub findings: Vec<String>,
    /// The conventions that differ from the defaults and that the scene leaves out.
    pub conventions: Vec<String>,
    /// The unlisted bug or the imprecision.
    pub flaw: Option<String>,
}
