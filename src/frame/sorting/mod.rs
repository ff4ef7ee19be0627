//! The order of blended triangles: the painter's algorithm, from back to front.
//!
//! Sorting by the depth of their centres is right for small triangles. A large one can hide
//! another whose centre is nearer, so the largest are also compared with each that they overlap
//! (after Newell, Newell and Sancha 1972). Triangles that cut through each other have no right
//! order, and are not split.

mod overlap;

use std::cmp::Ordering;

use glam::{DMat4, DVec4, Vec2};
use rayon::prelude::*;

use super::{Frame, Pass};

/// How many pairs of triangles may be looked at for one picture.
const MOST_PAIRS: usize = 1 << 20;

/// One triangle of a draw that blends.
#[derive(Debug, Clone, Copy)]
pub struct Blended {
    /// Its place in [`Frame::draws`].
    pub draw: u32,
    /// Its place among its surface's triangles.
    pub triangle: u32,
    /// The least and the greatest corner of its box in the picture, which runs from −1 to 1.
    pub bounds: [Vec2; 2],
    /// The z of its centre in clip space. The greater is the nearer.
    depth: f32,
}

/// Every blended triangle of the frame, in the order of drawing.
pub fn back_to_front(frame: &Frame) -> Vec<Blended> {
    let Some(first) = frame.draws.iter().position(|draw| draw.pass == Pass::Blend) else {
        return Vec::new();
    };
    let view = View::new(frame);
    let mut triangles = Vec::new();
    for (number, draw) in frame.draws.iter().enumerate().skip(first) {
        let all = draw.surface.faces.triangle_range(draw.faces.clone());
        let measure = |triangle: usize| view.measure(number as u32, triangle as u32);
        triangles.par_extend(all.into_par_iter().map(measure));
    }
    // The sort is stable, so of two at one depth the later in the file is on top.
    triangles.par_sort_by(|a, b| a.depth.total_cmp(&b.depth));
    let hidden = view.hidden_by_each(&triangles);
    each_after_what_it_hides(&triangles, &hidden)
}

/// That one triangle lies in front of another. Both are places in the list that is sorted by depth.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Hides {
    front: u32,
    back: u32,
}

/// A frame, and how it projects each placed mesh.
struct View<'a> {
    frame: &'a Frame,
    clip_from_meshes: Vec<DMat4>,
}

impl<'a> View<'a> {
    fn new(frame: &'a Frame) -> Self {
        let clip_from_world = frame.precise_clip_from_view * frame.precise_view_from_world;
        let placed = frame.placed.iter();
        let clip_from_meshes = placed.map(|placed| clip_from_world * placed.world_from_mesh);
        Self {
            frame,
            clip_from_meshes: clip_from_meshes.collect(),
        }
    }

    /// In clip space.
    fn corners(&self, draw: u32, triangle: u32) -> [DVec4; 3] {
        let draw = &self.frame.draws[draw as usize];
        draw.surface.triangles()[triangle as usize].map(|vertex| {
            let position = draw.surface.positions[vertex as usize].as_dvec3();
            self.clip_from_meshes[draw.placed] * position.extend(1.0)
        })
    }

    fn measure(&self, draw: u32, triangle: u32) -> Blended {
        let corners = self.corners(draw, triangle);
        Blended {
            draw,
            triangle,
            bounds: overlap::bounds(corners),
            depth: (corners.iter().sum::<DVec4>().z / 3.0) as f32,
        }
    }

    /// What is known from comparing the largest triangles with all others, in order.
    fn hidden_by_each(&self, triangles: &[Blended]) -> Vec<Hides> {
        let mut by_size: Vec<usize> = (0..triangles.len()).collect();
        by_size.par_sort_by(|&a, &b| triangles[b].area().total_cmp(&triangles[a].area()));
        let compare_with_smaller = |rank: usize| {
            let large = by_size[rank];
            let smaller = by_size[rank + 1..].iter();
            smaller.filter_map(move |&small| self.compare(triangles, large, small))
        };
        let count = (MOST_PAIRS / triangles.len().max(1)).min(triangles.len());
        let ranks = (0..count).into_par_iter();
        let mut hidden: Vec<Hides> = ranks.flat_map_iter(compare_with_smaller).collect();
        hidden.par_sort_unstable();
        hidden
    }

    /// Nothing if the two do not overlap in the picture.
    fn compare(&self, triangles: &[Blended], first: usize, second: usize) -> Option<Hides> {
        let a = &triangles[first];
        let b = &triangles[second];
        if !a.may_overlap(b) {
            return None;
        }
        let by_depth = overlap::compare_depths(
            self.corners(a.draw, a.triangle),
            self.corners(b.draw, b.triangle),
        )?;
        let by_file = (a.draw, a.triangle).cmp(&(b.draw, b.triangle));
        let [front, back] = match by_depth.then(by_file) {
            Ordering::Greater => [first, second],
            _ => [second, first],
        };
        Some(Hides {
            front: front as u32,
            back: back as u32,
        })
    }
}

impl Blended {
    /// Of its box.
    fn area(&self) -> f32 {
        let [min, max] = self.bounds;
        (max - min).element_product()
    }

    fn may_overlap(&self, other: &Self) -> bool {
        let [min, max] = self.bounds;
        let [other_min, other_max] = other.bounds;
        min.max(other_min).cmplt(max.min(other_max)).all()
    }
}

/// A topological sort, depth first, that otherwise keeps the order. A cycle is cut where it closes.
fn each_after_what_it_hides(triangles: &[Blended], hidden: &[Hides]) -> Vec<Blended> {
    let hidden_by = |front: u32| {
        let first = hidden.partition_point(|pair| pair.front < front);
        let pairs = hidden[first..].iter();
        pairs.take_while(move |pair| pair.front == front)
    };
    let mut ordered = Vec::with_capacity(triangles.len());
    let mut is_reached = vec![false; triangles.len()];
    // Triangles that wait, each with those behind it that are still to be looked at.
    let mut waiting = Vec::new();
    for next in 0..triangles.len() as u32 {
        if !std::mem::replace(&mut is_reached[next as usize], true) {
            waiting.push((next, hidden_by(next)));
        }
        while let Some((triangle, behind)) = waiting.last_mut() {
            if let Some(&Hides { back, .. }) = behind.find(|pair| !is_reached[pair.back as usize]) {
                is_reached[back as usize] = true;
                waiting.push((back, hidden_by(back)));
            } else {
                ordered.push(triangles[*triangle as usize]);
                waiting.pop();
            }
        }
    }
    ordered
}
