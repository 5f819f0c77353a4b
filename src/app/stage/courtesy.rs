//! Keeps the render thread off the GPU while the window draws.
//!
//! A frame of the window reaches the GPU in several batches, and each would otherwise wait behind a slice.

use std::time::{Duration, Instant};

/// The window may have been hidden before it could say that it was done.
const LONGEST_PAUSE: Duration = Duration::from_millis(50);

/// A window that has had no input for this long is probably only being watched.
const QUIET: Duration = Duration::from_millis(250);

/// What the window wants the GPU for.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Claim {
    #[default]
    None,
    /// Any frame. In a drag they come one after another, so only a scene that is slow anyway gives way.
    Frame { has_input: bool },
    /// The answer to a key or a click.
    Answer,
}

#[derive(Default)]
pub struct Courtesy {
    claim: Claim,
    ends: Option<Instant>,
    used_at: Option<Instant>,
    /// A claim has ended since the last turn. Without a turn between claims, the scene would starve.
    is_owed_a_turn: bool,
}

impl Courtesy {
    pub fn note(&mut self, claim: Claim) {
        self.is_owed_a_turn |= self.claim != Claim::None && claim == Claim::None;
        self.claim = claim;
        self.ends = Some(Instant::now() + LONGEST_PAUSE);
        if matches!(claim, Claim::Answer | Claim::Frame { has_input: true }) {
            self.used_at = Some(Instant::now());
        }
    }

    pub fn is_window_quiet(&self) -> bool {
        self.ends.is_some() && self.used_at.is_none_or(|used_at| used_at.elapsed() > QUIET)
    }

    /// When to ask again, if no turn may be taken now.
    pub fn wait_until(&mut self, is_frame_long: bool) -> Option<Instant> {
        let gives_way = self.claim == Claim::Answer || matches!(self.claim, Claim::Frame { .. }) && is_frame_long;
        let is_owed_a_turn = std::mem::take(&mut self.is_owed_a_turn);
        self.ends.filter(|ends| gives_way && !is_owed_a_turn && *ends > Instant::now())
    }
}
