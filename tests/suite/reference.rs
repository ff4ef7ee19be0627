//! The reference images, through `shadelab check`.

use crate::support::{Folder, ROOT, finish};

fn check(name: &str, options: &str) {
    let failures = format!("{}/reference-{name}", env!("CARGO_TARGET_TMPDIR"));
    let ran = finish(
        Folder::new()
            .command(&format!("check {options} --failures"))
            .arg(&failures)
            .arg(format!("{ROOT}/tests/reference")),
    );
    assert_eq!(
        ran.status, 0,
        "{}{}\nThe actual images and the differences are in {failures}",
        ran.out, ran.err
    );
    assert!(ran.out.ends_with("23 passed, 0 failed\n"), "{}", ran.out);
}

#[test]
fn on_vulkan() {
    check("vulkan", "--engine gpu --backend vulkan");
}

#[test]
fn on_gl() {
    check("gl", "--engine gpu --backend gl");
}

#[test]
fn on_the_scanline_engine() {
    check("scanline", "--engine scanline");
}
