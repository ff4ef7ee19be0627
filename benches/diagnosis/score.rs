//! Runs `shadelab diagnose` on each case, and counts how often it is right.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use serde::Deserialize;
use serde_json::Value;

use crate::Result;
use crate::changes::split;
use crate::rows::{Goal, ROWS, Row, Truth};

const VERDICTS: [&str; 4] = ["same", "conventions", "mistakes", "unexplained"];

/// What `diagnose --json` prints.
#[derive(Deserialize)]
struct Diagnosis {
    verdict: String,
    findings: Vec<Finding>,
}

#[derive(Deserialize)]
struct Finding {
    set: String,
    kind: String,
    /// Other changes that draw the same picture.
    #[serde(default)]
    alternatives: Vec<String>,
}

impl Finding {
    fn names(&self, planted: &str) -> bool {
        self.kind == "mistake" && same_change(&self.set, planted)
    }

    fn names_or_offers(&self, planted: &str) -> bool {
        self.names(planted)
            || self
                .alternatives
                .iter()
                .any(|set| same_change(set, planted))
    }

    /// Whether it blames the renderer for something that was not planted.
    fn accuses(&self, truth: &Truth) -> bool {
        // Zeroing a missing light's other colours is part of the same change.
        let as_colour = self
            .set
            .replace(".specular=", ".color=")
            .replace(".ambient=", ".color=");
        let is_planted =
            |planted: &String| self.names_or_offers(planted) || same_change(&as_colour, planted);
        self.kind == "mistake" && !truth.findings.iter().any(is_planted)
    }
}

fn same_change(found: &str, planted: &str) -> bool {
    let (key, found) = split(found);
    let (planted_key, planted) = split(planted);
    let within = |share: f64| match (found.as_f64(), planted.as_f64()) {
        (Some(found), Some(planted)) => (found - planted).abs() <= share * planted,
        _ => false,
    };
    // Most scenes have no emissive colour, so that term may be listed or not.
    let has = |terms: &Value, term: &str| {
        terms
            .as_array()
            .is_some_and(|terms| terms.contains(&term.into()))
    };
    match key {
        _ if key != planted_key => false,
        "camera.fov" => within(0.02),
        "material.shininess" => within(0.1),
        "render.terms" => ["ambient", "diffuse", "specular"]
            .iter()
            .all(|term| has(&found, term) == has(&planted, term)),
        _ => found == planted || within(0.0),
    }
}

#[derive(PartialEq)]
enum Outcome {
    Right,
    /// A planted mistake is named only among a finding's alternatives.
    Alternative,
    Missed,
}

fn judge(goal: Goal, truth: &Truth, diagnosis: &Diagnosis) -> Outcome {
    let all_planted = |test: fn(&Finding, &str) -> bool| {
        let is_found = |planted: &String| {
            diagnosis
                .findings
                .iter()
                .any(|finding| test(finding, planted))
        };
        diagnosis.verdict == "mistakes" && truth.findings.iter().all(is_found)
    };
    let right = match goal {
        Goal::Name(_) | Goal::NameSmall => all_planted(Finding::names),
        Goal::Acquit | Goal::AcquitImprecise => diagnosis
            .findings
            .iter()
            .all(|finding| finding.kind != "mistake"),
        Goal::Reproduce => diagnosis.verdict == "conventions",
        Goal::GiveUp => diagnosis.verdict == "unexplained",
    };
    if right {
        Outcome::Right
    } else if !truth.findings.is_empty() && all_planted(Finding::names_or_offers) {
        Outcome::Alternative
    } else {
        Outcome::Missed
    }
}

/// How one case went.
struct Scored {
    outcome: Outcome,
    accused: bool,
    verdict: String,
    seconds: f64,
}

/// Prints a line if the case is missed, or has an accusation.
fn score_case(shadelab: &Path, case: &Path, goal: Goal, truth: &Truth) -> Result<Scored> {
    let start = Instant::now();
    let output = Command::new(shadelab)
        .arg("diagnose")
        .args([case.join("scene.toml"), case.join("picture.png")])
        .arg("--json")
        .output()
        .map_err(|error| format!("{}: {error}", shadelab.display()))?;
    let seconds = start.elapsed().as_secs_f64();
    let diagnosis: Diagnosis = serde_json::from_slice(&output.stdout).map_err(|error| {
        let said = String::from_utf8_lossy(&output.stderr);
        format!("{}: no diagnosis ({error}): {said}", case.display())
    })?;

    let outcome = judge(goal, truth, &diagnosis);
    let accused = diagnosis
        .findings
        .iter()
        .any(|finding| finding.accuses(truth));
    if outcome == Outcome::Missed || accused {
        let planted = truth.findings.iter().chain(&truth.flaw).cloned();
        let found = diagnosis
            .findings
            .iter()
            .map(|finding| format!("{} ({})", finding.set, finding.kind));
        println!(
            "{} {}: planted [{}], unstated [{}]; {} [{}]",
            if accused { "ACCUSED" } else { "missed" },
            case.file_name().unwrap_or_default().display(),
            planted.collect::<Vec<_>>().join(" "),
            truth.conventions.join(" "),
            diagnosis.verdict,
            found.collect::<Vec<_>>().join(" "),
        );
    }
    Ok(Scored {
        outcome,
        accused,
        verdict: diagnosis.verdict,
        seconds,
    })
}

/// Scores the row named `only`, or all of them, and prints the table.
pub fn score_all(folder: &Path, shadelab: &Path, only: Option<&str>) -> Result<()> {
    let mut cases = Vec::new();
    for case in crate::sorted_entries(folder)? {
        if case.join("truth.json").exists() {
            let truth: Truth = serde_json::from_slice(&std::fs::read(case.join("truth.json"))?)?;
            cases.push((case, truth));
        }
    }
    let mut lines = Vec::new();
    for row in ROWS
        .iter()
        .filter(|row| only.is_none_or(|name| name == row.name))
    {
        let mut scored = Vec::new();
        for (case, truth) in cases.iter().filter(|(_, truth)| truth.row == row.name) {
            scored.push(score_case(shadelab, case, row.goal, truth)?);
        }
        if !scored.is_empty() {
            lines.push(table_line(row, &scored));
        }
    }
    if lines.is_empty() {
        let names = ROWS.map(|row| row.name).join(", ");
        return Err(format!(
            "{} has no such cases; the rows are {names}",
            folder.display()
        )
        .into());
    }
    println!(
        "\n| case | pictures | right | named as an alternative | both | target | with an accusation | {} | mean time |",
        VERDICTS.join(", ")
    );
    println!("|{}\n{}", " --- |".repeat(9), lines.join("\n"));
    Ok(())
}

fn table_line(row: &Row, scored: &[Scored]) -> String {
    let count = |test: &dyn Fn(&Scored) -> bool| scored.iter().filter(|case| test(case)).count();
    let right = count(&|case| case.outcome == Outcome::Right);
    let alternative = count(&|case| case.outcome == Outcome::Alternative);
    let verdicts = VERDICTS.map(|verdict| count(&|case| case.verdict == verdict).to_string());
    let seconds: f64 = scored.iter().map(|case| case.seconds).sum();
    format!(
        "| {} | {} | {right} | {alternative} | {:.0}% | {} | {} | {} | {:.2} s |",
        row.title,
        scored.len(),
        100.0 * (right + alternative) as f64 / scored.len() as f64,
        row.target,
        count(&|case| case.accused),
        verdicts.join(", "),
        seconds / scored.len() as f64,
    )
}
