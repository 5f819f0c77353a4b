//! Diagnostics as terminal text and as JSON.

use super::{Diagnostic, Severity};
use crate::source::Span;
use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term::{self, termcolor::Buffer};
use serde_json::{Value, json};
use std::io::{IsTerminal, Write};

/// An excerpt of a longer line would fill the screen.
const LONGEST_EXCERPT: usize = 400;

/// Writes a line to standard error.
pub fn tell(line: &str) {
    // With that closed there is nobody left to tell.
    let _ = writeln!(std::io::stderr(), "{line}");
}

impl Diagnostic {
    /// Writes to standard error, in colour on a terminal.
    pub fn print(&self) {
        let colour = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none() && !cfg!(windows);
        tell(&format!("{}\n", self.render(colour).trim_end()));
    }

    /// The form that editors' problem matchers read.
    pub fn one_line(&self) -> String {
        let place = self.span.as_ref().map_or("glibpad".to_owned(), |span| format!("{span:?}"));
        let hint = self.hints.first().map_or(String::new(), |hint| format!(" ({hint})"));
        format!("{place}: {}: {}{hint}", self.severity_name(), self.message)
    }

    pub fn render(&self, colour: bool) -> String {
        let mut files = SimpleFiles::new();
        let mut known: Vec<(&Span, usize)> = Vec::new();
        let mut notes: Vec<String> = Vec::new();
        let mut labels = Vec::new();
        let primary = self.span.iter().map(|span| (span, "", codespan::LabelStyle::Primary));
        let related = self.related.iter().map(|(span, note)| (span, note.as_str(), codespan::LabelStyle::Secondary));
        for (span, note, style) in primary.chain(related) {
            if span.source.line_range(span.line() - 1).len() > LONGEST_EXCERPT {
                notes.push(format!("at {span:?} {note}"));
                continue;
            }
            let same_file = known.iter().find(|(other, _)| other.source.path == span.source.path).map(|known| known.1);
            let file =
                same_file.unwrap_or_else(|| files.add(span.source.path.display().to_string(), &span.source.text));
            known.push((span, file));
            labels.push(codespan::Label::new(style, file, span.range.clone()).with_message(note));
        }
        notes.extend(self.hints.iter().map(|hint| format!("hint: {hint}")));
        let severity = if self.is_error() { codespan::Severity::Error } else { codespan::Severity::Warning };
        let diagnostic = codespan::Diagnostic::new(severity).with_message(&self.message).with_labels(labels);
        let config = term::Config { chars: term::Chars::ascii(), ..term::Config::default() };
        let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(&mut buffer, &config, &files, &diagnostic.with_notes(notes)) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => format!("{}: {}\n", self.severity_name(), self.message),
        }
    }

    pub fn to_json(&self) -> Value {
        let mut object = place(self.span.as_ref(), &self.message);
        object["severity"] = self.severity_name().into();
        object["portability"] = (self.severity == Severity::Portability).into();
        object["hints"] = self.hints.clone().into();
        object["related"] = self.related.iter().map(|(span, note)| place(Some(span), note)).collect();
        object
    }

    fn severity_name(&self) -> &'static str {
        if self.is_error() { "error" } else { "warning" }
    }
}

fn place(span: Option<&Span>, message: &str) -> Value {
    let (line, column) = span.map(|span| span.source.position(span.range.start)).unzip();
    let (end_line, end_column) = span.map(|span| span.source.position(span.range.end)).unzip();
    json!({
        "message": message,
        "file": span.map(|span| span.source.path.display().to_string()),
        "line": line,
        "column": column,
        "end_line": end_line,
        "end_column": end_column,
    })
}
