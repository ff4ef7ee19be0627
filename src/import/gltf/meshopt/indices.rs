//! Indices. A triangle usually takes one byte, since it shares an edge with a recent one and its
//! third vertex is recent or the next unused.

use super::stream::{Stream, add_zigzag, broken, nibbles};
use crate::error::Result;

/// In a code, the four bits that say "spelled out in the data" or "no shared edge".
const ESCAPE: u8 = 15;

/// The last 16 things that were pushed.
#[derive(Default)]
struct Fifo<T> {
    items: [T; 16],
    pushed: usize,
}

/// What the codes of a list of triangles refer to.
struct Triangles<'a> {
    version: u8,
    data: Stream<'a>,
    /// Common pairs of codes for the second and third vertices of a triangle with no shared edge.
    table: &'a [u8],
    edges: Fifo<[u32; 2]>,
    vertices: Fifo<u32>,
    /// The first vertex that has not been used.
    next: u32,
    /// The last vertex that was spelled out.
    last: u32,
}

/// `count` is the number of indices.
pub fn decode_triangles(bytes: &[u8], count: usize) -> Result<Vec<u32>> {
    if !count.is_multiple_of(3) {
        return Err(broken("the indices do not make whole triangles"));
    }
    let mut data = Stream(bytes);
    let version = data.version(0xe)?;
    let codes = data.take(count / 3)?;
    let table = data.take_tail(16)?;
    let mut triangles = Triangles {
        version,
        data,
        table,
        edges: Fifo::default(),
        vertices: Fifo::default(),
        next: 0,
        last: 0,
    };
    let mut indices = Vec::with_capacity(count);
    for &code in codes {
        indices.extend(match nibbles(code) {
            (ESCAPE, kind) => triangles.apart(kind)?,
            (edge, third) => triangles.on_edge(edge, third)?,
        });
    }
    triangles.data.finish()?;
    Ok(indices)
}

/// Any list of indices. Each is a difference from one of two earlier ones; its low bit says which.
pub fn decode_sequence(bytes: &[u8], count: usize) -> Result<Vec<u32>> {
    let mut stream = Stream(bytes);
    stream.version(0xd)?;
    stream.take_tail(4)?;
    let mut baselines = [0; 2];
    let mut indices = Vec::new();
    for _ in 0..count {
        let code = stream.varint()?;
        let baseline = &mut baselines[code as usize & 1];
        *baseline = add_zigzag(*baseline, code >> 1);
        indices.push(*baseline);
    }
    stream.finish()?;
    Ok(indices)
}

impl Triangles<'_> {
    /// A triangle that shares a recent edge.
    fn on_edge(&mut self, edge: u8, third: u8) -> Result<[u32; 3]> {
        let [a, b] = self.edges.recent(edge);
        let first_step_code = if self.version == 0 { ESCAPE } else { 13 };
        let is_recent = (1..first_step_code).contains(&third);
        let c = match third {
            _ if is_recent => self.vertices.recent(third),
            0 => self.unused(),
            13 => self.step(-1),
            14 => self.step(1),
            _ => self.spelled_out()?,
        };
        if !is_recent {
            self.vertices.push(c);
        }
        self.edges.push([c, b]);
        self.edges.push([a, c]);
        Ok([a, b, c])
    }

    /// A triangle that shares no recent edge, and so has a code for each vertex.
    fn apart(&mut self, kind: u8) -> Result<[u32; 3]> {
        let is_in_table = kind < 14;
        let pair = if is_in_table {
            self.table[usize::from(kind)]
        } else {
            self.data.byte()?
        };
        // This pair is always in the table, so outside it it means "count from 0 again".
        if !is_in_table && pair == 0 {
            self.next = 0;
        }
        let first = if kind == ESCAPE { ESCAPE } else { 0 };
        let (second, third) = nibbles(pair);
        let a = self.vertex(first)?;
        let b = self.vertex(second)?;
        let c = self.vertex(third)?;
        for (code, vertex) in [(first, a), (second, b), (third, c)] {
            if code == 0 || code == ESCAPE {
                self.vertices.push(vertex);
            }
        }
        for edge in [[b, a], [c, b], [a, c]] {
            self.edges.push(edge);
        }
        Ok([a, b, c])
    }

    fn vertex(&mut self, code: u8) -> Result<u32> {
        match code {
            0 => Ok(self.unused()),
            ESCAPE => self.spelled_out(),
            _ => Ok(self.vertices.recent(code - 1)),
        }
    }

    fn unused(&mut self) -> u32 {
        self.next += 1;
        self.next - 1
    }

    fn step(&mut self, by: i32) -> u32 {
        self.last = self.last.wrapping_add_signed(by);
        self.last
    }

    fn spelled_out(&mut self) -> Result<u32> {
        self.last = add_zigzag(self.last, self.data.varint()?);
        Ok(self.last)
    }
}

impl<T: Copy> Fifo<T> {
    fn push(&mut self, item: T) {
        self.items[self.pushed % 16] = item;
        self.pushed += 1;
    }

    /// The newest has an `age` of 0, and the oldest of 15.
    fn recent(&self, age: u8) -> T {
        self.items[(self.pushed + 15 - usize::from(age)) % 16]
    }
}
