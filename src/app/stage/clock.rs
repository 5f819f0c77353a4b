//! Turns the time that has passed into frames to draw.

use crate::render::Inputs;
use std::time::{Duration, Instant};

pub const RATE: f64 = 60.0;
/// In seconds.
const LONGEST_TICK: f64 = 2.0;

#[derive(Default)]
pub struct Clock {
    last_tick: Option<Instant>,
    /// The part of a simulation's next frame that has been waited out, and the time that this took.
    owed_frames: f64,
    owed_seconds: f64,
    /// Frames shown each second, smoothed.
    pub measured_rate: f64,
}

impl Clock {
    /// The length, in scene seconds, of each frame to draw now.
    pub fn tick(&mut self, now: Instant, speed: f64, has_history: bool) -> Vec<f64> {
        let elapsed = now.duration_since(*self.last_tick.get_or_insert(now)).as_secs_f64();
        // A display's frames come a little early or late, and the scene keeps step with them.
        if elapsed < 0.75 / RATE {
            return Vec::new();
        }
        self.last_tick = Some(now);
        let weight = if self.measured_rate == 0.0 { 1.0 } else { (elapsed * 2.0).min(1.0) };
        self.measured_rate += (1.0 / elapsed - self.measured_rate) * weight;
        // After a sleep or a long load, time carries on rather than leaping.
        self.owed_seconds += elapsed.min(LONGEST_TICK) * speed;
        // A simulation that cannot keep up runs slower; it never falls ever further behind.
        self.owed_frames += speed;
        let count = if has_history { self.owed_frames.floor() } else { 1.0 };
        self.owed_frames = self.owed_frames.fract();
        if count == 0.0 { Vec::new() } else { vec![std::mem::take(&mut self.owed_seconds) / count; count as usize] }
    }

    /// The time that has passed and that no frame has been called for. None if the clock is not keeping up with it.
    pub fn seconds_owed(&self) -> Option<f64> {
        let elapsed = self.last_tick?.elapsed().as_secs_f64();
        (elapsed < LONGEST_TICK).then_some(self.owed_seconds + elapsed)
    }

    pub fn stop(&mut self) {
        self.last_tick = None;
    }

    pub fn next_tick(&self) -> Option<Instant> {
        self.last_tick.map(|last| last + Duration::from_secs_f64(1.0 / RATE))
    }
}

pub fn advance(inputs: &mut Inputs, delta: f64, has_history: bool) {
    inputs.delta = delta;
    if has_history {
        inputs.seconds += delta;
        inputs.frame += 1;
    } else {
        scrub(inputs, inputs.seconds + delta);
    }
}

/// Without history, the frame number is only the time by another name.
pub fn scrub(inputs: &mut Inputs, seconds: f64) {
    inputs.seconds = seconds;
    inputs.frame = (seconds * RATE + 1e-6) as u64;
}
