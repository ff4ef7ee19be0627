//! Text as editors and exporters save it.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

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

/// Text whose ASCII letters are one byte each. UTF-16 and UTF-32 become UTF-8, and all else stays
/// as it is, less its byte-order mark and its padding. That takes no pass over a large file.
pub fn as_bytes(bytes: &[u8]) -> Cow<'_, [u8]> {
    if from_wide(&bytes[..bytes.len().min(4)]).is_some() {
        return decode(bytes).into_owned().into_bytes().into();
    }
    let mut text = bytes.strip_prefix(UTF_8_MARK).unwrap_or(bytes);
    while let [rest @ .., 0 | 0x1a] = text {
        text = rest;
    }
    text.into()
}

fn to_unicode(bytes: &[u8]) -> Cow<'_, str> {
    from_wide(bytes).unwrap_or_else(|| from_narrow(bytes.strip_prefix(UTF_8_MARK).unwrap_or(bytes)))
}

/// UTF-8 if it is valid, and else Windows-1252.
pub fn from_narrow(bytes: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => decode_as(WINDOWS_1252, bytes),
    }
}

/// UTF-16 or UTF-32, if the first four bytes show that it is.
fn from_wide(bytes: &[u8]) -> Option<Cow<'_, str>> {
    Some(match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => from_utf32(rest, u32::from_le_bytes).into(),
        [0, 0, 0xfe, 0xff, rest @ ..] => from_utf32(rest, u32::from_be_bytes).into(),
        [0xff, 0xfe, rest @ ..] => decode_as(UTF_16LE, rest),
        [0xfe, 0xff, rest @ ..] => decode_as(UTF_16BE, rest),
        // With no mark, UTF-16 shows by the zero byte beside each ASCII letter.
        [1..0x80, 0, 1..0x80, 0, ..] => decode_as(UTF_16LE, bytes),
        [0, 1..0x80, 0, 1..0x80, ..] => decode_as(UTF_16BE, bytes),
        _ => return None,
    })
}

/// The likeliest encoding. The shorter the text, the less sure that is.
pub fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Allow)
}

/// Whether the bytes beyond ASCII stand as accents do: alone, or two beside an ASCII letter.
/// Cyrillic and East Asian words are all made of such bytes.
pub fn may_be_western(bytes: &[u8]) -> bool {
    let is_western_word = |word: &[u8]| {
        let longest_run = word.split(u8::is_ascii).map(<[u8]>::len).max().unwrap_or(0);
        longest_run < 2 || (longest_run == 2 && word.len() > 2)
    };
    bytes
        .split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic())
        .all(is_western_word)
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
    if is_not_finite(word.trim_start_matches(['-', '+']).trim_end_matches(',')) {
        return Some(f64::NAN);
    }
    let respelled = word
        .trim_end_matches(',')
        .replace(',', ".")
        .replace('d', "e");
    respelled.parse().ok()
}

/// NaN and infinity as C libraries, Java and .NET print them, in lower case and with no sign.
fn is_not_finite(word: &str) -> bool {
    // Microsoft's are `1.#QNAN`, `1.#IND`, `1.#INF` and `nan(ind)`; rounded, even `1.#J` and `1.$`.
    let prefixes = ["1.#", "1,#", "1.$", "nan(", "nan0x"];
    let words = [
        "nanq", "nans", "qnan", "snan", "nan%", "ind", "∞", "\u{fffd}",
    ];
    prefixes.iter().any(|prefix| word.starts_with(prefix)) || words.contains(&word)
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
