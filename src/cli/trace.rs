//! `glibpad trace`.

use super::arguments::{Trace, TraceFormat};
use super::render::{DEFAULT_SIZE, default_rate};
use super::say;
use crate::diagnostic::{Diagnostic, Failure};
use crate::files::Files;
use crate::gpu::Gpu;
use crate::render::tracing::{self, Answer, Question};
use crate::render::{self, Inputs, Output, Renderer};
use crate::scene;

pub fn run(arguments: &Trace) -> Result<(), Failure> {
    let spot = arguments.at.or(arguments.vertex).or(arguments.invocation).ok_or("choose what to trace".to_owned())?;
    let draw = arguments.draw.map(|number| number as usize - 1);
    let question = Question { pass: arguments.pass.clone(), draw, face: arguments.face, spot };
    let path = crate::import::resolve(&arguments.scene);
    let loaded = scene::load(&path, &arguments.given.options(&arguments.pictures), &mut Files::default());
    let gpu = Gpu::headless()?;
    let (plan, mut warnings) = render::accept(&gpu, loaded)?;
    let mut inputs = Inputs { fps: arguments.fps.unwrap_or_else(|| default_rate(&plan)), ..Inputs::default() };
    arguments.set.iter().try_for_each(|assignment| assignment.apply(&plan, &mut inputs.values))?;
    warnings.merge(&plan.unset_uniforms(&inputs.values));
    warnings.shown().for_each(Diagnostic::print);
    let size = arguments.size.or(plan.size).unwrap_or(DEFAULT_SIZE);
    inputs.go_to(arguments.frame);
    let answer = tracing::trace_from_start(Renderer::new(&gpu, plan, Output::plain(size))?, &question, &inputs)?;
    say(&match arguments.format {
        TraceFormat::Text => {
            let heading = format!("{spot} of the pass `{}`, in frame {}", answer.pass, arguments.frame);
            format!("{heading}\n\n{}", answer.trace.to_text().trim())
        }
        TraceFormat::Json => to_json(&answer),
    })
}

fn to_json(answer: &Answer) -> String {
    let mut object = answer.trace.to_json();
    object["version"] = 1.into();
    object["pass"] = answer.pass.clone().into();
    object["program"] = answer.program.clone().into();
    object["draw"] = (answer.draw + 1).into();
    object.to_string()
}
