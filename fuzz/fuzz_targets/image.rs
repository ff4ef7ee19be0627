//! PPM, PGM, PFM, Radiance HDR, DDS and TGA. The other formats' decoders are other crates'.

#![no_main]

use shadelab::{Files, Image};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = Image::open_in(&Files::in_memory([("a", bytes)]), "a");
});
