//! Applies the edits, keeping each token on its line and remembering where it came from.

use super::lexer::Kind;
use super::vocabulary::function_since;
use super::{Stage, Unit};
use crate::source::{Source, Span};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

#[derive(Default)]
struct Edit {
    before: String,
    instead: Option<String>,
    /// It stays gone whatever a later step would call it.
    is_removed: bool,
    after: String,
}

/// Changes to the user's tokens, by position, and text to go around them.
#[derive(Default)]
pub struct Edits {
    at: HashMap<usize, Edit>,
    /// Declarations before the user's code.
    pub prelude: String,
    /// Statements to run before the user's `main`.
    pub on_entry: String,
    /// Statements to run after it.
    pub on_exit: String,
    /// Functions after the user's code.
    pub postlude: String,
}

impl Edits {
    pub fn replace(&mut self, at: usize, text: impl Into<String>) {
        self.at.entry(at).or_default().instead = Some(text.into());
    }

    pub fn remove(&mut self, range: Range<usize>) {
        range.for_each(|at| self.at.entry(at).or_default().is_removed = true);
    }

    pub fn prepend(&mut self, at: usize, text: &str) {
        self.at.entry(at).or_default().before.push_str(text);
    }

    pub fn append(&mut self, at: usize, text: &str) {
        self.at.entry(at).or_default().after.push_str(text);
    }

    /// Makes `range` the argument of a call. Outer calls must be added first.
    pub fn wrap(&mut self, range: Range<usize>, function: impl std::fmt::Display) {
        self.prepend(range.start, &format!(" {function}("));
        self.append(range.end - 1, ")");
    }

    /// What the token at `at`, which reads `original`, will be called.
    pub fn spelling<'a>(&'a self, at: usize, original: &'a str) -> &'a str {
        self.at.get(&at).and_then(|edit| edit.instead.as_deref()).unwrap_or(original)
    }

    pub fn declare(&mut self, line: impl AsRef<str>) {
        self.prelude.extend([line.as_ref(), "\n"]);
    }
}

/// Where one of the user's tokens lies in the driver's text.
#[derive(Debug)]
pub struct Mark {
    /// From 1, counting the `#version` line.
    pub line: usize,
    /// From 1, with each run of blanks counted once, as Mesa does.
    pub column: usize,
    pub span: Span,
}

#[derive(Debug)]
pub struct Shader {
    pub stage: Stage,
    pub source: Arc<Source>,
    /// Everything after the `#version` line.
    pub body: String,
    pub declared_version: u32,
    /// It stands in for one that the script leaves out.
    pub is_built_in: bool,
    pub(super) marks: Vec<Mark>,
    /// The names that the shader declares, for "did you mean".
    pub(super) names: Vec<Span>,
    /// Built-in functions that it calls and that are newer than GLSL 3.30.
    pub(super) recent_functions: Vec<(u32, Span)>,
}

impl Shader {
    pub fn text(&self, version: u32) -> String {
        format!("#version {version} core\n{}", self.body)
    }
}

pub fn shader(unit: &Unit) -> Shader {
    let Unit { tokens, edits, outline, .. } = unit;
    let mut body: String = tokens.extensions.iter().map(|name| format!("#extension {name} : enable\n")).collect();
    body.push_str(&edits.prelude);
    let edited: HashMap<usize, &Edit> =
        edits.at.iter().filter_map(|(&at, edit)| Some((*tokens.positions.get(at)?, edit))).collect();
    let (mut line, mut column) = (2 + body.matches('\n').count(), 1);
    let mut marks = Vec::new();
    for (index, token) in tokens.all.iter().enumerate() {
        body.extend(tokens.inserted.get(&index).copied());
        let (text, start) = (tokens.text_of(token), body.len());
        match token.kind {
            Kind::Newline => body.push('\n'),
            Kind::Space if text.ends_with('\n') => body.push_str(text),
            Kind::Space => body.extend(text.chars().map(|c| if c == '\t' { c } else { ' ' })),
            // Some drivers refuse other alphabets even here, and a last backslash would swallow the next line.
            Kind::Comment => body
                .extend(text.trim_end_matches('\\').chars().map(|c| if c.is_ascii() && c != '\0' { c } else { '?' })),
            _ => match edited.get(&index) {
                Some(edit) => body.extend([
                    edit.before.as_str(),
                    if edit.is_removed { "" } else { edit.instead.as_deref().unwrap_or(text) },
                    &edit.after,
                ]),
                None => body.push_str(text),
            },
        }
        if matches!(token.kind, Kind::Newline | Kind::Space | Kind::Comment) {
            let breaks = body[start..].matches('\n').count();
            (line, column) = if breaks > 0 { (line + breaks, 1) } else { (line, column + 1) };
        } else {
            marks.push(Mark { line, column, span: tokens.files[token.file].span(token.range.clone()) });
            column += body.len() - start;
        }
    }
    body.push_str(&edits.postlude);

    let declared = outline
        .variables
        .iter()
        .map(|variable| variable.name)
        .chain(outline.functions.iter().map(|function| function.name));
    let recent =
        |word: &str| Some((function_since(word).filter(|&since| since > 330)?, tokens.span(tokens.uses(word)[0])));
    Shader {
        stage: unit.stage,
        source: tokens.files[0].clone(),
        body,
        declared_version: tokens.declared_version(),
        is_built_in: tokens.files[0].name().starts_with(super::defaults::NAME),
        marks,
        names: declared.map(|at| tokens.span(at)).collect(),
        recent_functions: tokens
            .words()
            .into_iter()
            .filter(|word| !outline.declares(word))
            .filter_map(recent)
            .collect(),
    }
}
