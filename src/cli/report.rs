//! The results of `check`, and the page that shows them.

use base64::Engine;

use super::Status;
use crate::Image;
use crate::error::Result;
use crate::image::encode::{self, Effort};

pub struct Entry {
    pub status: Status,
    pub word: &'static str,
    pub detail: String,
    /// Expected, actual and difference.
    pub pictures: [Option<Image>; 3],
}

/// Each scene's status and its section of the page.
#[derive(Default)]
pub struct Report(Vec<(Status, String)>);

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

impl Report {
    pub fn add(&mut self, name: &str, entry: Entry, with_pictures: bool) -> Result<()> {
        let (class, open) = if entry.status == Status::Done {
            ("good", "")
        } else {
            ("bad", " open")
        };
        let (word, name, detail) = (entry.word, escaped(name), escaped(&entry.detail));
        let mut html = format!(
            "<details{open}><summary><b class=\"{class}\">{word}</b> {name} <small>{detail}</small></summary><div>"
        );
        for (picture, caption) in entry
            .pictures
            .iter()
            .zip(["expected", "actual", "difference"])
            .filter(|_| with_pictures)
        {
            let shown = match picture {
                Some(picture) => {
                    let data = base64::engine::general_purpose::STANDARD
                        .encode(encode::png(picture, Effort::Fast)?);
                    format!("<img alt=\"{caption}\" src=\"data:image/png;base64,{data}\">")
                }
                None => "<p>none</p>".into(),
            };
            html += &format!("<figure><figcaption>{caption}</figcaption>{shown}</figure>");
        }
        self.0.push((entry.status, html + "</div></details>\n"));
        Ok(())
    }

    pub fn status(&self) -> Status {
        self.0
            .iter()
            .map(|section| section.0)
            .max()
            .unwrap_or(Status::Done)
    }

    pub fn summary(&self) -> String {
        let passed = self
            .0
            .iter()
            .filter(|section| section.0 == Status::Done)
            .count();
        format!("{passed} passed, {} failed", self.0.len() - passed)
    }

    /// Failures come first.
    pub fn html(&self) -> String {
        let mut sections: Vec<&(Status, String)> = self.0.iter().collect();
        sections.sort_by_key(|section| std::cmp::Reverse(section.0));
        let sections: String = sections.iter().map(|section| section.1.as_str()).collect();
        format!(
            "{}<h1>{}</h1>\n{sections}",
            include_str!("../../assets/report.html"),
            self.summary()
        )
    }
}
