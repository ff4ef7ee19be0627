//! Reads compressed bytes from both ends, and never past them.

use crate::error::{Error, Result};

/// The bytes that are not yet read.
pub struct Stream<'a>(pub &'a [u8]);

impl<'a> Stream<'a> {
    pub fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        self.0.split_off(..length).ok_or_else(too_short)
    }

    pub fn take_tail(&mut self, length: usize) -> Result<&'a [u8]> {
        let start = self.0.len().checked_sub(length).ok_or_else(too_short)?;
        self.0.split_off(start..).ok_or_else(too_short)
    }

    pub fn byte(&mut self) -> Result<u8> {
        Ok(self.take(1)?[0])
    }

    /// The first byte has the mode's `signature` in its high half, and the version in its low half.
    pub fn version(&mut self, signature: u8) -> Result<u8> {
        match nibbles(self.byte()?) {
            (found, version @ (0 | 1)) if found == signature => Ok(version),
            _ => Err(broken("its header is of no known version")),
        }
    }

    /// LEB128: seven bits a byte, the lowest first, until a byte whose top bit is clear.
    pub fn varint(&mut self) -> Result<u32> {
        let mut number = 0;
        for shift in (0..32).step_by(7) {
            let byte = self.byte()?;
            number |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(broken("a number is too long"))
    }

    /// A sound stream is used up exactly.
    pub fn finish(self) -> Result<()> {
        if self.0.is_empty() {
            Ok(())
        } else {
            Err(broken("bytes are left over"))
        }
    }
}

/// The high and the low four bits.
pub fn nibbles(byte: u8) -> (u8, u8) {
    (byte >> 4, byte & 0x0f)
}

/// Adds a zigzag-coded difference, in which 0, 1, 2, 3… stand for 0, −1, 1, −2…
pub fn add_zigzag(base: u32, code: u32) -> u32 {
    let half = code >> 1;
    base.wrapping_add(if code & 1 == 0 { half } else { !half })
}

pub fn broken(cause: &str) -> Error {
    Error::new(format!("broken meshopt data: {cause}"))
}

fn too_short() -> Error {
    broken("it ends too soon")
}
