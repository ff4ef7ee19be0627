//! Guards round data that expands: a few bytes can claim any size.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::error::{Error, Result, bail};

/// What one file's compressed geometry, skins and posed copies may expand to, together.
const LIMIT_IN_MIB: usize = 1024;

/// How many bytes a file may still expand to.
pub struct Allowance(AtomicUsize);

impl Default for Allowance {
    fn default() -> Self {
        Self(AtomicUsize::new(LIMIT_IN_MIB << 20))
    }
}

impl Allowance {
    pub fn left(&self) -> usize {
        self.0.load(Relaxed)
    }

    pub fn spent(&self) -> usize {
        (LIMIT_IN_MIB << 20) - self.left()
    }

    /// Takes room for `count` items of `size` bytes.
    pub fn spend(&self, count: usize, size: usize) -> Result<()> {
        let subtract = |left: usize| left.checked_sub(count.saturating_mul(size));
        match self.0.fetch_update(Relaxed, Relaxed, subtract) {
            Ok(_) => Ok(()),
            Err(_) => Err(over_the_limit()),
        }
    }
}

pub fn over_the_limit() -> Error {
    Error::new(format!(
        "the geometry expands to more than the limit of {LIMIT_IN_MIB} MiB"
    ))
}

/// Runs another crate's decoder, which may panic on damaged data.
pub fn guarded<T>(format: &str, decode: impl FnOnce() -> Result<T>) -> Result<T> {
    match catch_unwind(AssertUnwindSafe(decode)) {
        Ok(result) => result,
        Err(_) => bail!("broken {format} data"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decoder_s_panic_is_an_error() {
        let result: Result<()> = guarded("Draco", || panic!("out of range"));
        assert_eq!(result.unwrap_err().cause(), "broken Draco data");
    }

    #[test]
    fn the_limit_holds_for_the_sum() {
        let allowance = Allowance::default();
        assert!(allowance.spend(600, 1 << 20).is_ok());
        assert!(allowance.spend(600, 1 << 20).is_err());
        assert!(allowance.spend(usize::MAX, 4).is_err());
    }
}
