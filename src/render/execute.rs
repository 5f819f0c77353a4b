//! Runs one pass: readies its inputs, draws its parts, and notes its result.

use super::inputs::CallValues;
use super::slices::{MeterKey, Part, Slicer, Workload};
use super::undo::Undo;
use super::visit::Visit;
use super::{Inputs, Renderer};
use crate::base::digest::{Digest, bits, digest};
use crate::diagnostic::Diagnostic;
use crate::glsl::Opaque;
use crate::picture::Filter;
use crate::scene::{Pass, Plan, SCREEN, TextureId, Work};
use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Instant;

/// A pass that is under way.
pub struct PassRun {
    pub visit: Visit,
    pub values: Vec<CallValues>,
    /// Of a cube map. Otherwise 0.
    pub face: u32,
    /// The values for the faces still to come.
    later_faces: VecDeque<Vec<CallValues>>,
    /// The textures that it both samples and writes, whose old contents are in their spares.
    pub set_aside: Vec<TextureId>,
    pub tile_origin: [i32; 2],
    /// GL is set to draw into its outputs.
    pub is_aimed: bool,
    signature: Digest,
    parts: Vec<(Part, Workload)>,
    parts_done: usize,
    slicer: Option<Slicer>,
}

impl PassRun {
    pub fn new(visit: Visit, values: Vec<CallValues>, tile_origin: [i32; 2]) -> Self {
        let (set_aside, parts, later_faces) = Default::default();
        Self {
            visit,
            values,
            face: 0,
            later_faces,
            set_aside,
            tile_origin,
            is_aimed: false,
            signature: 0,
            parts,
            parts_done: 0,
            slicer: None,
        }
    }
}

impl Renderer {
    /// None if the pass need not run.
    pub(super) fn start_pass(
        &mut self,
        plan: &Plan,
        visit: Visit,
        inputs: &Inputs,
        undo: &mut Undo,
    ) -> Result<Option<PassRun>, Diagnostic> {
        let pass = &plan.passes[visit.pass];
        if !visit.mode.includes(pass) {
            self.leave(pass, visit);
            return Ok(None);
        }
        self.refresh_textures(plan, pass, inputs)?;
        self.take_sample(pass, visit, inputs);
        let values = self.call_values(pass, inputs, visit.turn, 0);
        let signature = self.signature(pass, &values, inputs);
        if self.holds_result(pass, signature) {
            *self.tally.skipped.entry(visit.pass).or_default() += 1;
            self.leave(pass, visit);
            return Ok(None);
        }
        *self.tally.ran.entry(visit.pass).or_default() += 1;
        let parts = Part::list(pass).into_iter().map(|part| self.with_workload(pass, part, inputs)).collect();
        let later_faces = (1..pass.faces()).map(|face| self.call_values(pass, inputs, visit.turn, face)).collect();
        let mut run = PassRun { signature, parts, later_faces, ..PassRun::new(visit, values, inputs.tile_origin) };
        self.time_apart(visit);
        let uncut =
            Workload { cells: 1, pixels: self.pixels_of(pass), is_all_pixels: true, may_hide_cost: false, settings: 0 };
        self.meters.note_whole(&self.gpu, MeterKey { pass: pass.key, part: None }, uncut, self.pace);
        self.save_history(pass, visit.mode, undo).map_err(|cause| cannot_run(pass, &cause))?;
        self.record_start(pass, signature);
        self.prepare(pass, &mut run).map_err(|cause| cannot_run(pass, &cause))?;
        Ok(Some(run))
    }

    /// Draws the next slice or quick part. None once the pass is done.
    pub(super) fn continue_pass(&mut self, plan: &Plan, mut run: PassRun) -> Result<Option<PassRun>, Diagnostic> {
        let pass = &plan.passes[run.visit.pass];
        self.draw_more(pass, &mut run).map_err(|cause| cannot_run(pass, &cause))?;
        if run.parts_done < run.parts.len() {
            return Ok(Some(run));
        } else if let (Some(values), Work::Raster(raster)) = (run.later_faces.pop_front(), &pass.work) {
            run = PassRun { values, face: run.face + 1, parts_done: 0, is_aimed: false, ..run };
            self.aim(pass, &mut run).map_err(|cause| cannot_run(pass, &cause))?;
            self.clear(pass, raster);
            return Ok(Some(run));
        }
        let screen = &self.textures.slots[SCREEN];
        if let Some(multisampled) = screen.multisampled.as_ref().filter(|_| pass.is_on_screen()) {
            multisampled.resolve(&screen.texture).map_err(|cause| cannot_run(pass, &cause))?;
        }
        self.time_apart(run.visit);
        self.record_result(pass, run.signature);
        self.leave(pass, run.visit);
        Ok(None)
    }

    fn draw_more(&mut self, pass: &Pass, run: &mut PassRun) -> Result<(), String> {
        let Some((part, workload)) = run.parts.get(run.parts_done).cloned() else { return Ok(()) };
        let key = MeterKey { pass: pass.key, part: Some(run.face as usize * run.parts.len() + run.parts_done) };
        self.aim(pass, run)?;
        let Some(mut slicer) = run.slicer.take().or_else(|| self.meters.slicer(key, workload, self.pace)) else {
            self.meters.note_whole(&self.gpu, key, workload, self.pace);
            self.draw_cells(pass, run, &part, 0..workload.cells);
            run.parts_done += 1;
            return Ok(());
        };
        slicer.follow(self.pace.size);
        self.meters.settle(&self.gpu);
        let start = Instant::now();
        self.draw_cells(pass, run, &part, slicer.next_slice());
        slicer.record_sending(start.elapsed().as_secs_f64());
        self.gpu.finish();
        slicer.record(start.elapsed().as_secs_f64());
        self.meters.note_slice(key, workload, &slicer);
        if slicer.is_done() {
            run.parts_done += 1;
        } else {
            run.slicer = Some(slicer);
        }
        Ok(())
    }

    fn with_workload(&self, pass: &Pass, part: Part, inputs: &Inputs) -> (Part, Workload) {
        let mut programs: Vec<_> = part.calls(pass).map(|call| call.parameters.clone()).collect();
        programs.dedup();
        let parameters = programs.into_iter().flat_map(|range| &self.plan.parameters[range]);
        let settings: Vec<_> = parameters.filter_map(|parameter| inputs.values.get(parameter)).map(bits).collect();
        let workload = Workload {
            cells: part.cells(pass, self.real_size_of(pass)),
            pixels: self.pixels_of(pass),
            is_all_pixels: matches!(part, Part::Area { .. }),
            may_hide_cost: part.may_hide_cost(pass),
            settings: digest(settings),
        };
        (part, workload)
    }

    fn pixels_of(&self, pass: &Pass) -> u64 {
        self.real_size_of(pass).map(u64::from).iter().product()
    }

    /// A pass whose time is on show must not share a measurement with its neighbours.
    fn time_apart(&mut self, visit: Visit) {
        if visit.is_last && self.probe.as_ref().is_some_and(|probe| probe.watch.thumbnails) {
            self.meters.settle(&self.gpu);
            self.gpu.finish();
        }
    }

    /// What follows every visit, whether or not the pass ran.
    fn leave(&mut self, pass: &Pass, visit: Visit) {
        if let Some(probe) = self.probe.as_mut().filter(|_| visit.is_last) {
            probe.observe(visit.pass, pass, &self.textures.slots, visit.mode.includes(pass));
        }
        self.track_depth(pass);
        self.blame_errors_on(pass);
    }

    pub(super) fn blame_errors_on(&mut self, pass: &Pass) {
        for error in self.gpu.take_errors() {
            let message = format!("GL reports an error in the pass `{}`: {error}", pass.name);
            self.problems.add(Diagnostic::error(&pass.span, message));
        }
    }

    /// Does all that is never cut.
    pub(super) fn prepare(&mut self, pass: &Pass, run: &mut PassRun) -> Result<(), String> {
        run.set_aside = self.prepare_sampling(pass)?;
        let slots = &self.textures.slots;
        match pass.work {
            Work::Raster(ref raster) => self.aim(pass, run).map(|()| self.clear(pass, raster)),
            Work::Copy { from, to } => {
                let is_smooth = self.plan.textures[from].sampling.filter != Filter::Nearest;
                slots[to].texture.copy_from(&slots[from].texture, is_smooth)
            }
            Work::SummedArea { from, to } => self.summer.sum(&self.gpu, &slots[from].texture, &slots[to].texture),
            Work::Swap([one, other]) => {
                let first = slots[one].texture.clone();
                self.textures.slots[one].texture = std::mem::replace(&mut self.textures.slots[other].texture, first);
                Ok(())
            }
            Work::ResetBuffer(id) => {
                self.buffers[id].buffer.fill(&self.plan.buffers[id].start);
                Ok(())
            }
            Work::Dispatch { .. } => Ok(()),
        }
    }

    /// Brings mip levels up to date, and sets aside the old contents of each texture that is both sampled and written.
    fn prepare_sampling(&mut self, pass: &Pass) -> Result<Vec<TextureId>, String> {
        let samplers = pass
            .calls()
            .flat_map(|call| &call.bindings)
            .filter(|binding| matches!(binding.opaque, Opaque::Sampler { .. }));
        let (mut set_aside, can_swap) = (Vec::new(), pass.overwrites && !self.depth_of(pass).1);
        for id in samplers.filter_map(|binding| binding.texture) {
            let (slot, uses_levels) = (&mut self.textures.slots[id], self.plan.textures[id].uses_levels());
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
}

fn cannot_run(pass: &Pass, cause: &str) -> Diagnostic {
    Diagnostic::error(&pass.span, format!("the pass `{}` cannot run: {cause}", pass.name))
}
