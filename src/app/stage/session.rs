//! The open scene on the render thread: its loads, its player and its problems.

use super::compilers::{Build, Compilers, Delivery};
use super::messages::{Activity, SceneId, SceneNews, Wishes};
use super::player::Player;
use super::sound::Sound;
use super::tracer::Tracer;
use crate::diagnostic::{Diagnostic, Report};
use crate::gpu::Gpu;
use crate::render::{Inputs, Linked, Output, Pace, Viewer};
use crate::scene::Loaded;
use std::path::PathBuf;
use std::rc::Rc;

/// A load whose programs are not all linked, or that is waiting for a frame to end.
struct Arrival {
    build: Build,
    report: Report,
}

#[derive(Default)]
pub struct Session {
    pub id: SceneId,
    pub path: PathBuf,
    pub wishes: Wishes,
    /// None until a load has been good.
    pub player: Option<Player>,
    pub sound: Sound,
    pub tracer: Tracer,
    /// To start again from, if the player is lost.
    pub last_load: Option<Loaded>,
    arrival: Option<Arrival>,
    /// Those of the last load that failed or was replaced, which the next may have a use for.
    spare_programs: Linked,
    /// Deleting them takes time, so it waits until a picture has been sent.
    pub dead_programs: Linked,
    /// Of the latest load, good or not, and of drawing since.
    report: Report,
    /// Why the last frame could not be drawn.
    failure: Option<Diagnostic>,
}

impl Session {
    pub fn new(id: SceneId, path: PathBuf) -> Self {
        Self { id, path, ..Self::default() }
    }

    /// What is left when all that is on the GPU is thrown away.
    pub fn emptied(self) -> Self {
        Self { wishes: self.wishes, last_load: self.last_load, ..Self::new(self.id, self.path) }
    }

    pub fn wish(&mut self, wishes: Wishes) {
        self.tracer.wish(&self.wishes, &wishes);
        self.wishes = wishes;
        if let Some(player) = &mut self.player {
            player.wish(self.wishes.clone());
        }
    }

    /// Replaces any load that is still on its way. Returns news if there is nothing to compile.
    pub fn load(&mut self, loaded: Loaded) -> Option<SceneNews> {
        self.last_load = Some(loaded.clone());
        if let Some(earlier) = self.arrival.take() {
            self.spare_programs = earlier.build.linked;
        }
        let Some(plan) = loaded.plan else {
            (self.report, self.failure) = (loaded.report, None);
            return Some(SceneNews::Loaded(None, self.report.clone()));
        };
        let mut ready = vec![&self.spare_programs];
        ready.extend(self.player.as_ref().map(|player| player.renderer.programs()));
        // Any size that is no power of two warms up the same code.
        let size = self.wishes.size.unwrap_or([600, 600]);
        let output = Output { samples: self.wishes.samples, ..Output::plain(size) };
        let inputs = self.player.as_ref().map_or_else(Inputs::default, Player::inputs);
        self.arrival = Some(Arrival { build: Build::new(plan, &ready, output, inputs), report: loaded.report });
        None
    }

    pub fn offer(&mut self, delivery: &Delivery) {
        self.tracer.offer(delivery);
        if let Some(arrival) = &mut self.arrival {
            arrival.build.offer(delivery);
        }
    }

    /// Says whether it did any work itself.
    pub fn compile(&mut self, gpu: &Gpu, compilers: &mut Compilers) -> bool {
        let Some(arrival) = &mut self.arrival else { return false };
        let has_linked = compilers.advance(gpu, &mut arrival.build);
        if !self.spare_programs.is_empty() {
            self.dead_programs = std::mem::take(&mut self.spare_programs);
        }
        has_linked
    }

    /// Takes a load that is ready if it is good; otherwise the last good one carries on.
    pub fn install(&mut self, gpu: &Gpu, viewer: &Rc<Viewer>, pace: Pace) -> Option<SceneNews> {
        let arrival = self.arrival.as_mut().filter(|arrival| arrival.build.is_complete())?;
        arrival.report.merge(&arrival.build.errors());
        if !arrival.report.has_errors() && !self.player.as_mut().is_none_or(Player::make_way) {
            return None;
        }
        let Arrival { build, mut report } = self.arrival.take()?;
        let installed = match &mut self.player {
            _ if report.has_errors() => Ok(()),
            Some(player) => {
                self.spare_programs = player.renderer.programs().clone();
                player.reload(build.plan.clone(), &build.linked)
            }
            None => Player::new(gpu, viewer.clone(), build.plan.clone(), &build.linked, pace)
                .map(|player| self.player.insert(player).wish(self.wishes.clone())),
        };
        report.merge(&installed.err().unwrap_or_default());
        if report.has_errors() {
            self.spare_programs = build.linked;
        }
        (self.report, self.failure) = (report.clone(), None);
        Some(SceneNews::Loaded((!report.has_errors()).then_some(build.plan), report))
    }

    /// After a frame, or a `failure` to draw one. Returns news if the problems have changed.
    pub fn note_problems(&mut self, failure: Option<Diagnostic>) -> Option<SceneNews> {
        let known = (self.report.all().len(), self.failure.as_ref().map(Diagnostic::identity));
        self.failure = failure;
        if let Some(player) = &self.player {
            self.report.merge(player.renderer.problems());
        }
        if known == (self.report.all().len(), self.failure.as_ref().map(Diagnostic::identity)) {
            return None;
        }
        let mut report = self.report.clone();
        report.extend(self.failure.clone());
        Some(SceneNews::Problems(report))
    }

    pub fn activity(&self) -> Activity {
        match &self.player {
            _ if self.arrival.is_some() => Activity::Compiling,
            Some(player) if player.is_awaited() => Activity::Drawing,
            _ => Activity::None,
        }
    }
}
