//! What came of one picture.

use std::fmt;
use std::path::PathBuf;

use serde::{Serialize, Serializer};

use crate::diagnose::{Diagnoser, Diagnosis, Finding, Kind, Verdict};
use crate::error::{Error, Result, printable, printable_path};
use crate::files::Files;
use crate::numbers::short;

/// What stands in place of a verdict for a picture that could not be diagnosed.
pub const ERROR: &str = "error";

/// One picture of a class. It prints as its lines in the output of `shadelab diagnose`, and
/// serialises as its item of the list.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Entry {
    /// The picture's file.
    pub image: PathBuf,
    /// An error if it could not be read, or has another size than the scene.
    pub diagnosis: Result<Diagnosis>,
}

impl Entry {
    pub(super) fn new(diagnoser: &Diagnoser, image: PathBuf) -> Self {
        let diagnosis = diagnoser.diagnose_file(&Files::on_disk(), &image);
        Self { image, diagnosis }
    }
}

/// The findings of one kind, without those that only complete another.
pub fn findings_of(diagnosis: &Diagnosis, kind: Kind) -> Vec<Finding> {
    let is_wanted = |finding: &&Finding| finding.kind == kind && finding.part_of.is_none();
    diagnosis
        .findings
        .iter()
        .filter(is_wanted)
        .cloned()
        .collect()
}

/// A setting as short as it can be: `mistake.mirrored=true` is `mirrored`.
pub fn short_name(set: &str) -> &str {
    let switch = set.strip_prefix("mistake.");
    switch
        .and_then(|switch| switch.strip_suffix("=true"))
        .unwrap_or(set)
}

/// A finding's name, with those that this picture cannot tell it from.
pub fn name_with_alternatives(finding: &Finding) -> String {
    let mut names = vec![short_name(&finding.set)];
    names.extend(finding.alternatives.iter().map(|other| short_name(other)));
    names.join(" or ")
}

/// An error without its file, which is named beside it.
pub fn reason(error: &Error) -> String {
    let cause = printable(error.cause());
    match error.place() {
        Some(place) => format!("{}: {cause}", printable(place)),
        None => cause,
    }
}

/// The findings that matter most, in a few words.
pub fn gist(diagnosis: &Diagnosis) -> String {
    let names = |kind: Kind| {
        let findings = findings_of(diagnosis, kind);
        let names: Vec<String> = findings.iter().map(name_with_alternatives).collect();
        names.join(", ")
    };
    match diagnosis.verdict {
        Verdict::Same => String::new(),
        Verdict::Conventions => names(Kind::Convention),
        Verdict::Mistakes => names(Kind::Mistake),
        Verdict::Unexplained => {
            let percent = short(100.0 * diagnosis.unexplained_share, 1);
            let differ = format!("{percent}% of the model's pixels differ");
            match names(Kind::Mistake).as_str() {
                "" => differ,
                helping => format!("{differ}, even with {helping}"),
            }
        }
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (verdict, detail) = match &self.diagnosis {
            Ok(diagnosis) => (diagnosis.verdict.name(), gist(diagnosis)),
            Err(error) => (ERROR, reason(error)),
        };
        write!(out, "{verdict:<12} {}", printable_path(&self.image))?;
        if !detail.is_empty() {
            write!(out, ": {detail}")?;
        }
        Ok(())
    }
}

/// The diagnosis's own object with `image` in front, or `image` and `error`.
#[derive(Serialize)]
struct Item<'a> {
    image: &'a str,
    #[serde(flatten)]
    diagnosis: Option<&'a Diagnosis>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

impl Serialize for Entry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let item = Item {
            image: &self.image.to_string_lossy(),
            diagnosis: self.diagnosis.as_ref().ok(),
            error: self.diagnosis.as_ref().err().map(Error::to_string),
        };
        item.serialize(serializer)
    }
}
