//! All that a scene sounds like.

use super::{Sample, Track};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Mix {
    pub tracks: Vec<Arc<Track>>,
    /// What a shader has made so far, by the position at which each stretch starts. Elsewhere it is silent.
    pub stretches: BTreeMap<u64, Arc<Vec<Sample>>>,
}

impl Mix {
    pub fn samples(&self, positions: Range<u64>) -> Vec<Sample> {
        positions.map(|position| self.at(position)).collect()
    }

    fn at(&self, position: u64) -> Sample {
        let stretch = self.stretches.range(..=position).next_back();
        let made = stretch.and_then(|(start, samples)| samples.get((position - start) as usize).copied());
        let add = |sum: Sample, more: Sample| [sum[0].saturating_add(more[0]), sum[1].saturating_add(more[1])];
        self.tracks.iter().map(|track| track.at(position)).fold(made.unwrap_or_default(), add)
    }
}
