//! Binary STL: a header, and a record of 50 bytes for each triangle.

use std::collections::BTreeMap;
use std::io::Read;

use glam::Vec3;
use rayon::prelude::*;

use super::colors;
use crate::error::{Error, Result, bail};
use crate::import::tally::counted;
use crate::import::{FileStart, Fit, Model, Source};
use crate::mesh::{Faces, MeshBuilder, weld};

/// A binary file starts with 80 bytes of free text and a count of triangles.
const HEADER_LENGTH: usize = 84;
/// A triangle in a binary file: a normal and three positions, of three f32 each, and two spare bytes.
type Record = [u8; 50];
/// Few enough triangles that a u16 numbers their corners.
const TRIANGLES_PER_BLOCK: usize = 1 << 14;

/// A header may start with `solid` as a text file does, but only a binary file has the right length.
pub fn recognise(start: &FileStart<'_>) -> Fit {
    let count = stated_count(start.bytes).unwrap_or(0);
    let implied_length = HEADER_LENGTH as u64 + count as u64 * size_of::<Record>() as u64;
    let records_length = start.file_length.saturating_sub(HEADER_LENGTH);
    // A pipe has no extension. There, whole records of which the first is sound speak for STL.
    let first_record = start
        .bytes
        .get(HEADER_LENGTH..)
        .and_then(<[u8]>::first_chunk);
    let has_records =
        records_length.is_multiple_of(size_of::<Record>()) && first_record.is_some_and(is_triangle);
    if count > 0 && start.file_length as u64 == implied_length {
        Fit::Exact
    } else if (start.extension == "stl" || has_records) && !start.is_text {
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
pub fn read(file: &mut (dyn Read + Send), length: usize, source: Source<'_>) -> Result<Model> {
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
    let mut records = Records {
        file,
        stated,
        held,
        count: 0,
        has_junk: false,
    };
    let blocks = weld_blocks(&mut records)?;
    let count = records.count;
    let colors = colors::read(&header[..80], &spare_bytes(&blocks), count);
    let mesh = super::finish(MeshBuilder {
        colors,
        colors_are_srgb: true,
        ..join_blocks(blocks, count)
    })?;

    if count > stated {
        let stated = counted(stated, "the header counts # triangle(s)");
        source.warn(
            Error::new(format!(
                "{stated}, but the file holds {count}; reading them all"
            ))
            .at("byte 80"),
        );
    }
    if records.has_junk {
        let end = HEADER_LENGTH + count * size_of::<Record>();
        let cause = format!(
            "ignored the last {} bytes, which are not triangles",
            length - end
        );
        source.warn(Error::new(cause).at(format_args!("byte {end}")));
    }
    Ok(Model::of_one(mesh, Vec::new()))
}

/// The records of a file, a block at a time. Exporters that write as they go may leave the count
/// too low, so it goes on beyond that for as long as it finds triangles.
struct Records<'a> {
    file: &'a mut (dyn Read + Send),
    /// How many the header counts.
    stated: usize,
    /// How many there may be.
    held: usize,
    /// How many have been given.
    count: usize,
    /// Whether something other than padding follows the last triangle.
    has_junk: bool,
}

impl Iterator for Records<'_> {
    type Item = Result<Vec<Record>>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.count == self.held {
            return None;
        }
        let mut records =
            vec![[0; size_of::<Record>()]; TRIANGLES_PER_BLOCK.min(self.held - self.count)];
        if let Err(error) = self.file.read_exact(records.as_flattened_mut()) {
            self.held = self.count;
            return Some(Err(error.into()));
        }
        // A count of zero says nothing, so then the length alone decides.
        let trusted = if self.stated == 0 {
            self.held
        } else {
            self.stated
        };
        let mut doubted = trusted.saturating_sub(self.count)..records.len();
        if let Some(end) = doubted.find(|&at| !is_triangle(&records[at])) {
            self.has_junk = records[end..].as_flattened().iter().any(|&byte| byte != 0);
            self.held = self.count + end;
            records.truncate(end);
        }
        self.count += records.len();
        Some(Ok(records))
    }
}

/// Padding is all zeros. Text and noise hardly ever start with a normal that is zero, of unit
/// length, or at right angles to the triangle.
fn is_triangle(record: &Record) -> bool {
    let (coordinates, _) = record.as_chunks::<4>();
    let vector = |first: usize| {
        Vec3::from_array(std::array::from_fn(|axis| {
            f32::from_le_bytes(coordinates[first + axis])
        }))
    };
    let [normal, a, b, c] = [0, 3, 6, 9].map(vector);
    let front = (b - a).cross(c - a).normalize_or_zero();
    let is_normal = normal == Vec3::ZERO
        || (normal.length() - 1.0).abs() < 0.01
        || normal.normalize_or_zero().dot(front).abs() > 0.999
        // Some exporters divide by zero for a triangle with no area.
        || (normal.is_nan() && front == Vec3::ZERO && (a + b + c).is_finite());
    is_normal && record.iter().any(|&byte| byte != 0)
}

/// Blocks are read one after another, and welded in parallel as they come.
fn weld_blocks(records: &mut Records<'_>) -> Result<Vec<Block>> {
    let weld = |(number, records): (usize, Result<Vec<Record>>)| {
        (number, records.map(|records| Block::weld(&records)))
    };
    // They finish in any order; keyed by their number, they are back in the file's.
    let blocks: BTreeMap<usize, Result<Block>> =
        records.enumerate().par_bridge().map(weld).collect();
    blocks.into_values().collect()
}

/// Each triangle's two spare bytes, or nothing if all are zero.
fn spare_bytes(blocks: &[Block]) -> Vec<u16> {
    let mut all = Vec::new();
    if blocks.iter().any(|block| !block.spare.is_empty()) {
        for block in blocks {
            let end = all.len() + block.corners.len() / 3;
            all.extend(&block.spare);
            all.resize(end, 0);
        }
    }
    all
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
    /// Each triangle's two spare bytes, up to the last that are not zero.
    spare: Vec<u16>,
}

impl Block {
    fn weld(records: &[Record]) -> Self {
        const TABLE_BITS: u32 = 16;
        let mut points = Vec::<[u32; 3]>::new();
        let mut corners = vec![0; 3 * records.len()];
        let mut spare = Vec::new();
        // For each hash, the latest point that had it.
        let mut latest = vec![u16::MAX; 1 << TABLE_BITS];
        let (triangles, _) = corners.as_chunks_mut::<3>();
        for (number, (record, triangle)) in records.iter().zip(triangles).enumerate() {
            if record[48..] != [0, 0] {
                spare.resize(number, 0);
                spare.push(u16::from_le_bytes([record[48], record[49]]));
            }
            let (coordinates, _) = record[12..48].as_chunks::<4>();
            let (positions, _) = coordinates.as_chunks::<3>();
            for (position, corner) in positions.iter().zip(triangle) {
                let [x, y, z] = position.map(bits);
                let known = &mut latest[weld::slot((x, y, z), TABLE_BITS) as usize];
                let candidate = points.get(usize::from(*known));
                if candidate.is_none_or(|&[a, b, c]| (a, b, c) != (x, y, z)) {
                    *known = points.len() as u16;
                    points.push([x, y, z]);
                }
                *corner = *known;
            }
        }
        Self {
            points,
            corners,
            spare,
        }
    }
}

/// A coordinate's bits, which are equal for equal numbers: adding zero turns −0 into 0.
#[inline]
fn bits(coordinate: [u8; 4]) -> u32 {
    (f32::from_le_bytes(coordinate) + 0.0).to_bits()
}
