//! Small-triangle culling: spares a software driver the triangles that can colour no pixel.
//!
//! Such a driver sets triangles up on one thread, and most of those smaller than a pixel fall
//! between the pixel centres (Wihlidal 2016, "Optimizing the graphics pipeline with compute").
//! A triangle is dropped only if it misses by more than rounding could make up.

use glam::{IVec2, Mat4, UVec2, Vec2, Vec3, Vec4};
use rayon::prelude::*;

use crate::frame::Draw;
use crate::frame::Frame;

/// The grid that the driver snaps vertices to.
const SUBPIXELS: i32 = 256;
/// In subpixels: its snapping, our truncation, and one for the error of f32.
const SLACK: i32 = 3;
/// A vertex whose place on the screen is not known to a subpixel.
const UNSURE: IVec2 = IVec2::MIN;

/// A placed mesh's vertices on the screen, in subpixels from the centre of the first pixel.
pub struct TriangleCuller {
    /// Its place in [`Frame::placed`].
    pub placed: usize,
    points: Vec<IVec2>,
    last_centre: IVec2,
    mirrored: bool,
}

impl TriangleCuller {
    pub fn new(frame: &Frame, draw: &Draw) -> Self {
        let size = UVec2::from(frame.render.size);
        let half = size.as_vec2() * SUBPIXELS as f32 / 2.0;
        let clip_from_mesh = frame.clip_from_view * Mat4::from(draw.view_from_mesh);
        // A sum's rounding grows with its terms, and the division by w magnifies it.
        let reach = Mat4::from(draw.view_from_mesh)
            .abs()
            .transform_point3(Vec3::ONE)
            .max_element();
        let least_w = 4.0 * f32::EPSILON * reach * half.y * frame.clip_from_view.y_axis.y + 1e-20;
        let project = |position: &Vec3| {
            let clip = clip_from_mesh * position.extend(1.0);
            let from_centre = Vec2::new(clip.x, -clip.y) * half / clip.w;
            let is_sure = clip.w > least_w && from_centre.abs().cmplt(Vec2::splat(1e6)).all();
            if is_sure {
                (from_centre + half).as_ivec2() - SUBPIXELS / 2
            } else {
                UNSURE
            }
        };
        let points = draw.surface.positions.par_iter().map(project).collect();
        Self {
            placed: draw.placed,
            points,
            last_centre: (size.as_ivec2() - 1) * SUBPIXELS,
            mirrored: draw.mirrored,
        }
    }

    /// The entries of `drawn` whose `triangles` may hold a pixel centre. Front faces come first, so
    /// that what lies behind them fails the depth test before it is lit.
    pub fn survivors(&self, triangles: &[[u32; 3]], drawn: &[[u32; 3]]) -> Vec<[u32; 3]> {
        const BLOCK: usize = 1 << 13;
        let blocks = triangles.par_chunks(BLOCK).zip(drawn.par_chunks(BLOCK));
        let (fronts, backs): (Vec<_>, Vec<_>) = blocks
            .map(|(triangles, drawn)| self.survivors_by_side(triangles, drawn).into())
            .unzip();
        let in_order: Vec<Vec<[u32; 3]>> = fronts.into_iter().chain(backs).collect();
        in_order.concat()
    }

    /// The front faces, and the back faces.
    fn survivors_by_side(&self, triangles: &[[u32; 3]], drawn: &[[u32; 3]]) -> [Vec<[u32; 3]>; 2] {
        let mut sides = [vec![[0; 3]; drawn.len()], vec![[0; 3]; drawn.len()]];
        let mut counts = [0; 2];
        for (triangle, &entry) in triangles.iter().zip(drawn) {
            let (may_show, is_clockwise) = self.judge(triangle);
            // Written either way: a branch here would be guessed wrong half the time.
            let side = usize::from(is_clockwise != self.mirrored);
            sides[side][counts[side]] = entry;
            counts[side] += usize::from(may_show);
        }
        [0, 1].map(|side| sides[side][..counts[side]].to_vec())
    }

    /// Whether the triangle may hold a pixel centre, and whether it is clockwise on the screen.
    #[inline(always)]
    fn judge(&self, &[a, b, c]: &[u32; 3]) -> (bool, bool) {
        let [a, b, c] = [
            self.points[a as usize],
            self.points[b as usize],
            self.points[c as usize],
        ];
        let min = a.min(b).min(c);
        let max = a.max(b).max(c);
        if min.x == UNSURE.x {
            return (true, self.mirrored);
        } else if (max + SLACK)
            .min(self.last_centre + SLACK - min)
            .min_element()
            < 0
        {
            return (false, false);
        }
        let first_centre = (min - SLACK + SUBPIXELS - 1) & !(SUBPIXELS - 1);
        let is_large = (max + SLACK - first_centre).max_element() >= 2 * SUBPIXELS;
        let [a, b, c] = [
            (a - first_centre).as_vec2(),
            (b - first_centre).as_vec2(),
            (c - first_centre).as_vec2(),
        ];
        let area = (b - a).perp_dot(c - a);
        // A small triangle can reach only these four centres.
        let x = Vec4::new(0.0, 1.0, 0.0, 1.0) * SUBPIXELS as f32;
        let y = Vec4::new(0.0, 0.0, 1.0, 1.0) * SUBPIXELS as f32;
        // The edge function at all four.
        let inside = |from: Vec2, to: Vec2| {
            let edge = (to - from) * 1f32.copysign(area);
            edge.x * (y - from.y) - edge.y * (x - from.x) + SLACK as f32 * edge.abs().element_sum()
        };
        let holds_centre = inside(a, b)
            .min(inside(b, c))
            .min(inside(c, a))
            .cmpge(Vec4::ZERO)
            .any();
        (is_large | holds_centre, area > 0.0)
    }
}
