//! `glibpad check`.

use super::arguments::{Check, Format};
use super::say;
use crate::diagnostic::{Diagnostic, Failure, Report, Severity, plural, tell};
use crate::files::Files;
use crate::gpu::Gpu;
use crate::render::{self, Inputs, Mode, Output, Renderer};
use crate::scene::{self, Assignment, Loaded, Options, Plan, Values, Work};
use serde_json::json;
use std::path::Path;
use std::sync::Arc;

const TRIAL_SIZE: [u32; 2] = [128, 128];

/// Returns the exit status: the worst of all the scenes'.
pub fn run(arguments: &Check) -> Result<u8, Failure> {
    let gpu = Gpu::headless()?;
    let (mut status, mut results, mut errors, mut warnings) = (0, Vec::new(), 0, 0);
    for scene in &arguments.scenes {
        let report = examine_all(&gpu, scene, arguments);
        let shown: Vec<&Diagnostic> =
            if arguments.strict { report.all().iter().collect() } else { report.shown().collect() };
        let fails = report.has_errors() || arguments.strict && !shown.is_empty();
        match arguments.format {
            Format::Text => shown.iter().for_each(|diagnostic| diagnostic.print()),
            Format::Short => shown.iter().for_each(|diagnostic| tell(&diagnostic.one_line())),
            Format::Json => {
                let diagnostics: Vec<_> = shown.iter().map(|diagnostic| diagnostic.to_json()).collect();
                results.push(json!({ "scene": scene.to_string_lossy(), "ok": !fails, "diagnostics": diagnostics }));
            }
        }
        errors += report.count(Severity::Error);
        warnings += shown.len() - report.count(Severity::Error);
        status = status.max(if fails { Failure::Scene(report).exit_status() } else { 0 });
    }
    let scenes = plural(arguments.scenes.len(), "scene");
    let counts: Vec<String> = [(errors, "error"), (warnings, "warning")]
        .into_iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, noun)| plural(count, noun))
        .collect();
    let said = match arguments.format {
        Format::Json => say(&format!("{:#}", json!({ "version": 1, "scenes": results }))),
        _ if counts.is_empty() => say(&format!("Checked {scenes}: all is well")),
        _ => {
            tell(&format!("Checked {scenes}: {}", counts.join(", ")));
            Ok(())
        }
    };
    // The verdict stands, whether or not anyone read it.
    if let Err(Failure::ClosedPipe) = said { Ok(status) } else { said.map(|()| status) }
}

/// Every scene of a file that holds many, unless one has been picked.
fn examine_all(gpu: &Gpu, scene: &Path, arguments: &Check) -> Report {
    let path = crate::import::resolve(scene);
    let options = arguments.given.options(&[]);
    let mut files = Files::default();
    let first = scene::load(&path, &options, &mut files);
    let count = first.choices.titles.len();
    if count == 0 || options.choice.is_some() {
        return examine(gpu, first, &arguments.set);
    }
    let mut report = Report::default();
    for number in 1..=count {
        let loaded = scene::load(&path, &Options { choice: Some(number.to_string()), ..options.clone() }, &mut files);
        report.merge(&examine(gpu, loaded, &arguments.set));
    }
    report
}

fn examine(gpu: &Gpu, loaded: Loaded, assignments: &[Assignment]) -> Report {
    let (plan, mut report) = match render::accept(gpu, loaded) {
        Ok(accepted) => accepted,
        Err(report) => return report,
    };
    let mut values = Values::default();
    for assignment in assignments {
        report.take(assignment.apply(&plan, &mut values).map_err(Diagnostic::unplaced));
    }
    report.merge(&plan.unset_uniforms(&values));
    // Once something has been said, an empty picture is probably explained.
    let wants_picture = report.shown().next().is_none();
    if let Err(failure) = try_out(gpu, plan, values, wants_picture) {
        report.merge(&failure.into_report());
    }
    report
}

/// Some mistakes show only when GL draws, so each frame of the script is run once.
fn try_out(gpu: &Gpu, plan: Arc<Plan>, values: Values, wants_picture: bool) -> Result<(), Failure> {
    let mut renderer = Renderer::new(gpu, plan.clone(), Output::plain(TRIAL_SIZE))?;
    let mut inputs = Inputs { values, ..Inputs::default() };
    for frame in 0..plan.frames.len() {
        inputs.go_to(frame as u64);
        renderer.render(&inputs, Mode::Advance)?;
    }
    renderer.check()?;
    let mut screens = plan.passes.iter().filter(|pass| pass.is_on_screen());
    let background =
        screens.clone().find_map(|pass| if let Work::Raster(raster) = &pass.work { raster.clear } else { None });
    let is_background = |pixel: &[u8]| {
        background.is_some_and(|color| (0..3).all(|at| (color[at] * 255.0 - f32::from(pixel[at])).abs() < 1.0))
    };
    let Some(draw) = screens.find_map(|pass| pass.draws().first()).filter(|draw| draw.lens.is_some()) else {
        return Ok(());
    };
    if wants_picture && !plan.animated && renderer.screen().read(false).bytes().chunks(4).all(is_background) {
        let warning =
            Diagnostic::warning(&draw.span, "this scene draws nothing that can be seen: the picture is all background");
        return Err(warning
            .hint(
                "it may be out of view or have an alpha of 0; check `LookAt`, `gl_Position` and the fragment's colour",
            )
            .into());
    }
    Ok(())
}
