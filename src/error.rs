//! The one error type: a file, a place in it, and a cause.

use std::fmt;
use std::path::Path;

/// What went wrong, and where. It prints as `file: place: cause` and is safe to show in a terminal.
///
/// The three parts, also when serialised under these names, are the user's text as it is: escape
/// them for wherever they are shown.
///
/// ```
/// let error = shadelab::Scene::from_toml("\n[render]\nshading = 7", ".").unwrap_err();
/// assert_eq!(error.file(), Some("scene"));
/// assert!(error.place().unwrap().contains("line 3"));
/// assert!(error.cause().contains("gouraud"));
/// ```
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
pub struct Error {
    file: Option<String>,
    place: Option<String>,
    cause: String,
}

/// A result whose error is shadelab's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// The file, or other input, that is at fault.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// Where in it, in words: a line, a key or a part.
    pub fn place(&self) -> Option<&str> {
        self.place.as_deref()
    }

    /// What is wrong, for a person to read. The wording may change between releases.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self {
            file: None,
            place: None,
            cause: cause.to_string(),
        }
    }

    /// Names the place, unless code closer to the fault already has.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        if self.file.is_none() {
            self.place.get_or_insert_with(|| place.to_string());
        }
        self
    }

    pub(crate) fn at_line(self, line: usize) -> Self {
        self.at(format_args!("line {line}"))
    }

    /// Names the file, unless code closer to the fault already has.
    pub(crate) fn in_file(mut self, file: impl AsRef<Path>) -> Self {
        self.file
            .get_or_insert_with(|| file.as_ref().display().to_string());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for part in [&self.file, &self.place].into_iter().flatten() {
            write!(out, "{}: ", printable(part))?;
        }
        out.write_str(&printable(&self.cause))
    }
}

impl std::error::Error for Error {}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        let text = error.to_string();
        let without_code = text.split(" (os error").next().unwrap_or(&text);
        Self::new(without_code.to_lowercase())
    }
}

/// Returns an [`Error`] with a formatted cause.
macro_rules! bail {
    ($($format:tt)*) => { return Err($crate::error::Error::new(format_args!($($format)*))) };
}
pub(crate) use bail;

/// Control codes and bidirectional overrides.
pub(crate) fn steers_terminal(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Escapes what could steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if steers_terminal(c) {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// A path as text that is safe in a terminal.
pub(crate) fn printable_path(path: &Path) -> String {
    printable(&path.display().to_string())
}

/// A piece of the user's input in backticks, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// The error for a name that is none of `known`: with the nearest that is, or if none is near, with all.
pub(crate) fn unknown<'a>(
    what: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Error {
    let mut known: Vec<&str> = known.into_iter().collect();
    let typed: String = name.to_lowercase().chars().take(64).collect();
    let likeness = |other: &str| {
        let is_one_slip = strsim::osa_distance(&typed, other) <= 1;
        strsim::jaro_winkler(&typed, other) + f64::from(is_one_slip)
    };
    let nearest = known
        .iter()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let advice = match nearest {
        None => String::new(),
        Some(nearest) if likeness(nearest) >= 0.8 => format!("; did you mean `{nearest}`?"),
        Some(&nearest) => {
            known.sort_unstable();
            known.dedup();
            format!("; the nearest is `{nearest}`, of: {}", known.join(", "))
        }
    };
    Error::new(format!("unknown {what} {}{advice}", quoted(name)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_innermost_file_and_place_win() {
        let error = Error::new("bad")
            .at_line(3)
            .in_file("a.mtl")
            .at_line(9)
            .in_file("a.obj");
        assert_eq!(error.to_string(), "a.mtl: line 3: bad");
    }

    #[test]
    fn control_codes_are_escaped() {
        assert_eq!(
            Error::new("\x1b[2J\u{202e}é").to_string(),
            "\\u{1b}[2J\\u{202e}é"
        );
    }
}
