//! Which frame of the open scene is to be drawn next. Time moves on only when a frame is finished.

use super::clock::{self, Clock};
use super::messages::Wishes;
use crate::base::digest::Digest;
use crate::render::{Inputs, Keys, Mode, Presses};
use crate::scene::Plan;
use std::collections::VecDeque;
use std::time::Instant;

/// Why the same moment must be drawn again.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Need {
    #[default]
    None,
    /// For a sharper picture, or for the probe.
    AnotherLook,
    /// The scene, or what it is given, is different.
    Change,
}

struct Step {
    delta: f64,
    /// By the step button, rather than the clock.
    is_asked_for: bool,
}

pub struct Task {
    pub inputs: Inputs,
    pub mode: Mode,
    /// It is frame 0, and the targets must be reset first.
    pub starts_over: bool,
    is_step: bool,
    meets: Need,
}

pub struct Agenda {
    /// What the last finished frame was drawn with.
    pub reached: Inputs,
    pub clock: Clock,
    pub keys: Keys,
    pub buttons: Presses<Digest>,
    has_started: bool,
    steps: VecDeque<Step>,
    need: Need,
    /// A click may be over before a frame begins, and must still be seen by one.
    holds_press: bool,
}

impl Default for Agenda {
    fn default() -> Self {
        Self {
            reached: Inputs { is_live: true, ..Inputs::default() },
            clock: Clock::default(),
            keys: Keys::default(),
            buttons: Presses::default(),
            has_started: false,
            steps: VecDeque::new(),
            need: Need::None,
            holds_press: false,
        }
    }
}

impl Agenda {
    pub fn require(&mut self, need: Need) {
        if need > self.need {
            self.need = need;
        }
    }

    pub fn press(&mut self) {
        self.holds_press = true;
    }

    pub fn step(&mut self) {
        self.steps.push_back(Step { delta: 1.0 / clock::RATE, is_asked_for: true });
    }

    /// Drops the frames that the clock had called for.
    pub fn pause(&mut self) {
        self.clock.stop();
        self.steps.retain(|step| step.is_asked_for);
    }

    pub fn scrub(&mut self, seconds: f64) {
        self.steps.clear();
        clock::scrub(&mut self.reached, seconds);
        self.require(Need::Change);
    }

    pub fn restart(&mut self) {
        self.steps.clear();
        self.reached.go_to(0);
        self.has_started = false;
    }

    /// The time that has been reached, with the user's latest values.
    pub fn inputs(&self, wishes: &Wishes) -> Inputs {
        let mut pointer = wishes.pointer;
        pointer.just_pressed = self.holds_press;
        pointer.buttons[0] |= self.holds_press;
        Inputs {
            values: wishes.values.clone(),
            camera: wishes.camera.clone(),
            pointer,
            keys: self.keys.clone(),
            buttons: self.buttons.clone(),
            ..self.reached.clone()
        }
    }

    /// The scene's time at this moment, ahead of its picture. None unless the clock is running.
    pub fn seconds_now(&self) -> Option<f64> {
        Some(self.reached.seconds + self.steps.iter().map(|step| step.delta).sum::<f64>() + self.clock.seconds_owed()?)
    }

    /// `is_seen` says that the window has taken the last picture.
    pub fn next(&mut self, plan: &Plan, wishes: &Wishes, is_seen: bool) -> Option<Task> {
        let is_running = plan.animated && wishes.is_playing;
        if !is_running {
            self.pause();
        } else if is_seen && self.has_started && self.steps.is_empty() {
            let deltas = self.clock.tick(Instant::now(), wishes.speed, plan.has_history);
            self.steps.extend(deltas.into_iter().map(|delta| Step { delta, is_asked_for: false }));
        }
        let mut inputs = self.inputs(wishes);
        let step = self.steps.front().filter(|_| self.has_started);
        let will_tick_soon = is_running && wishes.speed >= 1.0;
        let mode = match step {
            _ if !self.has_started => Mode::Advance,
            Some(step) => {
                clock::advance(&mut inputs, step.delta, plan.has_history);
                if self.steps.len() == 1 { Mode::Advance } else { Mode::StepThrough }
            }
            None if inputs != self.reached && !will_tick_soon && !plan.animated => Mode::Advance,
            None if inputs != self.reached && !will_tick_soon => Mode::Redraw,
            None if self.need == Need::None => return None,
            None if self.need == Need::Change && !plan.animated => Mode::Advance,
            None => Mode::Redraw,
        };
        let is_step = step.is_some();
        self.holds_press = false;
        if is_step || !self.has_started {
            // However the scene's time has gone, its date is the real one.
            let since_start = chrono::TimeDelta::microseconds((inputs.seconds * 1e6) as i64);
            inputs.start = chrono::Local::now().naive_local().checked_sub_signed(since_start).unwrap_or(inputs.start);
        }
        Some(Task { inputs, mode, starts_over: !self.has_started, is_step, meets: std::mem::take(&mut self.need) })
    }

    pub fn finish(&mut self, task: Task) {
        if task.mode == Mode::StepThrough {
            self.require(Need::AnotherLook);
        }
        if task.is_step {
            self.steps.pop_front();
        }
        // A press while paused waits for a frame that a simulation takes part in.
        if task.mode != Mode::Redraw {
            self.keys.presses.forget(&task.inputs.keys.presses);
            self.buttons.forget(&task.inputs.buttons);
        }
        self.has_started = true;
        self.reached = task.inputs;
        self.reached.pointer.just_pressed = false;
    }

    /// For a frame that was abandoned. Its step is still at the head of the queue.
    pub fn put_back(&mut self, task: Task) {
        self.holds_press |= task.inputs.pointer.just_pressed;
        self.require(task.meets);
        self.require(Need::AnotherLook);
    }

    /// Keeps the step that is being drawn from being dropped by a pause, since it can no longer be taken back.
    pub fn insist_on(&mut self, task: &Task) {
        if let Some(step) = self.steps.front_mut().filter(|_| task.is_step) {
            step.is_asked_for = true;
        }
    }
}
