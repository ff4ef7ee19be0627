//! Formats that are not read, but are recognised so as to say what to do with them.

use std::io::Read;

use super::FileStart;
use crate::error::{Result, bail};
use crate::files::text;

/// A format, and a way to make a file that shadelab reads from it.
struct Foreign {
    name: &'static str,
    recognise: fn(&[u8]) -> bool,
    advice: &'static str,
}

const FOREIGN: &[Foreign] = &[
    Foreign {
        name: "an FBX",
        recognise: is_fbx,
        advice: "convert it with `assimp export model.fbx model.glb`, or in Blender",
    },
    Foreign {
        name: "a COLLADA",
        recognise: |start| has_tag(start, "<COLLADA"),
        advice: "convert it with `assimp export model.dae model.glb`, or in MeshLab",
    },
    Foreign {
        name: "a USD",
        recognise: is_usd,
        advice: "to convert it, import it in Blender and export it as glTF",
    },
    Foreign {
        name: "a STEP",
        recognise: |start| start.trim_ascii_start().starts_with(b"ISO-10303-21"),
        advice: "to convert it, open it in FreeCAD and export it as STL or glTF",
    },
    Foreign {
        name: "a VTK",
        recognise: is_vtk,
        advice: "to convert it, open it in ParaView, apply Extract Surface, and save it as PLY",
    },
    Foreign {
        name: "a Blender (.blend)",
        recognise: is_blend,
        advice: "to convert it, open it in Blender and export it as glTF",
    },
];

/// An error that names the format, if it is one of these.
pub fn refuse(start: &FileStart<'_>) -> Result<()> {
    let bytes = text::as_bytes(start.bytes);
    match FOREIGN.iter().find(|format| (format.recognise)(&bytes)) {
        Some(Foreign { name, advice, .. }) => {
            bail!("this is {name} file, which shadelab does not read; {advice}")
        }
        None => Ok(()),
    }
}

/// Zstandard shows nothing of its content until a whole block is unpacked, and Blender uses it.
/// This gives the first bytes of what such a file holds.
pub fn start_of_zstandard(file: impl Read) -> Vec<u8> {
    let mut start = Vec::new();
    if let Ok(decoder) = ruzstd::decoding::StreamingDecoder::new(file) {
        // A file that is cut short has a start all the same, or else is refused as an archive.
        let _ = decoder
            .take(FileStart::LENGTH as u64)
            .read_to_end(&mut start);
    }
    start
}

fn contains(bytes: &[u8], word: &str) -> bool {
    memchr::memmem::find(bytes, word.as_bytes()).is_some()
}

fn has_tag(start: &[u8], tag: &str) -> bool {
    start.trim_ascii_start().starts_with(b"<") && contains(start, tag)
}

fn is_fbx(start: &[u8]) -> bool {
    start.starts_with(b"Kaydara FBX Binary")
        || start.trim_ascii_start().starts_with(b"; FBX")
        || contains(start, "FBXHeaderExtension:")
}

fn is_vtk(start: &[u8]) -> bool {
    start
        .trim_ascii_start()
        .to_ascii_lowercase()
        .starts_with(b"# vtk datafile")
        || has_tag(start, "<VTKFile")
}

fn is_usd(start: &[u8]) -> bool {
    start.starts_with(b"#usda") || start.starts_with(b"PXR-USDC") || is_usdz(start)
}

/// A zip archive whose first entry is a USD file.
fn is_usdz(start: &[u8]) -> bool {
    // An entry's header has the length of the name at byte 26, and the name at byte 30.
    let Some([b'P', b'K', 3, 4, .., low, high, _, _]) = start.first_chunk::<30>() else {
        return false;
    };
    let length = usize::from(u16::from_le_bytes([*low, *high]));
    let name = start[30..].get(..length).unwrap_or_default();
    [".usd", ".usda", ".usdc"]
        .iter()
        .any(|extension| name.ends_with(extension.as_bytes()))
}

/// After the word comes a sign for the size of a pointer, or since Blender 5 the header's length.
fn is_blend(start: &[u8]) -> bool {
    matches!(
        start.strip_prefix(b"BLENDER"),
        Some([b'-' | b'_', b'v' | b'V', ..] | [b'0'..=b'9', b'0'..=b'9', b'-', ..])
    )
}
