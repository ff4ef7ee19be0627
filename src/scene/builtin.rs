//! Advice for a name that is no file, but would be built in with its prefix.

use super::lessons;
use crate::environment::builtin::LIGHT_PROBES;
use crate::image::texture;
use crate::mesh::builtin;

/// The end of an error's cause; empty if nothing is built in under `name`.
pub fn advice(name: &str) -> String {
    let is_builtin = builtin::find(name).is_ok()
        || LIGHT_PROBES
            .iter()
            .chain(texture::BUILTIN)
            .any(|known| known.0 == name);
    match (lessons::text(name).is_ok(), is_builtin) {
        (true, false) => format!("; did you mean `lesson:{name}`?"),
        (_, true) => format!("; did you mean `builtin:{name}`?"),
        (false, false) => String::new(),
    }
}
