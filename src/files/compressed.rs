//! Unpacking, within a limit. A small file can be made to expand until memory runs out.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use crate::error::{Error, Result, bail};

/// Anything may expand to this many bytes,
const ALLOWANCE: u64 = 64 << 20;
/// and beyond that to this many times its size. Meshes as text shrink to a tenth or so.
const MOST_RATIO: u64 = 200;
/// Nothing may expand to more than this.
const MOST_BYTES: u64 = 2 << 30;

/// Refuses `packed` bytes that expand to more than the limit.
pub fn check_expansion(packed: u64, unpacked: u64) -> Result<()> {
    let limit = packed.saturating_mul(MOST_RATIO).saturating_add(ALLOWANCE);
    if unpacked > limit.min(MOST_BYTES) {
        bail!(
            "it expands beyond the limit, which is {} MiB plus {MOST_RATIO} times the compressed size, and {} GiB at most",
            ALLOWANCE >> 20,
            MOST_BYTES >> 30
        );
    }
    Ok(())
}

pub fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x1f\x8b\x08")
}

pub fn is_zstandard(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x28\xb5\x2f\xfd")
}

/// What gzipped bytes hold. Other bytes stay as they are.
pub fn gunzip(bytes: Vec<u8>) -> Result<Vec<u8>> {
    // The limit is checked after each step, against the bytes used so far.
    const STEP: u64 = 1 << 20;
    if !is_gzip(&bytes) {
        return Ok(bytes);
    }
    let mut decoder = MultiGzDecoder::new(&bytes[..]);
    let mut unpacked = Vec::new();
    loop {
        let step = decoder.by_ref().take(STEP).read_to_end(&mut unpacked);
        let used = bytes.len() - decoder.get_ref().len();
        match step {
            Ok(0) => return Ok(unpacked),
            Ok(_) => check_expansion(used as u64, unpacked.len() as u64)?,
            Err(error) => {
                let cause = format!("truncated or corrupt gzip data: {error}");
                return Err(Error::new(cause).at(format_args!("byte {used}")));
            }
        }
    }
}

/// `model.obj` for `model.obj.gz`. Other paths stay as they are.
pub fn unpacked_name(path: &Path) -> Cow<'_, Path> {
    if super::extension(path) == "gz" {
        path.with_extension("").into()
    } else {
        path.into()
    }
}
