//! The lines and words of OBJ and MTL text.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memchr_iter, memchr2};

const CHUNK: usize = 1 << 20;

/// Makes `\n` the only line end and joins continued lines. No byte moves, so offsets still hold.
pub fn mend(original: &[u8]) -> Cow<'_, [u8]> {
    let mut text = Cow::Borrowed(original);
    for at in memchr::memchr2_iter(b'\r', b'\\', original) {
        match (original[at], original.get(at + 1)) {
            (b'\r', Some(b'\n' | b'\r')) => {}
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
    let next_word = Words(&text[at + 1 + gap..]).next().unwrap_or_default();
    let starts_statement = ["v", "vt", "vn", "f", "g", "o", "s", "usemtl", "mtllib"]
        .map(str::as_bytes)
        .contains(&next_word);
    let end_length = if text[line_end..].starts_with(b"\r\n") {
        2
    } else {
        1
    };
    (memchr(b'#', &text[line_start..at]).is_none() && !starts_statement)
        .then_some(line_end + end_length)
}

/// Whole lines, about a megabyte at a time.
pub fn chunks(text: &[u8]) -> Vec<Range<usize>> {
    let after = |start: usize| {
        let end = text
            .get(start + CHUNK..)
            .and_then(|rest| memchr(b'\n', rest));
        (start < text.len()).then(|| start..end.map_or(text.len(), |end| start + CHUNK + end + 1))
    };
    std::iter::successors(after(0), |chunk| after(chunk.end)).collect()
}

/// Each line, and where it starts.
pub fn lines(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut start = 0;
    memchr_iter(b'\n', text)
        .chain([text.len()])
        .map(move |end| {
            let line = (start, &text[start..end]);
            start = end + 1;
            line
        })
}

/// The words of a line, up to its comment.
#[derive(Clone)]
pub struct Words<'a>(pub &'a [u8]);

impl<'a> Words<'a> {
    /// Moves to the next word, if there is one.
    #[inline]
    pub fn skip_space(&mut self) -> bool {
        loop {
            self.0 = match self.0 {
                [..=b' ', rest @ ..] => rest,
                // A no-break space from a web page, or the byte-order mark of a file that was appended.
                [0xc2, 0xa0, rest @ ..] | [0xef, 0xbb, 0xbf, rest @ ..] => rest,
                [] | [b'#', ..] => return false,
                _ => return true,
            };
        }
    }

    /// The rest of the line as one name, which may hold spaces, and `#` unless that opens a comment.
    pub fn name(&self) -> String {
        let text = String::from_utf8_lossy(self.0);
        let text = text.trim();
        let is_space = |c: Option<char>| c.is_none_or(char::is_whitespace);
        let opens_comment = |&(at, _): &(usize, &str)| {
            let after = text[at + 1..].chars().next();
            is_space(text[..at].chars().next_back())
                && (is_space(after) || (at > 0 && !after.is_some_and(|c| c.is_ascii_digit())))
        };
        let end = text
            .match_indices('#')
            .find(opens_comment)
            .map_or(text.len(), |(at, _)| at);
        text[..end].split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        self.skip_space().then(|| {
            let ends_word = |&byte: &u8| byte <= b' ' || byte == b'#' || byte == 0xc2;
            let word;
            (word, self.0) = self.0.split_at(
                self.0[1..]
                    .iter()
                    .position(ends_word)
                    .map_or(self.0.len(), |at| at + 1),
            );
            word
        })
    }
}
