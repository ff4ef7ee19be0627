//! RGL's tensor files, and MERL's header.

#![no_main]

use shadelab_fuzz::open_and_draw;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let scene = b"material.measured = 'a.bsdf'\n[[object]]\nmesh = 'builtin:cube'";
    open_and_draw(&[("a.toml", scene), ("a.bsdf", bytes)]);
});
