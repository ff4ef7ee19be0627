//! Text as editors and exporters save it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and anything else as
/// Windows-1252. Padding NULs and DOS's end-of-file mark are dropped.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let padding = ['\0', '\x1a'];
    match to_unicode(bytes) {
        Cow::Borrowed(text) => Cow::Borrowed(text.trim_end_matches(padding)),
        Cow::Owned(mut text) => {
            text.truncate(text.trim_end_matches(padding).len());
            Cow::Owned(text)
        }
    }
}

/// [`decode`], with every kind of line end as `\n`.
pub fn decode_lines(bytes: &[u8]) -> String {
    decode(bytes)
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

/// Tells the encoding from the first bytes.
fn to_unicode(bytes: &[u8]) -> Cow<'_, str> {
    // `encoding_rs` does not know UTF-32's byte-order marks.
    match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => return from_utf32(rest, u32::from_le_bytes).into(),
        [0, 0, 0xfe, 0xff, rest @ ..] => return from_utf32(rest, u32::from_be_bytes).into(),
        _ => {}
    }
    if let Some((encoding, mark_length)) = Encoding::for_bom(bytes) {
        return decode_as(encoding, &bytes[mark_length..]);
    }
    match bytes {
        // With no mark, UTF-16 shows by the zero byte beside each ASCII letter.
        [1..0x80, 0, 1..0x80, 0, ..] => decode_as(UTF_16LE, bytes),
        [0, 1..0x80, 0, 1..0x80, ..] => decode_as(UTF_16BE, bytes),
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) => decode_as(WINDOWS_1252, bytes),
        },
    }
}

fn decode_as<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Cow<'a, str> {
    let (text, _had_errors) = encoding.decode_without_bom_handling(bytes);
    text
}

fn from_utf32(bytes: &[u8], read: fn([u8; 4]) -> u32) -> String {
    let (units, _) = bytes.as_chunks();
    let character = |&unit| char::from_u32(read(unit)).unwrap_or(char::REPLACEMENT_CHARACTER);
    units.iter().map(character).collect()
}

/// The number, from 1, of the line that holds byte `offset`.
pub fn line_at(text: &[u8], offset: usize) -> usize {
    let before = &text[..offset.min(text.len())];
    // Old Mac files end their lines with `\r` alone.
    let line_end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    1 + memchr::memchr_iter(line_end, before).count()
}

/// A number as exporters write it: also with a decimal comma, or Fortran's `D` for the exponent.
pub fn number(word: &[u8]) -> Option<f64> {
    if let Ok(number) = fast_float2::parse(word) {
        return Some(number);
    }
    let word = String::from_utf8_lossy(word).to_lowercase();
    // Microsoft's C library prints these as `1.#QNAN`, `-1.#IND` and `-nan(ind)`.
    if word.contains(".#") || word.contains("nan(") {
        return Some(f64::NAN);
    }
    let respelled = word
        .trim_end_matches(',')
        .replace(',', ".")
        .replace('d', "e");
    respelled.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let utf16 =
            |text: &str, write: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(write).collect();
        let forms: [Vec<u8>; 6] = [
            "v é\0\0".into(),
            "\u{feff}v é".into(),
            b"v \xe9\x1a".into(),
            utf16("\u{feff}v é", u16::to_le_bytes),
            utf16("v é", u16::to_be_bytes),
            "\u{feff}v é"
                .chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect(),
        ];
        for form in forms {
            assert_eq!(decode(&form), "v é");
        }
    }

    #[test]
    fn lines_are_counted_under_every_line_end() {
        for text in ["a\nb\nc", "a\r\nb\r\nc", "a\rb\rc"] {
            assert_eq!(line_at(text.as_bytes(), text.len() - 1), 3);
        }
    }
}
