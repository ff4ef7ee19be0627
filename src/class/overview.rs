//! The start of a class's report: how often each mistake was made, and a table of the pictures.

use super::gradebook::Gradebook;
use super::section::badge;
use crate::html::escaped;

pub fn html(gradebook: &Gradebook) -> String {
    let summary = format!("<p class=\"lead\">{}.</p>\n", gradebook.summary());
    summary + &counts(gradebook) + &pictures(gradebook)
}

fn counts(gradebook: &Gradebook) -> String {
    let counts = gradebook.mistakes();
    let Some(commonest) = counts.first() else {
        return String::new();
    };
    let mut table = "<table class=\"counts\">\n<tr><th>Mistake<th>Pictures\n".to_owned();
    for count in &counts {
        let percent = 100 * count.pictures / commonest.pictures;
        table += &format!(
            "<tr><td>{} <code>{}</code><td><b>{}</b><span><i style=\"width:{percent}%\"></i></span>\n",
            escaped(&count.says),
            escaped(&count.name),
            count.pictures
        );
    }
    table + "</table>\n"
}

fn pictures(gradebook: &Gradebook) -> String {
    let mut table =
        "<table class=\"pictures\">\n<tr><th>Picture<th>Verdict<th>Findings\n".to_owned();
    for (row, number) in gradebook.rows.iter().zip(1..) {
        table += &format!(
            "<tr><td><a href=\"#entry-{number}\">{}</a><td>{}<td>{}\n",
            escaped(&row.image),
            badge(row.verdict_name()),
            escaped(&row.gist)
        );
    }
    table + "</table>\n"
}
