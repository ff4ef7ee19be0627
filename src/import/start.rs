//! What a format is recognised by.

use std::path::Path;

use crate::files::{self, compressed, text};

/// The first bytes of a file, and what else is known before the rest is read.
pub struct FileStart<'a> {
    /// At most [`Self::LENGTH`] of them.
    pub bytes: &'a [u8],
    pub file_length: usize,
    /// In lower case, without the dot, and from before any `.gz`.
    pub extension: String,
    /// In lower case, whatever the text's encoding.
    pub first_word: String,
    pub is_text: bool,
}

impl<'a> FileStart<'a> {
    pub const LENGTH: usize = 4096;

    pub fn new(bytes: &'a [u8], file_length: usize, path: &Path) -> Self {
        let text = text::decode(bytes);
        let first_word = text.split_whitespace().next().unwrap_or_default();
        let control_codes = text.bytes().filter(|&byte| byte < b'\t').count();
        Self {
            bytes,
            file_length,
            extension: files::extension(&compressed::unpacked_name(path)),
            first_word: first_word.to_lowercase(),
            // A stray control code or two does not make a file binary.
            is_text: control_codes <= text.len() / 100,
        }
    }
}

/// How well a file's start fits a format, from worst to best.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    No,
    /// Nothing rules the format out, and nothing but perhaps the extension speaks for it.
    Possible,
    /// The file starts with the format's keyword or magic number.
    Signature,
    /// The file's length is just what its header implies, which no other file's is by chance.
    Exact,
}
