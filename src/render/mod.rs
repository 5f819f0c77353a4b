//! Runs a plan, and keeps its GPU resources from one reload to the next.

mod execute;
mod inputs;
mod pick;
mod probe;
mod programs;
mod raster;
mod resolve;
mod stream;
mod summed_area;
#[cfg(test)]
mod tests;
mod textures;
mod viewer;

pub use inputs::Inputs;
pub use probe::{Probe, Subject};
pub use programs::accept;
pub use resolve::Resolver;
pub use viewer::{Channel, Look, Viewer};

use crate::diagnostic::{Diagnostic, Report};
use crate::digest::Digest;
use crate::failure::Failure;
use crate::gpu::{self, Gpu, Texture};
use crate::picture::Format;
use crate::scene::{Pass, Plan, SCREEN, Step, TextureId};
use programs::Programs;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;
use textures::{Inherit, Textures};

/// The picture that is being made.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Output {
    /// What the shaders see as its size.
    pub size: [u32; 2],
    /// The size of the screen texture: the same, or that of one tile.
    pub tile: [u32; 2],
    pub format: Format,
    /// Pixels to each final pixel along a side. Lines and points grow to match.
    pub supersample: u32,
    pub keeps_alpha: bool,
}

impl Output {
    pub fn plain(size: [u32; 2]) -> Self {
        Self { size, tile: size, format: Format::Rgba8, supersample: 1, keeps_alpha: false }
    }
}

/// Which of a frame's passes to run.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mode {
    Advance,
    /// Draws the same frame again, leaving any simulation where it is.
    Redraw,
    /// Only what later frames depend on.
    StepThrough,
    /// Another tile of the frame that was just drawn.
    ScreenOnly,
}

impl Mode {
    fn includes(self, pass: &Pass) -> bool {
        match self {
            Self::Advance => true,
            Self::Redraw => !pass.advances,
            Self::StepThrough => pass.feeds_history,
            Self::ScreenOnly => pass.is_on_screen(),
        }
    }
}

pub struct Renderer {
    gpu: Gpu,
    plan: Arc<Plan>,
    output: Output,
    programs: Programs,
    meshes: HashMap<Digest, Rc<gpu::Mesh>>,
    textures: Textures,
    summer: summed_area::Summer,
    /// The keys of the `Once` blocks that have run.
    done: HashSet<Digest>,
    /// The targets whose depth this frame has drawn so far.
    has_depth: HashSet<TextureId>,
    /// GL's errors, each once.
    problems: Report,
    /// Present only while the user is looking at the passes, so that it otherwise costs nothing.
    pub probe: Option<Probe>,
    /// A clip has yet to deliver the picture that the last frame wanted.
    pub awaits_clip: bool,
    /// How many passes have really run, as opposed to being skipped.
    pub passes_run: u64,
}

impl Renderer {
    pub fn new(gpu: &Gpu, plan: Arc<Plan>, output: Output) -> Result<Self, Report> {
        Self::build(gpu, plan, output, None)
    }

    /// Moves on to an edited plan, keeping all that is unchanged. On failure nothing has changed.
    pub fn reload(&mut self, plan: Arc<Plan>) -> Result<(), Report> {
        let next = Self::build(&self.gpu, plan, self.output, Some((self, Inherit::Share)))?;
        *self = Self { probe: self.probe.take().map(Probe::for_new_plan), ..next };
        Ok(())
    }

    /// A second renderer that carries on from this one's state without disturbing it.
    pub fn fork(&self, output: Output) -> Result<Self, Report> {
        Self::build(&self.gpu, self.plan.clone(), output, Some((self, Inherit::Copy)))
    }

    fn build(gpu: &Gpu, plan: Arc<Plan>, output: Output, old: Option<(&Self, Inherit)>) -> Result<Self, Report> {
        let programs = Programs::build(gpu, &plan, old.map(|(old, _)| &old.programs))?;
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
        let textures = Textures::build(gpu, &plan, output, old.map(|(old, how)| (&old.textures, how)))?;
        let mut blocks = HashSet::new();
        plan.frames.iter().for_each(|frame| collect_blocks(&frame.steps, &mut blocks));
        Ok(Self {
            gpu: gpu.clone(),
            done: old.map(|(old, _)| &old.done & &blocks).unwrap_or_default(),
            passes_run: old.map_or(0, |(old, _)| old.passes_run),
            plan,
            output,
            programs,
            meshes,
            textures,
            summer: summed_area::Summer::default(),
            has_depth: HashSet::new(),
            problems: Report::default(),
            probe: None,
            awaits_clip: false,
        })
    }

    /// Targets that follow the window keep their contents.
    pub fn resize(&mut self, output: Output) -> Result<(), Diagnostic> {
        if output != self.output {
            self.textures = Textures::build(&self.gpu, &self.plan, output, Some((&self.textures, Inherit::Share)))?;
            self.output = output;
            self.summer.forget_sizes();
        }
        Ok(())
    }

    /// Puts every target back as it started.
    pub fn reset(&mut self) -> Result<(), Diagnostic> {
        self.textures =
            Textures::build(&self.gpu, &self.plan, self.output, Some((&self.textures, Inherit::OnlyFiles)))?;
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

    pub fn output(&self) -> Output {
        self.output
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
