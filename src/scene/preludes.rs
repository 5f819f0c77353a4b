//! The macros and the shared code that later programs start with.

use super::Options;
use crate::diagnostic::Report;
use crate::files::Files;
use crate::glsl::Surroundings;
use crate::script::FileName;
use crate::source::{Composer, Source, Span};
use std::path::PathBuf;
use std::sync::Arc;

struct Definition {
    name: String,
    value: String,
    span: Span,
}

#[derive(Default)]
pub struct Preludes {
    from_script: Vec<Definition>,
    /// These come last, and so win.
    from_user: Vec<Definition>,
    /// None for a file that could not be read.
    common: Vec<Option<Arc<Source>>>,
    include_folders: Vec<PathBuf>,
    includes_once: bool,
    /// Until something changes.
    current: Option<Arc<Surroundings>>,
}

impl Preludes {
    pub fn new(options: &Options) -> Self {
        let definition = |define: &crate::import::Define| Definition {
            name: define.name.clone(),
            value: define.value.clone(),
            span: Source::new("-D", format!("{}={}", define.name, define.value)).whole(),
        };
        let from_user = options.defines.iter().map(definition).collect();
        Self { from_user, include_folders: options.include_folders.clone(), ..Self::default() }
    }

    /// With no value, it removes the macro.
    pub fn define(&mut self, name: &str, value: Option<&str>, span: &Span) {
        self.current = None;
        self.from_script.retain(|definition| definition.name != name);
        let definition =
            |value: &str| Definition { name: name.to_owned(), value: value.to_owned(), span: span.clone() };
        self.from_script.extend(value.map(definition));
    }

    pub fn include_once(&mut self, is_on: bool) {
        self.current = None;
        self.includes_once = is_on;
    }

    /// With no file, it removes all the shared code.
    pub fn share(&mut self, file: Option<&FileName>, files: &mut Files, report: &mut Report) {
        self.current = None;
        let Some(file) = file else { return self.common.clear() };
        let source = files.find_text(&file.name, &file.span, report);
        self.common.push(report.take(source));
    }

    /// None if some shared code could not be read.
    pub fn surroundings(&mut self) -> Option<Arc<Surroundings>> {
        if self.current.is_none() {
            let mut macros = Composer::default();
            for Definition { name, value, span } in self.from_script.iter().chain(&self.from_user) {
                macros.line(format!("#define {name} {value}"), span);
            }
            let preludes = [Some(macros.finish("the scene's macros"))].into_iter().chain(self.common.iter().cloned());
            self.current = Some(Arc::new(Surroundings::new(
                preludes.collect::<Option<_>>()?,
                self.include_folders.clone(),
                self.includes_once,
            )));
        }
        self.current.clone()
    }
}
