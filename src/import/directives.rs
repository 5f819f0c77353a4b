//! The `#` lines of a shader and of what it includes, whether or not an `#if` leaves them out.

use super::Options;
use crate::glsl::lexer::{Kind, lex};
use crate::limits;
use crate::source::{Files, Source, Span};
use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

pub struct Directive {
    /// The whole line, from its `#`.
    pub span: Span,
    /// Up to the first blank or quote.
    pub name: String,
    /// What follows the name.
    pub rest: Span,
}

impl Directive {
    /// What stands in the first pair of quotes or angle brackets.
    pub fn quoted(&self) -> Option<&str> {
        let mut parts = self.rest.text().split(['"', '\'', '<', '>']);
        parts.nth(1).filter(|_| parts.next().is_some())
    }
}

pub fn of(source: &Arc<Source>) -> Vec<Directive> {
    let mut directives = Vec::new();
    let mut is_line_start = true;
    for (kind, range) in lex(&source.text) {
        if is_line_start && &source.text[range.clone()] == "#" {
            let end = source.line_range(source.line_index(range.start)).end;
            let words = source.text[range.end..end].trim_start();
            let name = words.split(|c: char| c.is_whitespace() || "\"'<(".contains(c)).next().unwrap_or_default();
            let rest = source.span(end - words.len() + name.len()..end);
            directives.push(Directive { span: source.span(range.start..end), name: name.to_owned(), rest });
        }
        is_line_start = kind == Kind::Newline || is_line_start && kind == Kind::Space;
    }
    directives
}

/// Each file is looked through once. What cannot be read is left for the preprocessor to report.
pub fn through_includes(source: &Arc<Source>, options: &Options, files: &mut Files) -> Vec<Directive> {
    let identity = |path: &PathBuf| path.canonicalize().unwrap_or_else(|_| path.clone());
    let mut seen = HashSet::from([identity(&source.path)]);
    let mut all = of(source);
    let mut next = 0;
    while let Some(directive) = all.get(next).filter(|_| seen.len() <= limits::INCLUDES) {
        next += 1;
        let Some(name) = directive.quoted().filter(|_| directive.name == "include") else { continue };
        let beside = files.locate(&directive.span.source.path, name).0;
        let mut places = [beside].into_iter().chain(options.include_folders.iter().map(|folder| folder.join(name)));
        if let Some(path) = places.find(|path| path.is_file()).filter(|path| seen.insert(identity(path)))
            && let Ok(included) = files.written_text(&path)
        {
            all.extend(of(&included));
        }
    }
    all
}
