//! Walks a frame's steps, and runs each pass whose result is not already in its outputs.

use super::inputs::Site;
use super::{Inputs, Mode, Renderer};
use crate::diagnostic::Diagnostic;
use crate::digest::{Digest, bits, digest};
use crate::glsl::Opaque;
use crate::gpu::Feature;
use crate::picture::{Filter, Format};
use crate::scene::{Content, Depth, Pass, Plan, Step, TextureId, Work};
use std::rc::Rc;

/// The uniform values of each call of a pass.
pub type CallValues = Vec<Vec<Vec<f64>>>;

impl Renderer {
    pub fn render(&mut self, inputs: &Inputs, mode: Mode) -> Result<(), Diagnostic> {
        let plan = self.plan.clone();
        self.awaits_clip = false;
        self.has_depth.clear();
        self.run_steps(&plan, &plan.frame(inputs.frame).steps, inputs, mode, true)
    }

    /// `is_last` is false in all but the final turn of a `Repeat`.
    fn run_steps(
        &mut self,
        plan: &Plan,
        steps: &[Step],
        inputs: &Inputs,
        mode: Mode,
        is_last: bool,
    ) -> Result<(), Diagnostic> {
        for step in steps {
            match step {
                Step::Pass(index) => self.visit(plan, *index, inputs, mode, is_last)?,
                Step::Once { key, steps } if mode != Mode::ScreenOnly && self.done.insert(*key) => {
                    self.run_steps(plan, steps, &Inputs { is_live: false, ..inputs.clone() }, Mode::Advance, true)?;
                }
                Step::Once { .. } => {}
                Step::Repeat { count, steps } => {
                    let parameter = &plan.parameters[*count];
                    // An edit may have lowered the ceiling under a value that was set before it.
                    let count = inputs
                        .values
                        .get(parameter)
                        .map_or(0.0, |value| value[0])
                        .min(parameter.ceiling.unwrap_or(0.0)) as u64;
                    (0..count)
                        .try_for_each(|turn| self.run_steps(plan, steps, inputs, mode, is_last && turn + 1 == count))?;
                }
            }
        }
        Ok(())
    }

    fn visit(
        &mut self,
        plan: &Plan,
        index: usize,
        inputs: &Inputs,
        mode: Mode,
        is_last: bool,
    ) -> Result<(), Diagnostic> {
        let pass = &plan.passes[index];
        let mut timer = None;
        if mode.includes(pass) {
            self.advance_clips(plan, pass, inputs)?;
            let values = self.call_values(pass, inputs);
            let signature = self.signature(pass, &values, inputs);
            // A pass that would be skipped has no time to show until it has run once more, to the same result.
            let needs_timing = pass.overwrites
                && !self.depth_of(pass).1
                && self.probe.as_ref().is_some_and(|probe| probe.lacks_time(index));
            if needs_timing || !self.holds_result(pass, signature) {
                timer = self.probe.as_mut().filter(|_| is_last).and_then(|probe| probe.start_timer(index));
                let result = self.run(pass, &values, inputs);
                timer.iter().for_each(crate::gpu::Query::stop_timer);
                result.map_err(|cause| {
                    Diagnostic::error(&pass.span, format!("the pass `{}` cannot run: {cause}", pass.name))
                })?;
                self.record_result(pass, signature);
            }
        }
        if let Some(probe) = self.probe.as_mut().filter(|_| is_last) {
            probe.observe(index, pass, &self.textures.slots, mode.includes(pass), timer);
        }
        self.track_depth(pass);
        let errors = self.gpu.take_errors().into_iter();
        self.problems.extend(errors.map(|error| {
            Diagnostic::error(&pass.span, format!("GL reports an error in the pass `{}`: {error}", pass.name))
        }));
        Ok(())
    }

    fn advance_clips(&mut self, plan: &Plan, pass: &Pass, inputs: &Inputs) -> Result<(), Diagnostic> {
        for &id in pass.reads.iter().chain(&pass.writes) {
            let (described, slot) = (&plan.textures[id], &mut self.textures.slots[id]);
            let (Content::Clip { clip, rate, .. }, Some(stream)) = (&described.content, &slot.stream) else { continue };
            let (mut stream, wanted) = (stream.borrow_mut(), clip.index_at(inputs.seconds, *rate, inputs.fps));
            let before = stream.shown;
            stream
                .show(wanted, !inputs.is_live, &slot.texture)
                .map_err(|cause| Diagnostic::error(&described.span, cause))?;
            self.awaits_clip |= stream.shown != Some(wanted);
            if stream.shown != before {
                (slot.stamp, slot.has_levels) = (digest((described.identity, stream.shown)), false);
            }
        }
        Ok(())
    }

    /// The whole size of what a pass draws into, even when that is made in tiles.
    pub(super) fn size_of(&self, pass: &Pass) -> [u32; 2] {
        pass.writes.first().filter(|_| !pass.is_on_screen()).map_or(self.output.size, |&id| self.texture(id).sides())
    }

    pub(super) fn call_values(&self, pass: &Pass, inputs: &Inputs) -> CallValues {
        let size = self.size_of(pass);
        let values =
            |(index, call)| self.uniform_values(&Site { pass, call, draw: pass.draws().get(index), inputs, size });
        pass.calls().enumerate().map(values).collect()
    }

    /// A digest of everything that the pass's result depends on.
    fn signature(&self, pass: &Pass, values: &CallValues, inputs: &Inputs) -> Digest {
        let slots = &self.textures.slots;
        let (depth, resumes) = self.depth_of(pass);
        let survives = |id: &&TextureId| !pass.overwrites || resumes && depth == Some(**id);
        let stamps: Vec<Digest> =
            pass.reads.iter().chain(pass.writes.iter().filter(survives)).map(|&id| slots[id].stamp).collect();
        let values: Vec<&[u8]> = values.iter().flatten().map(|value| bits(value)).collect();
        let placement = pass.is_on_screen().then_some((
            inputs.tile_origin,
            self.output.tile,
            self.output.keeps_alpha && self.is_premultiplied(),
        ));
        let resumed = depth.filter(|_| resumes).map(|id| slots[id].depth_stamp);
        digest((pass.key, stamps, values, self.size_of(pass), placement, resumed))
    }

    fn holds_result(&self, pass: &Pass, signature: Digest) -> bool {
        let slots = &self.textures.slots;
        let has_depth = self
            .depth_of(pass)
            .0
            .is_none_or(|id| !self.plan.textures[id].keeps_depth || slots[id].depth_stamp == signature);
        let has_colors =
            pass.writes.iter().enumerate().all(|(output, &id)| slots[id].stamp == digest((signature, output)));
        has_depth && has_colors && !pass.writes.is_empty() && self.gpu.has(Feature::PassSkipping)
    }

    fn record_result(&mut self, pass: &Pass, signature: Digest) {
        self.passes_run += 1;
        for (output, &id) in pass.writes.iter().enumerate() {
            let slot = &mut self.textures.slots[id];
            (slot.stamp, slot.has_levels) = (digest((signature, output)), false);
        }
        if let (Some(id), _) = self.depth_of(pass) {
            // A shared buffer is soon overwritten, so it holds nothing that a later plan could resume.
            self.textures.slots[id].depth_stamp = if self.plan.textures[id].keeps_depth { signature } else { 0 };
        }
    }

    fn run(&mut self, pass: &Pass, values: &CallValues, inputs: &Inputs) -> Result<(), String> {
        let set_aside = self.prepare_sampling(pass)?;
        match &pass.work {
            Work::Raster(raster) => self.rasterize(pass, raster, values, &set_aside, inputs)?,
            Work::Copy { from, to } => self
                .texture(*to)
                .copy_from(self.texture(*from), self.plan.textures[*from].sampling.filter != Filter::Nearest)?,
            Work::SummedArea { from, to } => {
                self.summer.sum(&self.gpu, &self.textures.slots[*from].texture, &self.textures.slots[*to].texture)?
            }
            Work::Dispatch { call, groups } => {
                self.activate(call, &values[0], &set_aside);
                self.gpu.dispatch(*groups);
                self.gpu.await_image_writes();
            }
        }
        Ok(())
    }

    /// Brings mip levels up to date, and sets aside the old contents of each texture that is both sampled and written.
    fn prepare_sampling(&mut self, pass: &Pass) -> Result<Vec<TextureId>, String> {
        let samplers = pass
            .calls()
            .flat_map(|call| &call.bindings)
            .filter(|binding| matches!(binding.opaque, Opaque::Sampler { .. }));
        let (mut set_aside, can_swap) = (Vec::new(), pass.overwrites && !self.depth_of(pass).1);
        for id in samplers.filter_map(|binding| binding.texture) {
            let (slot, uses_levels) = (&mut self.textures.slots[id], self.plan.textures[id].sampling.uses_levels());
            if !pass.writes.contains(&id) {
                if uses_levels && !std::mem::replace(&mut slot.has_levels, true) {
                    slot.texture.rebuild_levels();
                }
            } else if !set_aside.contains(&id) {
                set_aside.push(id);
                let spare = slot.spare.insert(slot.spare.clone().map_or_else(|| slot.texture.twin().map(Rc::new), Ok)?);
                if can_swap {
                    std::mem::swap(spare, &mut slot.texture);
                } else {
                    spare.copy_overlap(&slot.texture)?;
                }
                if uses_levels {
                    spare.rebuild_levels();
                }
            }
        }
        Ok(set_aside)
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
    fn track_depth(&mut self, pass: &Pass) {
        match &pass.work {
            Work::Raster(raster) if raster.depth != Depth::Unused => self.has_depth.extend([raster.depth_owner()]),
            Work::Raster(raster) if raster.clear.is_some() => _ = self.has_depth.remove(&raster.depth_owner()),
            Work::Copy { to, .. } if self.texture(*to).format == Format::Depth => self.has_depth.extend([*to]),
            _ => {}
        }
    }
}
