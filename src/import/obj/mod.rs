//! Wavefront OBJ. The text is cut into chunks that are read in parallel: a quick first pass counts
//! each chunk's vertices, so that the second can resolve and check every index where it stands.

mod counting;
mod join;
mod left_out;
mod libraries;
mod lines;
mod mtl;
mod statements;

use std::collections::BTreeSet;
use std::ops::Range;

use rayon::prelude::*;

use super::tally::ONLY_SHORT_FACES;
use super::{FileStart, Fit, Model, Source, no_faces, not_a_mesh};
use crate::error::{Error, Result};
use crate::files::{names, text};
use crate::material::FileMaterial;
use crate::mesh::{Mesh, MeshBuilder};
use counting::Counts;
use left_out::LeftOut;
use statements::{Chunk, Fault, Numbering};

/// OBJ has no signature, so any text may be one.
pub fn recognise(start: &FileStart<'_>) -> Fit {
    if start.is_text {
        Fit::Possible
    } else {
        Fit::No
    }
}

pub fn read(bytes: &[u8], source: Source<'_>) -> Result<Model> {
    let original = &text::as_bytes(bytes)[..];
    let chunks = read_chunks(original, source)?;
    let mut builder = join::geometry(&chunks);
    let materials = read_materials(&chunks, &mut builder, source);
    let mut left_out = LeftOut::default();
    for chunk in &chunks {
        left_out.append(&chunk.left_out);
    }

    if builder.faces.len() == 0 {
        if let Some(error) = left_out.short_faces.warning_in(original, ONLY_SHORT_FACES) {
            return Err(error);
        }
        if !builder.positions.is_empty() {
            return Err(no_faces(builder.positions.len()));
        }
        if chunks.iter().all(|chunk| chunk.libraries.is_empty()) {
            return Err(not_a_mesh());
        }
        source.warn(Error::new("the file names materials but has no geometry"));
    }
    for warning in left_out.warnings(original) {
        source.warn(warning);
    }
    // Free the chunks before building takes more memory.
    drop(chunks);
    let mut mesh = builder.build()?;
    if let Some(lost) = &mut mesh.lost_faces
        && let Some(offset) =
            counting::offset_of_vertex(&lines::mend(original), lost.vertex as usize)
    {
        lost.place = format!("line {}", text::line_at(original, offset));
    }
    let why_invisible = invisibility(&mesh, &materials);
    let mut model = Model::of_one(mesh, materials);
    model.why_invisible = why_invisible;
    Ok(model)
}

/// Reads the libraries, and tells `builder` which faces have which material.
fn read_materials(
    chunks: &[Chunk],
    builder: &mut MeshBuilder,
    source: Source<'_>,
) -> Vec<FileMaterial> {
    let mut statements = Vec::new();
    let mut used = Vec::new();
    for chunk in chunks {
        statements.extend(chunk.libraries.iter().map(String::as_str));
        used.extend(chunk.materials.iter().map(|(_, name)| name.as_str()));
    }
    let libraries = libraries::find(&statements, &used, source);
    let (mut materials, undrawn) = mtl::read_libraries(&libraries.paths, source)
        .into_iter()
        .unzip::<_, _, Vec<_>, Vec<_>>();
    // A missing library has had its warning, and its materials need none.
    builder.materials =
        join::material_changes(chunks, &materials, libraries.all_found.then_some(source));
    let used: BTreeSet<usize> = builder
        .materials
        .iter()
        .filter_map(|change| change.material)
        .collect();
    mtl::name_undrawn(used.iter().map(|&number| &undrawn[number]), source);
    for material in &mut materials {
        material.name = names::readable(&material.name);
    }
    materials
}

/// The warning for a model of which nothing will be seen. Some exporters write `d 0` for opaque.
fn invisibility(mesh: &Mesh, materials: &[FileMaterial]) -> Option<Error> {
    let opacity = |material: Option<usize>| materials[material?].keys.get("opacity")?.as_float();
    let is_invisible = !mesh.parts.is_empty()
        && mesh
            .parts
            .iter()
            .all(|part| opacity(part.material) == Some(0.0));
    let cause = "every material has `d 0`, which makes the model invisible; --set material.opacity=1 overrides it";
    is_invisible.then(|| Error::new(cause))
}

/// Both passes. A file that fails on an index of 0 is tried again as one that counts from 0.
fn read_chunks(original: &[u8], source: Source<'_>) -> Result<Vec<Chunk>> {
    let text = lines::mend(original);
    let ranges = lines::chunks(&text);
    let count = |range: &Range<usize>| counting::count(&text[range.clone()]);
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
