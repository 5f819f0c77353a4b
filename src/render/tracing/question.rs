//! What the user wants to see inside a shader, and which passes and programs that concerns.

use super::Need;
use crate::base::Stage;
use crate::diagnostic::did_you_mean;
use crate::glsl::{Instrument, Means, Passage};
use crate::scene::{Call, Pass, Plan, Work};

#[derive(Debug, Clone, PartialEq)]
pub struct Question {
    /// The name of a pass, or of its program or target. With none, it is the passes that draw to the screen, or for
    /// an invocation, the last dispatch.
    pub pass: Option<String>,
    /// From 0 within the pass. With none, it is the one that shows at the pixel, or the last.
    pub draw: Option<usize>,
    /// Of a cube map.
    pub face: u32,
    pub spot: Spot,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Spot {
    /// From the bottom left.
    Pixel([u32; 2]),
    /// As `gl_VertexID` and `gl_InstanceID` count them.
    Vertex { index: u32, instance: u32 },
    /// Its `gl_GlobalInvocationID`.
    Invocation([u32; 3]),
}

/// An expression to be drawn as a picture.
#[derive(Debug, Clone, PartialEq)]
pub struct Selection {
    /// The pass to prefer, if several run this code. With none, it is the screen's.
    pub pass: Option<String>,
    pub passage: Passage,
    /// Which of the times that a pixel works it out, from 1. With 0, it is the last.
    pub time: u32,
    pub face: u32,
}

impl Spot {
    pub fn stage(self) -> Stage {
        match self {
            Self::Pixel(_) => Stage::Fragment,
            Self::Vertex { .. } => Stage::Vertex,
            Self::Invocation(_) => Stage::Compute,
        }
    }

    /// What records the steps of a call.
    pub(super) fn instrument(self, call: &Call) -> Instrument {
        let must_run_once = call.stores() || self.stage() == Stage::Compute;
        Instrument::Steps(self.stage(), if must_run_once { Means::Log } else { Means::Replay })
    }
}

impl std::fmt::Display for Spot {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Pixel([x, y]) => write!(formatter, "pixel {x},{y}"),
            Self::Vertex { index, instance: 0 } => write!(formatter, "vertex {index}"),
            Self::Vertex { index, instance } => write!(formatter, "vertex {index} of instance {instance}"),
            Self::Invocation([x, y, z]) => write!(formatter, "invocation {x},{y},{z}"),
        }
    }
}

impl Question {
    pub fn about(spot: Spot) -> Self {
        Self { pass: None, draw: None, face: 0, spot }
    }

    /// In the order that they run.
    pub fn passes(&self, plan: &Plan, frame: u64) -> Result<Vec<usize>, String> {
        let is_compute = self.spot.stage() == Stage::Compute;
        let is_dispatch = |&index: &usize| matches!(plan.passes[index].work, Work::Dispatch { .. });
        let mut in_frame = plan.frame(frame).passes.iter().copied();
        let passes: Vec<usize> = match &self.pass {
            Some(name) => vec![named(plan, frame, name)?],
            None if is_compute => in_frame.rfind(is_dispatch).into_iter().collect(),
            None => in_frame.filter(|&index| draws_on_screen(&plan.passes[index])).collect(),
        };
        let name = |index: usize| &plan.passes[index].name;
        match passes.last() {
            None if is_compute => Err("this scene has no compute pass".into()),
            None => Err("this scene draws nothing to the screen; name a pass".into()),
            Some(&pass) if is_dispatch(&pass) && !is_compute => {
                Err(format!("the pass `{}` is a compute pass; choose an invocation of it", name(pass)))
            }
            Some(&pass) if !is_dispatch(&pass) && is_compute => {
                Err(format!("the pass `{}` is no compute pass", name(pass)))
            }
            Some(_) => Ok(passes),
        }
    }

    /// For every draw of the passes, so that moving the spot needs no other.
    pub fn needs(&self, plan: &Plan, passes: &[usize]) -> Vec<Need> {
        let mut needs = Vec::new();
        for call in passes.iter().flat_map(|&pass| plan.passes[pass].calls()) {
            needs.push(Need::new(call, self.spot.instrument(call)));
            if self.spot.stage() == Stage::Fragment {
                needs.push(Need::new(call, Instrument::Inputs));
            }
        }
        needs
    }
}

impl Selection {
    pub(super) fn instrument(&self) -> Instrument {
        Instrument::Expression(self.passage.clone())
    }

    pub fn pass(&self, plan: &Plan, frame: u64) -> Result<usize, String> {
        let runs_it = |&index: &usize| {
            plan.passes[index]
                .draws()
                .iter()
                .any(|draw| draw.call.shaders.has_code_from(Stage::Fragment, &self.passage.path))
        };
        let preferred = self.pass.as_ref().and_then(|name| named(plan, frame, name).ok()).filter(runs_it);
        let last = || plan.frame(frame).passes.iter().copied().rfind(runs_it);
        preferred.or_else(last).ok_or_else(|| "only what a fragment shader computes can be shown as a picture".into())
    }

    pub fn needs(&self, plan: &Plan, pass: usize) -> Vec<Need> {
        plan.passes[pass].calls().map(|call| Need::new(call, self.instrument())).collect()
    }
}

fn draws_on_screen(pass: &Pass) -> bool {
    pass.is_on_screen() && !pass.draws().is_empty()
}

/// Whether a name is that of a program. Case and the marks between words do not count.
pub(super) fn is_called(actual: &str, name: &str) -> bool {
    let letters = |text: &str| text.to_lowercase().replace([' ', '_', '-'], "");
    letters(actual) == letters(name)
}

fn named(plan: &Plan, frame: u64, name: &str) -> Result<usize, String> {
    let with_shaders = plan.frame(frame).passes.iter().filter(|&&index| plan.passes[index].calls().next().is_some());
    let tests: [&dyn Fn(&Pass) -> bool; 4] = [
        &|pass| pass.name == name,
        &|pass| is_called(&pass.name, name),
        &|pass| pass.calls().any(|call| is_called(&call.name, name)),
        &|pass| pass.writes.iter().any(|&id| plan.textures[id].unit.is_called(name) && !pass.is_on_screen()),
    ];
    let found = tests.iter().find_map(|test| with_shaders.clone().rfind(|&&index| test(&plan.passes[index])));
    found.copied().ok_or_else(|| {
        let names: Vec<&str> = with_shaders.map(|&index| plan.passes[index].name.as_str()).collect();
        let listed = || format!("there are: {}", names[..names.len().min(20)].join("; "));
        format!(
            "no pass of this frame is called `{name}`; {}",
            did_you_mean(name, names.clone()).unwrap_or_else(listed)
        )
    })
}
