//! A diagnosis as a teaching assistant would write it.

use std::fmt::{Display, Formatter, Result};

use super::clues::{Clues, Gain, Region};
use super::result::{Diagnosis, Finding, Kind, Verdict};
use crate::error::printable;
use crate::numbers::{listed, short, tuple};

const WIDTH: usize = 88;

impl Diagnosis {
    /// The verdict in one sentence.
    pub fn summary(&self) -> String {
        let mistakes = self.of_kind(Kind::Mistake).count();
        match self.verdict {
            Verdict::Same => "The picture matches the scene.".into(),
            Verdict::Conventions => {
                "The picture is right. It differs only in choices that the scene leaves free."
                    .into()
            }
            Verdict::Mistakes if mistakes == 1 => {
                "The picture has one mistake, and with it shadelab draws the same.".into()
            }
            Verdict::Mistakes => format!(
                "The picture has {mistakes} mistakes, and with them shadelab draws the same."
            ),
            Verdict::Unexplained => {
                let share = short(100.0 * self.unexplained_share, 1);
                let still = if self.findings.is_empty() {
                    ""
                } else {
                    " still"
                };
                format!(
                    "No known mistake or convention draws this picture: {share}% of the model's pixels{still} differ."
                )
            }
        }
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Finding> {
        self.findings
            .iter()
            .filter(move |finding| finding.kind == kind && finding.part_of.is_none())
    }

    fn mistakes(&self, out: &mut Formatter<'_>) -> Result {
        // Only a match proves one.
        let label = match self.verdict {
            Verdict::Unexplained => "Likely mistake: ",
            _ => "Mistake: ",
        };
        for finding in self.of_kind(Kind::Mistake) {
            writeln!(out)?;
            paragraph(out, label, &finding.says)?;
            paragraph(out, "  Shows as: ", &finding.shows)?;
            paragraph(out, "  Look at:  ", &finding.advice)?;
            writeln!(out, "  Setting:  {}", finding.set)?;
            if !finding.described_alternatives.is_empty() {
                writeln!(out, "  This picture cannot tell it from:")?;
            }
            for other in &finding.described_alternatives {
                paragraph(out, "    - ", &format!("{} ({})", other.says, other.set))?;
            }
        }
        Ok(())
    }

    fn conventions(&self, out: &mut Formatter<'_>) -> Result {
        if self.of_kind(Kind::Convention).next().is_some() {
            writeln!(out, "\nConventions, which are not wrong:")?;
        }
        for finding in self.of_kind(Kind::Convention) {
            paragraph(out, "  - ", &format!("{} ({})", finding.says, finding.set))?;
        }
        Ok(())
    }

    fn hidden_mistakes(&self, out: &mut Formatter<'_>) -> Result {
        if !self.hidden.is_empty() {
            writeln!(out, "\nThis scene could not have revealed:")?;
        }
        let mut said = Vec::new();
        for hidden in &self.hidden {
            if said.contains(&&hidden.needs) {
                continue;
            }
            said.push(&hidden.needs);
            let alike = self
                .hidden
                .iter()
                .filter(|other| other.needs == hidden.needs);
            let names: Vec<&str> = alike
                .map(|other| {
                    other
                        .set
                        .trim_start_matches("mistake.")
                        .trim_end_matches("=true")
                })
                .collect();
            paragraph(
                out,
                "  - ",
                &format!("{}, without {}", listed(&names), hidden.needs),
            )?;
        }
        Ok(())
    }
}

impl Display for Diagnosis {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        paragraph(out, &format!("{}: ", self.verdict.name()), &self.summary())?;
        for note in &self.notes {
            paragraph(out, "  ", note)?;
        }
        self.mistakes(out)?;
        self.conventions(out)?;
        if let Some(clues) = &self.clues {
            let allowed = if self.verdict == Verdict::Unexplained {
                ""
            } else {
                ", too few to fail"
            };
            writeln!(
                out,
                "\nWhat is known of the {} pixels that differ{allowed}:",
                self.differing_pixels
            )?;
            for sentence in clues.sentences() {
                paragraph(out, "  - ", &sentence)?;
            }
            writeln!(out, "    {}", printable(&clues.probe))?;
        }
        self.hidden_mistakes(out)?;
        let how = if self.verdict == Verdict::Unexplained {
            "the nearest picture"
        } else {
            "the same picture"
        };
        writeln!(out, "\nThis draws {how}:\n  {}", printable(&self.command))
    }
}

impl Clues {
    /// The clues in words. The last sentence leads up to [`Self::probe`].
    pub fn sentences(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        sentences.extend(self.silhouettes_agree.map(|agree| {
            String::from(if agree {
                "The silhouettes agree, so the transforms and the projection look right."
            } else {
                "The silhouettes differ, so start with the transforms, the projection and which faces are drawn."
            })
        }));
        let notable = self.regions.iter().filter(|&&(_, share)| share >= 0.05);
        let places: Vec<String> = notable
            .map(|&(region, share)| format!("{:.0}% {}", 100.0 * share, region.in_words()))
            .collect();
        sentences.push(format!("They lie {}.", listed(&places)));
        sentences.extend(self.gain.as_ref().map(Gain::in_words));
        sentences.extend(self.shift.map(shift_in_words));
        if self.gain.is_none() && self.shift.is_none() {
            sentences.push("No single gain, offset or shift would remove the difference.".into());
        }
        let [theirs, ours] = [self.theirs, self.ours].map(|levels| tuple(&levels[..3], 0));
        sentences.push(format!(
            "The worst is pixel {}: it is {theirs}, and should be {ours}. This works it out step by step:",
            tuple(&self.worst_pixel, 0)
        ));
        sentences
    }
}

impl Region {
    fn in_words(self) -> &'static str {
        match self {
            Self::Edges => "on edges",
            Self::Background => "on the background",
            Self::Highlights => "in highlights",
            Self::LitSide => "on the lit side",
            Self::UnlitSide => "on the unlit side",
        }
    }
}

impl Gain {
    fn in_words(&self) -> String {
        let one_or_three = |numbers: [f64; 3], decimals: usize, alike: f64| {
            let is_grey = numbers
                .iter()
                .all(|number| (number - numbers[1]).abs() <= alike);
            if is_grey {
                short(numbers[1], decimals)
            } else {
                tuple(&numbers, decimals)
            }
        };
        if self.plus == [0.0; 3] {
            format!(
                "One gain would remove nearly all of it: the model's levels are {} times the right ones.",
                one_or_three(self.times, 2, 0.01)
            )
        } else {
            format!(
                "One offset would remove nearly all of it: the model's levels are off by {}.",
                one_or_three(self.plus, 0, 1.0)
            )
        }
    }
}

fn shift_in_words([right, down]: [i32; 2]) -> String {
    let mut moves = Vec::new();
    for (pixels, forward, backward) in [(right, "right", "left"), (down, "down", "up")] {
        if pixels != 0 {
            moves.push(format!(
                "{} {}",
                pixels.abs(),
                if pixels > 0 { forward } else { backward }
            ));
        }
    }
    format!(
        "One shift would remove most of it: in pixels, the picture lies {} of where it should.",
        listed(&moves)
    )
}

/// `text` after `lead`, broken into lines that start under its first word. Nothing if it is empty.
fn paragraph(out: &mut Formatter<'_>, lead: &str, text: &str) -> Result {
    if text.is_empty() {
        return Ok(());
    }
    let indent = lead.chars().count();
    let mut column = indent;
    write!(out, "{lead}")?;
    for word in text.split(' ') {
        let length = word.chars().count();
        if column > indent && column + 1 + length > WIDTH {
            write!(out, "\n{:indent$}", "")?;
            column = indent;
        } else if column > indent {
            write!(out, " ")?;
            column += 1;
        }
        write!(out, "{word}")?;
        column += length;
    }
    writeln!(out)
}
