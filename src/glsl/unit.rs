//! One stage on its way through the front end.

use super::origin::{Origin, Sources};
use super::resolve::{self, Setting, Symbols};
use super::tree::{Expression, Form, Statement};
use super::{Stage, parse, preprocess, walk};
use crate::diagnostic::Report;
use crate::source::{Files, Source};
use std::sync::Arc;

/// Whose rules a shader was written to.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Dialect {
    Desktop,
    /// Shadertoy's: a fragment shader with no `main`.
    WebGl,
}

/// GLSL of our own, to go around the user's.
#[derive(Default)]
pub struct Additions {
    /// Declarations before the user's code.
    pub prelude: String,
    /// Statements to run before the user's `main`.
    pub on_entry: String,
    /// Statements to run after it.
    pub on_exit: String,
    /// Functions after the user's code.
    pub postlude: String,
}

impl Additions {
    pub fn declare(&mut self, line: impl AsRef<str>) {
        self.prelude.extend([line.as_ref(), "\n"]);
    }
}

pub struct Unit {
    pub stage: Stage,
    pub dialect: Dialect,
    pub sources: Sources,
    pub version: Option<u32>,
    pub extensions: Vec<String>,
    pub tree: Vec<Statement>,
    pub symbols: Symbols,
    pub additions: Additions,
    pub notes: Report,
}

impl Unit {
    /// It always gives a tree, of as much as could be read.
    pub fn read(stage: Stage, source: &Arc<Source>, files: &mut Files) -> Self {
        let (mut dialect, mut notes) = (Dialect::Desktop, Report::default());
        let mut text = preprocess::run(source, dialect, files, &mut notes);
        let has_main = text.tokens.windows(2).any(|pair| pair[0].is("main") && pair[1].is("("));
        if stage == Stage::Fragment && !has_main && !notes.has_errors() {
            (dialect, notes) = (Dialect::WebGl, Report::default());
            text = preprocess::run(source, dialect, files, &mut notes);
        }
        let mut tree = parse::run(&text.tokens, &text.sources, unless_spoilt(&mut notes, &mut Report::default()));
        let setting = Setting { stage, sources: &text.sources, has_extensions: !text.extensions.is_empty() };
        let symbols = resolve::run(&mut tree, setting, unless_spoilt(&mut notes, &mut Report::default()));
        let preprocess::Preprocessed { sources, version, extensions, .. } = text;
        Self { stage, dialect, sources, version, extensions, tree, symbols, additions: Additions::default(), notes }
    }

    pub fn declared_version(&self) -> u32 {
        self.version.unwrap_or(if self.dialect == Dialect::WebGl { 330 } else { 110 })
    }

    /// The index in each use of the array that is spelt so. None if some use has no plain number.
    pub fn indices_into(&mut self, spelling: &str) -> Option<Vec<i64>> {
        let symbols = &self.symbols;
        let is_the_array = |expression: &Expression| match &expression.form {
            Form::Name(name) | Form::Field(_, name) => symbols.spelling(name) == spelling,
            _ => false,
        };
        let (mut uses, mut indices) = (0, Vec::new());
        walk::expressions(&mut self.tree, &mut |expression| {
            uses += usize::from(is_the_array(expression));
            if let Form::Index(array, index) = &expression.form
                && is_the_array(array)
            {
                indices.extend(symbols.evaluate(index));
            }
        });
        (indices.len() == uses).then_some(indices)
    }

    pub fn note_not_portable(&mut self, at: Origin, what: impl AsRef<str>, fix: impl Into<String>) {
        self.notes.add(self.sources.not_portable(at, what, fix));
    }
}

/// After an error, what later stages find is mostly its echo.
fn unless_spoilt<'a>(notes: &'a mut Report, unheard: &'a mut Report) -> &'a mut Report {
    if notes.has_errors() { unheard } else { notes }
}
