//! One stage on its way through the front end.

use super::additions::Additions;
use super::dialect::Dialect;
use super::origin::{Extent, Origin, Sources};
use super::resolve::{self, Setting, Symbols};
use super::tree::{Expression, Form, Statement};
use super::{Entry, Request, parse, preprocess, walk};
use crate::base::Stage;
use crate::diagnostic::Report;
use crate::files::Files;
use crate::source::Source;
use std::sync::Arc;

pub struct Unit {
    pub stage: Stage,
    pub dialect: Dialect,
    pub entry: Option<Entry>,
    pub sources: Sources,
    pub version: Option<u32>,
    pub extensions: Vec<String>,
    pub tree: Vec<Statement>,
    pub scopes: Vec<Extent>,
    pub defines: Vec<preprocess::Define>,
    pub symbols: Symbols,
    pub additions: Additions,
    pub notes: Report,
}

impl Unit {
    /// It always gives a tree, of as much as could be read.
    pub fn read(stage: Stage, source: &Arc<Source>, request: &Request, files: &mut Files) -> Self {
        let named_entry = request.calling.entry.filter(|_| stage == Stage::Fragment);
        let is_webgl = named_entry.is_some() || stage == Stage::Fragment && plainly_lacks_main(source, request);
        let mut dialect = if is_webgl { Dialect::WebGl } else { Dialect::Desktop };
        let mut notes = Report::default();
        let mut text = preprocess::run(source, &request.surroundings, dialect, files, &mut notes);
        let has_main = || text.tokens.windows(2).any(|pair| pair[0].is("main") && pair[1].is("("));
        if stage == Stage::Fragment && dialect == Dialect::Desktop && !notes.has_errors() && !has_main() {
            (dialect, notes) = (Dialect::WebGl, Report::default());
            text = preprocess::run(source, &request.surroundings, dialect, files, &mut notes);
        }
        let preprocess::Preprocessed { sources, tokens, version, extensions, defines } = text;
        let parse::Syntax { mut tree, scopes } =
            parse::run(&tokens, &sources, dialect, unless_spoilt(&mut notes, &mut Report::default()));
        super::uniform_blocks::dissolve(&mut tree);
        if let Some(loose) = &request.loose {
            super::loose::replace_literals(&mut tree, &sources, loose);
        }
        let has_extensions = !extensions.is_empty();
        let setting = Setting { stage, dialect, sources: &sources, has_extensions, channels: request.channels };
        let symbols = resolve::run(&mut tree, setting, unless_spoilt(&mut notes, &mut Report::default()));
        let found_entry = || Entry::ALL.into_iter().find(|entry| symbols.function(entry.function()).is_some());
        let entry = named_entry.or_else(found_entry).filter(|_| dialect == Dialect::WebGl);
        let additions = Additions::default();
        Self { stage, dialect, entry, sources, version, extensions, tree, scopes, defines, symbols, additions, notes }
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

/// Whether the bare text shows an entry and no way to a `main`, which saves preprocessing it as both dialects.
fn plainly_lacks_main(source: &Arc<Source>, request: &Request) -> bool {
    let may_have_main = |text: &str| {
        let has_word = text.split("main").skip(1).any(|after| !after.starts_with(|c: char| c.is_ascii_alphanumeric()));
        has_word || text.contains("include") || text.contains("##")
    };
    let mut sources = request.surroundings.preludes.iter().chain([source]);
    Entry::ALL.iter().any(|entry| source.text.contains(entry.function())) && !sources.any(|it| may_have_main(&it.text))
}

/// After an error, what later stages find is mostly its echo.
fn unless_spoilt<'a>(notes: &'a mut Report, unheard: &'a mut Report) -> &'a mut Report {
    if notes.has_errors() { unheard } else { notes }
}
