//! Where each word of a shader came from, through includes and macros.

use super::lexer::Kind;
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{Source, Span};
use std::rc::Rc;
use std::sync::Arc;

pub type Text = Rc<str>;

/// A span that is cheap to copy.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Place {
    /// An index into [`Sources`].
    pub file: u32,
    pub line: u32,
    pub start: u32,
    pub end: u32,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Origin {
    pub written: Place,
    /// For a word in a macro's body, the outermost use of a macro that brought it here.
    pub expanded: Option<Place>,
}

impl Origin {
    /// Where it stands in the code as the user sees it.
    pub fn in_code(self) -> Place {
        self.expanded.unwrap_or(self.written)
    }
}

/// From the first word of something to its last.
#[derive(Debug, Clone, Copy, Default)]
pub struct Extent {
    pub first: Origin,
    pub last: Origin,
}

impl From<Origin> for Extent {
    fn from(at: Origin) -> Self {
        Self { first: at, last: at }
    }
}

impl Extent {
    /// Grows to take in a word of the same file.
    pub fn include(&mut self, at: Origin) {
        let (place, first) = (at.in_code(), self.first.in_code());
        if place.file == first.file && place.start < first.start {
            self.first = at;
        } else if place.file == first.file && place.end > self.last.in_code().end {
            self.last = at;
        }
    }
}

#[derive(Debug, Clone)]
pub struct Token {
    pub kind: Kind,
    pub text: Text,
    pub at: Origin,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        *self.text == *text
    }
}

/// The shader itself, then its includes.
#[derive(Default)]
pub struct Sources(pub Vec<Arc<Source>>);

impl Sources {
    pub fn span(&self, place: Place) -> Span {
        self.0[place.file as usize].span(place.start as usize..place.end as usize)
    }

    /// Where something stands in the text that the user sees, which an importer may have copied.
    pub fn seen(&self, extent: impl Into<Extent>) -> Span {
        let Extent { first, last } = extent.into();
        let [first, last] = [first, last].map(|at| self.span(at.in_code()).origin());
        if Arc::ptr_eq(&first.source, &last.source) { first.to(&last) } else { first }
    }

    /// False for a word that an importer wrote.
    pub fn is_the_users(&self, at: Origin) -> bool {
        let span = self.span(at.in_code());
        span.origin().text() == span.text()
    }

    pub fn name(&self) -> String {
        self.0[0].name()
    }

    pub fn diagnose(&self, severity: Severity, at: Origin, message: impl Into<String>) -> Diagnostic {
        let diagnostic = Diagnostic::new(severity, Some(&self.span(at.written)), message);
        through_macro(diagnostic, at.expanded.map(|place| self.span(place)).as_ref())
    }

    pub fn error(&self, at: Origin, message: impl Into<String>) -> Diagnostic {
        self.diagnose(Severity::Error, at, message)
    }

    pub fn warning(&self, at: Origin, message: impl Into<String>) -> Diagnostic {
        self.diagnose(Severity::Warning, at, message)
    }

    pub fn not_portable(&self, at: Origin, what: impl AsRef<str>, fix: impl Into<String>) -> Diagnostic {
        self.diagnose(Severity::Portability, at, format!("{} is not portable GLSL", what.as_ref())).hint(fix)
    }

    /// What follows `//` on the same line, straight after `at`.
    pub fn comment_after(&self, at: Origin) -> Option<Span> {
        let place = at.in_code();
        let source = &self.0[place.file as usize];
        let line = &source.text[place.end as usize..source.line_range(source.line_index(place.end as usize)).end];
        let comment = line.trim_start().strip_prefix("//")?;
        let end = place.end as usize + line.len();
        Some(source.span(end - comment.len()..end))
    }
}

/// Adds the use of the macro that a diagnostic lies in, if it lies in one.
pub fn through_macro(diagnostic: Diagnostic, used: Option<&Span>) -> Diagnostic {
    match used {
        Some(used) => diagnostic.related(used, "in this use of the macro"),
        None => diagnostic,
    }
}
