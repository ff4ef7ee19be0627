//! The sum of a check, and the page that shows it.

use super::entry::{Entry, Outcome};
use crate::error::{Result, printable_path};
use crate::html::{data_url, escaped};
use crate::image::Image;

/// Entries gathered for a verdict and one HTML page.
#[derive(Debug, Clone)]
pub struct Report {
    shows_pictures: bool,
    sections: Vec<Section>,
}

/// One entry's part of the page. Only this is kept, since a PNG is far smaller than its pixels.
#[derive(Debug, Clone)]
struct Section {
    outcome: Outcome,
    html: String,
}

impl Report {
    /// An empty report, whose page will show expected, actual and difference side by side.
    pub fn with_pictures() -> Self {
        Self {
            shows_pictures: true,
            sections: Vec::new(),
        }
    }

    /// An empty report that keeps only words, which is quicker.
    pub fn without_pictures() -> Self {
        Self {
            shows_pictures: false,
            sections: Vec::new(),
        }
    }

    /// Takes one more scene into account.
    pub fn add(&mut self, entry: &Entry) -> Result<()> {
        let mut html = opening(entry);
        if self.shows_pictures {
            html += &figure("expected", entry.expected.as_ref())?;
            html += &figure("actual", entry.actual.as_ref())?;
            html += &figure("difference", entry.difference.as_ref())?;
        }
        html += "</div></details>\n";
        let outcome = entry.outcome;
        self.sections.push(Section { outcome, html });
        Ok(())
    }

    /// The worst failure, or [`Outcome::Passed`] if there is none.
    pub fn worst(&self) -> Outcome {
        let worst = self.failures().max_by_key(|outcome| outcome.severity());
        worst.unwrap_or(Outcome::Passed)
    }

    /// For example, `3 passed, 1 failed`.
    pub fn summary(&self) -> String {
        let failed = self.failures().count();
        format!("{} passed, {failed} failed", self.sections.len() - failed)
    }

    /// A page that needs no other file. Failures come first.
    pub fn html(&self) -> String {
        let mut sections: Vec<&Section> = self.sections.iter().collect();
        sections.sort_by_key(|section| std::cmp::Reverse(section.outcome.severity()));
        let head = include_str!("../../assets/report.html");
        let mut page = format!("{head}<h1>{}</h1>\n", self.summary());
        for section in sections {
            page += &section.html;
        }
        page
    }

    fn failures(&self) -> impl Iterator<Item = Outcome> {
        let outcomes = self.sections.iter().map(|section| section.outcome);
        outcomes.filter(|outcome| !outcome.is_success())
    }
}

/// A section up to its pictures. A failure starts unfolded.
fn opening(entry: &Entry) -> String {
    let is_success = entry.outcome.is_success();
    let class = if is_success { "good" } else { "bad" };
    let open = if is_success { "" } else { " open" };
    let word = entry.outcome.word();
    let name = escaped(&printable_path(&entry.input));
    let detail = escaped(&entry.detail);
    format!(
        "<details{open}><summary><b class=\"{class}\">{word}</b> {name} <small>{detail}</small></summary><div>"
    )
}

fn figure(caption: &str, picture: Option<&Image>) -> Result<String> {
    let shown = match picture {
        Some(picture) => format!("<img alt=\"{caption}\" src=\"{}\">", data_url(picture)?),
        None => "<p>none</p>".into(),
    };
    Ok(format!(
        "<figure><figcaption>{caption}</figcaption>{shown}</figure>"
    ))
}
