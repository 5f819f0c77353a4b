//! Draws the open scene a turn at a time, drops the frames that have gone stale, and sets the render scale.

use super::agenda::{Agenda, Need, Task};
use super::messages::{Moment, Wishes};
use super::scale::{AutoScale, Method, RenderScale};
use crate::base::digest::Digest;
use crate::diagnostic::{Diagnostic, Report};
use crate::gpu::Gpu;
use crate::render::tracing::Sampler;
use crate::render::{Cost, Inputs, Keys, Linked, Mode, Output, Pace, Probe, Progress, Renderer, Viewer, Watch};
use crate::scene::Plan;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// With no change for this long, a scene is at rest.
const REST: Duration = Duration::from_millis(300);
/// In seconds. A frame with less to go is finished, stale or not.
const WORTH_DROPPING: f64 = 0.05;
/// In seconds. Of frames that take less, every other one is finished even in a drag, so that the picture follows it.
const WORTH_WAITING_FOR: f64 = 1.0;
/// How much of a frame must be seen before its outlook is believed.
const EVIDENCE: Duration = Duration::from_millis(20);
const CLIP_RETRY: Duration = Duration::from_millis(15);

pub enum Turn {
    /// There is nothing to do until this time, or until told.
    Idle(Option<Instant>),
    Working,
    /// The renderer holds a finished picture.
    Finished,
    Failed(Diagnostic),
}

/// The frame that is being drawn.
struct Attempt {
    task: Task,
    scale: f32,
    sampled: Vec<usize>,
    /// Auto may lower it.
    is_scalable: bool,
    is_stale: bool,
    spent: Duration,
}

pub struct Player {
    gpu: Gpu,
    viewer: Rc<Viewer>,
    pub renderer: Renderer,
    wishes: Wishes,
    agenda: Agenda,
    attempt: Option<Attempt>,
    auto: AutoScale,
    changed_at: Instant,
    /// The scale of the last finished frame.
    pub scale: f32,
    /// The passes whose inputs it kept.
    pub sampled: Vec<usize>,
    /// What the last frame took, if the next should take about the same.
    expected_seconds: Option<f64>,
    /// A frame has been dropped since the last was finished.
    has_dropped: bool,
    /// Drawing failed, and is not tried again until something changes.
    is_halted: bool,
    clip_due: Option<Instant>,
    frames_drawn: u64,
}

impl Player {
    pub fn new(gpu: &Gpu, viewer: Rc<Viewer>, plan: Arc<Plan>, programs: &Linked, pace: Pace) -> Result<Self, Report> {
        let mut renderer = Renderer::with_programs(gpu, plan, Output::plain([1, 1]), programs)?;
        renderer.pace = pace;
        Ok(Self {
            gpu: gpu.clone(),
            viewer,
            renderer,
            wishes: Wishes::default(),
            agenda: Agenda::default(),
            attempt: None,
            auto: AutoScale::default(),
            changed_at: Instant::now(),
            scale: 1.0,
            sampled: Vec::new(),
            expected_seconds: None,
            has_dropped: false,
            is_halted: false,
            clip_due: None,
            frames_drawn: 0,
        })
    }

    /// [`Self::make_way`] must have succeeded.
    pub fn reload(&mut self, plan: Arc<Plan>, programs: &Linked) -> Result<(), Report> {
        self.renderer.reload_with_programs(plan, programs)?;
        self.sampled.clear();
        self.agenda.require(Need::Change);
        self.is_halted = false;
        self.note_change();
        Ok(())
    }

    pub fn wish(&mut self, wishes: Wishes) {
        let old = std::mem::replace(&mut self.wishes, wishes);
        let new = &self.wishes;
        let is_reshaped = (old.size, old.scale, old.samples) != (new.size, new.scale, new.samples);
        // A playing scene will hear of the pointer in its next frame.
        let is_pointed_at = old.pointer != new.pointer && !self.is_running();
        let is_changed = is_reshaped || is_pointed_at || old.values != new.values || old.camera != new.camera;
        let sampled = |wishes: &Wishes| wishes.sampled_passes(self.renderer.plan(), self.agenda.reached.frame);
        let is_watched_anew = old.watch != new.watch || sampled(&old) != sampled(new);
        let is_paused = old.is_playing && !new.is_playing && self.renderer.plan().animated;
        if new.pointer.just_pressed && !old.pointer.just_pressed {
            self.agenda.press();
        }
        if is_reshaped || self.is_halted && old.values != new.values {
            self.is_halted = false;
            self.agenda.require(Need::Change);
        }
        if is_watched_anew {
            self.agenda.require(Need::AnotherLook);
            self.mark_stale();
        }
        if is_changed {
            self.note_change();
        }
        if is_paused {
            self.make_way();
            self.agenda.pause();
        }
    }

    pub fn step(&mut self) {
        self.agenda.step();
    }

    pub fn press(&mut self, button: Digest) {
        self.agenda.buttons.add(button);
    }

    pub fn keys(&mut self) -> &mut Keys {
        &mut self.agenda.keys
    }

    /// Where the scene's sound should be. None unless it is playing at its own speed, and is to be heard.
    pub fn sound_seconds(&self) -> Option<f64> {
        let is_heard = self.is_running() && self.wishes.speed == 1.0 && !self.wishes.is_muted && !self.is_halted;
        self.agenda.seconds_now().filter(|_| is_heard)
    }

    pub fn scrub(&mut self, seconds: f64) {
        if !self.renderer.plan().has_history && self.make_way() {
            self.agenda.scrub(seconds);
            self.note_change();
        }
    }

    pub fn restart(&mut self) {
        self.attempt = None;
        self.renderer.give_up();
        self.is_halted = false;
        self.agenda.restart();
        self.note_change();
    }

    fn note_change(&mut self) {
        self.changed_at = Instant::now();
        self.expected_seconds = None;
        self.mark_stale();
    }

    fn mark_stale(&mut self) {
        if let Some(attempt) = &mut self.attempt {
            attempt.is_stale = true;
        }
    }

    /// Abandons the frame that is under way. False if that frame must be finished first.
    pub fn make_way(&mut self) -> bool {
        let Some(attempt) = self.attempt.take() else { return true };
        if self.renderer.abandon() {
            self.agenda.put_back(attempt.task);
        } else {
            self.agenda.insist_on(&attempt.task);
            self.attempt = Some(attempt);
        }
        self.attempt.is_none()
    }

    pub fn is_running(&self) -> bool {
        self.renderer.plan().animated && self.wishes.is_playing
    }

    /// Whether the user is waiting for the frame that is under way, as opposed to watching frames go by.
    pub fn is_awaited(&self) -> bool {
        self.attempt.is_some() && (!self.is_running() || self.expected_seconds.is_none())
    }

    pub fn has_fixed_low_scale(&self) -> bool {
        self.wishes.scale.factor().is_some_and(|factor| factor < 1.0)
    }

    pub fn is_frame_long(&self) -> bool {
        self.attempt.is_some() && self.cost().total() > REST.as_secs_f64()
    }

    /// What the picture was drawn with, but for the user's latest values.
    pub fn inputs(&self) -> Inputs {
        self.agenda.inputs(&self.wishes)
    }

    pub fn moment(&self) -> Moment {
        let Inputs { frame, seconds, .. } = self.agenda.reached;
        Moment { frame, seconds, rate: self.agenda.clock.measured_rate, frames_drawn: self.frames_drawn }
    }

    /// `is_seen` says that the window has taken the last picture.
    pub fn take_turn(&mut self, is_seen: bool) -> Turn {
        self.try_turn(is_seen).unwrap_or_else(|problem| {
            self.attempt = None;
            self.is_halted = true;
            Turn::Failed(problem)
        })
    }

    fn try_turn(&mut self, is_seen: bool) -> Result<Turn, Diagnostic> {
        if self.should_drop() && self.make_way() {
            self.has_dropped = true;
        }
        let mut attempt = match self.attempt.take() {
            Some(attempt) => attempt,
            None => match self.begin(is_seen)? {
                Some(attempt) => attempt,
                None => return Ok(Turn::Idle(self.next_due(is_seen))),
            },
        };
        let start = Instant::now();
        let progress = self.renderer.work()?;
        attempt.spent += start.elapsed();
        if progress == Progress::Done {
            return Ok(self.finish(attempt));
        }
        let is_judged = attempt.is_scalable && attempt.spent > EVIDENCE && !self.renderer.is_setting_up();
        attempt.is_scalable &= !(is_judged && self.auto.judge_outlook(self.cost()));
        let is_lowered = is_judged && !attempt.is_scalable;
        self.attempt = Some(attempt);
        if is_lowered {
            self.make_way();
        }
        Ok(Turn::Working)
    }

    fn should_drop(&self) -> bool {
        let Some(attempt) = self.attempt.as_ref().filter(|attempt| attempt.is_stale) else { return false };
        let whole = self.cost().total();
        let spent = attempt.spent.as_secs_f64();
        // The passes that have not begun are not in the outlook, and a frame that has taken long may well go on.
        let is_long = whole - spent > WORTH_DROPPING || spent > WORTH_WAITING_FOR;
        is_long && (!self.has_dropped || whole > WORTH_WAITING_FOR) && !self.renderer.is_setting_up()
    }

    fn begin(&mut self, is_seen: bool) -> Result<Option<Attempt>, Diagnostic> {
        let Some(size) = self.wishes.size.filter(|_| !self.is_halted) else { return Ok(None) };
        let is_busy = self.is_running() || self.changed_at.elapsed() < REST;
        let needs_exact_values = self.wishes.watch.inspected.is_some() || self.wishes.looks_inside();
        let is_scalable = self.wishes.scale == RenderScale::Auto && is_busy && !needs_exact_values;
        if !is_scalable {
            self.auto = AutoScale::default();
        }
        let fits =
            |scale: &f32| size.iter().all(|&side| side as f32 * scale <= self.gpu.capabilities.texture_side as f32);
        let scale = self.wishes.scale.factor().filter(fits).unwrap_or(self.auto.factor());
        let is_clip_due = self.clip_due.take_if(|due| *due <= Instant::now()).is_some();
        if is_clip_due || scale > self.scale && !self.is_running() {
            self.agenda.require(Need::AnotherLook);
        }
        let Some(task) = self.agenda.next(self.renderer.plan(), &self.wishes, is_seen) else { return Ok(None) };
        self.renderer.resize(Output { samples: self.wishes.samples, ..self.method().output(size, scale) })?;
        if task.starts_over {
            self.renderer.reset()?;
        }
        self.attach_probe();
        let sampled = self.attach_sampler(task.inputs.frame);
        self.renderer.begin(&task.inputs, task.mode);
        if scale > self.scale || self.expected_seconds.is_none_or(|seconds| seconds > WORTH_DROPPING) {
            self.renderer.keep_way_back();
        }
        Ok(Some(Attempt { task, scale, sampled, is_scalable, is_stale: false, spent: Duration::ZERO }))
    }

    fn finish(&mut self, attempt: Attempt) -> Turn {
        let is_shown = attempt.task.mode != Mode::StepThrough;
        self.agenda.finish(attempt.task);
        self.expected_seconds = (!attempt.is_stale).then_some(attempt.spent.as_secs_f64());
        if !is_shown {
            return Turn::Working;
        }
        if attempt.is_scalable {
            self.auto.judge_frame(self.cost());
        }
        self.scale = attempt.scale;
        self.sampled = attempt.sampled;
        self.has_dropped = false;
        self.frames_drawn += 1;
        self.clip_due = self.renderer.awaits_clip.then(|| Instant::now() + CLIP_RETRY);
        Turn::Finished
    }

    fn next_due(&self, is_seen: bool) -> Option<Instant> {
        let is_lowered = self.wishes.scale == RenderScale::Auto && self.scale < 1.0;
        let rest = (is_lowered && !self.is_running()).then(|| self.changed_at + REST);
        let tick = self.agenda.clock.next_tick().filter(|_| is_seen);
        [rest, tick, self.clip_due]
            .into_iter()
            .flatten()
            .min()
            .filter(|_| !self.is_halted && self.wishes.size.is_some())
    }

    fn method(&self) -> Method {
        Method::choose(self.renderer.plan(), self.wishes.scale)
    }

    fn cost(&self) -> Cost {
        let method = self.method();
        self.renderer.cost(|texture| method.changes(texture))
    }

    /// Returns the passes that it is after.
    fn attach_sampler(&mut self, frame: u64) -> Vec<usize> {
        let plan = self.renderer.plan().clone();
        let wanted = self.wishes.sampled_passes(&plan, frame);
        self.renderer.sampler = self.wishes.looks_inside().then(|| {
            let mut sampler = self.renderer.sampler.take().unwrap_or_else(Sampler::looking_ahead);
            sampler.want(wanted.clone(), &plan);
            sampler
        });
        wanted
    }

    /// The probe exists only while something shows what it finds.
    fn attach_probe(&mut self) {
        let watch = self.wishes.watch;
        match &mut self.renderer.probe {
            _ if watch == Watch::default() => self.renderer.probe = None,
            Some(probe) => probe.watch = watch,
            None => self.renderer.probe = Some(Probe::new(&self.gpu, self.viewer.clone(), watch)),
        }
    }
}
