//! Text to tokens: includes, conditions and macros. Each token keeps the place where the user wrote it.

mod condition;
mod lines;
mod macros;

use super::Surroundings;
use super::dialect::Dialect;
use super::lexer::Kind;
use super::origin::{Origin, Sources, Text, Token};
use crate::base::limits;
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::source::{Match, Source, Span, identity, places_in};
use macros::{Macro, Macros};
use std::path::PathBuf;
use std::sync::Arc;

/// Extensions that are core by now, or that translation stands in for.
const ABSORBED: [&str; 14] = [
    "geometry_shader4",
    "gpu_shader4",
    "NV_gpu_shader5",
    "tessellation_shader",
    "standard_derivatives",
    "shader_texture_lod",
    "shading_language_include",
    "include_directive",
    "compatibility",
    "draw_buffers",
    "frag_depth",
    "texture_rectangle",
    "texture_array",
    "explicit_attrib_location",
];

#[derive(Default)]
pub struct Preprocessed {
    pub sources: Sources,
    pub tokens: Vec<Token>,
    /// From `#version`, as the desktop version with the same features.
    pub version: Option<u32>,
    /// Those that the driver must be asked for.
    pub extensions: Vec<String>,
    pub defines: Vec<Define>,
}

/// A `#define` that was in force at some point.
pub struct Define {
    pub name: Token,
    /// None for a macro that takes no brackets.
    pub parameters: Option<Vec<Text>>,
    pub line: Span,
}

/// One level of `#if`.
struct Branch {
    opened: Span,
    is_live: bool,
    /// No later `#elif` or `#else` can be live.
    is_settled: bool,
}

struct Preprocessor<'a> {
    output: Preprocessed,
    dialect: Dialect,
    /// Code since the macros last changed. A macro's arguments may run over many lines.
    unexpanded: Vec<Token>,
    tokens_read: usize,
    macros: Macros,
    branches: Vec<Branch>,
    include_chain: Vec<usize>,
    included_once: Vec<PathBuf>,
    surroundings: &'a Surroundings,
    files: &'a mut Files,
    report: &'a mut Report,
}

/// After an error, the tokens are those before it.
pub fn run(
    source: &Arc<Source>,
    surroundings: &Surroundings,
    dialect: Dialect,
    files: &mut Files,
    report: &mut Report,
) -> Preprocessed {
    let mut state = Preprocessor {
        output: Preprocessed::default(),
        dialect,
        unexpanded: Vec::new(),
        tokens_read: 0,
        macros: predefined(dialect),
        branches: Vec::new(),
        include_chain: Vec::new(),
        included_once: Vec::new(),
        surroundings,
        files,
        report,
    };
    let outcome = state.read(source).and_then(|()| state.expand());
    let unclosed = state.branches.last().map(|branch| Diagnostic::error(&branch.opened, "this has no `#endif`"));
    state.report.extend(outcome.err().or(unclosed));
    state.output
}

/// Any other extension counts as present only once the shader has asked for it.
fn predefined(dialect: Dialect) -> Macros {
    let (version, flags) = match dialect {
        Dialect::Desktop => ("110", "GL_OES_standard_derivatives GL_EXT_gpu_shader4 GL_EXT_geometry_shader4"),
        Dialect::WebGl => ("300", "GL_ES HW_PERFORMANCE"),
    };
    let mut macros = Macros::default();
    macros.define_number("__VERSION__", version);
    for flag in flags.split(' ').chain(["GL_FRAGMENT_PRECISION_HIGH"]) {
        macros.define_number(flag, "1");
    }
    macros
}

impl Preprocessor<'_> {
    fn is_live(&self) -> bool {
        self.branches.last().is_none_or(|branch| branch.is_live)
    }

    fn span_of(&self, tokens: &[Token]) -> Span {
        let span = |token: &Token| self.output.sources.span(token.at.written);
        span(&tokens[0]).to(&span(&tokens[tokens.len() - 1]))
    }

    /// An error ends the reading, since a runaway include would otherwise go on at every level.
    fn read(&mut self, source: &Arc<Source>) -> Result<(), Diagnostic> {
        let file = self.output.sources.0.len();
        self.output.sources.0.push(source.clone());
        self.include_chain.push(file);
        let mut lines = lines::read(source, file as u32, self.dialect)?.into_iter().peekable();
        if file == 0 {
            self.read_lines(
                lines.next_if(|line| matches!(&line[..], [hash, name, ..] if hash.is("#") && name.is("version"))),
            )?;
            self.surroundings.preludes.iter().try_for_each(|prelude| self.read(prelude))?;
        }
        self.read_lines(lines)?;
        self.include_chain.pop();
        Ok(())
    }

    fn read_lines(&mut self, lines: impl IntoIterator<Item = Vec<Token>>) -> Result<(), Diagnostic> {
        for line in lines {
            self.tokens_read += line.len();
            if self.tokens_read > limits::SHADER_TOKENS {
                return Err(Diagnostic::error(&self.span_of(&line[..1]), macros::too_many_tokens()));
            } else if line[0].is("#") {
                self.directive(&line)?;
            } else if self.is_live() {
                self.unexpanded.extend(line);
            }
        }
        Ok(())
    }

    fn expand(&mut self) -> Result<(), Diagnostic> {
        let Preprocessed { sources, tokens, .. } = &mut self.output;
        let expanded = self.macros.expand(std::mem::take(&mut self.unexpanded));
        tokens.extend(expanded.map_err(|fault| sources.error(fault.at, fault.message))?);
        match tokens.get(limits::SHADER_TOKENS) {
            Some(last) => {
                Err(sources.error(Origin { written: last.at.in_code(), expanded: None }, macros::too_many_tokens()))
            }
            None => Ok(()),
        }
    }

    fn directive(&mut self, line: &[Token]) -> Result<(), Diagnostic> {
        let whole = self.span_of(line);
        let Some((name, rest)) = line[1..].split_first() else { return Ok(()) };
        match &*name.text {
            "if" | "ifdef" | "ifndef" => {
                let is_live = self.is_live() && self.passes(name, rest, &whole)?;
                self.branches.push(Branch { opened: whole, is_live, is_settled: is_live || !self.is_live() });
            }
            "elif" | "else" | "endif" => {
                let stray = || Diagnostic::error(&whole, format!("this `#{}` has no `#if` before it", name.text));
                let branch = self.branches.pop().ok_or_else(stray)?;
                if !name.is("endif") {
                    let is_live = !branch.is_settled && (name.is("else") || self.passes(name, rest, &whole)?);
                    self.branches.push(Branch { is_live, is_settled: branch.is_settled || is_live, ..branch });
                }
            }
            _ if !self.is_live() => {}
            "define" => self.define(rest, &whole)?,
            "undef" => {
                self.expand()?;
                rest.iter().take(1).for_each(|name| self.macros.undefine(&name.text));
            }
            "include" => self.include(rest, &whole)?,
            "version" => self.version(rest, name.at, &whole)?,
            "extension" => self.extension(rest),
            "pragma" if rest.first().is_some_and(|word| word.is("once")) => {
                self.included_once.push(identity(&whole.source.path));
            }
            "pragma" if rest.first().is_some_and(|word| word.is("include")) => self.include(&rest[1..], &whole)?,
            // Messages must point at the real line.
            "pragma" | "line" => {}
            "error" => {
                return Err(Diagnostic::error(&whole, format!("the shader stops itself with `{}`", whole.text())));
            }
            other => {
                return Err(Diagnostic::error(&self.span_of(&line[..2]), format!("there is no directive `#{other}`")));
            }
        }
        Ok(())
    }

    fn passes(&mut self, directive: &Token, condition: &[Token], whole: &Span) -> Result<bool, Diagnostic> {
        let verdict = match &*directive.text {
            "ifdef" => condition.first().map(|name| self.macros.is_defined(&name.text)),
            "ifndef" => condition.first().map(|name| !self.macros.is_defined(&name.text)),
            _ => condition::evaluate(condition, &mut self.macros),
        };
        let unreadable = Diagnostic::error(whole, "this condition cannot be worked out");
        verdict.ok_or_else(|| unreadable.hint("it may hold whole numbers, macros, `defined` and C's operators"))
    }

    fn define(&mut self, line: &[Token], whole: &Span) -> Result<(), Diagnostic> {
        self.expand()?;
        let named = line.split_first().filter(|(name, _)| name.kind == Kind::Word);
        let (name, mut body) = named.ok_or_else(|| Diagnostic::error(whole, "`#define` needs a name"))?;
        let mut parameters: Option<Vec<Text>> = None;
        if body.first().is_some_and(|next| next.is("(") && next.at.written.start == name.at.written.end) {
            let unclosed = || Diagnostic::error(whole, "this macro's parameters must be names, closed by `)`");
            let close = body.iter().position(|token| !token.is("(") && !token.is(",") && token.kind != Kind::Word);
            let close = close.filter(|&close| body[close].is(")")).ok_or_else(unclosed)?;
            let names = body[1..close].iter().filter(|token| token.kind == Kind::Word);
            parameters = Some(names.map(|token| token.text.clone()).collect());
            body = &body[close + 1..];
        }
        self.output.defines.push(Define { name: name.clone(), parameters: parameters.clone(), line: whole.clone() });
        self.macros.define(name.text.clone(), Macro { parameters, body: body.to_vec() });
        Ok(())
    }

    fn extension(&mut self, words: &[Token]) {
        let (Some(name), Some(behaviour)) = (words.first(), words.last()) else { return };
        self.macros.define_number(&name.text, "1");
        let is_absorbed = ABSORBED.iter().any(|absorbed| name.text.ends_with(absorbed));
        if name.kind == Kind::Word && !is_absorbed && !name.is("all") && !behaviour.is("disable") {
            self.output.extensions.push(name.text.to_string());
        }
    }

    fn version(&mut self, words: &[Token], at: Origin, whole: &Span) -> Result<(), Diagnostic> {
        let number = match words.first().and_then(|word| word.text.parse::<u32>().ok()) {
            Some(100) => 120,
            Some(300) => 330,
            Some(310 | 320) => 430,
            Some(number) => number,
            None => {
                return Err(Diagnostic::error(whole, "`#version` needs a number").hint("for example `#version 330`"));
            }
        };
        if !self.output.tokens.is_empty() || !self.unexpanded.is_empty() {
            self.report.add(self.output.sources.not_portable(
                at,
                "a `#version` that does not come first",
                "move it to the top",
            ));
        }
        if self.output.version.is_none() {
            self.macros.define_number("__VERSION__", &words[0].text);
            self.output.version = Some(number);
        }
        Ok(())
    }

    fn include(&mut self, argument: &[Token], whole: &Span) -> Result<(), Diagnostic> {
        let argument = argument.split_last().filter(|(last, _)| last.is(";")).map_or(argument, |(_, name)| name);
        let span = match argument {
            [first, _, .., last] if first.is("\"") && last.is("\"") || first.is("<") && last.is(">") => {
                self.span_of(argument)
            }
            _ => {
                let error = Diagnostic::error(whole, "`#include` needs a file name in quotes");
                return Err(error.hint("write `#include \"noise.glsl\"`"));
            }
        };
        let name = &span.text()[1..span.text().len() - 1];
        // The book's header only defines `aVertex` and its kin, which are built in.
        let is_missing = self.files.locate(&span.source.path, name).1 == Match::Missing;
        if is_missing && name.to_lowercase().ends_with("gstap.h") {
            return Ok(());
        }
        let folders = if is_missing { &self.surroundings.include_folders[..] } else { &[] };
        let source = match places_in(folders, name).find(|path| self.files.exists(path)) {
            Some(path) => self.files.mentioned_text(&path, &span)?,
            None => self
                .files
                .find_text(name, &span, self.report)
                .map_err(|error| error.hints(is_missing.then(|| where_else(folders))))?,
        };
        let file = identity(&source.path);
        if self.included_once.contains(&file) {
            return Ok(());
        } else if self.surroundings.includes_once {
            self.included_once.push(file.clone());
        }
        if self.output.sources.0.len() > limits::INCLUDES {
            return Err(Diagnostic::error(
                &span,
                format!("this shader is past the limit of {} includes", limits::INCLUDES),
            ));
        } else if self.include_chain.len() > limits::INCLUDE_DEPTH {
            let circular = self.include_chain.iter().any(|&index| identity(&self.output.sources.0[index].path) == file);
            return Err(match circular {
                true => Diagnostic::error(&span, format!("`{name}` includes itself, in a cycle with no end"))
                    .hint("guard the file with `#pragma once`, or remove one `#include`"),
                false => Diagnostic::error(&span, format!("includes nest past the limit of {}", limits::INCLUDE_DEPTH)),
            });
        }
        self.read(&source)
    }
}

fn where_else(folders: &[PathBuf]) -> String {
    let names: Vec<String> = folders.iter().map(|folder| format!("`{}`", folder.display())).collect();
    if names.is_empty() {
        "`-I DIR` adds a folder to look in".to_owned()
    } else {
        format!("it is not in {} either", names.join(" or "))
    }
}
