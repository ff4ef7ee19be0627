//! Wavefront OBJ. The text is cut into chunks that are read in parallel: a quick first pass counts
//! each chunk's vertices, so that the second can resolve and check every index where it stands.

mod lines;
mod mtl;
mod statements;

use glam::Vec4;
use rayon::prelude::*;

use super::{Model, Source, not_a_mesh, refuse_without_faces};
use crate::error::{Error, Result, quoted};
use crate::files::text;
use crate::material::FileMaterial;
use crate::mesh::{Attribute, MISSING, MeshBuilder};
use statements::{Chunk, Counts, Fault, Numbering};

pub fn read(bytes: &[u8], source: Source<'_>) -> Result<Model> {
    let original = text::decode(bytes);
    let text = lines::mend(original.as_bytes());
    let locate = |fault: &Fault| {
        fault
            .error
            .clone()
            .at_line(text::line_at(original.as_bytes(), fault.offset))
    };

    let submeshes = lines::chunks(&text);
    let counts: Vec<Counts> = submeshes
        .par_iter()
        .map(|submesh| statements::count(&text[submesh.clone()]))
        .collect();
    let before = |submesh: usize| counts[..submesh].iter().sum::<Counts>();
    let read_all = |first_index: i64| {
        let read = |(submesh, range): (usize, &std::ops::Range<usize>)| {
            Chunk::read(
                &text,
                range.clone(),
                Numbering {
                    before: before(submesh),
                    total: before(counts.len()),
                    first_index,
                },
            )
        };
        submeshes
            .par_iter()
            .enumerate()
            .map(read)
            .collect::<Vec<_>>()
            .into_iter()
            .collect::<Result<Vec<Chunk>, Fault>>()
    };
    let chunks = match read_all(1) {
        Err(fault) if fault.is_zero_index => {
            let chunks = read_all(0).map_err(|_| locate(&fault))?;
            let error =
                Error::new("indices start at 0, where OBJ counts from 1; reading them from 0");
            source.warn(locate(&Fault { error, ..fault }));
            chunks
        }
        chunks => chunks.map_err(|fault| locate(&fault))?,
    };

    let short_face = chunks
        .iter()
        .find_map(|chunk| chunk.short_face.as_ref())
        .map(locate);
    let libraries: Vec<&str> = chunks
        .iter()
        .flat_map(|chunk| &chunk.libraries)
        .map(String::as_str)
        .collect();
    let (materials, all_found) = mtl::read_libraries(&libraries, source);
    let draft = join(&chunks, &materials, all_found.then_some(source));
    match (draft.faces.len(), short_face) {
        (0, Some(error)) => return Err(error),
        (0, None) if !draft.positions.is_empty() => {
            return refuse_without_faces(draft.positions.len());
        }
        (0, None) if libraries.is_empty() => return Err(not_a_mesh()),
        (0, None) => source.warn(Error::new("the file names materials but has no geometry")),
        (_, Some(warning)) => source.warn(warning),
        (_, None) => {}
    }
    drop(chunks);
    Ok(Model::of_one(draft.build()?, materials))
}

/// `source` is told about materials that are used and not defined.
fn join(chunks: &[Chunk], materials: &[FileMaterial], source: Option<Source<'_>>) -> MeshBuilder {
    fn all<T: Copy>(chunks: &[Chunk], list: impl Fn(&Chunk) -> &[T]) -> Vec<T> {
        chunks.iter().map(list).collect::<Vec<_>>().concat()
    }
    /// A chunk's list stops at the last item that has a value; the rest are `absent`.
    fn padded<T: Copy>(
        chunks: &[Chunk],
        absent: T,
        list: impl Fn(&Chunk) -> (&[T], usize),
    ) -> Option<Vec<T>> {
        chunks
            .iter()
            .any(|chunk| !list(chunk).0.is_empty())
            .then(|| {
                chunks
                    .iter()
                    .map(&list)
                    .fold(Vec::new(), |mut joined, (values, count)| {
                        let end = joined.len() + count;
                        joined.extend_from_slice(values);
                        joined.resize(end, absent);
                        joined
                    })
            })
    }
    let normals = padded(chunks, MISSING, |chunk| {
        (&chunk.normal_indices, chunk.faces.corners.len())
    });
    let uvs = padded(chunks, MISSING, |chunk| {
        (&chunk.uv_indices, chunk.faces.corners.len())
    });
    let mut draft = MeshBuilder {
        positions: all(chunks, |chunk| &chunk.positions),
        normals: normals.map(|indices| Attribute {
            values: all(chunks, |chunk| &chunk.normals),
            indices: Some(indices),
        }),
        uvs: uvs.map(|indices| Attribute {
            values: all(chunks, |chunk| &chunk.uvs),
            indices: Some(indices),
        }),
        // A vertex with no colour is NaN until the draft is finished, and then white.
        colors: padded(chunks, Vec4::NAN, |chunk| {
            (&chunk.colors, chunk.positions.len())
        })
        .and_then(Attribute::per_vertex),
        ..MeshBuilder::default()
    };

    let by_name: rustc_hash::FxHashMap<&str, usize> =
        materials.iter().map(|m| m.name.as_str()).zip(0..).collect();
    let mut groups: Vec<(usize, u32)> = Vec::new();
    draft
        .faces
        .corners
        .reserve(chunks.iter().map(|chunk| chunk.faces.corners.len()).sum());
    for chunk in chunks {
        let first_face = draft.faces.len();
        groups.extend(
            chunk
                .groups
                .iter()
                .map(|&(face, group)| (first_face + face, group)),
        );
        for (face, name) in &chunk.materials {
            let like_it = || {
                materials
                    .iter()
                    .position(|material| material.name.eq_ignore_ascii_case(name))
            };
            let material = by_name.get(name.as_str()).copied().or_else(like_it);
            if let (None, Some(source), false) = (material, source, materials.is_empty()) {
                source.warn(Error::new(format!(
                    "material {} is not defined; using the default",
                    quoted(name)
                )));
            }
            draft.materials.push((first_face + face, material));
        }
        draft.faces.append(&chunk.faces);
    }
    // Exporters write `s off` for a mesh that has no groups at all, so alone it says nothing.
    if groups.iter().any(|&(_, group)| group != 0) {
        let mut current = 0;
        for (face, group) in groups.into_iter().chain([(draft.faces.len(), 0)]) {
            draft
                .smoothing
                .resize(face, std::mem::replace(&mut current, group));
        }
    }
    draft
}
