//! Which passes a frame runs, and one turn of one of them.

use crate::scene::Pass;

/// Which of a frame's passes to run.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mode {
    Advance,
    /// Draws the same frame again, leaving any simulation where it is.
    Redraw,
    /// Only what later frames depend on.
    StepThrough,
    /// Another tile of the frame that was just drawn.
    ScreenOnly,
    /// The sound track's pass alone. The frame number counts its blocks.
    Sound,
}

impl Mode {
    pub(super) fn includes(self, pass: &Pass) -> bool {
        match self {
            Self::Advance | Self::Sound => true,
            Self::Redraw => !pass.advances,
            Self::StepThrough => pass.feeds_history,
            Self::ScreenOnly => pass.is_on_screen(),
        }
    }
}

/// One turn of one pass.
#[derive(Clone, Copy)]
pub struct Visit {
    pub pass: usize,
    pub mode: Mode,
    /// False in all but the final turn of a `Repeat`.
    pub is_last: bool,
    /// Of the innermost `Repeat`, from 0.
    pub turn: u64,
}

impl Visit {
    pub fn plain(pass: usize, mode: Mode) -> Self {
        Self { pass, mode, is_last: true, turn: 0 }
    }
}
