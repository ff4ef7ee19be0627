//! How often `shadelab diagnose` is right.

fn main() {}
