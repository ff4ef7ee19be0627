//! One picture's part of a report: its words, and its four views under a wipe.

use super::entry::{ERROR, findings_of, short_name};
use crate::diagnose::{Diagnosis, Finding, Kind, Verdict};
use crate::error::printable;
use crate::html::escaped;
use crate::mistake;

/// The SVG elements that show a diagnosis's pictures.
pub struct Views {
    /// In pixels.
    pub size: [u32; 2],
    pub theirs: String,
    pub right: String,
    pub explained: String,
    /// The pixels that still differ, with the rest clear.
    pub left: String,
}

pub fn of_diagnosis(number: usize, name: &str, diagnosis: &Diagnosis, views: &Views) -> String {
    format!(
        "{}<div class=\"columns\">\n{}<div class=\"words\">\n{}</div></div></section>\n",
        opening(number, name, diagnosis.verdict.name()),
        figure(number, views),
        words(diagnosis)
    )
}

pub fn of_error(number: usize, name: &str, reason: &str) -> String {
    format!(
        "{}<p>This picture was not diagnosed: {}.</p></section>\n",
        opening(number, name, ERROR),
        escaped(reason)
    )
}

pub fn badge(verdict: &str) -> String {
    format!("<span class=\"badge {verdict}\">{verdict}</span>")
}

/// Lines of text under a heading; nothing if there are none.
pub fn list(heading: &str, lines: &[String]) -> String {
    let items: Vec<String> = lines.iter().map(|line| escaped(line)).collect();
    list_of_html(heading, &items)
}

fn list_of_html(heading: &str, items: &[String]) -> String {
    if items.is_empty() {
        return String::new();
    }
    format!(
        "<h3>{heading}</h3>\n<ul><li>{}</ul>\n",
        items.join("\n<li>")
    )
}

fn opening(number: usize, name: &str, verdict: &str) -> String {
    format!(
        "<section id=\"entry-{number}\"><h2>{} {}</h2>\n",
        badge(verdict),
        escaped(name)
    )
}

/// Their picture lies over the left of the view that is chosen below it.
fn figure(number: usize, views: &Views) -> String {
    let [width, height] = views.size;
    let svg = |caption: &str, content: &str| {
        format!(
            "<svg viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{caption}\">{content}</svg>"
        )
    };
    let left = format!("<g class=\"dim\">{}</g>{}", views.explained, views.left);
    let mut layers = String::new();
    let mut choices = String::new();
    for (class, caption, content) in [
        ("theirs", "submitted", &views.theirs),
        ("right", "correct", &views.right),
        ("explained", "explanation", &views.explained),
        ("left", "what remains", &left),
    ] {
        let picture = svg(caption, content);
        let checked = if class == "right" { " checked" } else { "" };
        layers += &format!("<div class=\"{class}\">{picture}<span>{caption}</span></div>\n");
        choices += &format!(
            "<label><input type=\"radio\" name=\"view-{number}\" value=\"{class}\"{checked}>{picture}{caption}</label>\n"
        );
    }
    let handle =
        "<input type=\"range\" step=\"any\" value=\"50\" autocomplete=\"off\" aria-label=\"wipe\">";
    format!(
        "<figure><div class=\"wipe\">\n{layers}{handle}</div>\n<div class=\"choices\">\n{choices}</div></figure>\n"
    )
}

fn words(diagnosis: &Diagnosis) -> String {
    let mut html = format!("<p class=\"lead\">{}</p>\n", escaped(&diagnosis.summary()));
    for note in &diagnosis.notes {
        html += &format!("<p>{}</p>\n", escaped(note));
    }
    for finding in findings_of(diagnosis, Kind::Mistake) {
        html += &card(&finding);
    }
    let conventions = findings_of(diagnosis, Kind::Convention);
    let conventions: Vec<String> = conventions
        .iter()
        .map(|finding| with_setting(&finding.says, &finding.set))
        .collect();
    html += &list_of_html("Conventions, which are not wrong", &conventions);
    if let Some(clues) = &diagnosis.clues {
        let pixels = diagnosis.differing_pixels;
        let heading = format!("What is known of the {pixels} pixels that differ");
        html += &list(&heading, &clues.sentences());
        html += &command(&clues.probe);
    }
    html += match diagnosis.verdict {
        Verdict::Unexplained => "<h3>This draws the nearest picture</h3>\n",
        _ => "<h3>This draws the same picture</h3>\n",
    };
    html + &command(&diagnosis.command)
}

/// One mistake.
fn card(finding: &Finding) -> String {
    let mut html = format!("<article><h3>{}</h3>\n<dl>", escaped(&finding.says));
    for (term, text) in [("Shows as", &finding.shows), ("Look at", &finding.advice)] {
        if !text.is_empty() {
            html += &format!("<dt>{term}<dd>{}\n", escaped(text));
        }
    }
    html += &format!("<dt>Setting<dd><code>{}</code>\n", escaped(&finding.set));
    for other in &finding.alternatives {
        let says = mistake::find(short_name(other)).map_or("", |mistake| mistake.says);
        html += &format!(
            "<dt>Or<dd>This draws the same picture: {}\n",
            with_setting(says, other)
        );
    }
    html + "</dl></article>\n"
}

fn with_setting(says: &str, set: &str) -> String {
    format!("{} <code>{}</code>", escaped(says), escaped(set))
}

fn command(line: &str) -> String {
    format!("<pre>{}</pre>\n", escaped(&printable(line)))
}
