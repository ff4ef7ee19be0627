//! STL, binary and text. It repeats every vertex for every triangle, so equal ones are welded.
//! Its facet normals are not read: they would make every shading look flat.

use std::collections::BTreeMap;
use std::io::Read;

use glam::{DVec3, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Model;
use crate::error::{Error, Result, bail, quoted};
use crate::files::text;
use crate::mesh::{Faces, MeshBuilder, weld};

const HEADER: usize = 84;
const TRIANGLE: usize = 50;
/// Few enough triangles that a u16 numbers their corners.
const BLOCK: usize = 1 << 14;

fn stated_count(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(80..)?.first_chunk()?) as usize)
}

/// A header may start with `solid` as a text file does, but only a binary file has the right length.
pub fn is_binary(start: &[u8], length: usize) -> bool {
    stated_count(start).is_some_and(|count| count > 0 && length == HEADER + count * TRIANGLE)
}

/// Reads a block at a time, since the file is several times the size of its mesh.
pub fn read_binary(mut file: impl Read + Send, length: usize) -> Result<Model> {
    let mut header = [0; HEADER];
    let Some(stated) = file
        .read_exact(&mut header)
        .ok()
        .and_then(|()| stated_count(&header))
    else {
        bail!("truncated: a binary STL has a header of {HEADER} bytes")
    };
    let held = length.saturating_sub(HEADER) / TRIANGLE;
    if stated > held {
        let cause =
            format!("truncated: the header counts {stated} triangles, and the file holds {held}");
        return Err(Error::new(cause).at("byte 80"));
    }
    // Exporters that write as they go may leave the count at zero.
    let count = if stated == 0 { held } else { stated };
    let read = |first: usize| {
        let mut records = vec![[0; TRIANGLE]; BLOCK.min(count - first)];
        (
            first,
            file.read_exact(records.as_flattened_mut())
                .map(|()| records),
        )
    };
    let weld = |(first, records): (usize, std::io::Result<Vec<_>>)| {
        (
            first,
            records
                .map_err(Error::from)
                .and_then(|records| Block::weld(&records, first)),
        )
    };
    let blocks: BTreeMap<usize, Result<Block>> = (0..count)
        .step_by(BLOCK)
        .map(read)
        .par_bridge()
        .map(weld)
        .collect();
    let blocks: Vec<Block> = blocks.into_values().collect::<Result<_>>()?;

    // What is left to weld lies mostly on the borders between blocks.
    let points = blocks
        .iter()
        .map(|block| &block.points[..])
        .collect::<Vec<_>>()
        .concat();
    let (mut vertex_of, mut positions) = (
        weld::first_equal(&points, |&[x, y, z]| (x, y, z)),
        Vec::with_capacity(points.len()),
    );
    for (number, point) in points.iter().enumerate() {
        vertex_of[number] = match vertex_of[number] as usize {
            first if first < number => vertex_of[first],
            _ => {
                positions.push(Vec3::from(point.map(f32::from_bits)).as_dvec3());
                positions.len() as u32 - 1
            }
        };
    }
    let (mut corners, mut first_point) = (Vec::with_capacity(3 * count), 0);
    for block in blocks {
        corners.extend(
            block
                .corners
                .iter()
                .map(|&point| vertex_of[first_point + usize::from(point)]),
        );
        first_point += block.points.len();
    }
    finish(MeshBuilder {
        positions,
        faces: Faces::triangles(corners),
        ..MeshBuilder::default()
    })
}

/// Triangles that are welded among themselves, with a table small enough for the processor's cache.
struct Block {
    /// The bits of each position. A few occur twice, where another took their place in the table.
    points: Vec<[u32; 3]>,
    corners: Vec<u16>,
}

impl Block {
    fn weld(records: &[[u8; TRIANGLE]], first_number: usize) -> Result<Self> {
        let (mut points, mut corners) = (Vec::<[u32; 3]>::new(), vec![0; 3 * records.len()]);
        let mut recent = vec![u16::MAX; 1 << 16];
        for ((record, corners), number) in records
            .iter()
            .zip(corners.as_chunks_mut::<3>().0)
            .zip(first_number..)
        {
            for (&[x, y, z], corner) in record[12..48]
                .as_chunks::<4>()
                .0
                .as_chunks::<3>()
                .0
                .iter()
                .zip(corners)
            {
                // Adding zero turns −0 into 0.
                let bits = |bytes: [u8; 4]| (f32::from_le_bytes(bytes) + 0.0).to_bits();
                let (x, y, z) = (bits(x), bits(y), bits(z));
                let known = &mut recent[weld::slot((x, y, z), 16) as usize];
                if points
                    .get(usize::from(*known))
                    .is_none_or(|&[a, b, c]| (a, b, c) != (x, y, z))
                {
                    if !Vec3::from([x, y, z].map(f32::from_bits)).is_finite() {
                        return Err(Error::new("a coordinate is not a finite number")
                            .at(format_args!("triangle {number}")));
                    }
                    *known = points.len() as u16;
                    points.push([x, y, z]);
                }
                *corner = *known;
            }
        }
        Ok(Self { points, corners })
    }
}

pub fn read_text(bytes: &[u8]) -> Result<Model> {
    let text = text::decode(bytes);
    let line_of =
        |word: &str| text::line_at(text.as_bytes(), word.as_ptr().addr() - text.as_ptr().addr());
    let (mut draft, mut known, mut facet) =
        (MeshBuilder::default(), FxHashMap::default(), Vec::new());
    let (mut words, mut is_closed, mut in_facet, mut last) =
        (text.split_ascii_whitespace(), false, false, &text[..0]);
    while let Some(word) = words.next() {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        last = word;
        if in_facet && is("vertex") {
            let mut coordinate = || {
                let found = words.next().unwrap_or("the end of the file");
                let fault = || {
                    Error::new(format!("expected a finite number, found {}", quoted(found)))
                        .at_line(line_of(word))
                };
                text::number(found.as_bytes())
                    .filter(|number| number.is_finite())
                    .ok_or_else(fault)
            };
            let position = DVec3::new(coordinate()?, coordinate()?, coordinate()?) + 0.0;
            facet.push(
                *known
                    .entry(position.to_array().map(f64::to_bits))
                    .or_insert_with(|| {
                        draft.positions.push(position);
                        draft.positions.len() as u32 - 1
                    }),
            );
        } else if is("endloop") {
            if facet.len() < 3 {
                return Err(Error::new("a facet needs three vertices").at_line(line_of(word)));
            }
            draft.faces.push(&facet);
            facet.clear();
            in_facet = false;
        } else if is("loop") {
            (in_facet, is_closed) = (true, false);
        } else if is("endsolid") || is("end") {
            is_closed = true;
        }
    }
    if !is_closed {
        return Err(Error::new("truncated: the file ends before `endsolid`").at_line(line_of(last)));
    }
    finish(draft)
}

fn finish(draft: MeshBuilder) -> Result<Model> {
    if draft.faces.len() == 0 {
        bail!("the STL file has no triangles");
    }
    Ok(Model::of_one(draft.build()?, Vec::new()))
}
