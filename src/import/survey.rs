//! What a shader and its includes declare and mention, in every branch of every `#if`. This tells the formats apart.

use super::Options;
use super::directives::{self, Directive};
use crate::base::limits;
use crate::files::Files;
use crate::glsl::lexer::{Kind, lex};
use crate::source::{Source, Span, identity, places_in};
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Default)]
pub struct Survey {
    /// Each file's lie together, in order.
    pub directives: Vec<Directive>,
    /// The first declaration of each, but for arrays.
    pub uniforms: Vec<Declared>,
    /// Where each word is first met.
    words: HashMap<String, Span>,
}

pub struct Declared {
    pub name: Span,
    pub type_name: String,
    /// The text after `//` on its line.
    pub comment: Option<Span>,
    has_initializer: bool,
}

impl Declared {
    /// Whether the shader gives it a value or a control.
    pub fn has_own_value(&self) -> bool {
        self.has_initializer
            || self.comment.as_ref().is_some_and(|comment| comment.text().trim_start().starts_with(['<', '{', '@']))
    }
}

impl Survey {
    /// Each file is looked through once. What cannot be read is left for the preprocessor to report.
    pub fn of(shaders: &[Arc<Source>], options: &Options, files: &mut Files) -> Self {
        let mut survey = Self::default();
        let mut seen: HashSet<PathBuf> = shaders.iter().map(|source| identity(&source.path)).collect();
        for source in shaders {
            survey.add(source);
        }
        let mut next = 0;
        while let Some(directive) = survey.directives.get(next).filter(|_| seen.len() <= limits::INCLUDES) {
            next += 1;
            let Some(name) = directive.included() else { continue };
            let beside = files.locate(&directive.span.source.path, name).0;
            let found =
                [beside].into_iter().chain(places_in(&options.include_folders, name)).find(|path| path.is_file());
            if let Some(path) = found.filter(|path| seen.insert(identity(path)))
                && let Ok(included) = files.written_text(&path)
            {
                survey.add(&included);
            }
        }
        let mut names = HashSet::new();
        survey.uniforms.retain(|uniform| names.insert(uniform.name.text().to_owned()));
        survey
    }

    pub fn mention_of(&self, word: &str) -> Option<&Span> {
        self.words.get(word)
    }

    pub fn mentions(&self, word: &str) -> bool {
        self.words.contains_key(word)
    }

    pub fn uniform(&self, name: &str) -> Option<&Declared> {
        self.uniforms.iter().find(|uniform| uniform.name.text() == name)
    }

    pub fn samplers(&self) -> impl Iterator<Item = &Span> {
        self.uniforms.iter().filter(|uniform| uniform.type_name == "sampler2D").map(|uniform| &uniform.name)
    }

    fn add(&mut self, source: &Arc<Source>) {
        self.directives.extend(directives::of(source));
        // From `uniform` on.
        let mut statement: Option<Vec<Span>> = None;
        for (kind, range) in lex(&source.text) {
            let text = &source.text[range.clone()];
            if kind == Kind::Word && !self.words.contains_key(text) {
                self.words.insert(text.to_owned(), source.span(range.clone()));
            }
            match (kind, text, &mut statement) {
                (Kind::Word, "uniform", _) => statement = Some(Vec::new()),
                (Kind::Symbol, ";", Some(tokens)) => {
                    self.uniforms.extend(declarations(tokens, comment_after(source, range.end)));
                    statement = None;
                }
                (Kind::Symbol, "{" | "#", _) => statement = None,
                (Kind::Word, "lowp" | "mediump" | "highp", _) => {}
                (Kind::Word | Kind::Number | Kind::Symbol, _, Some(tokens)) => tokens.push(source.span(range)),
                _ => {}
            }
        }
    }
}

fn declarations(tokens: &[Span], comment: Option<Span>) -> Vec<Declared> {
    let Some((ty, names)) = tokens.split_first() else { return Vec::new() };
    let mut depth = 0;
    let is_separator = |token: &Span| {
        depth += i32::from(token.text() == "(") - i32::from(token.text() == ")");
        depth == 0 && token.text() == ","
    };
    let declared = |part: &[Span]| {
        let (name, rest) = part.split_first().filter(|(name, _)| crate::script::is_identifier(name.text()))?;
        let has_initializer = rest.first().is_some_and(|next| next.text() == "=");
        let declared =
            Declared { name: name.clone(), type_name: ty.text().to_owned(), comment: comment.clone(), has_initializer };
        (rest.is_empty() || has_initializer).then_some(declared)
    };
    names.split(is_separator).filter_map(declared).collect()
}

fn comment_after(source: &Arc<Source>, offset: usize) -> Option<Span> {
    let comment = source.text[offset..].trim_start_matches([' ', '\t']).strip_prefix("//")?;
    let start = source.text.len() - comment.len();
    Some(source.span(start..source.line_range(source.line_index(start)).end))
}
