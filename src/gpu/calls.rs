//! Turns a frame's draws into draw calls, and shares those among passes.

use std::ops::Range;
use std::sync::Arc;

use super::Gpu;
use super::culling::TriangleCuller;
use super::geometry::{self, Submesh};
use crate::frame::Frame;
use crate::frame::Pass;
use crate::keys::Shading;
use crate::mesh::Surface;

#[derive(Clone)]
pub struct Call {
    /// Its place in [`Frame::draws`].
    pub draw: usize,
    pub submesh: Arc<Submesh>,
    pub indices: wgpu::Buffer,
    /// Counted from the start of `indices`.
    pub triangles: Range<usize>,
}

impl Gpu {
    /// Uploads what is not on the device yet.
    pub(super) fn calls(&mut self, frame: &Frame) -> Vec<Call> {
        let mut calls = Vec::new();
        // The draws of one placed mesh follow each other, and share its sieve.
        let mut last_culler: Option<(usize, TriangleCuller)> = None;
        for (number, draw) in frame.draws.iter().enumerate() {
            let wanted = draw.surface.faces.triangle_range(draw.faces.clone());
            // Sifting knows only the centres of pixels, and changes the order that blending depends on.
            let is_sifted = wanted.len() >= self.least_triangles_to_sift
                && frame.samples() == 1
                && draw.pass != Pass::Blend;
            last_culler.take_if(|(placed, _)| *placed != draw.placed);
            let culler = is_sifted.then(|| {
                &last_culler
                    .get_or_insert_with(|| (draw.placed, TriangleCuller::new(frame, draw)))
                    .1
            });
            for submesh in self.submeshes(&draw.surface, frame.render.shading) {
                let shared = wanted.start.max(submesh.triangles.start)
                    ..wanted.end.min(submesh.triangles.end);
                if shared.is_empty() {
                    continue;
                }
                let in_submesh =
                    shared.start - submesh.triangles.start..shared.end - submesh.triangles.start;
                let (indices, triangles) = match culler {
                    None => (
                        submesh.index_buffer(&self.device, &draw.surface),
                        in_submesh,
                    ),
                    Some(culler) => {
                        let kept = culler.sift(
                            &draw.surface.triangles()[shared],
                            &submesh.indices(&draw.surface)[in_submesh],
                        );
                        if kept.is_empty() {
                            continue;
                        }
                        (geometry::index_buffer(&self.device, &kept), 0..kept.len())
                    }
                };
                calls.push(Call {
                    draw: number,
                    submesh,
                    indices,
                    triangles,
                });
            }
        }
        calls
    }

    pub(super) fn submeshes(
        &mut self,
        surface: &Arc<Surface>,
        shading: Shading,
    ) -> Vec<Arc<Submesh>> {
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
