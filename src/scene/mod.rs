//! Commands to a [`Plan`]. glman's state machine is run once, here, so that each draw stands alone.

mod access;
mod automatic;
mod buffers;
mod builder;
mod camera;
mod coarsening;
mod filtering;
mod flow;
mod formulas;
mod framing;
mod keys;
mod meshes;
mod parameters;
mod passes;
mod plan;
mod preludes;
mod programs;
mod target;
#[cfg(test)]
mod tests;
mod textures;
mod unset;
mod values;

pub use crate::import::Options;
pub use automatic::{Automatic, Fact, MatrixKind};
pub use buffers::{Buffer, BufferId, BufferUse};
pub use camera::{Adjustment, Camera, Lens, Matrices, cube_face};
pub use filtering::FilteredClip;
pub use flow::Store;
pub use plan::*;
pub use values::{Assignment, Values};

use crate::base::threads;
use crate::diagnostic::{Diagnostic, Report, did_you_mean};
use crate::files::Files;
use crate::import::{self, Choices};
use crate::script;
use crate::source::{self, Source, bundled};
use std::path::Path;
use std::sync::Arc;

/// How the warning about an empty screen starts.
pub const DRAWS_NOTHING: &str = "this scene draws nothing";

#[derive(Clone)]
pub struct Loaded {
    /// With errors in the report it is incomplete: its shaders can be checked, but it must not be run.
    pub plan: Option<Arc<Plan>>,
    pub report: Report,
    /// The GLIB text that was run: the file itself, or what an importer made of it.
    pub script: Option<Arc<Source>>,
    pub choices: Choices,
}

impl Loaded {
    fn failed(error: Diagnostic) -> Self {
        Self { plan: None, report: error.into(), script: None, choices: Choices::default() }
    }
}

pub fn load(path: &Path, options: &Options, files: &mut Files) -> Loaded {
    files.begin_load();
    let source = match files.text(path) {
        Ok(source) => source,
        Err(cause) if path.is_file() => {
            let error =
                Diagnostic::error(&Source::new(path, "").span(0..0), format!("cannot read this scene: {cause}"));
            return Loaded::failed(error);
        }
        Err(cause) => return Loaded::failed(cannot_open(path, &cause)),
    };
    let mut report = Report::default();
    let import::Lowered { script, choices } = import::lower(&source, options, files, &mut report);
    let build = |script: &Arc<Source>| {
        let statements = script::parse(script, &mut report);
        Arc::new(builder::build(script, &statements, options, files, &mut report))
    };
    Loaded { plan: script.as_ref().map(build), report, script, choices }
}

/// For a thread that must go on: a fault in the load is that load's error.
pub fn load_and_survive(path: &Path, options: &Options, files: &mut Files) -> Loaded {
    threads::catch(|| load(path, options, files)).unwrap_or_else(|cause| {
        let error = Diagnostic::unplaced(format!("loading stopped at a fault in glibpad: {cause}"));
        Loaded::failed(error.hint("your text is safe; edit it to try again"))
    })
}

fn cannot_open(path: &Path, cause: &str) -> Diagnostic {
    let names: Vec<&str> = bundled::scenes().iter().map(|scene| scene.name).collect();
    let is_bare_name = path.extension().is_none() && path.components().count() == 1;
    let hints = did_you_mean(&source::file_name(path), names.iter().copied()).into_iter();
    let hints = hints.chain([format!("the bundled scenes are {}", names.join(", "))]).filter(|_| is_bare_name);
    Diagnostic::unplaced(format!("cannot open `{}`: {cause}", path.display())).hints(hints)
}
