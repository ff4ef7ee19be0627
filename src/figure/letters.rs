//! Letters that a figure cannot show. Only built-in fonts are used, so that a figure has the same
//! pixels on every machine.

use std::collections::BTreeSet;

use crate::error::{Error, quoted};
use crate::image::canvas::{can_draw, letters};
use crate::numbers::counted;
use crate::scene::Scene;

/// Gives the scene one warning for all of `texts`.
pub fn warn_of_missing_letters<'a>(scene: &Scene, texts: impl IntoIterator<Item = &'a str>) {
    let all = texts.into_iter().flat_map(letters);
    let missing: BTreeSet<char> = all.filter(|&letter| !can_draw(letter)).collect();
    if missing.is_empty() {
        return;
    }
    let count = counted(missing.len(), "# letter(s)");
    let some: String = missing.iter().take(12).collect();
    let warning = format!(
        "the built-in font lacks {count} of the title, caption or labels, drawn as boxes: {}; \
         it has Latin, Greek and Cyrillic",
        quoted(&some)
    );
    scene.cache.warn(Error::new(warning).in_file(&scene.input));
}
