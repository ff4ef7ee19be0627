//! Telling that two names are one, though they were saved in different encodings.
//!
//! A name of a few bytes is too short to show its encoding. So none is chosen: every reading is
//! tried against the names that exist. Text that is not UTF-8 has been decoded as Windows-1252,
//! which loses no byte.

use std::collections::HashMap;

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
};
use unicode_normalization::UnicodeNormalization;

use super::text;

/// `EUC_KR` is Windows's CP949.
const ENCODINGS: [&Encoding; 7] = [
    UTF_8,
    WINDOWS_1251,
    GBK,
    SHIFT_JIS,
    EUC_KR,
    BIG5,
    WINDOWS_1250,
];

/// The name itself, then whatever else its bytes can mean, with accents composed.
pub fn readings(name: &str) -> Vec<String> {
    let mut readings = vec![name.to_owned()];
    if name.is_ascii() {
        return readings;
    }
    readings.push(name.nfc().collect());
    // A short legacy name may also be valid UTF-8 by chance, and then it was decoded as that.
    let spellings = [legacy_bytes(name), Some(name.as_bytes().to_vec())];
    for bytes in spellings.into_iter().flatten() {
        for encoding in ENCODINGS {
            if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(&bytes)
            {
                readings.push(text.nfc().collect());
            }
        }
    }
    let mut distinct = Vec::new();
    for reading in readings {
        if !distinct.contains(&reading) {
            distinct.push(reading);
        }
    }
    distinct
}

/// The name as its author most likely saw it, for showing.
pub fn readable(name: &str) -> String {
    match legacy_bytes(name) {
        Some(bytes) if !text::may_be_western(&bytes) || str::from_utf8(&bytes).is_ok() => {
            let (text, _had_errors) =
                text::guess_encoding(&bytes).decode_without_bom_handling(&bytes);
            text.into_owned()
        }
        _ => name.to_owned(),
    }
}

/// The bytes that `name` was decoded from, if it can have been decoded as Windows-1252.
fn legacy_bytes(name: &str) -> Option<Vec<u8>> {
    let (bytes, _, had_errors) = WINDOWS_1252.encode(name);
    (!had_errors).then(|| bytes.into_owned())
}

/// A list of names, to look others up in.
pub struct Names {
    /// From each reading of each name to the name's position in the list.
    positions: HashMap<String, usize>,
    /// The same in lower case.
    positions_in_any_case: HashMap<String, usize>,
}

impl Names {
    /// Of equal names, the last counts.
    pub fn new(names: &[impl AsRef<str>]) -> Self {
        let mut positions = HashMap::new();
        let mut positions_in_any_case = HashMap::new();
        for (position, name) in names.iter().enumerate() {
            for reading in readings(name.as_ref()) {
                positions_in_any_case
                    .entry(reading.to_lowercase())
                    .or_insert(position);
                positions.entry(reading).or_insert(position);
            }
        }
        // A name as it is written beats another's reading.
        for (position, name) in names.iter().enumerate() {
            positions.insert(name.as_ref().to_owned(), position);
        }
        Self {
            positions,
            positions_in_any_case,
        }
    }

    /// The position of `name`, in any encoding.
    pub fn find(&self, name: &str) -> Option<usize> {
        readings(name)
            .iter()
            .find_map(|reading| self.positions.get(reading).copied())
    }

    /// [`Self::find`], or else in another letter case.
    pub fn find_in_any_case(&self, name: &str) -> Option<usize> {
        let in_any_case = |reading: &String| {
            self.positions_in_any_case
                .get(&reading.to_lowercase())
                .copied()
        };
        self.find(name)
            .or_else(|| readings(name).iter().find_map(in_any_case))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_shown_as_it_was_typed() {
        for (encoding, name) in [
            (WINDOWS_1252, "café größe"),
            (WINDOWS_1251, "красный кирпич"),
            (SHIFT_JIS, "あかいマテリアル"),
            (UTF_8, "café"),
        ] {
            let (bytes, _, _) = encoding.encode(name);
            let (decoded, _) = WINDOWS_1252.decode_without_bom_handling(&bytes);
            assert_eq!(readable(&decoded), name);
            assert_eq!(readable(name), name);
        }
    }
}
