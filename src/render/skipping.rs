//! Tells when a pass's outputs already hold its result.

use super::inputs::CallValues;
use super::{Inputs, Renderer};
use crate::base::digest::{Digest, bits, digest};
use crate::gpu::Feature;
use crate::picture::Format;
use crate::scene::{Depth, Pass, SCREEN, TextureId, Work};

impl Renderer {
    /// A digest of everything that the pass's result depends on.
    pub(super) fn signature(&self, pass: &Pass, values: &[CallValues], inputs: &Inputs) -> Digest {
        let slots = &self.textures.slots;
        let (depth, resumes) = self.depth_of(pass);
        let survives = |id: &&TextureId| !pass.overwrites || resumes && depth == Some(**id);
        let stamps: Vec<Digest> =
            pass.reads.iter().chain(pass.writes.iter().filter(survives)).map(|&id| slots[id].stamp).collect();
        let values: Vec<&[u8]> = values.iter().flatten().map(|value| bits(value)).collect();
        let placement = pass.is_on_screen().then_some((
            inputs.tile_origin,
            self.output.tile,
            self.textures.slots[SCREEN].samples(),
            self.is_premultiplied(),
        ));
        let resumed = depth.filter(|_| resumes).map(|id| slots[id].depth_stamp);
        let kept_buffers = pass.buffers_written.iter().filter(|_| !pass.overwrites);
        let buffers: Vec<Digest> =
            pass.buffers_read.iter().chain(kept_buffers).map(|&id| self.buffers[id].stamp).collect();
        digest((pass.key, stamps, buffers, values, self.size_of(pass), self.real_size_of(pass), placement, resumed))
    }

    pub(super) fn holds_result(&self, pass: &Pass, signature: Digest) -> bool {
        let slots = &self.textures.slots;
        let has_depth = self
            .depth_of(pass)
            .0
            .is_none_or(|id| !self.plan.textures[id].keeps_depth || slots[id].depth_stamp == signature);
        let has_colors =
            pass.writes.iter().enumerate().all(|(output, &id)| slots[id].stamp == digest((signature, output)));
        let has_buffers = pass.buffers_written.iter().all(|&id| self.buffers[id].stamp == digest((signature, id)));
        let has_outputs = !pass.writes.is_empty() || !pass.buffers_written.is_empty();
        has_depth && has_colors && has_buffers && has_outputs && self.gpu.has(Feature::PassSkipping)
    }

    pub(super) fn record_result(&mut self, pass: &Pass, signature: Digest) {
        self.passes_run += 1;
        for &id in &pass.buffers_written {
            self.buffers[id].stamp = digest((signature, id));
        }
        for (output, &id) in pass.writes.iter().enumerate() {
            let slot = &mut self.textures.slots[id];
            (slot.stamp, slot.has_levels) = (digest((signature, output)), false);
        }
        if let (Some(id), _) = self.depth_of(pass) {
            // A shared buffer is soon overwritten, so it holds nothing that a later plan could resume.
            self.textures.slots[id].depth_stamp = if self.plan.textures[id].keeps_depth { signature } else { 0 };
        }
    }

    /// Marks the outputs as holding nothing of use, for as long as the pass is half drawn.
    pub(super) fn record_start(&mut self, pass: &Pass, signature: Digest) {
        for &id in &pass.buffers_written {
            self.buffers[id].stamp = digest((signature, id, "unfinished"));
        }
        for &id in &pass.writes {
            self.textures.slots[id].stamp = digest((signature, id, "unfinished"));
        }
        if let (Some(id), _) = self.depth_of(pass) {
            self.textures.slots[id].depth_stamp = 0;
        }
    }

    /// The texture whose depth a pass uses, and whether it carries on from an earlier pass's.
    pub(super) fn depth_of(&self, pass: &Pass) -> (Option<TextureId>, bool) {
        match &pass.work {
            Work::Raster(raster) if raster.depth != Depth::Unused => {
                (Some(raster.depth_owner()), raster.resumes_depth && self.has_depth.contains(&raster.depth_owner()))
            }
            _ => (None, false),
        }
    }

    /// A `Repeat` may run no turns, so which targets have depth to resume is known only as the frame goes.
    pub(super) fn track_depth(&mut self, pass: &Pass) {
        match &pass.work {
            Work::Raster(raster) if raster.depth != Depth::Unused => self.has_depth.extend([raster.depth_owner()]),
            Work::Raster(raster) if raster.clear.is_some() => _ = self.has_depth.remove(&raster.depth_owner()),
            Work::Copy { to, .. } if self.texture(*to).format == Format::Depth => self.has_depth.extend([*to]),
            _ => {}
        }
    }
}
