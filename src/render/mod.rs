//! Runs a plan, and keeps its GPU resources from one reload to the next.

mod automatic;
mod buffers;
mod captures;
mod execute;
mod frame;
mod inputs;
mod keys;
mod output;
mod pick;
mod presses;
mod probe;
mod programs;
mod raster;
mod refresh;
mod resolve;
mod settling;
mod skipping;
mod slices;
mod sound_track;
mod stream;
mod summed_area;
#[cfg(test)]
mod tests;
mod textures;
pub mod tracing;
mod undo;
mod viewer;
mod visit;
mod warm_up;

pub use buffers::{Excerpt, Rows};
pub use captures::Sight;
pub use frame::{Cost, Progress};
pub use inputs::{Inputs, Pointer};
pub use keys::Keys;
pub use output::Output;
pub use presses::Presses;
pub use probe::{Probe, Subject, Watch};
pub use programs::{Linked, accept, link};
pub use resolve::Resolver;
pub use slices::Pace;
#[cfg(test)]
pub use slices::SliceSize;
pub use sound_track::Musician;
pub use viewer::{Channel, Look, Viewer};
pub use visit::Mode;
pub use warm_up::warm_up;

use crate::base::digest::Digest;
use crate::diagnostic::{Diagnostic, Failure, Report};
use crate::glsl::Coverage;
use crate::gpu::{self, Gpu, Texture};
use crate::scene::{Pass, Plan, SCREEN, Step, TextureId, Values};
use frame::{Frame, Tally};
use programs::Programs;
use slices::Meters;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;
use textures::{Inherit, Textures};

type Meshes = HashMap<Digest, Rc<gpu::Mesh>>;

pub struct Renderer {
    gpu: Gpu,
    plan: Arc<Plan>,
    output: Output,
    programs: Programs,
    meshes: Meshes,
    textures: Textures,
    buffers: Vec<buffers::BufferSlot>,
    /// Those that the textures' sizes were worked out with.
    sizing_values: Values,
    /// As of the last frame that was finished.
    settled: Option<settling::Settled>,
    summer: summed_area::Summer,
    /// One for each row, by the identities of their textures.
    analysers: HashMap<Digest, [crate::sound::Analyser; 2]>,
    pub pace: Pace,
    meters: Meters,
    frame: Option<Frame>,
    tally: Tally,
    /// The keys of the `Once` blocks that have run.
    done: HashSet<Digest>,
    /// The targets whose depth this frame has drawn so far.
    has_depth: HashSet<TextureId>,
    /// GL's errors, each once.
    problems: Report,
    /// Present only while the user is looking at the passes, so that it otherwise costs nothing.
    pub probe: Option<Probe>,
    /// The same, while the user is tracing.
    pub sampler: Option<tracing::Sampler>,
    /// A clip has yet to deliver the picture that the last frame wanted.
    pub awaits_clip: bool,
    /// How many passes have really run, as opposed to being skipped.
    pub passes_run: u64,
}

impl Renderer {
    pub fn new(gpu: &Gpu, plan: Arc<Plan>, output: Output) -> Result<Self, Report> {
        Self::with_programs(gpu, plan, output, &Linked::new())
    }

    /// Quicker than [`Self::new`], but it must never be resized, reloaded or picked in.
    pub fn for_one_output(gpu: &Gpu, plan: Arc<Plan>, output: Output) -> Result<Self, Report> {
        let is_whole = output.tile == output.size && output.density == 1.0;
        let coverage = if is_whole { Coverage::Whole } else { Coverage::AnyPart };
        let programs = Programs::build(gpu, &plan, &Linked::new(), coverage)?;
        Self::with_programs(gpu, plan, output, &programs.linked)
    }

    /// `ready` are programs that need not be linked again.
    pub fn with_programs(gpu: &Gpu, plan: Arc<Plan>, output: Output, ready: &Linked) -> Result<Self, Report> {
        Self::build(gpu, plan, output, ready, None)
    }

    /// Moves on to an edited plan, keeping all that is unchanged. On failure nothing has changed.
    pub fn reload(&mut self, plan: Arc<Plan>) -> Result<(), Report> {
        self.reload_with_programs(plan, &self.programs.linked.clone())
    }

    pub fn reload_with_programs(&mut self, plan: Arc<Plan>, ready: &Linked) -> Result<(), Report> {
        debug_assert!(self.frame.is_none());
        let next = Self::build(&self.gpu, plan, self.output, ready, Some((self, Inherit::Share)))?;
        *self = Self { probe: self.probe.take().map(Probe::for_new_plan), sampler: self.sampler.take(), ..next };
        Ok(())
    }

    /// A second renderer that carries on from this one's state without disturbing it.
    pub fn fork(&self, output: Output) -> Result<Self, Report> {
        debug_assert!(self.frame.is_none());
        Self::build(&self.gpu, self.plan.clone(), output, &self.programs.linked, Some((self, Inherit::Copy)))
    }

    fn build(
        gpu: &Gpu,
        plan: Arc<Plan>,
        output: Output,
        ready: &Linked,
        old: Option<(&Self, Inherit)>,
    ) -> Result<Self, Report> {
        let programs = Programs::build(gpu, &plan, ready, Coverage::AnyPart)?;
        let mut meshes = HashMap::new();
        for draw in plan.passes.iter().flat_map(Pass::draws) {
            if let std::collections::hash_map::Entry::Vacant(entry) = meshes.entry(draw.geometry.key) {
                let kept = old.and_then(|(old, _)| old.meshes.get(&draw.geometry.key).cloned());
                let mesh = kept.map_or_else(|| gpu::Mesh::new(gpu, &draw.geometry.mesh).map(Rc::new), Ok);
                entry.insert(mesh.map_err(|cause| {
                    Diagnostic::error(&draw.span, format!("cannot put this mesh on the GPU: {cause}"))
                })?);
            }
        }
        let values = old.map(|(old, _)| old.sizing_values.clone()).unwrap_or_default();
        let textures = Textures::build(gpu, &plan, output, &values, old.map(|(old, how)| (&old.textures, how)))?;
        let buffers = buffers::build(gpu, &plan, old.map(|(old, how)| (&old.buffers[..], how)))?;
        let mut renderer =
            Self { buffers, sizing_values: values, ..Self::assemble(gpu, plan, output, programs, meshes, textures) };
        if let Some((old, _)) = old {
            let mut blocks = HashSet::new();
            renderer.plan.frames.iter().for_each(|frame| collect_blocks(&frame.steps, &mut blocks));
            renderer.done = &old.done & &blocks;
            renderer.passes_run = old.passes_run;
            renderer.pace = old.pace;
            renderer.settled.clone_from(&old.settled);
            renderer.meters = old.meters.for_plan(&renderer.plan);
        }
        Ok(renderer)
    }

    fn assemble(
        gpu: &Gpu,
        plan: Arc<Plan>,
        output: Output,
        programs: Programs,
        meshes: Meshes,
        textures: Textures,
    ) -> Self {
        Self {
            gpu: gpu.clone(),
            plan,
            output,
            programs,
            meshes,
            textures,
            buffers: Vec::new(),
            sizing_values: Values::default(),
            settled: None,
            summer: summed_area::Summer::default(),
            analysers: HashMap::new(),
            pace: Pace::alone(gpu),
            meters: Meters::default(),
            frame: None,
            tally: Tally::default(),
            done: HashSet::new(),
            has_depth: HashSet::new(),
            problems: Report::default(),
            probe: None,
            sampler: None,
            awaits_clip: false,
            passes_run: 0,
        }
    }

    /// Targets that follow the window keep their contents.
    pub fn resize(&mut self, output: Output) -> Result<(), Diagnostic> {
        debug_assert!(self.frame.is_none());
        if output != self.output {
            self.rebuild_textures(output, self.sizing_values.clone(), Inherit::Share)?;
        }
        Ok(())
    }

    /// A control may set the size of a target.
    fn resize_for(&mut self, values: &Values) -> Result<(), Diagnostic> {
        let is_resized =
            |id: TextureId| self.output.nominal_size(&self.plan, id, values) != self.textures.nominal_sizes[id];
        if (0..self.plan.textures.len()).any(is_resized) {
            self.rebuild_textures(self.output, values.clone(), Inherit::Share)?;
        }
        Ok(())
    }

    fn rebuild_textures(&mut self, output: Output, values: Values, how: Inherit) -> Result<(), Diagnostic> {
        self.textures = Textures::build(&self.gpu, &self.plan, output, &values, Some((&self.textures, how)))?;
        self.output = output;
        self.sizing_values = values;
        self.summer.forget_sizes();
        Ok(())
    }

    /// Puts every target and buffer back as it started.
    pub fn reset(&mut self) -> Result<(), Diagnostic> {
        debug_assert!(self.frame.is_none());
        self.rebuild_textures(self.output, self.sizing_values.clone(), Inherit::OnlyFiles)?;
        self.buffers = buffers::build(&self.gpu, &self.plan, None)?;
        self.settled = None;
        self.done.clear();
        Ok(())
    }

    /// The frames that must be stepped through, from a reset, before `frame` can be drawn.
    pub fn frames_before(&self, frame: u64) -> std::ops::Range<u64> {
        // `Once` belongs to frame 0 and sees its time.
        0..if self.plan.has_history {
            frame
        } else {
            frame.min(self.plan.passes.iter().any(|pass| pass.runs_once).into())
        }
    }

    pub fn plan(&self) -> &Arc<Plan> {
        &self.plan
    }

    /// The picture's size as its shaders know it.
    pub fn size(&self) -> [u32; 2] {
        self.output.size
    }

    pub fn programs(&self) -> &Linked {
        &self.programs.linked
    }

    pub fn texture(&self, id: TextureId) -> &Texture {
        &self.textures.slots[id].texture
    }

    pub fn screen(&self) -> &Texture {
        self.texture(SCREEN)
    }

    pub fn problems(&self) -> &Report {
        &self.problems
    }

    /// Fails if GL has reported any error.
    pub fn check(&self) -> Result<(), Failure> {
        if self.problems.has_errors() { Err(self.problems.clone().into()) } else { Ok(()) }
    }

    /// Why geometry has fewer samples than were asked for, if it has.
    pub fn sampling_caveat(&self) -> Option<String> {
        let (wanted, most) = (self.output.samples, self.gpu.capabilities.samples);
        if self.output.samples_for(&self.plan) > most {
            Some(format!("this driver has at most {most} samples in a pixel, so that is used instead of {wanted}"))
        } else if self.output.samples_for(&self.plan) < wanted {
            let cause = "multisampling smooths geometry that is drawn to the screen by passes that store no images";
            Some(format!("{cause}, so it changes nothing here; supersampling smooths everything"))
        } else {
            None
        }
    }

    /// Blending over a clear background leaves colours multiplied by their alpha.
    pub fn is_premultiplied(&self) -> bool {
        let mut draws = self.plan.passes.iter().filter(|pass| pass.is_on_screen()).flat_map(Pass::draws);
        self.output.keeps_alpha && draws.all(|draw| draw.state.blend.is_some())
    }
}

fn collect_blocks(steps: &[Step], keys: &mut HashSet<Digest>) {
    for step in steps {
        if let Step::Once { key, .. } = step {
            keys.insert(*key);
        }
        if let Step::Once { steps, .. } | Step::Repeat { steps, .. } = step {
            collect_blocks(steps, keys);
        }
    }
}
