//! The first pass over an OBJ file, which counts its vertices and reads no number.

use glam::U64Vec3;

use super::lines::{Words, lines};

/// The three lists that a corner such as `1/2/3` indexes, in that order.
#[derive(Clone, Copy, PartialEq)]
pub enum List {
    Positions,
    Uvs,
    Normals,
}

/// How many items each [`List`] has, indexed by the list.
pub type Counts = U64Vec3;

/// The first pass over a chunk.
pub fn count(text: &[u8]) -> Counts {
    if let Some(vertices) = count_plain(text) {
        return Counts::new(vertices, 0, 0);
    }
    let mut counts = Counts::ZERO;
    for (_, line) in lines(text) {
        let keyword = match line {
            [b'v' | b'f', b' ', ..] => Some(&line[..1]),
            _ => Words::new(line).next(),
        };
        match keyword {
            Some(b"v") => counts[List::Positions as usize] += 1,
            Some(b"vt") => counts[List::Uvs as usize] += 1,
            Some(b"vn") => counts[List::Normals as usize] += 1,
            _ => {}
        }
    }
    counts
}

/// The vertices of a chunk that has only `v` and `f` lines, as most of a large scan has. It is
/// written so that the compiler looks at many bytes at once.
fn count_plain(text: &[u8]) -> Option<u64> {
    /// So that a count fits in a byte.
    const BLOCK: usize = 224;
    let [first @ (b'v' | b'f'), b' ', ..] = *text else {
        return None;
    };
    let mut vertices = u64::from(first == b'v');
    let blocks = text.chunks(BLOCK).zip(text[1..].chunks(BLOCK));
    for ((bytes, seconds), thirds) in blocks.zip(text[2..].chunks(BLOCK)) {
        let mut in_block: u8 = 0;
        let mut others: u8 = 0;
        for ((&byte, &second), &third) in bytes.iter().zip(seconds).zip(thirds) {
            let ends_line = byte == b'\n';
            let is_plain = ((second == b'v') | (second == b'f')) & (third == b' ');
            in_block = in_block.wrapping_add(u8::from(ends_line & (second == b'v')));
            others |= u8::from(ends_line & !is_plain);
        }
        if others != 0 {
            return None;
        }
        vertices += u64::from(in_block);
    }
    // A last line of one letter has no third byte, and was not looked at.
    (text[text.len() - 2] != b'\n').then_some(vertices)
}

/// Where the line starts that gives `vertex`, counted from 0.
pub fn offset_of_vertex(text: &[u8], vertex: usize) -> Option<usize> {
    let mut vertices = lines(text).filter(|(_, line)| Words::new(line).next() == Some(b"v"));
    vertices.nth(vertex).map(|(offset, _)| offset)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vertices_are_counted_wherever_a_line_starts() {
        for padding in 0..500 {
            let plain = format!("v 1{}\nf 1\r\nv 2\nv 3\n", " ".repeat(padding));
            assert_eq!(count_plain(plain.as_bytes()), Some(3));
            for (more, expected) in [("v", [4, 0, 0]), ("vn 1", [3, 0, 1]), (" v 1", [4, 0, 0])] {
                assert_eq!(count(format!("{plain}{more}").as_bytes()), expected.into());
            }
        }
    }
}
