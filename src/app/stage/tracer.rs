//! Keeps the trace and the expression's picture up with the scene, in turns that it takes between the scene's own.

use super::compilers::{Build, Compilers, Delivery, Wanted};
use super::messages::Wishes;
use super::player::Player;
use crate::base::digest::Digest;
use crate::gpu::Gpu;
use crate::render::Output;
use crate::render::tracing::{Answer, Examination, Need, Painting, Question, Selection, Toolbox};
use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Values that change more often than this cannot be read.
const PLAYING_INTERVAL: Duration = Duration::from_millis(100);

pub enum Outcome {
    Traced(Question, Result<Arc<Answer>, String>),
    Painted(Box<Result<Painting, String>>),
}

/// One thing that is made again whenever what it depends on changes.
struct Lane<Job> {
    is_due: bool,
    job: Option<(Job, Instant)>,
    /// A playing scene keeps at least half of the time for itself.
    rests_until: Option<Instant>,
}

impl<Job> Default for Lane<Job> {
    fn default() -> Self {
        Self { is_due: true, job: None, rests_until: None }
    }
}

impl<Job> Lane<Job> {
    /// `start` gives None if it must wait for a frame or a program. `work` gives None until the job is done.
    fn take_turn<T>(
        &mut self,
        start: impl FnOnce() -> Result<Option<Job>, String>,
        least_rest: Duration,
        work: impl FnOnce(&mut Job) -> Result<Option<T>, String>,
    ) -> Option<Result<(Job, T), String>> {
        let Some((mut job, began)) = self.job.take() else {
            self.rests_until.take_if(|until| *until <= Instant::now());
            let started = (self.is_due && self.rests_until.is_none()).then(start)?.transpose()?;
            self.is_due = false;
            return started.map(|job| self.job = Some((job, Instant::now()))).err().map(Err);
        };
        let Some(outcome) = work(&mut job).transpose() else {
            self.job = Some((job, began));
            return None;
        };
        self.rests_until = (!least_rest.is_zero()).then(|| Instant::now() + began.elapsed().max(least_rest));
        Some(outcome.map(|product| (job, product)))
    }

    fn next_due(&self) -> Option<Instant> {
        if self.job.is_some() { Some(Instant::now()) } else { self.rests_until.filter(|_| self.is_due) }
    }
}

/// The toolbox, and the programs that are on their way to it.
struct Workshop {
    toolbox: Toolbox,
    build: Option<Build>,
    refusals: HashMap<Digest, String>,
}

#[derive(Default)]
pub struct Tracer {
    workshop: Option<RefCell<Workshop>>,
    tracing: Lane<Examination>,
    painting: Lane<Painting>,
}

impl Tracer {
    pub fn wish(&mut self, old: &Wishes, new: &Wishes) {
        if !new.looks_inside() {
            self.workshop = None;
        }
        if old.question != new.question {
            self.tracing = Lane::default();
        }
        if old.expression != new.expression {
            self.painting = Lane::default();
        }
    }

    pub fn note_frame(&mut self) {
        self.tracing.is_due = true;
        self.painting.is_due = true;
    }

    pub fn offer(&mut self, delivery: &Delivery) {
        if let Some(build) = self.workshop.as_mut().and_then(|workshop| workshop.get_mut().build.as_mut()) {
            build.offer(delivery);
        }
    }

    /// Also says when it wants its next turn.
    pub fn take_turn(
        &mut self,
        gpu: &Gpu,
        player: &Player,
        wishes: &Wishes,
        compilers: &mut Compilers,
    ) -> (Vec<Outcome>, Option<Instant>) {
        if !wishes.looks_inside() {
            return (Vec::new(), None);
        }
        let (plan, pace) = (player.renderer.plan(), player.renderer.pace);
        let fresh = || Workshop { toolbox: Toolbox::new(plan.clone()), build: None, refusals: HashMap::new() }.into();
        let workshop = self.workshop.get_or_insert_with(fresh);
        if workshop.get_mut().follow(player) {
            (self.tracing, self.painting) = Default::default();
        }
        let mut outcomes = Vec::new();
        if let Some(question) = &wishes.question {
            let rest = if player.is_running() { PLAYING_INTERVAL } else { Duration::ZERO };
            let start = || workshop.borrow_mut().examine(question, player);
            let outcome = self.tracing.take_turn(start, rest, |job| job.work(&mut workshop.borrow_mut().toolbox, pace));
            outcomes.extend(
                outcome.map(|outcome| Outcome::Traced(question.clone(), outcome.map(|(_, answer)| Arc::new(answer)))),
            );
        }
        if let Some(selection) = &wishes.expression {
            let start = || workshop.borrow_mut().paint(selection, player);
            let work = |job: &mut Painting| Ok(job.work(&workshop.borrow().toolbox, pace)?.then_some(()));
            let outcome = self.painting.take_turn(start, Duration::ZERO, work);
            outcomes.extend(outcome.map(|outcome| Outcome::Painted(Box::new(outcome.map(|(painting, ())| painting)))));
        }
        let goes_on = workshop.get_mut().compile(gpu, compilers) || !outcomes.is_empty();
        (
            outcomes,
            [goes_on.then(Instant::now), self.tracing.next_due(), self.painting.next_due()].into_iter().flatten().min(),
        )
    }
}

impl Workshop {
    /// Says whether the plan is a new one.
    fn follow(&mut self, player: &Player) -> bool {
        let is_new = self.toolbox.follow(player.renderer.plan());
        if is_new {
            self.build = None;
            self.refusals.clear();
        }
        is_new
    }

    /// Says whether there is now more to be done.
    fn compile(&mut self, gpu: &Gpu, compilers: &mut Compilers) -> bool {
        let has_linked = self.build.as_mut().is_some_and(|build| compilers.advance(gpu, build));
        let Some(build) = self.build.take_if(|build| build.is_complete()) else { return has_linked };
        self.refusals.extend(build.failed.iter().map(|(key, errors)| (*key, Toolbox::refusal(errors))));
        self.toolbox.take(build.linked);
        true
    }

    /// Says whether the programs and the samples are all there, and orders the programs that are not.
    fn is_ready(&mut self, needs: Vec<Need>, passes: &[usize], player: &Player) -> Result<bool, String> {
        let mut missing = Vec::new();
        for need in needs {
            let instrumented = self.toolbox.instrument(&need)?;
            let shaders = instrumented.translation.clone();
            if let Some(refusal) = self.refusals.get(&shaders.key) {
                return Err(refusal.clone());
            } else if !self.toolbox.linked.contains_key(&shaders.key) {
                missing.push(Wanted { shaders, span: Toolbox::place_of(&need), tool: Some((need, instrumented)) });
            }
        }
        let is_ready = missing.is_empty() && passes.iter().all(|pass| player.sampled.contains(pass));
        if self.build.is_none() && !missing.is_empty() {
            let output = Output::plain(player.renderer.size());
            self.build = Some(Build::of(self.toolbox.plan.clone(), missing, output, player.inputs()));
        }
        Ok(is_ready)
    }

    fn examine(&mut self, question: &Question, player: &Player) -> Result<Option<Examination>, String> {
        let plan = player.renderer.plan();
        let passes = question.passes(plan, player.moment().frame)?;
        let is_ready = self.is_ready(question.needs(plan, &passes), &passes, player)?;
        is_ready.then(|| Examination::new(&player.renderer, question, &passes, &player.inputs())).transpose()
    }

    fn paint(&mut self, selection: &Selection, player: &Player) -> Result<Option<Painting>, String> {
        let plan = player.renderer.plan();
        let pass = selection.pass(plan, player.moment().frame)?;
        let is_ready = self.is_ready(selection.needs(plan, pass), &[pass], player)?;
        is_ready.then(|| Painting::new(&player.renderer, selection, pass, &player.inputs(), &self.toolbox)).transpose()
    }
}
