//! Any GLSL that glman, glslViewer or Shadertoy takes, translated to core GLSL, and driver logs traced back.
//!
//! Each step reads the user's tokens and records edits against them. Nothing here depends on the
//! driver: the result is valid from GLSL 3.30 up, unless the shader itself uses something newer.

mod bounds;
mod builtins;
mod condition;
mod conversions;
mod defaults;
mod emit;
mod entry;
mod geometry;
mod habits;
mod initializers;
mod legacy_varyings;
pub mod lexer;
mod log;
mod log_format;
mod names;
mod outline;
mod preprocess;
#[cfg(test)]
mod tests;
mod tokens;
mod types;
mod uniforms;
mod varyings;
pub mod vocabulary;

pub use emit::Shader;
pub use habits::Habits;
pub use log::{explain_compile_log, explain_link_log};
pub use names::user_name;
pub use types::{Base, Type};
pub use uniforms::{Opaque, UniformInfo};

use crate::diagnostic::{Diagnostic, Report, Severity};
use crate::digest::{Digest, digest};
use crate::source::{Files, Source};
use emit::Edits;
use outline::Outline;
use std::sync::Arc;
use tokens::Tokens;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Stage {
    Vertex,
    TessControl,
    TessEvaluation,
    Geometry,
    Fragment,
    Compute,
}

impl Stage {
    pub fn name(self) -> &'static str {
        ["vertex", "tessellation control", "tessellation evaluation", "geometry", "fragment", "compute"][self as usize]
    }

    /// The first GL version that has it, as a GLSL version number.
    pub fn since(self) -> u32 {
        [110, 400, 400, 150, 110, 430][self as usize]
    }
}

/// The shaders of one program, and what the script says about them.
#[derive(Clone, Default)]
pub struct Request {
    /// In pipeline order. A missing vertex or fragment shader is supplied.
    pub sources: Vec<(Stage, Arc<Source>)>,
    pub geometry_input: Option<&'static str>,
    pub geometry_output: Option<&'static str>,
    pub flat: bool,
}

impl Request {
    pub fn key(&self) -> Digest {
        let paths: Vec<_> = self.sources.iter().map(|(stage, source)| (stage, &source.path)).collect();
        digest((paths, self.geometry_input, self.geometry_output, self.flat))
    }
}

#[derive(Debug)]
pub struct Translation {
    /// Equal for two translations that the driver could not tell apart.
    pub key: Digest,
    pub shaders: Vec<Shader>,
    pub uniforms: Vec<UniformInfo>,
    /// A bit for each colour output that the fragment shader writes.
    pub outputs: u8,
    pub habits: Habits,
    pub layouts: geometry::Layouts,
}

impl Translation {
    pub fn has(&self, stage: Stage) -> bool {
        self.shaders.iter().any(|shader| shader.stage == stage)
    }

    /// The uniform that `name`, `name[2]` or `name.field` belongs to.
    pub fn uniform(&self, name: &str) -> Option<&UniformInfo> {
        let base = name.split(['.', '[']).next()?;
        [name, base].into_iter().find_map(|wanted| self.uniforms.iter().find(|uniform| uniform.name == wanted))
    }
}

/// One stage while it is being translated.
struct Unit {
    stage: Stage,
    tokens: Tokens,
    outline: Outline,
    edits: Edits,
    notes: Report,
}

impl Unit {
    fn read(stage: Stage, source: &Arc<Source>, files: &mut Files) -> Self {
        let mut notes = Report::default();
        let tokens = preprocess::run(source, files, &mut notes);
        Self { stage, outline: Outline::new(&tokens), tokens, edits: Edits::default(), notes }
    }
}

fn not_portable(tokens: &Tokens, at: usize, what: impl AsRef<str>, fix: impl Into<String>) -> Diagnostic {
    let message = format!("{} is not portable GLSL", what.as_ref());
    Diagnostic::new(Severity::Portability, Some(&tokens.span(at)), message).hint(fix)
}

/// Returns nothing if the shaders have an error that can be seen without a driver.
pub fn translate(request: &Request, files: &mut Files, report: &mut Report) -> Option<Translation> {
    let mut units: Vec<Unit> =
        request.sources.iter().map(|(stage, source)| Unit::read(*stage, source, files)).collect();
    units.iter_mut().for_each(bounds::check);
    // Whatever else might be said of a shader that could not be read whole would be noise.
    if units.iter().any(|unit| unit.notes.has_errors()) {
        report.extend(units.iter().flat_map(|unit| unit.notes.all().iter().cloned()));
        return None;
    }
    defaults::complete(&mut units, files);
    for unit in &mut units {
        names::translate(unit);
        initializers::translate(unit);
        conversions::translate(unit);
        builtins::translate(unit);
    }
    let layouts = geometry::translate(&mut units, request);
    let uniforms = uniforms::collect(&mut units);
    varyings::connect(&mut units);
    legacy_varyings::connect(&mut units, request.flat);
    let outputs = entry::wrap(&mut units);

    units.iter().for_each(|unit| report.extend(unit.notes.all().iter().cloned()));
    if units.iter().any(|unit| unit.notes.has_errors()) {
        return None;
    }
    let habits = Habits::of(&units);
    let shaders: Vec<Shader> = units.iter().map(emit::shader).collect();
    let key = digest(shaders.iter().map(|shader| (shader.stage, &shader.body)).collect::<Vec<_>>());
    Some(Translation { key, shaders, uniforms, outputs, habits, layouts })
}
