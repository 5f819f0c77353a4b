//! Plays a mix in step with the scene's clock, on a thread of its own.

#[cfg(any(windows, target_os = "macos"))]
#[path = "device.rs"]
mod output;
#[cfg(not(any(windows, target_os = "macos")))]
#[path = "player.rs"]
mod output;

use super::{Mix, RATE, position_at};
use output::Output;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

/// How far ahead of the clock samples are sent. Sound goes on for this long after a pause.
const LEAD: Duration = Duration::from_millis(120);
const TOP_UP: Duration = Duration::from_millis(15);
/// In seconds. Less than this is the jitter of frames, and to follow it would click.
const TOLERATED_DRIFT: f64 = 0.1;

/// The scene is at this time now, and sounds like this.
struct Cue {
    mix: Mix,
    seconds: f64,
    at: Instant,
}

/// Dropping it ends the sound.
pub struct Speaker {
    cues: Sender<Cue>,
    failure: Receiver<String>,
}

impl Speaker {
    pub fn start() -> Self {
        let (cues, inbox) = channel();
        let (complaints, failure) = channel();
        std::thread::spawn(move || play(&inbox).map_err(|cause| complaints.send(cause)));
        Self { cues, failure }
    }

    /// Fails once it has turned out that there is nothing to play on.
    pub fn follow(&self, mix: &Mix, seconds: f64) -> Result<(), String> {
        // A thread that has ended says why below.
        let _ = self.cues.send(Cue { mix: mix.clone(), seconds, at: Instant::now() });
        self.failure.try_recv().map_or(Ok(()), Err)
    }
}

fn play(inbox: &Receiver<Cue>) -> Result<(), String> {
    let Ok(mut cue) = inbox.recv() else { return Ok(()) };
    let mut output = Output::open()?;
    let start = Instant::now();
    let mut sent: u64 = 0;
    // Of the next sample to send.
    let mut position = position_at(cue.seconds);
    loop {
        let now = Instant::now();
        let elapsed = position_at((now - start).as_secs_f64());
        // What could not be sent in time is not sent late.
        sent = sent.max(elapsed);
        let due = position_at(cue.seconds + (now - cue.at).as_secs_f64()) + (sent - elapsed);
        if position.abs_diff(due) as f64 > TOLERATED_DRIFT * f64::from(RATE) {
            position = due;
        }
        let count = (elapsed + position_at(LEAD.as_secs_f64())).saturating_sub(sent);
        output.send(&cue.mix.samples(position..position + count))?;
        position += count;
        sent += count;
        match inbox.recv_timeout(TOP_UP) {
            Ok(next) => cue = inbox.try_iter().last().unwrap_or(next),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
    }
}
