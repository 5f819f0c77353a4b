//! Commands to a [`Plan`]. glman's state machine is run once, here, so that each draw stands alone.

mod access;
mod automatic;
mod builder;
mod camera;
mod coarsening;
mod flow;
mod framing;
mod keys;
mod meshes;
mod parameters;
mod passes;
mod plan;
mod programs;
mod target;
#[cfg(test)]
mod tests;
mod textures;
mod unset;
mod values;

pub use automatic::{Automatic, MatrixKind};
pub use camera::{Adjustment, Camera, Lens, Matrices};
pub use plan::*;
pub use values::{Assignment, Values};

use crate::diagnostic::{Diagnostic, Report, did_you_mean};
use crate::glsl::Stage;
use crate::script::{self, Command, FileName, Statement};
use crate::source::{self, Files, Source, bundled};
use std::path::Path;
use std::sync::Arc;

/// Endings of a file that is a fragment shader, and a scene by itself.
pub const SHADER_ENDINGS: [&str; 5] = ["frag", "fs", "fsh", "glsl", "fragment"];

/// How the warning about an empty screen starts.
pub const DRAWS_NOTHING: &str = "this scene draws nothing";

#[derive(Clone)]
pub struct Loaded {
    /// With errors in the report it is incomplete: its shaders can be checked, but it must not be run.
    pub plan: Option<Arc<Plan>>,
    pub report: Report,
}

pub fn load(path: &Path, files: &mut Files) -> Loaded {
    files.begin_load();
    let source = match files.text(path) {
        Ok(source) => source,
        Err(cause) if path.is_file() => {
            let error =
                Diagnostic::error(&Source::new(path, "").span(0..0), format!("cannot read this scene: {cause}"));
            return Loaded { plan: None, report: error.into() };
        }
        Err(cause) => return Loaded { plan: None, report: cannot_open(path, &cause).into() },
    };
    let mut report = Report::default();
    let statements = match source::extension(path).as_str() {
        ending if SHADER_ENDINGS.contains(&ending) => lone_shader(&source),
        "vert" | "geom" | "tcs" | "tes" | "comp" => {
            let error = Diagnostic::error(&source.span(0..0), "only a fragment shader can run by itself");
            return Loaded { plan: None, report: error.hint("open the .glib script that names this shader").into() };
        }
        // An editor may leave it so for a moment, and an empty plan would drop every target.
        _ if source.text.trim().is_empty() => {
            let error = Diagnostic::error(&source.span(0..0), "the script is empty, so the scene draws nothing");
            return Loaded { plan: None, report: error.hint("the shortest scene is the one word `Teapot`").into() };
        }
        _ => script::parse(&source, &mut report),
    };
    let plan = builder::build(&source, &statements, files, &mut report);
    Loaded { plan: Some(Arc::new(plan)), report }
}

fn cannot_open(path: &Path, cause: &str) -> Diagnostic {
    let names: Vec<&str> = bundled::scenes().iter().map(|scene| scene.name).collect();
    let is_bare_name = path.extension().is_none() && path.components().count() == 1;
    let hints = did_you_mean(&source::file_name(path), names.iter().copied()).into_iter();
    let hints = hints.chain([format!("the bundled scenes are {}", names.join(", "))]).filter(|_| is_bare_name);
    Diagnostic::unplaced(format!("cannot open `{}`: {cause}", path.display())).hints(hints)
}

fn lone_shader(source: &Arc<Source>) -> Vec<Statement> {
    let span = source.span(0..0);
    let name = source.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let commands = [
        Command::Shader(Stage::Fragment, Some(FileName { name: source.name(), span: span.clone() })),
        Command::Program { name, uniforms: Vec::new() },
        Command::FullscreenQuad,
    ];
    commands.map(|command| Statement { command, span: span.clone() }).into()
}
