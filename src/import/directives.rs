//! The `#` lines of a shader, whether or not an `#if` leaves them out.

use crate::glsl::lexer::{Kind, lex};
use crate::source::{Source, Span};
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

    pub fn included(&self) -> Option<&str> {
        let is_include =
            self.name == "include" || self.name == "pragma" && self.rest.text().trim_start().starts_with("include");
        self.quoted().filter(|_| is_include)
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
