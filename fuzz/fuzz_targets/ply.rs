//! PLY, as text and binary.

#![no_main]

use shadelab_fuzz::open_and_draw;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    open_and_draw(&[("a.ply", bytes)]);
});
