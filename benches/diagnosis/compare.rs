//! Comparing pictures, and holding the rasteriser against those of others.

use std::path::Path;

use image::RgbImage;

use crate::Result;
use crate::render::{Assets, draw};

/// How many pixels have a channel that is off by more than `levels`.
pub fn count_off(a: &RgbImage, b: &RgbImage, levels: u8) -> usize {
    let mut count = 0;
    for (a, b) in a.pixels().zip(b.pixels()) {
        count += usize::from((0..3).any(|channel| a[channel].abs_diff(b[channel]) > levels));
    }
    count
}

/// How many pixels `shadelab diff` lets differ by default: 0.1%.
pub fn allowance(picture: &RgbImage) -> usize {
    picture.pixels().len() / 1000
}

/// Whether the two would pass `shadelab diff` with its defaults.
pub fn matches(a: &RgbImage, b: &RgbImage) -> bool {
    a.dimensions() == b.dimensions() && count_off(a, b, 2) <= allowance(a)
}

/// Draws each NAME.toml of the folder, and fails unless it matches the NAME.png beside it.
pub fn check(folder: &Path) -> Result<()> {
    let assets = Assets::read(folder)?;
    let mut failures = 0;
    for path in crate::sorted_entries(folder)? {
        if path.extension().is_none_or(|extension| extension != "toml") {
            continue;
        }
        let scene = toml::from_str(&std::fs::read_to_string(&path)?)?;
        let ours =
            draw(&scene, &assets, None).map_err(|error| format!("{}: {error}", path.display()))?;
        let theirs = image::open(path.with_extension("png"))?.to_rgb8();
        let passed = matches(&ours, &theirs);
        failures += usize::from(!passed);
        let word = if passed { "pass" } else { "FAIL" };
        println!(
            "{word} {}: {} pixels off",
            path.display(),
            count_off(&ours, &theirs, 2)
        );
    }
    match failures {
        0 => Ok(()),
        _ => Err(format!("{failures} pictures differ").into()),
    }
}
