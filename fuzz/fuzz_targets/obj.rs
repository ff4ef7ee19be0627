//! OBJ, and after a NUL its MTL library.

#![no_main]

use shadelab_fuzz::open_and_draw;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(2, |&byte| byte == 0);
    let model = parts.next().unwrap_or_default();
    let library = parts.next().unwrap_or_default();
    let texture = b"P3 2 1 9 1 2 3 9 8 7";
    open_and_draw(&[("a.obj", model), ("a.mtl", library), ("a.ppm", texture)]);
});
