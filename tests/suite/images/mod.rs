//! Image files, in and out.

mod buffers;
mod comparing;
mod damage;
mod floats;
mod netpbm;
pub mod textures;
mod writing;

use shadelab::{Files, Image, Result};

use crate::support::*;

fn decode(bytes: impl Into<Vec<u8>>) -> Result<Image> {
    Image::open_in(&Files::in_memory([("a", bytes.into())]), "a")
}

#[track_caller]
fn pixels_of(bytes: impl Into<Vec<u8>>) -> Vec<[u8; 4]> {
    pixels(&decode(bytes).unwrap()).collect()
}

#[track_caller]
fn assert_refused(bytes: impl Into<Vec<u8>>, words: &[&str]) {
    let error = decode(bytes).unwrap_err().to_string();
    for word in words {
        assert!(error.contains(word), "no `{word}` in: {error}");
    }
}

/// A little-endian colour PFM of `colors`, which start at the top row.
fn pfm(width: usize, colors: &[[f32; 3]]) -> Vec<u8> {
    let mut bytes = format!("PF\n{width} {}\n-1\n", colors.len() / width).into_bytes();
    for row in colors.chunks(width).rev() {
        bytes.extend(
            row.as_flattened()
                .iter()
                .flat_map(|value| value.to_le_bytes()),
        );
    }
    bytes
}

/// An EXR as the `image` crate reads it.
fn read_exr(folder: &Folder, name: &str) -> image::Rgba32FImage {
    image::open(folder.path(name)).unwrap().into_rgba32f()
}

/// What `diff --json` says, whether or not the images are the same.
fn diff(folder: &Folder, arguments: &str) -> serde_json::Value {
    let ran = folder.run(&format!("diff {arguments} --json"));
    serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{arguments}: {}", ran.err))
}
