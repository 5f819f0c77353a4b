//! A uniform that moves evenly over the frames.

use crate::scene::{Assignment, Plan, Values};
use std::ops::Range;

/// `NAME=FROM..TO`, or `NAME=FROM..TO@A..B` to fix its frames whichever of them this run draws.
#[derive(Debug, Clone)]
pub struct Sweep {
    assignment: Assignment,
    ends: [String; 2],
    frames: Option<Range<u64>>,
}

impl std::str::FromStr for Sweep {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const FORM: &str = "write NAME=FROM..TO, as in uGain=0..1";
        let assignment: Assignment = text.parse().map_err(|_| FORM)?;
        let (ends, frames) =
            assignment.value.split_once('@').map_or((&*assignment.value, None), |(ends, frames)| (ends, Some(frames)));
        // In `0...5`, the first dot could end `0.` or the last begin `.5`.
        let (from, to) = ends.split_once("..").filter(|_| !ends.contains("...")).ok_or(FORM)?;
        Ok(Self { ends: [from.into(), to.into()], frames: frames.map(parse_frames).transpose()?, assignment })
    }
}

impl Sweep {
    pub fn has_own_frames(&self) -> bool {
        self.frames.is_some()
    }

    /// The first of the frames gets FROM and the last gets TO.
    pub fn apply(&self, frame: u64, drawn: &Range<u64>, plan: &Plan, values: &mut Values) -> Result<(), String> {
        let frames = self.frames.as_ref().unwrap_or(drawn);
        let part = (frame.saturating_sub(frames.start) as f64 / (frames.end - frames.start - 1).max(1) as f64).min(1.0);
        let (from, to) = (self.assignment.numbers(&self.ends[0], plan)?, self.assignment.numbers(&self.ends[1], plan)?);
        if from.len() != to.len() {
            return Err(format!("the two ends of the sweep of `{}` must have as many numbers", self.assignment.name));
        }
        // Rounding keeps an `int` from landing a hair under a whole number.
        let between = |(from, to): (&f64, &f64)| f64::from((from + (to - from) * part) as f32);
        values.assign(plan, &self.assignment.name, &from.iter().zip(&to).map(between).collect::<Vec<_>>())
    }
}

pub fn parse_frames(text: &str) -> Result<Range<u64>, String> {
    let ends = text.split_once("..").and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    let frames: Range<u64> = ends.ok_or("write FIRST..END with whole numbers, as in 0..120")?;
    if frames.is_empty() { Err("there are no frames in that range; its end is left out".into()) } else { Ok(frames) }
}
