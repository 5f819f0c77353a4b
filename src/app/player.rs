//! The open scene: its last good plan, what is wrong with its files now, and its time.

use super::clock::{self, Clock};
use crate::diagnostic::{Diagnostic, Report, tell};
use crate::gpu::Gpu;
use crate::live::Update;
use crate::render::{self, Inputs, Mode, Output, Renderer};
use crate::scene::{Assignment, Plan};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

pub struct Player {
    gpu: Gpu,
    pub path: PathBuf,
    pub renderer: Option<Renderer>,
    pub inputs: Inputs,
    pub clock: Clock,
    /// Of the latest load, good or not, and of drawing since.
    pub report: Report,
    pub files: Vec<PathBuf>,
    /// From `--set`, waiting for the first good load.
    pub assignments: Vec<Assignment>,
    pub is_loading: bool,
    /// What the picture was last drawn with. None until frame 0 has been.
    drawn: Option<Inputs>,
    is_stale: bool,
    /// Drawing failed, and is not tried again until something changes.
    is_halted: bool,
    size: [u32; 2],
    pub frames_drawn: u64,
}

impl Player {
    pub fn new(gpu: &Gpu, path: PathBuf) -> Self {
        Self {
            gpu: gpu.clone(),
            path,
            renderer: None,
            inputs: Inputs { is_live: true, ..Inputs::default() },
            clock: Clock::default(),
            report: Report::default(),
            files: Vec::new(),
            assignments: Vec::new(),
            is_loading: true,
            drawn: None,
            is_stale: true,
            is_halted: false,
            size: [1, 1],
            frames_drawn: 0,
        }
    }

    pub fn plan(&self) -> Option<Arc<Plan>> {
        self.renderer.as_ref().map(|renderer| renderer.plan().clone())
    }

    /// Takes a load if it is good; otherwise the last good one carries on. Fails only over `--set`.
    pub fn accept(&mut self, update: Update) -> Result<(), String> {
        (self.is_loading, self.files) = (false, update.inputs);
        let installed = render::accept(&self.gpu, update.loaded).and_then(|(plan, mut warnings)| {
            let result = match &mut self.renderer {
                Some(renderer) => renderer.reload(plan),
                None => Renderer::new(&self.gpu, plan, Output::plain(self.size))
                    .map(|renderer| self.renderer = Some(renderer)),
            };
            warnings.extend(result.err().unwrap_or_default().all().iter().cloned());
            if warnings.has_errors() { Err(warnings) } else { Ok(warnings) }
        });
        let plan = self.plan().filter(|_| installed.is_ok());
        let (Ok(report) | Err(report)) = installed;
        self.show_report(report);
        let Some(plan) = plan else { return Ok(()) };
        (self.is_stale, self.is_halted) = (true, false);
        self.inputs.values.carry_over(&plan);
        let outcomes: Vec<_> =
            self.assignments.drain(..).map(|assignment| assignment.apply(&plan, &mut self.inputs.values)).collect();
        outcomes.into_iter().collect()
    }

    /// The terminal hears of each problem once, not at every save.
    fn show_report(&mut self, report: Report) {
        let known: Vec<_> = self.report.shown().map(Diagnostic::identity).collect();
        report.shown().filter(|diagnostic| !known.contains(&diagnostic.identity())).for_each(Diagnostic::print);
        if self.report.has_errors() && !report.has_errors() {
            tell(&format!("{} runs again", self.path.display()));
        }
        self.report = report;
    }

    /// Has the frame drawn again, though its inputs are the same.
    pub fn invalidate(&mut self) {
        self.is_stale = true;
    }

    /// Whether the next run will draw, though no time has passed.
    pub fn is_due(&self) -> bool {
        !self.is_halted && (self.is_stale || self.drawn.as_ref() != Some(&self.inputs))
    }

    pub fn restart(&mut self) {
        self.inputs.go_to(0);
        (self.drawn, self.is_halted) = (None, false);
    }

    /// Draws whatever is due at this size, and says when more will be.
    pub fn run(&mut self, size: [u32; 2]) -> Option<Instant> {
        self.is_halted &= self.size == size;
        self.size = size;
        if self.is_halted {
            return None;
        }
        let result = self.draw();
        let renderer = self.renderer.as_ref()?;
        self.is_stale = renderer.awaits_clip;
        self.is_halted = result.is_err();
        let mut report = self.report.clone();
        report.extend(result.err().into_iter().chain(renderer.problems().all().iter().cloned()));
        if report.all().len() != self.report.all().len() {
            self.show_report(report);
        }
        let soon = self.is_stale.then(|| Instant::now() + std::time::Duration::from_millis(15));
        self.clock.next_tick().into_iter().chain(soon).min().filter(|_| !self.is_halted)
    }

    fn draw(&mut self) -> Result<(), Diagnostic> {
        let Some(renderer) = &mut self.renderer else { return Ok(()) };
        let (animated, has_history) = (renderer.plan().animated, renderer.plan().has_history);
        self.is_stale |= renderer.output().size != self.size;
        renderer.resize(Output::plain(self.size))?;
        let deltas = self.clock.tick(Instant::now(), animated && self.clock.is_playing, has_history);
        if self.drawn.is_none() {
            renderer.reset()?;
            renderer.render(&self.inputs, Mode::Advance)?;
        } else if !deltas.is_empty() {
            for (index, &delta) in deltas.iter().enumerate() {
                clock::advance(&mut self.inputs, delta, has_history);
                renderer
                    .render(&self.inputs, if index + 1 == deltas.len() { Mode::Advance } else { Mode::StepThrough })?;
            }
        } else if self.is_stale
            || self.drawn.as_ref() != Some(&self.inputs)
                && !(animated && self.clock.is_playing && self.clock.speed >= 1.0)
        {
            renderer.render(&self.inputs, if animated { Mode::Redraw } else { Mode::Advance })?;
        } else {
            return Ok(());
        }
        self.frames_drawn += 1;
        self.inputs.pointer.just_pressed = false;
        self.drawn = Some(self.inputs.clone());
        Ok(())
    }
}
