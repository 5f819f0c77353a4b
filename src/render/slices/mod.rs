//! Cuts slow work into slices, since a GPU runs one draw at a time and nothing can interrupt it.
//!
//! A pass is made of [`Part`]s, and a part of cells. [`Meters`] remember what each part cost: a quick one is sent
//! whole and not waited for, and a [`Slicer`] walks through the cells of any other.

mod meters;
mod part;
mod slicer;
#[cfg(test)]
mod tests;

pub use meters::{MeterKey, Meters, Workload};
pub use part::{Part, Run, blocks, rectangles};
pub use slicer::{Slicer, Spread};

use crate::gpu::{Feature, Gpu};

/// How long the GPU may be kept at a stretch.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pace {
    pub size: SliceSize,
    /// Others use the GPU between turns, so nothing may be left running when a turn ends.
    pub takes_turns: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SliceSize {
    /// Each should take `seconds`. Until one does, each may be `growth` times the last.
    Timed {
        seconds: f64,
        growth: f64,
    },
    /// The same number of cells, whatever they cost.
    Cells(u64),
    Whole,
}

impl Pace {
    /// A fraction of a display frame, so that the controls never wait long for the GPU.
    pub fn beside_a_window(gpu: &Gpu) -> Self {
        Self { size: SliceSize::Timed { seconds: 0.008, growth: 4.0 }.unless_overridden(gpu), takes_turns: true }
    }

    /// For while nobody is using the controls. Each slice ends with part of the GPU idle, so longer ones waste less.
    pub fn relaxed(self) -> Self {
        match self.size {
            SliceSize::Timed { seconds, growth } => {
                Self { size: SliceSize::Timed { seconds: seconds * 3.0, growth }, ..self }
            }
            _ => self,
        }
    }

    /// Far within any watchdog's patience, and the user's.
    pub fn alone(gpu: &Gpu) -> Self {
        Self { size: SliceSize::Timed { seconds: 0.1, growth: 16.0 }.unless_overridden(gpu), takes_turns: false }
    }

    /// How long a turn lasts, if its slices are shorter than they may be.
    pub(super) fn turn_seconds(self) -> f64 {
        match self.size {
            SliceSize::Timed { seconds, .. } => seconds / 2.0,
            SliceSize::Cells(_) => 0.0,
            SliceSize::Whole => f64::INFINITY,
        }
    }

    /// The most that is sent in one go without being cut. Cutting a part in two would gain too little.
    fn longest_whole(self) -> f64 {
        self.turn_seconds() * 4.0
    }
}

impl SliceSize {
    fn unless_overridden(self, gpu: &Gpu) -> Self {
        let forced = std::env::var("GLIBPAD_SLICE_CELLS").ok().and_then(|cells| cells.parse::<u64>().ok());
        match forced {
            _ if !gpu.has(Feature::Slices) => Self::Whole,
            Some(cells) => Self::Cells(cells.max(1)),
            None => self,
        }
    }
}
