//! Models in memory, and what is seen of them.

use std::io::Write;

use shadelab::{Files, Scene};

use crate::support::*;

pub const RED: [u8; 3] = [255, 0, 0];
pub const BLUE: [u8; 3] = [0, 0, 255];
/// After [`HEAD_ON`], this looks and lights from the other side.
pub const FROM_BEHIND: &str = "camera.eye=0,0,-1 light.direction=0,0,-1";

/// The first of `files`, seen head on.
pub fn model(files: &[(&str, &[u8])]) -> Scene {
    let in_memory = Files::in_memory(files.iter().copied());
    let scene = Scene::open_in(&in_memory, files[0].0).unwrap_or_else(|error| panic!("{error}"));
    with(&scene, HEAD_ON)
}

/// The colour at a place in the picture of 64 × 64 pixels.
pub fn seen_at(scene: &Scene, settings: &str, [x, y]: [u32; 2]) -> [u8; 4] {
    render(scene, &format!("engine=scanline {settings}")).pixel(x, y)
}

pub fn seen(scene: &Scene, settings: &str) -> [u8; 4] {
    seen_at(scene, settings, [32, 32])
}

/// There must be just these warnings, each with all of its words.
#[track_caller]
pub fn assert_warns(scene: &Scene, expected: &[&[&str]]) {
    let warnings = scene.warnings();
    assert_eq!(warnings.len(), expected.len(), "{warnings:#?}");
    for words in expected {
        let has_all = |warning: &String| words.iter().all(|word| warning.contains(word));
        assert!(
            warnings.iter().any(has_all),
            "no {words:?} in {warnings:#?}"
        );
    }
}

pub fn triangles(scene: &Scene) -> usize {
    scene.info().unwrap().triangles
}

pub fn png(color: [u8; 3]) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    let image = image::RgbImage::from_pixel(1, 1, image::Rgb(color));
    image.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
