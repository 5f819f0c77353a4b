//! Runs instrumented programs on what a pass was really given, away from the scene's own targets.
//!
//! The [`Sampler`] copies a pass's inputs as the frame goes by. Later, an [`Examination`] or a [`Painting`] works on
//! those copies a turn at a time, with the programs in a [`Toolbox`].

mod bench;
mod capture;
mod examination;
mod painting;
mod question;
mod recorder;
mod sampler;
#[cfg(test)]
mod tests;
mod toolbox;

pub use bench::warm_up;
pub use examination::{Answer, Examination};
pub use painting::{Painted, Painting};
pub use question::{Question, Selection, Spot};
pub use sampler::Sampler;
pub use toolbox::{Need, Toolbox};

use super::{Inputs, Mode, Renderer};
use crate::diagnostic::Failure;

/// Steps a new renderer up to the frame of `inputs`, and waits for the answer.
pub fn trace_from_start(mut renderer: Renderer, question: &Question, inputs: &Inputs) -> Result<Answer, Failure> {
    let passes = question.passes(&renderer.plan, inputs.frame)?;
    renderer.sampler = Some(Sampler::of(passes.clone()));
    let mut earlier = inputs.clone();
    for frame in renderer.frames_before(inputs.frame) {
        earlier.go_to(frame);
        renderer.render(&earlier, Mode::StepThrough)?;
    }
    renderer.render(inputs, Mode::Advance)?;
    renderer.check()?;
    let mut toolbox = Toolbox::new(renderer.plan.clone());
    toolbox.link(&renderer.gpu, &question.needs(&renderer.plan, &passes))?;
    let mut examination = Examination::new(&renderer, question, &passes, inputs)?;
    loop {
        if let Some(answer) = examination.work(&mut toolbox, renderer.pace)? {
            return Ok(answer);
        }
    }
}
