//! GLSL of any age, for the desktop or the browser, translated to core GLSL, and driver logs traced back.
//!
//! The stages are preprocess, parse, resolve, rewrite and emit. None depends on the driver: the result is valid from
//! GLSL 3.30 up, unless the shader itself uses something newer.

mod additions;
mod coverage;
mod defaults;
mod dialect;
mod emit;
mod habits;
mod instrument;
pub mod lexer;
mod log;
mod log_format;
mod loose;
mod origin;
mod outline;
mod parse;
mod ports;
mod preprocess;
mod request;
mod resolve;
mod rewrite;
mod storage;
#[cfg(test)]
mod tests;
mod tree;
mod types;
mod uniform_blocks;
mod uniforms;
mod unit;
pub mod vocabulary;
mod walk;
mod words;

pub use coverage::Coverage;
pub use emit::Shader;
pub use habits::Habits;
pub use instrument::{
    Guard, Instrument, Instrumented, Means, Part, Passage, Role, ScopeId, Site, SiteId, Sites, instrument, tape,
};
pub use log::{explain_compile_log, explain_link_log};
pub use loose::Loose;
pub use outline::{Definition, Meaning, Outline, built_in_type, outline};
pub use request::{CHANNELS, Calling, Entry, Request, Surroundings, channel_number, names_an_entry};
pub use rewrite::restore_user_names;
pub use storage::{Column, Storage, Table};
pub use uniforms::{Opaque, UniformInfo};

use crate::base::Stage;
use crate::base::digest::{Digest, digest};
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use unit::Unit;

#[derive(Debug)]
pub struct Translation {
    /// Equal for two translations that the driver could not tell apart.
    pub key: Digest,
    pub shaders: Vec<Shader>,
    pub uniforms: Vec<UniformInfo>,
    pub storage: Vec<Storage>,
    /// A bit for each colour output that the fragment shader writes.
    pub outputs: u8,
    /// What runs in place of the fragment shader's `main`.
    pub entry: Option<Entry>,
    pub habits: Habits,
    pub layouts: rewrite::Layouts,
    pub request: Request,
}

impl Translation {
    pub fn has(&self, stage: Stage) -> bool {
        self.shaders.iter().any(|shader| shader.stage == stage)
    }

    /// Whether some of a stage's code is in this text of the user's.
    pub fn has_code_from(&self, stage: Stage, path: &std::path::Path) -> bool {
        let mut marks = self.shaders.iter().filter(|shader| shader.stage == stage).flat_map(|shader| &shader.marks);
        marks.any(|mark| mark.span.source.path == path || mark.span.origin().source.path == path)
    }

    /// The uniform that `name`, `name[2]` or `name.field` belongs to.
    pub fn uniform(&self, name: &str) -> Option<&UniformInfo> {
        let base = name.split(['.', '[']).next()?;
        [name, base].into_iter().find_map(|wanted| self.uniforms.iter().find(|uniform| uniform.name == wanted))
    }
}

/// Returns nothing if the shaders have an error that can be seen without a driver.
pub fn translate(request: &Request, files: &mut Files, report: &mut Report) -> Option<Translation> {
    let outcome = on_a_deep_stack(|| run_stages(request, files, report, &mut Untouched));
    report.take(outcome.map_err(Diagnostic::unplaced))?
}

/// Every stage recurses over the tree, and the caller's stack may be small.
fn on_a_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, String> {
    const STACK_BYTES: usize = 32 << 20;
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let joined = thread.map_err(|error| format!("cannot start a thread: {error}"))?.join();
        Ok(joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// A further rewrite, which needs the tree at two points of its way.
trait Fitting {
    /// While a stage still reads much as the user wrote it.
    fn mark(&mut self, _: &mut Unit) {}

    /// Once the stages are joined, and before each is given its `main`.
    fn harness(&mut self, _: &mut Vec<Unit>, _: &[Storage]) {}
}

struct Untouched;

impl Fitting for Untouched {}

fn run_stages(
    request: &Request,
    files: &mut Files,
    report: &mut Report,
    fitting: &mut dyn Fitting,
) -> Option<Translation> {
    let mut units: Vec<Unit> =
        request.sources.iter().map(|(stage, source)| Unit::read(*stage, source, request, files)).collect();
    let has_errors = |units: &[Unit]| units.iter().any(|unit| unit.notes.has_errors());
    // Whatever else might be said of a shader that could not be read whole would be noise.
    let rewritten = (!has_errors(&units)).then(|| {
        defaults::complete(&mut units, files);
        for unit in &mut units {
            rewrite::modernise(unit);
            fitting.mark(unit);
            rewrite::make_safe(unit);
        }
        let storage = storage::collect(&mut units);
        let uniforms = uniforms::collect(&mut units);
        let joined = rewrite::program(&mut units, request);
        fitting.harness(&mut units, &storage);
        units.iter_mut().for_each(rewrite::write_main);
        (storage, uniforms, joined)
    });
    report.extend(units.iter().flat_map(|unit| unit.notes.all().iter().cloned()));
    let (storage, uniforms, (layouts, outputs)) = rewritten.filter(|_| !has_errors(&units))?;
    let habits = Habits::of(&mut units, &storage);
    let shaders: Vec<Shader> = units.iter().map(emit::shader).collect();
    let key = digest(shaders.iter().map(|shader| (shader.stage, &shader.body)).collect::<Vec<_>>());
    let entry = units.last().and_then(|unit| unit.entry);
    Some(Translation { key, shaders, uniforms, storage, outputs, entry, habits, layouts, request: request.clone() })
}
