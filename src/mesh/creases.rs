//! Where a surface stays sharp. The corners around a point fall into *patches*, and the corners of
//! one patch share a normal: a cube's vertex has three patches, and a sphere's has one.

use glam::Vec3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Faces;

/// Faces whose normals have a cosine below this lie back to back.
const BACK_TO_BACK: f32 = -0.9999;

/// The faces around each point of a mesh.
pub struct Fans<'a> {
    pub faces: &'a Faces,
    /// For each vertex, the first vertex at the same point. That one stands for the point.
    pub point_of: Vec<u32>,
    /// Unit length, or zero for a face with no area.
    pub face_normals: Vec<Vec3>,
    /// One per corner.
    pub weights: Vec<f32>,
}

/// A corner at a point that may lie on a crease.
pub struct Corner {
    pub point: u32,
    pub face: u32,
    /// Its position in [`Faces::corners`].
    pub index: u32,
}

/// An edge that leaves the point in the middle of a fan, as one face has it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Spoke {
    far_point: u32,
    /// The face's corner, as a position among the corners around the point.
    member: usize,
    /// Whether the face's winding runs along it away from the point.
    is_outward: bool,
}

impl Fans<'_> {
    #[inline]
    fn point(&self, corner: usize) -> u32 {
        self.point_of[self.faces.corners[corner] as usize]
    }

    /// The corners of every point that may have several patches, sorted by point.
    /// `smooth` is each vertex's normal as if there were no creases.
    pub fn corners_that_may_split(
        &self,
        smooth: &[Vec3],
        crease_angle: f32,
        groups: &[u32],
    ) -> Vec<Corner> {
        let vertices = self.vertices_that_may_split(smooth, crease_angle, groups);
        if vertices.is_empty() {
            return Vec::new();
        }
        let mut may_split = vec![false; smooth.len()];
        for vertex in vertices {
            may_split[self.point_of[vertex as usize] as usize] = true;
        }
        let mut corners: Vec<Corner> = (0..self.faces.len())
            .into_par_iter()
            .flat_map_iter(|face| self.corners_of(face))
            .filter(|corner| may_split[corner.point as usize])
            .collect();
        corners.par_sort_unstable_by_key(|corner| (corner.point, corner.index));
        corners
    }

    fn corners_of(&self, face: usize) -> impl Iterator<Item = Corner> {
        self.faces.range(face).map(move |index| Corner {
            point: self.point(index),
            face: face as u32,
            index: index as u32,
        })
    }

    /// Where every face is within half the crease angle of the smooth normal, no two of them can
    /// make a crease; that settles nearly all of a smooth mesh. With groups, any vertex may split.
    fn vertices_that_may_split(
        &self,
        smooth: &[Vec3],
        crease_angle: f32,
        groups: &[u32],
    ) -> Vec<u32> {
        // Of two faces back to back, one leans by 90° or more. That counts at any crease angle.
        let least_cosine = (crease_angle / 2.0).to_radians().cos().max(1e-3);
        let add_from_face = |mut found: Vec<u32>, face: usize| {
            let normal = self.face_normals[face];
            for &vertex in self.faces.vertices(face) {
                let leans_far =
                    normal.dot(smooth[vertex as usize]) < least_cosine && normal != Vec3::ZERO;
                if leans_far || !groups.is_empty() {
                    found.push(vertex);
                }
            }
            found
        };
        let faces = (0..self.faces.len()).into_par_iter();
        let lists: Vec<Vec<u32>> = faces.fold(Vec::new, add_from_face).collect();
        lists.concat()
    }

    /// The patch of each corner around one point, numbered by one of its members.
    /// Smoothing `groups` decide if there are any, and else `crease_angle`.
    pub fn patches(&self, around: &[Corner], crease_angle: f32, groups: &[u32]) -> Vec<usize> {
        let normal = |corner: &Corner| self.face_normals[corner.face as usize];
        let group = |corner: &Corner| groups[corner.face as usize];
        let least_cosine = crease_angle.to_radians().cos() - 1e-6;
        let is_smooth = |a: &Corner, b: &Corner| match groups {
            [] => normal(a).dot(normal(b)) >= least_cosine,
            _ => group(a) != 0 && group(a) == group(b),
        };
        if self.has_two_sides(around) {
            // Each side is smoothed by itself, or their normals would cancel. Neighbours on one
            // side run along their edge in opposite directions.
            return self.patches_across_edges(around, |a, b| {
                let [first, second] = [&around[a.member], &around[b.member]];
                let is_twin = normal(first).dot(normal(second)) < BACK_TO_BACK;
                a.is_outward != b.is_outward && !is_twin && is_smooth(first, second)
            });
        }
        if !groups.is_empty() {
            patches_by_group(around, groups)
        } else if crease_angle >= 180.0 {
            vec![0; around.len()]
        } else {
            self.patches_across_edges(around, |a, b| {
                is_smooth(&around[a.member], &around[b.member])
            })
        }
    }

    /// Whether two of the faces around a point lie back to back.
    fn has_two_sides(&self, around: &[Corner]) -> bool {
        // A few tries keep this linear at the pole of a sphere.
        const MOST_TRIES: usize = 8;
        let normal = |corner: &Corner| self.face_normals[corner.face as usize];
        for (at, a) in around.iter().enumerate().take(MOST_TRIES) {
            if around[at + 1..]
                .iter()
                .any(|b| normal(a).dot(normal(b)) < BACK_TO_BACK)
            {
                return true;
            }
        }
        false
    }

    /// Corners are in one patch where they share an edge across which `joins` holds.
    fn patches_across_edges(
        &self,
        around: &[Corner],
        joins: impl Fn(&Spoke, &Spoke) -> bool,
    ) -> Vec<usize> {
        // More than two faces share an edge only in odd meshes; a few tries keep those linear.
        const MOST_PARTNERS: usize = 4;
        // A union-find forest: each tree is a patch.
        let mut parent: Vec<usize> = (0..around.len()).collect();
        for edge in self
            .spokes(around)
            .chunk_by(|a, b| a.far_point == b.far_point)
        {
            for (at, a) in edge.iter().enumerate() {
                for b in edge[at + 1..].iter().take(MOST_PARTNERS) {
                    if joins(a, b) {
                        let joined = root(&mut parent, a.member);
                        parent[joined] = root(&mut parent, b.member);
                    }
                }
            }
        }
        (0..around.len())
            .map(|member| root(&mut parent, member))
            .collect()
    }

    /// The two edges at each corner, sorted so that faces which share an edge come together.
    fn spokes(&self, around: &[Corner]) -> Vec<Spoke> {
        let mut spokes = Vec::with_capacity(2 * around.len());
        for (member, corner) in around.iter().enumerate() {
            if self.face_normals[corner.face as usize] == Vec3::ZERO {
                continue;
            }
            let face = self.faces.range(corner.face as usize);
            let within_face = corner.index as usize - face.start;
            // To the next corner, and to the one before.
            for step in [1, face.len() - 1] {
                let far_point = self.point(face.start + (within_face + step) % face.len());
                spokes.push(Spoke {
                    far_point,
                    member,
                    is_outward: step == 1,
                });
            }
        }
        spokes.sort_unstable();
        spokes
    }
}

/// The root of `member`'s tree. The path to it is halved on the way, to shorten the next search.
fn root(parent: &mut [usize], mut member: usize) -> usize {
    while parent[member] != member {
        parent[member] = parent[parent[member]];
        member = parent[member];
    }
    member
}

/// The patch of each corner around one point: one for each smoothing group, and one for each face
/// that is in none.
fn patches_by_group(around: &[Corner], groups: &[u32]) -> Vec<usize> {
    let mut first_of_group = FxHashMap::default();
    let mut patches = Vec::with_capacity(around.len());
    for (member, corner) in around.iter().enumerate() {
        patches.push(match groups[corner.face as usize] {
            0 => member,
            group => *first_of_group.entry(group).or_insert(member),
        });
    }
    patches
}
