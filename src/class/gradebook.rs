//! The sum of a class: a row for each picture, and a count of each mistake.

use std::fmt;

use super::entry::{ERROR, Entry, findings_of, gist, name_with_alternatives, reason, short_name};
use crate::csv::text_field;
use crate::diagnose::{Diagnosis, Finding, Hidden, Kind, Verdict};
use crate::error::printable_path;
use crate::numbers::{listed, short};

/// Entries gathered without their pictures. It prints as the end of the command's output.
#[derive(Debug, Clone, Default)]
pub struct Gradebook {
    pub(super) rows: Vec<Row>,
    /// The same for every picture, since it depends on the scene alone.
    hidden: Vec<Hidden>,
}

/// The words of one entry. Its text is safe to print.
#[derive(Debug, Clone, Default)]
pub struct Row {
    pub image: String,
    /// Nothing after an error.
    pub verdict: Option<Verdict>,
    /// The findings in a few words, or the error.
    pub gist: String,
    /// Only those that a match bears out. What merely helps an unexplained picture is no accusation.
    mistakes: Vec<Finding>,
    conventions: Vec<Finding>,
    unexplained_share: Option<f64>,
}

/// One mistake, and how many pictures have it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// Its key under `[mistake]`, or else its setting.
    pub name: String,
    /// What is wrong, in a sentence or two.
    pub says: String,
    /// The number of pictures.
    pub pictures: usize,
}

impl Gradebook {
    /// An empty one.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes one more picture into account.
    pub fn add(&mut self, entry: &Entry) {
        let image = printable_path(&entry.image);
        match &entry.diagnosis {
            Ok(diagnosis) => {
                self.hidden.clone_from(&diagnosis.hidden);
                self.rows.push(Row::new(image, diagnosis));
            }
            Err(error) => self.rows.push(Row {
                image,
                gist: reason(error),
                ..Row::default()
            }),
        }
    }

    /// How many pictures have this verdict.
    pub fn count(&self, verdict: Verdict) -> usize {
        let has_it = |row: &&Row| row.verdict == Some(verdict);
        self.rows.iter().filter(has_it).count()
    }

    /// How many pictures could not be diagnosed.
    pub fn errors(&self) -> usize {
        self.rows.iter().filter(|row| row.verdict.is_none()).count()
    }

    /// Whether every picture is that of a right renderer.
    pub fn is_all_right(&self) -> bool {
        let is_right = |row: &Row| row.verdict.is_some_and(Verdict::is_right);
        self.rows.iter().all(is_right)
    }

    /// For example, `5 pictures: 3 right and 2 with mistakes`.
    pub fn summary(&self) -> String {
        let right = self.count(Verdict::Same) + self.count(Verdict::Conventions);
        let mut parts = Vec::new();
        for (count, words) in [
            (right, "right"),
            (self.count(Verdict::Mistakes), "with mistakes"),
            (self.count(Verdict::Unexplained), "unexplained"),
            (self.errors(), "not diagnosed"),
        ] {
            if count > 0 {
                parts.push(format!("{count} {words}"));
            }
        }
        match self.rows.len() {
            0 => "no pictures".into(),
            1 => format!("1 picture: {}", listed(&parts)),
            pictures => format!("{pictures} pictures: {}", listed(&parts)),
        }
    }

    /// Each mistake of the pictures whose verdict is [`Verdict::Mistakes`], the commonest first.
    pub fn mistakes(&self) -> Vec<Count> {
        let mut counts: Vec<Count> = Vec::new();
        for finding in self.rows.iter().flat_map(|row| &row.mistakes) {
            let new = Count::of_one(finding);
            match counts.iter_mut().find(|known| known.name == new.name) {
                Some(known) => known.pictures += 1,
                None => counts.push(new),
            }
        }
        counts.sort_by_key(|count| std::cmp::Reverse(count.pictures));
        counts
    }

    /// A heading, and a row for each picture. No field can be taken for a formula.
    pub fn csv(&self) -> String {
        let heading =
            "image,verdict,mistake_count,mistakes,conventions,unexplained_share,comment\n";
        let rows: String = self.rows.iter().map(Row::csv).collect();
        heading.to_owned() + &rows
    }

    /// What the scene could not have revealed: a line for each thing that it lacks.
    pub(super) fn blind_spots(&self) -> Vec<String> {
        let alike = |a: &Hidden, b: &Hidden| a.needs == b.needs;
        let mut hidden = self.hidden.clone();
        hidden.sort_by(|a, b| a.needs.cmp(&b.needs));
        let mut lines = Vec::new();
        for group in hidden.chunk_by(alike) {
            let names: Vec<&str> = group.iter().map(|one| short_name(&one.set)).collect();
            lines.push(format!("{}, without {}", listed(&names), group[0].needs));
        }
        lines
    }
}

impl fmt::Display for Gradebook {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}", self.summary())?;
        for count in self.mistakes() {
            writeln!(out, "{:>5}  {}: {}", count.pictures, count.name, count.says)?;
        }
        if !self.hidden.is_empty() {
            writeln!(out, "\nThis scene could not have revealed:")?;
        }
        for line in self.blind_spots() {
            writeln!(out, "  - {line}")?;
        }
        Ok(())
    }
}

impl Count {
    /// Wrong numbers for one key count as one mistake, whatever each number is.
    fn of_one(finding: &Finding) -> Self {
        let (key, value) = finding.set.split_once('=').unwrap_or_default();
        let is_wrong_number = value.parse::<f64>().is_ok() && !key.starts_with("light.");
        let (name, says) = if is_wrong_number {
            (key.to_owned(), "The number is not the scene's.".to_owned())
        } else {
            (name_with_alternatives(finding), finding.says.clone())
        };
        Self {
            name,
            says,
            pictures: 1,
        }
    }
}

impl Row {
    fn new(image: String, diagnosis: &Diagnosis) -> Self {
        let mut mistakes = findings_of(diagnosis, Kind::Mistake);
        if diagnosis.verdict == Verdict::Unexplained {
            mistakes.clear();
        }
        Self {
            image,
            verdict: Some(diagnosis.verdict),
            gist: gist(diagnosis),
            mistakes,
            conventions: findings_of(diagnosis, Kind::Convention),
            unexplained_share: Some(diagnosis.unexplained_share),
        }
    }

    pub fn verdict_name(&self) -> &'static str {
        self.verdict.map_or(ERROR, Verdict::name)
    }

    fn csv(&self) -> String {
        let settings = |findings: &[Finding]| {
            let sets: Vec<&str> = findings.iter().map(|one| one.set.as_str()).collect();
            text_field(&sets.join("; "))
        };
        // An unexplained picture has mistakes, but nobody knows how many.
        let mistake_count = match self.verdict {
            None | Some(Verdict::Unexplained) => String::new(),
            Some(_) => self.mistakes.len().to_string(),
        };
        let share = self.unexplained_share.map(|share| short(share, 4));
        let fields = [
            text_field(&self.image),
            self.verdict_name().into(),
            mistake_count,
            settings(&self.mistakes),
            settings(&self.conventions),
            share.unwrap_or_default(),
            text_field(&self.comment()),
        ];
        fields.join(",") + "\n"
    }

    /// What a student could be told.
    fn comment(&self) -> String {
        if matches!(self.verdict, None | Some(Verdict::Unexplained)) {
            return self.gist.clone();
        }
        let sentences: Vec<&str> = self.mistakes.iter().map(|one| one.says.as_str()).collect();
        sentences.join(" ")
    }
}
