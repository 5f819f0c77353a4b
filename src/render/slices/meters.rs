//! What each part cost when it last ran, and so whether it needs slices.

use super::slicer::Experience;
use super::{Pace, SliceSize, Slicer, Spread};
use crate::base::digest::Digest;
use crate::gpu::Gpu;
use crate::scene::Plan;
use std::collections::{HashMap, HashSet};
use std::time::Instant;

/// What is expected of work that is too small to measure.
const LEAST_SECONDS: f64 = 20e-6;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct MeterKey {
    pub pass: Digest,
    /// None for what is never cut: clearing, copying and mip levels.
    pub part: Option<usize>,
}

/// What a part's cost is taken to depend on.
#[derive(Clone, Copy)]
pub struct Workload {
    pub cells: u64,
    pub pixels: u64,
    /// The cost falls with the pixels, as well as rising with them.
    pub is_all_pixels: bool,
    /// A few of its cells may cost far more than the rest.
    pub may_hide_cost: bool,
    /// Of the values that the user controls, any of which could be the count of a loop.
    pub settings: Digest,
}

#[derive(Clone, Copy)]
struct Meter {
    seconds: f64,
    /// The share of that which fewer pixels would not save.
    fixed_share: f64,
    workload: Workload,
    experience: Option<Experience>,
    /// The whole part has been seen.
    is_complete: bool,
}

impl Meter {
    fn expects(&self, workload: Workload) -> f64 {
        let ratio = workload.pixels as f64 / self.workload.pixels as f64;
        self.seconds * if workload.is_all_pixels { ratio } else { ratio.max(1.0) }
    }
}

/// Work that has been sent whole and not waited for.
struct Backlog {
    since: Instant,
    expected: f64,
    sent: Vec<MeterKey>,
}

#[derive(Default)]
pub struct Meters {
    by_pass: HashMap<Digest, HashMap<Option<usize>, Meter>>,
    backlog: Option<Backlog>,
}

impl Meters {
    /// What still holds after an edit.
    pub fn for_plan(&self, plan: &Plan) -> Self {
        let keys: HashSet<Digest> = plan.passes.iter().map(|pass| pass.key).collect();
        let kept = self.by_pass.iter().filter(|(key, _)| keys.contains(key));
        Self { by_pass: kept.map(|(key, meters)| (*key, meters.clone())).collect(), backlog: None }
    }

    fn get(&self, key: MeterKey) -> Option<&Meter> {
        self.by_pass.get(&key.pass)?.get(&key.part)
    }

    fn set(&mut self, key: MeterKey, meter: Meter) {
        self.by_pass.entry(key.pass).or_default().insert(key.part, meter);
    }

    /// None if it has not run.
    pub fn pass_seconds(&self, pass: Digest) -> Option<f64> {
        Some(self.by_pass.get(&pass)?.values().map(|meter| meter.seconds).sum())
    }

    /// The part of a pass's time that goes on its pixels.
    pub fn pixel_seconds(&self, pass: Digest) -> f64 {
        let meters = self.by_pass.get(&pass).into_iter().flat_map(HashMap::values);
        meters.map(|meter| meter.seconds * (1.0 - meter.fixed_share)).sum()
    }

    /// None for a part that should be sent whole.
    pub fn slicer(&self, key: MeterKey, workload: Workload, pace: Pace) -> Option<Slicer> {
        const FEWEST_AREA_CELLS: u64 = 9;
        let is_timed = matches!(pace.size, SliceSize::Timed { .. });
        let fewest = if workload.is_all_pixels && is_timed { FEWEST_AREA_CELLS } else { 2 };
        if pace.size == SliceSize::Whole || workload.cells < fewest {
            return None;
        }
        let anew = |spread: Spread| {
            Slicer::from_nothing(pace.size, workload.cells, if workload.may_hide_cost { spread } else { Spread::Even })
        };
        let Some(meter) = self.get(key).filter(|meter| is_timed && meter.is_complete) else {
            return Some(anew(Spread::Unknown));
        };
        let is_quick = meter.expects(workload) <= pace.longest_whole();
        match meter.experience {
            _ if meter.workload.settings != workload.settings => {
                Some(anew(if is_quick { Spread::Seen } else { Spread::Unknown }))
            }
            _ if is_quick => None,
            Some(experience) => Some(Slicer::from_experience(workload.cells, experience)),
            None => Some(anew(Spread::Unknown)),
        }
    }

    pub fn note_slice(&mut self, key: MeterKey, workload: Workload, slicer: &Slicer) {
        let meter = Meter {
            seconds: slicer.whole_seconds(),
            fixed_share: if workload.is_all_pixels { 0.0 } else { slicer.sending_share() },
            workload,
            experience: slicer.experience(),
            is_complete: slicer.is_done(),
        };
        self.set(key, meter);
    }

    /// To be called before a part is sent whole. It waits for the GPU if too much would otherwise pile up.
    pub fn note_whole(&mut self, gpu: &Gpu, key: MeterKey, workload: Workload, pace: Pace) {
        let expected = self.get(key).map_or(0.0, |meter| meter.expects(workload)).max(LEAST_SECONDS);
        let is_full = |backlog: &Backlog| {
            (backlog.expected + expected).max(backlog.since.elapsed().as_secs_f64()) > pace.longest_whole()
        };
        if self.backlog.as_ref().is_some_and(is_full) {
            self.settle(gpu);
        }
        let fixed_share = self.get(key).map_or(0.0, |meter| meter.fixed_share);
        self.set(key, Meter { seconds: expected, fixed_share, workload, experience: None, is_complete: true });
        if pace.size != SliceSize::Whole || pace.takes_turns {
            let empty = || Backlog { since: Instant::now(), expected: 0.0, sent: Vec::new() };
            let backlog = self.backlog.get_or_insert_with(empty);
            backlog.expected += expected;
            backlog.sent.push(key);
        }
    }

    /// Waits for the backlog, and shares its time out among its parts. One that has turned slow is sliced next time.
    pub fn settle(&mut self, gpu: &Gpu) {
        let Some(backlog) = self.backlog.take() else { return };
        gpu.finish();
        let surprise = backlog.since.elapsed().as_secs_f64() / backlog.expected;
        for key in backlog.sent.into_iter().collect::<HashSet<_>>() {
            if let Some(meter) = self.by_pass.get_mut(&key.pass).and_then(|meters| meters.get_mut(&key.part)) {
                meter.seconds *= surprise;
            }
        }
    }
}
