//! The text in PPM, PGM and PFM files: words between white space, and comments from `#` to the
//! end of the line.

use std::str::FromStr;

use crate::error::{Error, Result, quoted};

/// A file, and how far it has been read.
pub struct Words<'a> {
    bytes: &'a [u8],
    position: usize,
}

/// As C's `isspace`, which takes the vertical tab too.
pub fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x0b
}

impl<'a> Words<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    /// All that has not been read.
    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.position..]
    }

    fn take_while(&mut self, keeps: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().take_while(|&&byte| keeps(byte)).count();
        self.position += length;
        &rest[..length]
    }

    fn skip_space_and_comments(&mut self) {
        self.take_while(is_space);
        while self.rest().starts_with(b"#") {
            self.take_while(|byte| byte != b'\n' && byte != b'\r');
            self.take_while(is_space);
        }
    }

    /// Nothing at the end of the file.
    pub fn word(&mut self) -> Option<&'a [u8]> {
        self.skip_space_and_comments();
        let word = self.take_while(|byte| !is_space(byte) && byte != b'#');
        (!word.is_empty()).then_some(word)
    }

    /// One letter as a word, since a bitmap's digits need no space between them.
    pub fn letter(&mut self) -> Option<&'a [u8]> {
        self.skip_space_and_comments();
        let letter = self.rest().get(..1)?;
        self.position += 1;
        Some(letter)
    }

    /// The next word as a number that `is_valid`. `what` names it in the error.
    pub fn number<T: FromStr>(&mut self, what: &str, is_valid: impl Fn(&T) -> bool) -> Result<T> {
        let word = self.word();
        if let Some(number) = word.and_then(parse).filter(is_valid) {
            return Ok(number);
        }
        let found = word.map_or("the end of the file".into(), shown);
        Err(Error::new(format!("expected {what}, found {found}")).at_line(self.line()))
    }

    /// A width and a height.
    pub fn size(&mut self) -> Result<[u32; 2]> {
        let width = self.number("the width, a whole number above 0", |&side| side > 0)?;
        let height = self.number("the height, a whole number above 0", |&side| side > 0)?;
        Ok([width, height])
    }

    /// The line of the last word, from 1.
    pub fn line(&self) -> usize {
        1 + memchr::memchr_iter(b'\n', &self.bytes[..self.position]).count()
    }

    /// The `needed` bytes that follow the header's last word.
    ///
    /// One byte of white space should come between. Programs also write `\r\n`, a space too many or
    /// a comment there, which pixels can look like; the length of the file tells which it is.
    pub fn raster(&self, needed: usize) -> Result<&'a [u8]> {
        let rest = self.rest();
        let after_one = rest.get(1..).unwrap_or_default();
        let by_the_book = super::limit::take_pixels(after_one, needed)?;
        let trailer = after_one[needed..].trim_ascii_start();
        let (gap, last_bytes) = rest.split_at(rest.len() - needed);
        let is_next_image = matches!(trailer, [b'P', b'1'..=b'7' | b'F' | b'f', ..]);
        let ends_well = trailer.is_empty() || is_next_image;
        if ends_well && rest.starts_with(b"\n") {
            return Ok(by_the_book);
        }
        if gap.ends_with(b"\n") && Words::new(gap).word().is_none() {
            return Ok(last_bytes);
        }
        if ends_well && !rest.starts_with(b"#") {
            return Ok(by_the_book);
        }
        let advice = if rest.starts_with(b"\r\n") {
            "it seems to be written in text mode, so open it as binary (\"wb\", std::ios::binary)"
        } else {
            "is the header right, and are the values binary?"
        };
        let found = after_one.len();
        let cause =
            format!("the header asks for {needed} bytes of pixels, but {found} follow; {advice}");
        Err(Error::new(cause))
    }
}

pub fn parse<T: FromStr>(word: &[u8]) -> Option<T> {
    std::str::from_utf8(word).ok()?.parse().ok()
}

/// A word as it stands in an error.
pub fn shown(word: &[u8]) -> String {
    quoted(&String::from_utf8_lossy(&word[..word.len().min(256)]))
}
