//! Polygons as lists of vertex indices.

use std::ops::Range;

#[derive(Debug, Clone, Default)]
pub struct Faces {
    /// The vertex at each corner, face after face.
    pub corners: Vec<u32>,
    /// Where each face starts in `corners`; empty while all are triangles.
    starts: Vec<u32>,
}

impl Faces {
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
        if let (&[a, b, c], true) = (vertices, self.all_triangles()) {
            return self.corners.extend([a, b, c]);
        }
        self.list_starts();
        self.starts.push(self.corners.len() as u32);
        self.corners.extend_from_slice(vertices);
    }

    /// Adds a triangle strip, without the empty triangles that join strips.
    pub fn push_strip(&mut self, strip: &[u32]) {
        for (number, three) in strip.windows(3).enumerate() {
            let [a, b, c] = [three[0], three[1 + number % 2], three[2 - number % 2]];
            if a != b && b != c && c != a {
                self.push(&[a, b, c]);
            }
        }
    }

    pub fn append(&mut self, other: &Self) {
        if other.len() > 0 && !(self.all_triangles() && other.all_triangles()) {
            self.list_starts();
            self.starts.extend(
                (0..other.len()).map(|face| (self.corners.len() + other.start(face)) as u32),
            );
        }
        self.corners.extend_from_slice(&other.corners);
    }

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

    #[inline]
    pub fn range(&self, face: usize) -> Range<usize> {
        if self.all_triangles() {
            3 * face..3 * face + 3
        } else {
            self.start(face)..self.start(face + 1)
        }
    }

    #[inline]
    pub fn vertices(&self, face: usize) -> &[u32] {
        &self.corners[self.range(face)]
    }

    /// The triangles that `faces` split into: a polygon of n corners always gives n − 2.
    pub fn triangle_range(&self, faces: Range<usize>) -> Range<usize> {
        self.start(faces.start) - 2 * faces.start..self.start(faces.end) - 2 * faces.end
    }

    pub fn face_of_triangle(&self, triangle: usize) -> usize {
        if self.all_triangles() {
            return triangle;
        }
        let (mut face, mut beyond) = (0, self.len());
        while beyond - face > 1 {
            let middle = face.midpoint(beyond);
            if self.start(middle) - 2 * middle <= triangle {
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
        vertices
            .iter()
            .zip(vertices.iter().cycle().skip(1))
            .map(|(&from, &to)| (from, to))
    }
}
