//! Scene files: their encodings, their keys and what those resolve to.

#![no_main]

use shadelab_fuzz::open_and_draw;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let triangle = b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3";
    open_and_draw(&[("a.toml", bytes), ("a.obj", triangle)]);
});
