//! A frame in the making: begun, worked on a turn at a time, and finished or abandoned.

use super::execute::PassRun;
use super::settling::Settled;
use super::undo::Undo;
use super::visit::{Mode, Visit};
use super::{Inputs, Renderer};
use crate::diagnostic::Diagnostic;
use crate::scene::{Pass, Plan, Step, Texture};
use std::collections::{HashMap, VecDeque};
use std::time::Instant;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Progress {
    Unfinished,
    Done,
}

pub struct Frame {
    pub inputs: Inputs,
    visits: VecDeque<Visit>,
    running: Option<PassRun>,
    undo: Undo,
    /// The textures have the sizes that its values call for.
    is_sized: bool,
    /// To be kept if it is finished.
    settled: Option<Settled>,
}

/// How often each pass of the latest frame ran, and how often its result was there already.
#[derive(Default)]
pub struct Tally {
    pub ran: HashMap<usize, u32>,
    pub skipped: HashMap<usize, u32>,
}

/// A frame's time in seconds, with the rest of any pass that is under way.
#[derive(Debug, Clone, Copy, Default)]
pub struct Cost {
    /// On the pixels of targets that could have fewer.
    pub scalable: f64,
    pub fixed: f64,
    /// What `scalable` would gain if no pass were skipped, as after a change of size.
    pub skipped: f64,
}

impl Cost {
    pub fn total(self) -> f64 {
        self.scalable + self.fixed
    }
}

impl Renderer {
    /// Draws a whole frame.
    pub fn render(&mut self, inputs: &Inputs, mode: Mode) -> Result<(), Diagnostic> {
        self.begin(inputs, mode);
        while self.work()? == Progress::Unfinished {}
        Ok(())
    }

    /// Nothing else may change the renderer until [`Self::work`] or [`Self::abandon`] has ended the frame.
    pub fn begin(&mut self, inputs: &Inputs, mode: Mode) {
        debug_assert!(self.frame.is_none());
        let plan = self.plan.clone();
        let settled = Settled::at(self.settled.as_ref(), &plan, inputs, self.output.size);
        let inputs = Inputs {
            frames_since_change: settled.as_ref().map_or(0, |settled| settled.frames(inputs)),
            ..inputs.clone()
        };
        let steps = &plan.frame(inputs.frame).steps;
        let settled = settled.filter(|_| Settled::is_heard_in(mode));
        let mut frame =
            Frame { inputs, visits: VecDeque::new(), running: None, undo: Undo::default(), is_sized: false, settled };
        match plan.sound_track.filter(|_| mode == Mode::Sound) {
            Some(track) => frame.visits.push_back(Visit::plain(track.pass, mode)),
            None => self.list_visits(&plan, steps, Visit::plain(0, mode), &mut frame),
        }
        self.awaits_clip = false;
        self.has_depth.clear();
        self.tally = Tally::default();
        self.frame = Some(frame);
    }

    /// Each visit is like `like`, but for its pass.
    fn list_visits(&mut self, plan: &Plan, steps: &[Step], like: Visit, frame: &mut Frame) {
        for step in steps {
            match step {
                Step::Pass(pass) => frame.visits.push_back(Visit { pass: *pass, ..like }),
                Step::Once { key, steps } if like.mode != Mode::ScreenOnly && self.done.insert(*key) => {
                    frame.undo.blocks.push(*key);
                    self.list_visits(plan, steps, Visit::plain(0, Mode::Advance), frame);
                }
                Step::Once { .. } => {}
                Step::Repeat { count, steps } => {
                    let (parameter, values) = (&plan.parameters[*count], &frame.inputs.values);
                    let given = || values.get(parameter).map_or(0.0, |value| value[0]);
                    let wanted = plan.worked_out(parameter, self.output.size, values).unwrap_or_else(given);
                    // An edit may have lowered the ceiling under a value that was set before it.
                    let turns = wanted.clamp(0.0, parameter.ceiling.unwrap_or(0.0)) as u64;
                    for turn in 0..turns {
                        self.list_visits(
                            plan,
                            steps,
                            Visit { is_last: like.is_last && turn + 1 == turns, turn, ..like },
                            frame,
                        );
                    }
                }
            }
        }
    }

    /// Takes a turn of about one slice. A failure ends the frame.
    pub fn work(&mut self) -> Result<Progress, Diagnostic> {
        let Some(mut frame) = self.frame.take() else { return Ok(Progress::Done) };
        let progress = self.take_turn(&mut frame);
        if self.pace.takes_turns {
            self.meters.settle(&self.gpu);
        }
        match progress {
            Ok(Progress::Unfinished) => self.frame = Some(frame),
            Ok(Progress::Done) => {
                self.settled = frame.settled.or(self.settled.take());
                self.commit(frame.undo);
            }
            Err(_) => self.roll_back(frame.undo),
        }
        progress
    }

    fn take_turn(&mut self, frame: &mut Frame) -> Result<Progress, Diagnostic> {
        let plan = self.plan.clone();
        let start = Instant::now();
        if !std::mem::replace(&mut frame.is_sized, true) {
            self.resize_for(&frame.inputs.values)?;
        }
        if let Some(run) = &mut frame.running {
            // Others may have drawn since the last turn.
            run.is_aimed = false;
        }
        loop {
            if let Some(run) = frame.running.take() {
                frame.running = self.continue_pass(&plan, run)?;
            } else if let Some(visit) = frame.visits.pop_front() {
                frame.running = self.start_pass(&plan, visit, &frame.inputs, &mut frame.undo)?;
            }
            if frame.running.is_none() && frame.visits.is_empty() {
                return Ok(Progress::Done);
            } else if start.elapsed().as_secs_f64() >= self.pace.turn_seconds() {
                if let Some(run) = &frame.running {
                    self.blame_errors_on(&plan.passes[run.visit.pass]);
                }
                return Ok(Progress::Unfinished);
            }
        }
    }

    /// Lets the frame that was just begun be abandoned at any point, for the price of a copy of each simulation's state.
    pub fn keep_way_back(&mut self) {
        if let Some(frame) = &mut self.frame {
            frame.undo.keeps_copies = true;
        }
    }

    /// Drops the frame as if it had never begun. False if it has changed a simulation for good, and must be finished.
    pub fn abandon(&mut self) -> bool {
        if let Some(frame) = self.frame.take_if(|frame| frame.undo.is_possible()) {
            self.roll_back(frame.undo);
        }
        self.frame.is_none()
    }

    /// Drops the frame whatever it has changed. Only a reset may follow.
    pub fn give_up(&mut self) {
        if let Some(frame) = self.frame.take() {
            self.roll_back(frame.undo);
        }
    }

    /// Whether the frame runs a `Once` block, whose work would be done again if it were abandoned.
    pub fn is_setting_up(&self) -> bool {
        self.frame.as_ref().is_some_and(|frame| !frame.undo.blocks.is_empty())
    }

    /// Of the frame so far, or of the last one. `can_scale` says which targets could have fewer pixels.
    pub fn cost(&self, can_scale: impl Fn(&Texture) -> bool) -> Cost {
        let scalable = |pass: &Pass| match pass.writes.first() {
            Some(&id) if can_scale(&self.plan.textures[id]) => self.meters.pixel_seconds(pass.key),
            _ => 0.0,
        };
        let mut cost = Cost::default();
        for (&index, &turns) in &self.tally.ran {
            let scalable = scalable(&self.plan.passes[index]);
            cost.scalable += scalable * f64::from(turns);
            cost.fixed += (self.pass_seconds(index).unwrap_or(0.0) - scalable) * f64::from(turns);
        }
        for (&index, &turns) in &self.tally.skipped {
            cost.skipped += scalable(&self.plan.passes[index]) * f64::from(turns);
        }
        cost
    }

    /// What a pass took when it last ran.
    pub fn pass_seconds(&self, pass: usize) -> Option<f64> {
        self.meters.pass_seconds(self.plan.passes[pass].key)
    }
}

#[cfg(test)]
impl Renderer {
    pub(super) fn is_on_its_last_pass(&self) -> bool {
        self.frame.as_ref().is_none_or(|frame| frame.visits.len() <= 1)
    }
}
