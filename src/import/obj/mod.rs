//! Wavefront OBJ. The text is cut into chunks that are read in parallel: a quick first pass counts
//! each chunk's vertices, so that the second can resolve and check every index where it stands.

mod join;
mod lines;
mod mtl;
mod statements;
mod texture_options;

use std::ops::Range;

use rayon::prelude::*;

use super::{FileStart, Fit, Model, Source, no_faces, not_a_mesh};
use crate::error::{Error, Result};
use crate::files::text;
use statements::{Chunk, Counts, Fault, Numbering};

/// OBJ has no signature, so any text may be one.
pub fn recognise(start: &FileStart<'_>) -> Fit {
    if start.is_text {
        Fit::Possible
    } else {
        Fit::No
    }
}

pub fn read(bytes: &[u8], source: Source<'_>) -> Result<Model> {
    let original = text::decode(bytes);
    let original = original.as_bytes();
    let chunks = read_chunks(original, source)?;

    let mut libraries: Vec<&str> = Vec::new();
    for chunk in &chunks {
        libraries.extend(chunk.libraries.iter().map(String::as_str));
    }
    let (materials, all_found) = mtl::read_libraries(&libraries, source);
    let mut builder = join::geometry(&chunks);
    // A missing library has had its warning, and its materials need none each.
    let warn_to = (all_found && !materials.is_empty()).then_some(source);
    builder.materials = join::material_changes(&chunks, &materials, warn_to);

    let short_face = chunks.iter().find_map(|chunk| chunk.short_face.as_ref());
    let has_faces = builder.faces.len() > 0;
    match short_face {
        Some(fault) if has_faces => source.warn(fault.with_line(original)),
        Some(fault) => return Err(fault.with_line(original)),
        None if has_faces => {}
        None if !builder.positions.is_empty() => return Err(no_faces(builder.positions.len())),
        None if libraries.is_empty() => return Err(not_a_mesh()),
        None => source.warn(Error::new("the file names materials but has no geometry")),
    }
    // Free the chunks before building takes more memory.
    drop(chunks);
    Ok(Model::of_one(builder.build()?, materials))
}

/// Both passes. A file that fails on an index of 0 is tried again as one that counts from 0.
fn read_chunks(original: &[u8], source: Source<'_>) -> Result<Vec<Chunk>> {
    let text = lines::mend(original);
    let ranges = lines::chunks(&text);
    let count = |range: &Range<usize>| statements::count(&text[range.clone()]);
    let counts: Vec<Counts> = ranges.par_iter().map(count).collect();

    let mut fault = match second_pass(&text, &ranges, &counts, 1) {
        Ok(chunks) => return Ok(chunks),
        Err(fault) => fault,
    };
    if fault.is_zero_index
        && let Ok(chunks) = second_pass(&text, &ranges, &counts, 0)
    {
        fault.error =
            Error::new("indices start at 0, where OBJ counts from 1; reading them from 0");
        source.warn(fault.with_line(original));
        return Ok(chunks);
    }
    Err(fault.with_line(original))
}

fn second_pass(
    text: &[u8],
    ranges: &[Range<usize>],
    counts: &[Counts],
    first_index: i64,
) -> Result<Vec<Chunk>, Fault> {
    let total = counts.iter().sum();
    let read = |(number, range): (usize, &Range<usize>)| {
        let numbering = Numbering {
            before: counts[..number].iter().sum(),
            total,
            first_index,
        };
        Chunk::read(text, range.clone(), numbering)
    };
    // All are read before any fault is taken, so that the one reported is the file's first.
    let chunks: Vec<_> = ranges.par_iter().enumerate().map(read).collect();
    chunks.into_iter().collect()
}
