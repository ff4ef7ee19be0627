//! Polygons as lists of vertex indices.

use std::ops::Range;

/// A mesh's polygons, with any number of corners each.
#[derive(Debug, Clone, Default)]
pub struct Faces {
    /// The vertex at each corner, face after face.
    pub corners: Vec<u32>,
    /// Where each face starts in `corners`; empty while all are triangles.
    starts: Vec<u32>,
}

impl Faces {
    /// Each three corners make a face.
    pub fn triangles(corners: Vec<u32>) -> Self {
        Self {
            corners,
            starts: Vec::new(),
        }
    }

    /// The same polygons over other vertices.
    pub fn with_corners(&self, corners: Vec<u32>) -> Self {
        Self {
            corners,
            starts: self.starts.clone(),
        }
    }

    #[inline]
    pub fn all_triangles(&self) -> bool {
        self.starts.is_empty()
    }

    pub fn len(&self) -> usize {
        if self.all_triangles() {
            self.corners.len() / 3
        } else {
            self.starts.len()
        }
    }

    /// Adds a face of three or more corners.
    #[inline]
    pub fn push(&mut self, vertices: &[u32]) {
        if let &[a, b, c] = vertices
            && self.all_triangles()
        {
            return self.corners.extend([a, b, c]);
        }
        self.list_starts();
        self.starts.push(self.corners.len() as u32);
        self.corners.extend_from_slice(vertices);
    }

    /// Adds a triangle strip, without the empty triangles that join strips.
    pub fn push_strip(&mut self, strip: &[u32]) {
        for (number, three) in strip.windows(3).enumerate() {
            // Every second triangle is turned over, so that all wind the same way.
            let [a, b, c] = [three[0], three[1 + number % 2], three[2 - number % 2]];
            if a != b && b != c && c != a {
                self.push(&[a, b, c]);
            }
        }
    }

    /// Adds faces that index the same vertices as these.
    pub fn append(&mut self, other: &Self) {
        if other.len() > 0 && !(self.all_triangles() && other.all_triangles()) {
            self.list_starts();
            let offset = self.corners.len();
            let starts = (0..other.len()).map(|face| (offset + other.start(face)) as u32);
            self.starts.extend(starts);
        }
        self.corners.extend_from_slice(&other.corners);
    }

    /// Fills `starts`, before the first face that is no triangle is added.
    fn list_starts(&mut self) {
        if self.all_triangles() {
            self.starts
                .extend((0..self.corners.len() as u32).step_by(3));
        }
    }

    /// The first corner of `face`, which may be one past the last face.
    #[inline]
    pub fn start(&self, face: usize) -> usize {
        match self.starts.get(face) {
            Some(&start) => start as usize,
            None if self.all_triangles() => 3 * face,
            None => self.corners.len(),
        }
    }

    /// The corners of `face`.
    #[inline]
    pub fn range(&self, face: usize) -> Range<usize> {
        if self.all_triangles() {
            3 * face..3 * face + 3
        } else {
            self.start(face)..self.start(face + 1)
        }
    }

    /// The vertex at each corner of `face`.
    #[inline]
    pub fn vertices(&self, face: usize) -> &[u32] {
        &self.corners[self.range(face)]
    }

    /// The triangles that `faces` split into: a polygon of n corners always gives n − 2.
    pub fn triangle_range(&self, faces: Range<usize>) -> Range<usize> {
        self.first_triangle(faces.start)..self.first_triangle(faces.end)
    }

    /// Each face before this one has two triangles fewer than it has corners.
    fn first_triangle(&self, face: usize) -> usize {
        self.start(face) - 2 * face
    }

    /// The face that a triangle was split from, by binary search.
    pub fn face_of_triangle(&self, triangle: usize) -> usize {
        if self.all_triangles() {
            return triangle;
        }
        let mut face = 0;
        let mut beyond = self.len();
        while beyond - face > 1 {
            let middle = face.midpoint(beyond);
            if self.first_triangle(middle) <= triangle {
                face = middle
            } else {
                beyond = middle
            }
        }
        face
    }

    pub fn triangle_count(&self) -> usize {
        self.corners.len() - 2 * self.len()
    }

    /// Each edge of `face`, as its two vertices in the order of the winding.
    pub fn edges(&self, face: usize) -> impl Iterator<Item = (u32, u32)> {
        let vertices = self.vertices(face);
        let following = vertices.iter().cycle().skip(1);
        vertices.iter().copied().zip(following.copied())
    }
}
