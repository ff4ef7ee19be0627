//! STL, binary and text. It repeats every vertex for every triangle, so equal ones are welded.
//! Its facet normals are not read: they would make every shading look flat.

use std::collections::BTreeMap;
use std::io::Read;

use glam::{DVec3, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{FileStart, Fit, Model, Source};
use crate::error::{Error, Result, bail, quoted};
use crate::files::text;
use crate::mesh::{Faces, MeshBuilder, weld};

/// A binary file starts with 80 bytes of free text and a count of triangles.
const HEADER_LENGTH: usize = 84;
/// A triangle in a binary file: a normal and three positions, of three f32 each, and two spare bytes.
type Record = [u8; 50];
/// Few enough triangles that a u16 numbers their corners.
const TRIANGLES_PER_BLOCK: usize = 1 << 14;

pub fn recognise_text(start: &FileStart<'_>) -> Fit {
    match start.first_word.as_str() {
        "solid" | "facet" if start.is_text => Fit::Signature,
        _ => Fit::No,
    }
}

/// A header may start with `solid` as a text file does, but only a binary file has the right length.
pub fn recognise_binary(start: &FileStart<'_>) -> Fit {
    let count = stated_count(start.bytes).unwrap_or(0);
    let implied_length = HEADER_LENGTH as u64 + count as u64 * size_of::<Record>() as u64;
    if count > 0 && start.file_length as u64 == implied_length {
        Fit::Exact
    } else if start.extension == "stl" && !start.is_text {
        Fit::Possible
    } else {
        Fit::No
    }
}

fn stated_count(header: &[u8]) -> Option<usize> {
    let count = header.get(80..)?.first_chunk()?;
    Some(u32::from_le_bytes(*count) as usize)
}

/// Reads a block at a time, since the file is several times the size of its mesh.
pub fn read_binary(file: &mut (dyn Read + Send), length: usize) -> Result<Model> {
    let count = read_header(file, length)?;
    let blocks = read_blocks(file, count)?;
    finish(join_blocks(blocks, count))
}

/// How many triangles follow the header.
fn read_header(file: &mut dyn Read, length: usize) -> Result<usize> {
    let mut header = [0; HEADER_LENGTH];
    if file.read_exact(&mut header).is_err() {
        bail!("truncated: a binary STL has a header of {HEADER_LENGTH} bytes");
    }
    let stated = stated_count(&header).unwrap_or(0);
    let held = length.saturating_sub(HEADER_LENGTH) / size_of::<Record>();
    if stated > held {
        let cause =
            format!("truncated: the header counts {stated} triangles, and the file holds {held}");
        return Err(Error::new(cause).at("byte 80"));
    }
    // Exporters that write as they go may leave the count at zero.
    Ok(if stated == 0 { held } else { stated })
}

/// Blocks are read one after another, and welded in parallel as they come.
fn read_blocks(file: &mut (dyn Read + Send), count: usize) -> Result<Vec<Block>> {
    let mut read_records = |first: usize| -> Result<Vec<Record>> {
        let mut records = vec![[0; size_of::<Record>()]; TRIANGLES_PER_BLOCK.min(count - first)];
        file.read_exact(records.as_flattened_mut())?;
        Ok(records)
    };
    let weld = |(first, records): (usize, Result<Vec<Record>>)| {
        let block = records.and_then(|records| Block::weld(&records, first));
        (first, block)
    };
    let firsts = (0..count).step_by(TRIANGLES_PER_BLOCK);
    let unwelded = firsts.map(|first| (first, read_records(first)));
    // They finish in any order; keyed by their first triangle, they are back in the file's.
    let blocks: BTreeMap<usize, Result<Block>> = unwelded.par_bridge().map(weld).collect();
    blocks.into_values().collect()
}

/// Welds what is left to weld, which lies mostly on the borders between blocks.
fn join_blocks(blocks: Vec<Block>, triangle_count: usize) -> MeshBuilder {
    let lists: Vec<&[[u32; 3]]> = blocks.iter().map(|block| &block.points[..]).collect();
    let points = lists.concat();
    // Each entry starts as the first equal point, and is replaced by that point's vertex.
    let mut vertex_of = weld::first_equal(&points, |&[x, y, z]| (x, y, z));
    let mut positions = Vec::with_capacity(points.len());
    for (number, point) in points.iter().enumerate() {
        let first_equal = vertex_of[number] as usize;
        if first_equal < number {
            vertex_of[number] = vertex_of[first_equal];
        } else {
            vertex_of[number] = positions.len() as u32;
            positions.push(Vec3::from(point.map(f32::from_bits)).as_dvec3());
        }
    }
    let mut corners = Vec::with_capacity(3 * triangle_count);
    let mut first_point = 0;
    for block in blocks {
        let vertex = |&point: &u16| vertex_of[first_point + usize::from(point)];
        corners.extend(block.corners.iter().map(vertex));
        first_point += block.points.len();
    }
    MeshBuilder {
        positions,
        faces: Faces::triangles(corners),
        ..MeshBuilder::default()
    }
}

/// Triangles that are welded among themselves, with a table small enough for the processor's cache.
struct Block {
    /// The bits of each position. A few occur twice, where another took their place in the table.
    points: Vec<[u32; 3]>,
    /// Indices into `points`, three for each triangle.
    corners: Vec<u16>,
}

impl Block {
    fn weld(records: &[Record], first_triangle: usize) -> Result<Self> {
        const TABLE_BITS: u32 = 16;
        let mut points = Vec::<[u32; 3]>::new();
        let mut corners = vec![0; 3 * records.len()];
        // For each hash, the latest point that had it.
        let mut latest = vec![u16::MAX; 1 << TABLE_BITS];
        let (triangles, _) = corners.as_chunks_mut::<3>();
        for (number, (record, triangle)) in records.iter().zip(triangles).enumerate() {
            let (coordinates, _) = record[12..48].as_chunks::<4>();
            let (positions, _) = coordinates.as_chunks::<3>();
            for (&[x, y, z], corner) in positions.iter().zip(triangle) {
                let (x, y, z) = (bits(x), bits(y), bits(z));
                let known = &mut latest[weld::slot((x, y, z), TABLE_BITS) as usize];
                let candidate = points.get(usize::from(*known));
                if candidate.is_none_or(|&[a, b, c]| (a, b, c) != (x, y, z)) {
                    if !Vec3::from([x, y, z].map(f32::from_bits)).is_finite() {
                        let error = Error::new("a coordinate is not a finite number");
                        return Err(error.at(format_args!("triangle {}", first_triangle + number)));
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

/// A coordinate's bits, which are equal for equal numbers: adding zero turns −0 into 0.
#[inline]
fn bits(coordinate: [u8; 4]) -> u32 {
    (f32::from_le_bytes(coordinate) + 0.0).to_bits()
}

/// Follows the keywords `loop`, `vertex`, `endloop` and `endsolid`, and skips every other word.
pub fn read_text(bytes: &[u8], _source: Source<'_>) -> Result<Model> {
    let text = text::decode(bytes);
    // Each word is a slice of the text, so its address gives its place.
    let line_of =
        |word: &str| text::line_at(text.as_bytes(), word.as_ptr().addr() - text.as_ptr().addr());
    let mut builder = MeshBuilder::default();
    let mut vertex_at = FxHashMap::default();
    let mut facet = Vec::new();
    let mut in_facet = false;
    let mut is_closed = false;
    let mut last_word = &text[..0];
    let mut words = text.split_ascii_whitespace();
    while let Some(word) = words.next() {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        last_word = word;
        if in_facet && is("vertex") {
            let position = position(&mut words).map_err(|error| error.at_line(line_of(word)))?;
            let key = position.to_array().map(f64::to_bits);
            let vertex = *vertex_at.entry(key).or_insert_with(|| {
                builder.positions.push(position);
                builder.positions.len() as u32 - 1
            });
            facet.push(vertex);
        } else if is("endloop") {
            if facet.len() < 3 {
                return Err(Error::new("a facet needs three vertices").at_line(line_of(word)));
            }
            builder.faces.push(&facet);
            facet.clear();
            in_facet = false;
        } else if is("loop") {
            in_facet = true;
            is_closed = false;
        } else if is("endsolid") || is("end") {
            is_closed = true;
        }
    }
    if !is_closed {
        let error = Error::new("truncated: the file ends before `endsolid`");
        return Err(error.at_line(line_of(last_word)));
    }
    finish(builder)
}

/// The next three words as a position, with −0 turned into 0.
fn position<'a>(words: &mut impl Iterator<Item = &'a str>) -> Result<DVec3> {
    let mut coordinate = || {
        let word = words.next().unwrap_or("the end of the file");
        match text::number(word.as_bytes()) {
            Some(number) if number.is_finite() => Ok(number),
            _ => bail!("expected a finite number, found {}", quoted(word)),
        }
    };
    Ok(DVec3::new(coordinate()?, coordinate()?, coordinate()?) + 0.0)
}

fn finish(builder: MeshBuilder) -> Result<Model> {
    if builder.faces.len() == 0 {
        bail!("the STL file has no triangles");
    }
    Ok(Model::of_one(builder.build()?, Vec::new()))
}
