//! Turns a frame's draws into draw calls, and shares those among passes.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Gpu;
use super::batches::batches;
use super::culling::TriangleCuller;
use super::geometry::{self, Submesh};
use crate::frame::{Blended, Frame, Pass, back_to_front};
use crate::keys::Shading;
use crate::mesh::Surface;

/// One draw call: some triangles of one submesh.
#[derive(Clone)]
pub struct Call {
    /// Its place in [`Frame::draws`].
    pub draw: usize,
    pub submesh: Arc<Submesh>,
    pub indices: wgpu::Buffer,
    /// Counted from the start of `indices`.
    pub triangles: Range<usize>,
}

/// What the triangles of one call have in common: a draw, and one of its surface's submeshes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Source {
    draw: u32,
    submesh: usize,
}

impl Gpu {
    /// Uploads what is not on the device yet.
    pub(super) fn calls(&mut self, frame: &Frame) -> Vec<Call> {
        let mut calls = Vec::new();
        // The draws of one placed mesh follow each other, and share its culler.
        let mut culler: Option<TriangleCuller> = None;
        for (number, draw) in frame.draws.iter().enumerate() {
            if draw.pass == Pass::Blend {
                break;
            }
            let wanted = draw.surface.faces.triangle_range(draw.faces.clone());
            // Culling knows only the centres of pixels.
            let is_culled = wanted.len() >= self.least_triangles_to_cull && frame.samples() == 1;
            culler.take_if(|culler| culler.placed != draw.placed);
            let culler =
                is_culled.then(|| &*culler.get_or_insert_with(|| TriangleCuller::new(frame, draw)));
            for submesh in self.submeshes(&draw.surface, frame.render.shading) {
                calls.extend(self.call(number, &draw.surface, submesh, &wanted, culler));
            }
        }
        calls.extend(self.blended_calls(frame));
        calls
    }

    /// The calls that draw what blends, from back to front.
    fn blended_calls(&mut self, frame: &Frame) -> Vec<Call> {
        let mut submeshes = FxHashMap::default();
        for (draw, number) in frame.draws.iter().zip(0..) {
            if draw.pass == Pass::Blend {
                submeshes.insert(number, self.submeshes(&draw.surface, frame.render.shading));
            }
        }
        let source_of = |blended: &Blended| Source {
            draw: blended.draw,
            submesh: submeshes[&blended.draw]
                .partition_point(|submesh| submesh.triangles.end <= blended.triangle as usize),
        };

        // The batches of one source lie one after another in one index buffer.
        let mut indices: FxHashMap<Source, Vec<[u32; 3]>> = FxHashMap::default();
        let mut ranges = Vec::new();
        for batch in batches(&back_to_front(frame), source_of) {
            let source = batch.key;
            let submesh = &submeshes[&source.draw][source.submesh];
            let all = submesh.indices(&frame.draws[source.draw as usize].surface);
            let sorted = indices.entry(source).or_default();
            let start = sorted.len();
            for triangle in batch.triangles {
                sorted.push(all[triangle as usize - submesh.triangles.start]);
            }
            ranges.push((source, start..sorted.len()));
        }

        let mut buffers = FxHashMap::default();
        for (source, sorted) in indices {
            buffers.insert(source, geometry::index_buffer(&self.device, &sorted));
        }
        let call = |(source, triangles): (Source, Range<usize>)| Call {
            draw: source.draw as usize,
            submesh: submeshes[&source.draw][source.submesh].clone(),
            indices: buffers[&source].clone(),
            triangles,
        };
        ranges.into_iter().map(call).collect()
    }

    /// The call for those of the surface's `wanted` triangles that the submesh has, if there are any.
    fn call(
        &self,
        draw: usize,
        surface: &Surface,
        submesh: Arc<Submesh>,
        wanted: &Range<usize>,
        culler: Option<&TriangleCuller>,
    ) -> Option<Call> {
        let own = &submesh.triangles;
        let shared = wanted.start.max(own.start)..wanted.end.min(own.end);
        if shared.is_empty() {
            return None;
        }
        let in_submesh = shared.start - own.start..shared.end - own.start;
        let Some(culler) = culler else {
            let indices = submesh.index_buffer(&self.device, surface);
            return Some(Call {
                draw,
                submesh,
                indices,
                triangles: in_submesh,
            });
        };
        let kept = culler.survivors(
            &surface.triangles()[shared],
            &submesh.indices(surface)[in_submesh],
        );
        (!kept.is_empty()).then(|| Call {
            draw,
            submesh,
            indices: geometry::index_buffer(&self.device, &kept),
            triangles: 0..kept.len(),
        })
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
    let mut full = Vec::new();
    let mut pass = Vec::new();
    let mut room = limit;
    for mut call in calls {
        while call.triangles.len() > room {
            let end = call.triangles.start + room;
            pass.push(Call {
                triangles: call.triangles.start..end,
                ..call.clone()
            });
            full.push(std::mem::take(&mut pass));
            call.triangles.start = end;
            room = limit;
        }
        room -= call.triangles.len();
        pass.push(call);
    }
    full.push(pass);
    full
}
