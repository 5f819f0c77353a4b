//! Counts the frames since anything changed that would spoil an average of frames.

use super::{Inputs, Mode};
use crate::base::digest::{Digest, digest};
use crate::scene::{Automatic, Camera, Parameter, Plan, Values};

#[derive(Clone, PartialEq)]
struct Circumstances {
    values: Values,
    camera: Camera,
    size: [u32; 2],
    /// Of the passes, which an edit changes.
    passes: Digest,
}

/// How things have stood, and since which frame.
#[derive(Clone)]
pub struct Settled {
    circumstances: Circumstances,
    since: u64,
}

impl Settled {
    /// As of a frame that is being begun. None if no shader asks.
    pub fn at(before: Option<&Self>, plan: &Plan, inputs: &Inputs, size: [u32; 2]) -> Option<Self> {
        plan.parameters.iter().find(|parameter| parameter.automatic == Some(Automatic::FramesSinceChange))?;
        let recipes = plan.parameters.iter().map(Parameter::recipe);
        let passes = digest((Vec::from_iter(plan.passes.iter().map(|pass| pass.key)), Vec::from_iter(recipes)));
        let circumstances =
            Circumstances { values: inputs.values.clone(), camera: inputs.camera.clone(), size, passes };
        let since =
            before.map_or(0, |before| if before.circumstances == circumstances { before.since } else { inputs.frame });
        Some(Self { circumstances, since })
    }

    pub fn frames(&self, inputs: &Inputs) -> u64 {
        inputs.frame.saturating_sub(self.since)
    }

    /// A redraw leaves a simulation where it is, so that has yet to hear of the change.
    pub fn is_heard_in(mode: Mode) -> bool {
        matches!(mode, Mode::Advance | Mode::StepThrough)
    }
}
