//! The manual's page of mistakes.

use crate::mistake::{self, Mistake};

const PREFACE: &str = "\
# Mistakes

These are the mistakes that shadelab can draw, and so the ones that `shadelab diagnose` can name. Each is a switch under `[mistake]`, and in the viewer's panel. This page is made by `shadelab generate mistakes`.

Every picture is of the scene in the assignment kit:

```sh
shadelab diagnose --starter kit
shadelab render kit/scene.toml --set mistake.normal_not_unit=true --size 240x180 -o wrong.png
```

| picture | mistake |
| --- | --- |
| ![The right picture](pictures/mistakes/none.png) | **No mistake.** |
";

/// In Markdown. `docs/regenerate` makes each picture that it links to.
pub fn markdown() -> String {
    let rows: String = mistake::all().map(row).collect();
    PREFACE.to_owned() + &rows
}

fn row(mistake: &Mistake) -> String {
    let key = mistake.key;
    let paragraphs = [
        format!("`{key}`<br>**{}**", mistake.says),
        format!("*Shows as:* {}", mistake.shows),
        format!("*Look at:* {}", mistake.lesson),
        format!("*Needs* {}.", mistake.needs),
    ];
    let words = paragraphs.join("<br>").replace('|', "\\|");
    format!("| ![{key}](pictures/mistakes/{key}.png) | {words} |\n")
}
