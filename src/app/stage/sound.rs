//! Makes the open scene's sound a little ahead of its clock, and keeps the speaker in step with that clock.

use super::player::Player;
use crate::base::digest::{Digest, bits, digest};
use crate::diagnostic::Failure;
use crate::render::{Musician, Progress};
use crate::scene::{Plan, Values};
use crate::sound::{self, Speaker};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// In seconds.
const MADE_AHEAD: f64 = 4.0;
const CUE_INTERVAL: Duration = Duration::from_millis(100);

struct Performance {
    plan: Arc<Plan>,
    /// None once it has failed.
    musician: Option<Musician>,
    /// Of the values that its samples were made with.
    settings: Digest,
}

#[derive(Default)]
pub struct Sound {
    performance: Option<Performance>,
    speaker: Option<Speaker>,
    /// There is nothing to play on, and the user has been told.
    is_hopeless: bool,
}

impl Sound {
    /// Says when it wants its next turn. It fails once for each trouble.
    pub fn take_turn(&mut self, player: &Player, values: &Values) -> Result<Option<Instant>, String> {
        let plan = player.renderer.plan();
        self.performance.take_if(|performance| !Arc::ptr_eq(&performance.plan, plan));
        let Some(seconds) = player.sound_seconds().filter(|_| !self.is_hopeless && plan.has_sound()) else {
            self.speaker = None;
            return Ok(None);
        };
        let settings = settings(plan, values);
        let Some(Performance { musician, settings: made_with, .. }) = &mut self.performance else {
            let performance = self.performance.insert(Performance { plan: plan.clone(), musician: None, settings });
            performance.musician = Some(Musician::new(&player.renderer).map_err(cannot_make)?);
            return Ok(Some(Instant::now()));
        };
        let Some(mut playing) = musician.take() else {
            self.speaker = None;
            return Ok(None);
        };
        if std::mem::replace(made_with, settings) != settings {
            playing.start_over();
        }
        let wanted = sound::position_at(seconds)..sound::position_at(seconds + MADE_AHEAD);
        let progress = playing.work(wanted, values).map_err(cannot_make)?;
        let mix = &musician.insert(playing).mix;
        if let Err(cause) = self.speaker.get_or_insert_with(Speaker::start).follow(mix, seconds) {
            self.is_hopeless = true;
            return Err(format!("the scene's sound cannot be played: {cause}"));
        }
        Ok(Some(Instant::now() + if progress == Progress::Done { CUE_INTERVAL } else { Duration::ZERO }))
    }
}

fn cannot_make(failure: Failure) -> String {
    format!("the scene's sound cannot be made: {}", failure.into_summary())
}

fn settings(plan: &Plan, values: &Values) -> Digest {
    let calls = plan.sound_track.iter().flat_map(|track| plan.passes[track.pass].calls());
    let parameters = calls.flat_map(|call| &plan.parameters[call.parameters.clone()]);
    digest(parameters.map(|parameter| values.get(parameter).map(bits)).collect::<Vec<_>>())
}
