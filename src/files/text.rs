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

fn to_unicode(bytes: &[u8]) -> Cow<'_, str> {
    let utf32 = |rest: &[u8], read: fn([u8; 4]) -> u32| -> Cow<'_, str> {
        rest.as_chunks()
            .0
            .iter()
            .map(|&unit| char::from_u32(read(unit)).unwrap_or('\u{fffd}'))
            .collect()
    };
    let (encoding, rest) = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => return utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => return utf32(rest, u32::from_be_bytes),
        [1..0x80, 0, 1..0x80, 0, ..] => (UTF_16LE, bytes),
        [0, 1..0x80, 0, 1..0x80, ..] => (UTF_16BE, bytes),
        _ => match (Encoding::for_bom(bytes), std::str::from_utf8(bytes)) {
            (Some((encoding, mark)), _) => (encoding, &bytes[mark..]),
            (None, Ok(text)) => return Cow::Borrowed(text),
            (None, Err(_)) => (WINDOWS_1252, bytes),
        },
    };
    encoding.decode_without_bom_handling(rest).0
}

/// The number, from 1, of the line that holds byte `offset`.
pub fn line_at(text: &[u8], offset: usize) -> usize {
    let before = &text[..offset.min(text.len())];
    1 + memchr::memchr_iter(b'\n', before)
        .count()
        .max(match memchr::memchr(b'\n', text) {
            Some(_) => 0,
            None => memchr::memchr_iter(b'\r', before).count(),
        })
}

/// A number as exporters write it: also with a decimal comma, or Fortran's `D` for the exponent.
pub fn number(word: &[u8]) -> Option<f64> {
    fast_float2::parse(word).ok().or_else(|| {
        let word = String::from_utf8_lossy(word).to_lowercase();
        // Microsoft's C library prints these as `1.#QNAN`, `-1.#IND` and `-nan(ind)`.
        if word.contains(".#") || word.contains("nan(") {
            return Some(f64::NAN);
        }
        word.trim_end_matches(',')
            .replace(',', ".")
            .replace('d', "e")
            .parse()
            .ok()
    })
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
