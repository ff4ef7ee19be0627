//! The lines and words of OBJ and MTL text.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memchr_iter, memchr2};

use crate::files::text;

/// How many bytes one thread reads at a time, at least.
const CHUNK_LENGTH: usize = 1 << 20;
/// The first byte of a no-break space in UTF-8.
pub const NO_BREAK_SPACE: u8 = 0xc2;

/// Makes `\n` the only line end and joins continued lines. No byte moves, so offsets still hold.
pub fn mend(original: &[u8]) -> Cow<'_, [u8]> {
    let mut text = Cow::Borrowed(original);
    for at in memchr::memchr2_iter(b'\r', b'\\', original) {
        match (original[at], original.get(at + 1)) {
            // The line ends with a later byte.
            (b'\r', Some(b'\n' | b'\r')) => {}
            // A lone `\r`, unless a continuation has blanked it.
            (b'\r', _) if text[at] == b'\r' => text.to_mut()[at] = b'\n',
            (b'\\', _) => {
                if let Some(next_line) = continuation(original, at) {
                    text.to_mut()[at..next_line].fill(b' ');
                }
            }
            _ => {}
        }
    }
    text
}

/// Where the line resumes, if the backslash at `at` continues it. One that ends a comment or a
/// name is part of a Windows path.
fn continuation(text: &[u8], at: usize) -> Option<usize> {
    let gap = text[at + 1..]
        .iter()
        .take_while(|byte| byte.is_ascii_whitespace())
        .count();
    let line_end = at + 1 + memchr2(b'\n', b'\r', &text[at + 1..][..gap])?;
    let line_start = memchr::memrchr2(b'\n', b'\r', &text[..at]).map_or(0, |end| end + 1);
    let next_word = Words::new(&text[at + 1 + gap..]).next().unwrap_or_default();
    let starts_statement = ["v", "vt", "vn", "f", "g", "o", "s", "usemtl", "mtllib"]
        .map(str::as_bytes)
        .contains(&next_word);
    let end_length = if text[line_end..].starts_with(b"\r\n") {
        2
    } else {
        1
    };
    let is_in_comment = memchr(b'#', &text[line_start..at]).is_some();
    // In Shift-JIS and GBK the second byte of a letter may be a backslash.
    let ends_letter = text[..at].last().is_some_and(|byte| !byte.is_ascii());
    if is_in_comment || starts_statement || ends_letter {
        return None;
    }
    Some(line_end + end_length)
}

/// Whole lines, about a megabyte at a time.
pub fn chunks(text: &[u8]) -> Vec<Range<usize>> {
    let mut chunks = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let least_end = text.len().min(start + CHUNK_LENGTH);
        let end = match memchr(b'\n', &text[least_end..]) {
            Some(line_end) => least_end + line_end + 1,
            None => text.len(),
        };
        chunks.push(start..end);
        start = end;
    }
    chunks
}

/// Where each line starts, and the line.
pub fn lines(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut start = 0;
    let ends = memchr_iter(b'\n', text).chain([text.len()]);
    ends.map(move |end| {
        let line = (start, &text[start..end]);
        start = end + 1;
        line
    })
}

/// The words of a line, up to its comment.
#[derive(Clone)]
pub struct Words<'a> {
    /// What is not yet read.
    pub rest: &'a [u8],
}

impl<'a> Words<'a> {
    #[inline]
    pub fn new(line: &'a [u8]) -> Self {
        Self { rest: line }
    }

    /// Moves to the next word, if there is one.
    #[inline]
    pub fn skip_space(&mut self) -> bool {
        loop {
            self.rest = match self.rest {
                [..=b' ', rest @ ..] => rest,
                // A no-break space from a web page, or the byte-order mark of a file that was appended.
                [NO_BREAK_SPACE, 0xa0, rest @ ..] | [0xef, 0xbb, 0xbf, rest @ ..] => rest,
                // The same space in Windows-1252. Before a letter of GBK it would be half of that.
                [0xa0, rest @ ..] if rest.first().is_none_or(|&next| next < b'@') => rest,
                [] | [b'#', ..] => return false,
                _ => return true,
            };
        }
    }

    /// The rest of the line as one name, which may hold spaces, and `#` unless that opens a comment.
    /// It may be in any encoding: see [`names`](crate::files::names).
    pub fn name(&self) -> String {
        let mut start = self.clone();
        start.skip_space();
        let mut hashes = memchr_iter(b'#', start.rest);
        let comment = hashes.find(|&at| opens_comment(start.rest, at));
        let name = &start.rest[..comment.unwrap_or(start.rest.len())];
        let decoded = text::from_narrow(name);
        // What Windows-1252 takes for a no-break space is half of a letter in other encodings.
        let is_unicode = matches!(decoded, Cow::Borrowed(_));
        let is_space = |letter: char| letter.is_whitespace() && (letter.is_ascii() || is_unicode);
        let words: Vec<&str> = decoded
            .split(is_space)
            .filter(|word| !word.is_empty())
            .collect();
        words.join(" ")
    }
}

/// Whether the `#` at `at` opens a comment. In `a#b`, `#ff0000` and `Material #25` it is in the name.
fn opens_comment(text: &[u8], at: usize) -> bool {
    if text[..at]
        .last()
        .is_some_and(|before| !before.is_ascii_whitespace())
    {
        return false;
    }
    match text.get(at + 1) {
        Some(after) if !after.is_ascii_whitespace() => at > 0 && !after.is_ascii_digit(),
        _ => true,
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        if !self.skip_space() {
            return None;
        }
        let ends_word =
            |&byte: &u8| byte <= b' ' || byte == b'#' || byte == NO_BREAK_SPACE || byte == 0xa0;
        let mut length = match self.rest[1..].iter().position(ends_word) {
            Some(at) => at + 1,
            None => self.rest.len(),
        };
        // The `#` of Microsoft's `1.#QNAN` opens no comment.
        if matches!(
            self.rest[length - 1..],
            [b'.' | b',', b'#', b'A'..=b'Z', ..]
        ) {
            length += self.rest[length..]
                .iter()
                .take_while(|&&byte| byte > b' ')
                .count();
        }
        let (word, rest) = self.rest.split_at(length);
        self.rest = rest;
        Some(word)
    }
}
