//! What a material says of its look that is not drawn.

use std::collections::{BTreeMap, BTreeSet};

use super::description::{BLACK, Description, WHITE};
use crate::error::{Error, quoted};
use crate::import::Source;
use crate::import::tally::counted;

// The textures that are drawn. `-mm` acts only on the second kind.
const MAPS_OF_COLORS: [&str; 4] = ["map_Ka", "map_Kd", "map_Ks", "map_Ke"];
const OTHER_MAPS: [&str; 6] = ["map_Ns", "map_d", "map_Pr", "map_Pm", "bump", "norm"];

/// Each kind in words, as the subject of a sentence.
pub type Undrawn = BTreeSet<String>;

pub fn find(description: &Description) -> Undrawn {
    let mut undrawn = in_textures(description);
    for (keyword, meaning) in [
        ("Ps", "sheen"),
        ("Pc", "clearcoat"),
        ("aniso", "anisotropy"),
    ] {
        if description.number(keyword) > Some(0.0) {
            undrawn.insert(format!("`{keyword}` ({meaning})"));
        }
    }
    // Exporters write a black or a white one on every material.
    let illum = description.illum().unwrap_or(2);
    let lets_light_through = matches!(illum, 4 | 6 | 7 | 9)
        || description.number("d").is_some_and(|opacity| opacity < 1.0);
    let filter = description.color("Tf").unwrap_or(WHITE);
    if lets_light_through && filter != WHITE && filter != BLACK {
        undrawn.insert("`Tf` (a filter on the light that passes)".into());
    }
    let mirrors = description
        .color("Ks")
        .is_some_and(|specular| specular != BLACK);
    if matches!(illum, 6 | 7) {
        undrawn.insert("the refraction of `illum 6` and `illum 7`".into());
    } else if matches!(illum, 3 | 5 | 8) && mirrors && !description.is_physical() {
        undrawn.insert("the mirror image of `illum 3`, `illum 5` and `illum 8`".into());
    }
    undrawn
}

fn in_textures(description: &Description) -> Undrawn {
    let mut undrawn = Undrawn::new();
    for (keyword, options) in &description.textures {
        let holds_colors = MAPS_OF_COLORS.contains(&keyword.as_str());
        if !holds_colors && !OTHER_MAPS.contains(&keyword.as_str()) {
            undrawn.insert(quoted(keyword));
            continue;
        }
        if holds_colors && options.changes_values() {
            undrawn.insert("the option `-mm` of a colour texture".into());
        }
        if options.has_turbulence {
            undrawn.insert("the texture option `-t`".into());
        }
        if description.is_physical() && ["map_Ks", "map_Ns"].contains(&keyword.as_str()) {
            undrawn.insert(format!("`{keyword}` beside `Pr` or `Pm`"));
        }
    }
    let name_of = |keyword: &str| Some(&description.textures.get(keyword)?.name);
    if name_of("norm")
        .zip(name_of("bump"))
        .is_some_and(|(norm, bump)| norm != bump)
    {
        undrawn.insert("`bump` beside `norm`".into());
    }
    undrawn
}

/// One warning for each kind, with the count of the materials that have it.
pub fn name_undrawn<'a>(materials: impl Iterator<Item = &'a Undrawn>, source: Source<'_>) {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for kind in materials.flatten() {
        *counts.entry(kind).or_default() += 1;
    }
    for (kind, count) in counts {
        let warning = Error::new(format!("{kind} is not drawn"));
        source.warn(warning.at(counted(count, "# material(s)")));
    }
}
