//! One material's statements, as its library has them.

use std::collections::BTreeMap;

use super::texture_options::TextureOptions;
use crate::error::{Result, bail};
use crate::files::text;
use crate::import::obj::lines::Words;
use crate::settings::HUGE;

pub const BLACK: [f64; 3] = [0.0; 3];
pub const WHITE: [f64; 3] = [1.0; 3];

// The statements that count, by what follows their keyword. Any other `map_…` names a texture too.
const COLOR_KEYWORDS: &[&str] = &["Ka", "Kd", "Ks", "Ke", "Tf"];
const NUMBER_KEYWORDS: &[&str] = &[
    "Ns", "Ni", "d", "Tr", "illum", "Pr", "Pm", "Ps", "Pc", "aniso",
];
const TEXTURE_KEYWORDS: &[&str] = &[
    "map_Ka", "map_Kd", "map_Ks", "map_Ke", "map_Ns", "map_d", "map_Pr", "map_Pm", "map_Ps",
    "map_Pc", "map_Tr", "bump", "norm", "disp", "decal", "refl",
];
/// Other spellings, in lower case.
const SYNONYMS: &[(&str, &str)] = &[
    ("map_bump", "bump"),
    ("map_norm", "norm"),
    ("map_normal", "norm"),
    ("map_kn", "norm"),
    ("map_opacity", "map_d"),
    ("map_emissive", "map_ke"),
    ("map_disp", "disp"),
    ("map_refl", "refl"),
];

/// Of each keyword, the last statement.
pub struct Description {
    pub name: String,
    /// Blender gives some statements meanings of its own.
    pub from_blender: bool,
    colors: BTreeMap<&'static str, [f64; 3]>,
    numbers: BTreeMap<&'static str, f64>,
    pub textures: BTreeMap<String, TextureOptions>,
}

impl Description {
    pub fn new(name: String, from_blender: bool) -> Self {
        Self {
            name,
            from_blender,
            colors: BTreeMap::new(),
            numbers: BTreeMap::new(),
            textures: BTreeMap::new(),
        }
    }

    /// `keyword` is in lower case. A statement that says nothing of the picture is skipped.
    pub fn add(&mut self, keyword: &str, words: Words<'_>) -> Result<()> {
        let synonym = SYNONYMS.iter().find(|&&(other, _)| other == keyword);
        let keyword = synonym.map_or(keyword, |&(_, usual)| usual);
        let among = |known: &[&'static str]| {
            known
                .iter()
                .copied()
                .find(|known| known.eq_ignore_ascii_case(keyword))
        };
        // `map_aat` only switches anti-aliasing.
        let other_map = (keyword.starts_with("map_") && keyword != "map_aat").then_some(keyword);
        if let Some(keyword) = among(COLOR_KEYWORDS) {
            let numbers = numbers(keyword, words)?;
            let color = numbers.first_chunk().copied().unwrap_or([numbers[0]; 3]);
            self.colors.insert(keyword, color);
        } else if let Some(keyword) = among(NUMBER_KEYWORDS) {
            self.numbers.insert(keyword, numbers(keyword, words)?[0]);
        } else if let Some(keyword) = among(TEXTURE_KEYWORDS).or(other_map) {
            let statement = words.name();
            if !statement.is_empty() {
                self.textures
                    .insert(keyword.to_owned(), TextureOptions::read(&statement));
            }
        }
        Ok(())
    }

    pub fn color(&self, keyword: &str) -> Option<[f64; 3]> {
        self.colors.get(keyword).copied()
    }

    pub fn number(&self, keyword: &str) -> Option<f64> {
        self.numbers.get(keyword).copied()
    }

    pub fn has_texture(&self, keyword: &str) -> bool {
        self.textures.contains_key(keyword)
    }

    /// The illumination model.
    pub fn illum(&self) -> Option<u8> {
        self.number("illum").map(|model| model as u8)
    }

    /// `illum 0` shows `Kd` as it is. With no `Kd` to show, a glow is meant.
    pub fn is_unlit(&self) -> bool {
        let shows = |color: &str, map: &str| {
            self.has_texture(map) || self.color(color).is_some_and(|color| color != BLACK)
        };
        self.illum() == Some(0) && (shows("Kd", "map_Kd") || !shows("Ke", "map_Ke"))
    }

    /// Whether the illumination model has no highlight.
    pub fn is_matte(&self) -> bool {
        self.illum().is_some_and(|model| model < 2)
    }

    /// Whether it is drawn with roughness and metallic. A matte dielectric needs neither.
    pub fn is_physical(&self) -> bool {
        let has = |number: &str, map: &str| self.number(number).is_some() || self.has_texture(map);
        let is_metal = self.number("Pm") > Some(0.0) || self.has_texture("map_Pm");
        is_metal || (!self.is_matte() && (has("Pr", "map_Pr") || has("Pm", "map_Pm")))
    }

    /// What follows `norm`, or else `bump`.
    pub fn normal_texture(&self) -> Option<&TextureOptions> {
        self.textures.get("norm").or(self.textures.get("bump"))
    }
}

/// The numbers among `words`: at least one, and none negative.
fn numbers(keyword: &str, words: Words<'_>) -> Result<Vec<f64>> {
    let numbers = words.filter_map(text::number);
    let numbers: Vec<f64> = numbers.map(|number| number.clamp(0.0, HUGE)).collect();
    if numbers.is_empty() || numbers.iter().any(|number| number.is_nan()) {
        bail!("`{keyword}` needs numbers; ignoring it");
    }
    Ok(numbers)
}
