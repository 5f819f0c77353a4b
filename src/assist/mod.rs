//! Completion, signatures, hover and definitions, for the editor pane and the language server alike.
//!
//! They are questions put to the front ends' outlines of a scene. The text may have been edited since those were made.

mod context;
mod manual;
mod script;
mod shader;
#[cfg(test)]
mod tests;

use crate::files::Files;
use crate::glsl::{self, Outline, Request};
use crate::scene::Plan;
use crate::source::{self, Source, Span};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

#[derive(Default)]
pub struct Knowledge {
    programs: Vec<Program>,
    textures: Vec<Texture>,
}

struct Program {
    /// Its line in the script.
    line: Option<Span>,
    /// Programs that are made of the same shaders share them.
    stages: Arc<[Outline]>,
}

/// Or a storage buffer.
struct Texture {
    name: String,
    declared: Span,
}

/// A place in a text as it is now.
#[derive(Clone, Copy)]
pub struct Caret<'a> {
    pub path: &'a Path,
    pub text: &'a str,
    pub offset: usize,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Category {
    Variable,
    Field,
    Function,
    Type,
    Macro,
    Keyword,
    File,
}

/// What is known of a name.
#[derive(Debug, Clone, PartialEq)]
pub struct Topic {
    pub name: String,
    pub category: Category,
    /// One for each overload.
    pub declarations: Vec<String>,
    pub help: String,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Completions {
    /// Where the word that they replace starts.
    pub start: usize,
    /// The likeliest first.
    pub topics: Vec<Topic>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Signatures {
    pub forms: Vec<Form>,
    /// The first that has room for the argument.
    pub active: usize,
    /// From 0.
    pub argument: usize,
    pub help: String,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Form {
    pub text: String,
    /// Within the text.
    pub parameters: Vec<Range<usize>>,
}

/// The questions that each language answers.
trait Language {
    /// All that could stand at the caret, and where the word there starts.
    fn candidates(&self) -> Option<Completions>;
    fn signatures(&self) -> Option<Signatures>;
    fn hover(&self) -> Option<(Range<usize>, Topic)>;
    fn definition(&self) -> Option<Span>;
}

pub fn is_script(path: &Path) -> bool {
    source::extension(path) == "glib"
}

impl Knowledge {
    pub fn of(plan: &Plan) -> Self {
        let mut files = plan.texts.files();
        let mut outlines = std::collections::HashMap::new();
        let program = |(request, line): &(Request, Span)| {
            let request = Request { loose: None, ..request.clone() };
            let read = || Arc::<[Outline]>::from(glsl::outline(&request, &mut files));
            Program { line: Some(line.clone()), stages: outlines.entry(request.key()).or_insert_with(read).clone() }
        };
        let named = |unit: &Option<Arc<str>>, span: &Span| {
            Some(Texture { name: unit.as_deref()?.to_owned(), declared: span.origin() })
        };
        let textures = plan.textures.iter().filter_map(|texture| named(&texture.unit.name, &texture.span));
        let buffers =
            plan.buffers.iter().map(|buffer| Texture { name: buffer.name.clone(), declared: buffer.span.origin() });
        Self { programs: plan.requests.iter().map(program).collect(), textures: textures.chain(buffers).collect() }
    }

    /// For a shader that belongs to no scene. Also gives what reading it has found wrong.
    pub fn of_stray(source: &Arc<Source>, files: &mut Files) -> (Self, crate::diagnostic::Report) {
        let request = Request { sources: vec![(shader::likely_stage(source), source.clone())], ..Request::default() };
        let stages = glsl::outline(&request, files);
        let report = stages.first().map(|outline| outline.report.clone()).unwrap_or_default();
        (Self { programs: vec![Program { line: None, stages: stages.into() }], textures: Vec::new() }, report)
    }

    pub fn has_programs(&self) -> bool {
        !self.programs.is_empty()
    }

    fn language<'a>(&'a self, caret: Caret<'a>) -> Box<dyn Language + 'a> {
        let caret = Caret { offset: caret.text.floor_char_boundary(caret.offset), ..caret };
        match is_script(caret.path) {
            true => Box::new(script::Script::at(self, caret)),
            false => Box::new(shader::Shader::at(self, caret)),
        }
    }

    /// Those that start with what has been typed come before those that only hold it.
    pub fn complete(&self, caret: Caret<'_>) -> Option<Completions> {
        let Completions { start, mut topics } = self.language(caret).candidates()?;
        let typed = caret.text.get(start..caret.offset)?;
        let lower = typed.to_lowercase();
        let rank = |topic: &Topic| {
            let place = topic.name.to_lowercase().find(&lower).filter(|&place| place == 0 || typed.len() > 2)?;
            Some((place > 0, !topic.name.starts_with(typed), topic.name != typed))
        };
        let mut seen = std::collections::HashSet::new();
        topics.retain(|topic| rank(topic).is_some() && seen.insert(topic.name.clone()));
        topics.sort_by_cached_key(rank);
        (!topics.is_empty()).then_some(Completions { start, topics })
    }

    pub fn signatures(&self, caret: Caret<'_>) -> Option<Signatures> {
        self.language(caret).signatures()
    }

    /// With the bytes of the word.
    pub fn hover(&self, caret: Caret<'_>) -> Option<(Range<usize>, Topic)> {
        self.language(caret).hover()
    }

    /// In its text as that was when it was outlined.
    pub fn definition(&self, caret: Caret<'_>) -> Option<Span> {
        self.language(caret).definition()
    }
}

impl Topic {
    fn plain(name: impl Into<String>, category: Category) -> Self {
        Self { name: name.into(), category, declarations: Vec::new(), help: String::new() }
    }
}

/// The start of the file that `written` names, if there is one.
fn file_named(from: &Path, written: &str) -> Option<Span> {
    let (path, _) = source::locate(from, written);
    (path.is_file() || source::bundled::holds(&path) && path.extension().is_some())
        .then(|| Source::new(path, "").span(0..0))
}
