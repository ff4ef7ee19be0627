//! Turns a frame's draws into draw calls, and shares those among passes.

use std::ops::Range;
use std::sync::Arc;

use super::Gpu;
use super::geometry::{self, Piece};
use super::sieve::Sieve;
use crate::mesh::Surface;
use crate::scene::Frame;
use crate::scene::frame::Pass;
use crate::scene::keys::Shading;

#[derive(Clone)]
pub struct Call {
    /// Its place in [`Frame::draws`].
    pub draw: usize,
    pub piece: Arc<Piece>,
    pub indices: wgpu::Buffer,
    /// Counted from the start of `indices`.
    pub triangles: Range<usize>,
}

impl Gpu {
    /// Uploads what is not on the device yet.
    pub(super) fn calls(&mut self, frame: &Frame) -> Vec<Call> {
        let mut calls = Vec::new();
        // The draws of one placed mesh follow each other, and share its sieve.
        let mut last_sieve: Option<(usize, Sieve)> = None;
        for (number, draw) in frame.draws.iter().enumerate() {
            let wanted = draw.surface.faces.triangle_range(draw.faces.clone());
            // Sifting knows only the centres of pixels, and changes the order that blending depends on.
            let is_sifted = wanted.len() >= self.least_triangles_to_sift
                && frame.samples() == 1
                && draw.pass != Pass::Blend;
            last_sieve.take_if(|(placed, _)| *placed != draw.placed);
            let sieve = is_sifted.then(|| {
                &last_sieve
                    .get_or_insert_with(|| (draw.placed, Sieve::new(frame, draw)))
                    .1
            });
            for piece in self.pieces(&draw.surface, frame.render.shading) {
                let shared =
                    wanted.start.max(piece.triangles.start)..wanted.end.min(piece.triangles.end);
                if shared.is_empty() {
                    continue;
                }
                let in_piece =
                    shared.start - piece.triangles.start..shared.end - piece.triangles.start;
                let (indices, triangles) = match sieve {
                    None => (piece.index_buffer(&self.device, &draw.surface), in_piece),
                    Some(sieve) => {
                        let kept = sieve.sift(
                            &draw.surface.triangles()[shared],
                            &piece.indices(&draw.surface)[in_piece],
                        );
                        if kept.is_empty() {
                            continue;
                        }
                        (geometry::index_buffer(&self.device, &kept), 0..kept.len())
                    }
                };
                calls.push(Call {
                    draw: number,
                    piece,
                    indices,
                    triangles,
                });
            }
        }
        calls
    }

    pub(super) fn pieces(&mut self, surface: &Arc<Surface>, shading: Shading) -> Vec<Arc<Piece>> {
        let upload = || {
            geometry::upload(&self.device, surface, shading, self.max_buffer)
                .into_iter()
                .map(Arc::new)
                .collect()
        };
        self.geometry
            .get(surface, geometry::layout_of(shading), upload)
    }
}

/// The calls in order, in one or more passes of at most `limit` triangles.
pub fn in_passes(calls: Vec<Call>, limit: usize) -> Vec<Vec<Call>> {
    let (mut full, mut pass, mut room) = (Vec::new(), Vec::new(), limit);
    for mut call in calls {
        while call.triangles.len() > room {
            let end = call.triangles.start + room;
            pass.push(Call {
                triangles: call.triangles.start..end,
                ..call.clone()
            });
            full.push(std::mem::take(&mut pass));
            (call.triangles.start, room) = (end, limit);
        }
        room -= call.triangles.len();
        pass.push(call);
    }
    full.push(pass);
    full
}
