//! Sizes each slice of a part from the time that the last ones took.
//!
//! Like a network sender, it starts with one cell, grows fast until a slice takes as long as it may, and from then on
//! grows slowly and shrinks at once. It knows nothing of GL.

use super::SliceSize;
use std::ops::Range;

/// A slice that takes this share of its time ends the fast growth.
const NEARLY_FULL: f64 = 0.8;
const SLOW_GROWTH: f64 = 1.125;
/// What may go on extra slices of an unknown part, in case its cost is all in one corner.
const SURVEY_SECONDS: f64 = 0.001;
/// An empty slice that takes longer may have included a late compile, so it is tried again.
const SUSPECT_SECONDS: f64 = 0.001;
/// However little is gained by it, a slice aims to end well before a watchdog's two seconds.
const LONGEST_SECONDS: f64 = 0.8;

/// What one run through a part leaves for the next.
#[derive(Debug, Clone, Copy)]
pub struct Experience {
    /// The time of a slice with no cells: its draw calls, its vertices, and waiting for it.
    overhead: f64,
    /// The time of one cell. A wide GPU does many in that same time.
    latency: f64,
    /// The cells in the first slice that was full.
    size: f64,
    /// What that size was found under.
    rule: SliceSize,
}

/// What is known of where in a part its cost lies.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Spread {
    Unknown,
    /// It has been drawn before.
    Seen,
    Even,
}

pub struct Slicer {
    rule: SliceSize,
    cells: u64,
    done: u64,
    /// Empty slices still to be timed.
    probes: u32,
    overhead: f64,
    latency: f64,
    size: f64,
    /// The size of the first full slice. Growth is fast until there has been one.
    full_size: Option<f64>,
    spread: Spread,
    /// Without overhead.
    spent: f64,
    /// The time that the draw calls themselves took, and that the slices took in all.
    sending: f64,
    elapsed: f64,
    /// Seconds for each cell, in the last two slices.
    recent_rates: [f64; 2],
}

impl Slicer {
    pub fn from_nothing(rule: SliceSize, cells: u64, spread: Spread) -> Self {
        let (probes, size) = match rule {
            SliceSize::Timed { .. } => (2, 1.0),
            SliceSize::Cells(size) => (0, size as f64),
            SliceSize::Whole => (0, cells as f64),
        };
        Self {
            rule,
            cells,
            done: 0,
            probes,
            overhead: if probes == 0 { 0.0 } else { f64::INFINITY },
            latency: f64::INFINITY,
            size,
            full_size: None,
            spread,
            spent: 0.0,
            sending: 0.0,
            elapsed: 0.0,
            recent_rates: [0.0; 2],
        }
    }

    pub fn from_experience(cells: u64, Experience { overhead, latency, size, rule }: Experience) -> Self {
        Self {
            probes: 0,
            overhead,
            latency,
            size,
            full_size: Some(size),
            ..Self::from_nothing(rule, cells, Spread::Seen)
        }
    }

    /// A shorter time holds from the very next slice. A longer one is grown into.
    pub fn follow(&mut self, rule: SliceSize) {
        if let (SliceSize::Timed { seconds: old, .. }, SliceSize::Timed { seconds: new, .. }) = (self.rule, rule) {
            self.size = (self.size * (new / old).min(1.0)).max(1.0);
            self.rule = rule;
        }
    }

    pub fn is_done(&self) -> bool {
        self.done == self.cells
    }

    /// The cells to draw next. With none, the slice is drawn all the same, and clipped away.
    pub fn next_slice(&self) -> Range<u64> {
        let size = if self.probes > 0 { 0 } else { self.size.round() as u64 };
        self.done..self.cells.min(self.done + size)
    }

    pub fn record_sending(&mut self, seconds: f64) {
        self.sending += seconds;
    }

    /// Takes in how long [`Self::next_slice`] took.
    pub fn record(&mut self, seconds: f64) {
        let slice = self.next_slice();
        self.elapsed += seconds;
        self.overhead = self.overhead.min(seconds);
        if slice.is_empty() {
            self.probes = if seconds > SUSPECT_SECONDS { self.probes - 1 } else { 0 };
            return;
        }
        let cells = (slice.end - slice.start) as f64;
        self.done = slice.end;
        self.latency = if cells == 1.0 { seconds } else { self.latency.min(seconds) };
        self.spent += seconds - self.overhead;
        self.recent_rates = [self.recent_rates[1], (seconds - self.overhead) / cells];
        if let SliceSize::Timed { seconds: allowed, growth } = self.rule
            && !self.is_done()
        {
            self.resize(cells, seconds, allowed, growth);
        }
    }

    fn resize(&mut self, cells: f64, seconds: f64, allowed: f64, growth: f64) {
        // A shorter slice would waste over a tenth on overhead, or leave part of the GPU idle.
        let worthwhile = (self.overhead * 10.0).max(self.latency * 2.5).min(LONGEST_SECONDS.max(self.overhead * 2.0));
        let aim = allowed.max(worthwhile);
        let work = (seconds - self.overhead).max(seconds / 64.0);
        let fitting = cells * (aim - self.overhead) / work;
        if seconds >= aim * NEARLY_FULL {
            self.full_size.get_or_insert(fitting.max(1.0));
        }
        let most = match self.full_size {
            Some(_) => cells * SLOW_GROWTH + 1.0,
            // Where each slice costs dearly, so does caution.
            None if self.overhead > SUSPECT_SECONDS || self.spread == Spread::Even => cells * growth * growth,
            None if self.spread == Spread::Unknown => (cells * growth).min(self.survey_size(cells, seconds)),
            None => cells * growth,
        };
        self.size = fitting.min(most).max(1.0);
    }

    fn survey_size(&self, cells: f64, seconds: f64) -> f64 {
        let is_latency_bound = self.latency > self.overhead * 2.0 && seconds < self.latency * 2.0;
        if is_latency_bound { f64::INFINITY } else { (self.cells as f64 * self.overhead / SURVEY_SECONDS).max(cells) }
    }

    /// What the part would take if it were drawn whole. Until it is done this errs low, so that a hiccup is not believed.
    pub fn whole_seconds(&self) -> f64 {
        if self.done == 0 {
            return 0.0;
        }
        let [earlier, latest] = self.recent_rates;
        let rate = (self.spent / self.done as f64).min(earlier).min(latest);
        self.overhead + self.spent + rate * (self.cells - self.done) as f64
    }

    /// The share of the time that went before any pixel was shaded. A software renderer spends it on vertices.
    pub fn sending_share(&self) -> f64 {
        self.sending / self.elapsed.max(f64::MIN_POSITIVE)
    }

    /// None for a part that never filled a slice.
    pub fn experience(&self) -> Option<Experience> {
        let size = self.full_size?.min(self.size * 2.0);
        Some(Experience { overhead: self.overhead, latency: self.latency, size, rule: self.rule })
    }
}
