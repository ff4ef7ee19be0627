//! The text of a scene file. TOML is UTF-8, but editors on Windows still save in legacy encodings.

use encoding_rs::{EUC_KR, Encoding, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use super::text;
use crate::error::{Error, Result};

/// A scene file, decoded.
pub struct SceneText {
    /// With every kind of line end as `\n`, and with accents composed, as a font has them.
    pub text: String,
    /// If the encoding had to be guessed.
    pub warning: Option<Error>,
}

impl SceneText {
    /// Legacy bytes in comments are harmless. Elsewhere they would be misread under a wrong guess,
    /// so they are an error, unless all speaks for Windows-1252.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        let unicode = text::as_bytes(bytes);
        let statements = without_comments(&unicode);
        let Err(fault) = str::from_utf8(&statements) else {
            return Ok(Self {
                text: text::decode_lines(&statements).nfc().collect(),
                warning: None,
            });
        };
        let line = text::line_at(&statements, fault.valid_up_to());
        let encoding = text::guess_encoding(&unicode);
        let is_western =
            encoding == WINDOWS_1252 || text::guess_encoding(&statements) == WINDOWS_1252;
        let has_utf8 = statements
            .utf8_chunks()
            .any(|chunk| !chunk.valid().is_ascii());
        if has_utf8 && is_western {
            let cause = "the text mixes UTF-8 with a legacy encoding; save the file as UTF-8";
            return Err(Error::new(cause).at_line(line));
        }
        if is_western && text::may_be_western(&statements) {
            let cause =
                "the text is not UTF-8, and is read as Windows-1252; save the file as UTF-8";
            return Ok(Self {
                text: text::decode_lines(&statements),
                warning: Some(Error::new(cause).at_line(line)),
            });
        }
        let name = name_of(encoding);
        let cause =
            format!("the text is in a legacy encoding, probably {name}; save the file as UTF-8");
        Err(Error::new(cause).at_line(line))
    }
}

/// As editors call it.
fn name_of(encoding: &'static Encoding) -> String {
    if encoding == EUC_KR {
        return "CP949 (EUC-KR)".to_owned();
    }
    encoding
        .name()
        .replace("windows", "Windows")
        .replace('_', "-")
}

/// TOML with the text of its comments taken out. Every line keeps its number.
fn without_comments(toml: &[u8]) -> Vec<u8> {
    let mut kept = Vec::with_capacity(toml.len());
    let mut rest = toml;
    while let Some(&first) = rest.first() {
        let length = match first {
            b'#' => line_length(rest),
            b'"' | b'\'' => string_length(rest),
            _ => 1,
        };
        let (token, after) = rest.split_at(length);
        kept.extend(if first == b'#' { b"#" } else { token });
        rest = after;
    }
    kept
}

fn line_length(text: &[u8]) -> usize {
    memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())
}

/// The length of the string that `text` starts with, quotes included.
fn string_length(text: &[u8]) -> usize {
    let quote = text[0];
    let is_multiline = text.starts_with(&[quote; 3]);
    let delimiter = if is_multiline { &text[..3] } else { &text[..1] };
    let mut at = delimiter.len();
    while at < text.len() {
        if text[at..].starts_with(delimiter) {
            // A multi-line string may end with quotes of its own.
            return at + text[at..].iter().take_while(|&&byte| byte == quote).count();
        }
        if !is_multiline && matches!(text[at], b'\n' | b'\r') {
            return at;
        }
        let is_escape = quote == b'"' && text[at] == b'\\';
        at += if is_escape { 2 } else { 1 };
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn any_value_survives_a_legacy_comment(value in "[a#'\"\\\\\n яあ]{0,12}") {
            let statement = format!("label = {} # ", toml::Value::from(value.clone()));
            let bytes = [b"# \xea\xf3\xe1 '\n", statement.as_bytes(), b"\x95\x5c \"\n"].concat();
            let decoded = SceneText::decode(&bytes).unwrap();
            let table: toml::Table = decoded.text.parse().unwrap();
            prop_assert_eq!(table["label"].as_str(), Some(&*value));
            prop_assert!(decoded.warning.is_none());
        }
    }
}
