//! Expands `#include`, lifts out `#version` and `#extension`, and finds which `#if` branches are live.
//!
//! Macros are left for the driver to expand, so its messages and ours agree on what a line holds.

use super::condition;
use super::lexer::{Kind, lex};
use super::tokens::{Token, Tokens};
use crate::diagnostic::{Diagnostic, Report, Severity};
use crate::limits;
use crate::source::{Files, Match, Source, Span, locate};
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

/// Any other extension counts as present only once the shader has asked for it.
const PREDEFINED: [(&str, &str); 5] = [
    ("__VERSION__", "110"),
    ("GL_FRAGMENT_PRECISION_HIGH", "1"),
    ("GL_OES_standard_derivatives", "1"),
    ("GL_EXT_gpu_shader4", "1"),
    ("GL_EXT_geometry_shader4", "1"),
];

/// One level of `#if`. `None` is a condition that only the driver can settle; both sides then count as live.
struct Branch {
    live: Option<bool>,
    taken: Option<bool>,
    outer_live: bool,
}

struct Preprocessor<'a> {
    tokens: Tokens,
    defines: Vec<usize>,
    branches: Vec<Branch>,
    include_chain: Vec<usize>,
    included_once: Vec<std::path::PathBuf>,
    files: &'a mut Files,
    report: &'a mut Report,
}

pub fn run(source: &Arc<Source>, files: &mut Files, report: &mut Report) -> Tokens {
    let (branches, include_chain, included_once) = Default::default();
    let mut state = Preprocessor {
        tokens: Tokens::default(),
        defines: Vec::new(),
        branches,
        include_chain,
        included_once,
        files,
        report,
    };
    state.tokens.macros.extend(PREDEFINED.map(|(name, value)| (name.into(), vec![value.into()])));
    if let Err(error) = state.read(source) {
        state.report.add(error);
    }
    let mut tokens = state.tokens;
    tokens.code_length = tokens.positions.len();
    tokens.positions.extend(state.defines);
    tokens.index();
    tokens
}

fn matters(token: &Token) -> bool {
    matches!(token.kind, Kind::Word | Kind::Number | Kind::Symbol)
}

impl Preprocessor<'_> {
    fn is_live(&self) -> bool {
        self.branches.last().is_none_or(|branch| branch.outer_live && branch.live != Some(false))
    }

    /// An error ends the expansion, since a runaway include would otherwise go on at every level.
    fn read(&mut self, source: &Arc<Source>) -> Result<(), Diagnostic> {
        let file = self.tokens.files.len();
        self.tokens.files.push(source.clone());
        self.include_chain.push(file);
        let mut all: Vec<Token> = lex(&source.text).map(|(kind, range)| Token { kind, file, range }).collect();
        if let Some(last) = all.last().map(|last| source.span(last.range.clone()))
            && last.text().strip_prefix("/*").is_some_and(|rest| !rest.ends_with("*/"))
        {
            let opening = source.span(last.range.start..last.range.start + 2);
            return Err(Diagnostic::error(&opening, "this comment is never closed").hint("end it with `*/`"));
        }
        all.push(Token { kind: Kind::Newline, file, range: source.text.len()..source.text.len() });
        for line in all.split_inclusive(|token| token.kind == Kind::Newline) {
            let words: Vec<Span> =
                line.iter().filter(|token| matters(token)).map(|token| source.span(token.range.clone())).collect();
            let first = self.tokens.all.len();
            let significant =
                line.iter().enumerate().filter(|(_, token)| matters(token)).map(|(index, _)| first + index);
            if first + line.len() > limits::SHADER_TOKENS {
                let message =
                    format!("with its includes, this shader is past the limit of {} tokens", limits::SHADER_TOKENS);
                return Err(Diagnostic::error(&source.span(line[0].range.clone()), message));
            }
            if words.first().is_none_or(|word| word.text() != "#") {
                if self.is_live() {
                    self.tokens.positions.extend(significant);
                }
            } else if !self.directive(&words)? {
                self.tokens.all.extend(line.iter().filter(|token| !matters(token)).cloned());
                continue;
            } else if self.is_live() && words.get(1).is_some_and(|name| name.text() == "define") {
                self.defines.extend(significant);
            }
            self.tokens.all.extend_from_slice(line);
        }
        self.include_chain.pop();
        Ok(())
    }

    /// Acts on a directive, and says whether the driver should see it too.
    fn directive(&mut self, line: &[Span]) -> Result<bool, Diagnostic> {
        let words: Vec<&str> = line[1..].iter().map(Span::text).collect();
        let whole = line[0].to(&line[line.len() - 1]);
        let macros = &self.tokens.macros;
        let test = match words[..] {
            ["if" | "elif", ..] => condition::evaluate(&words[1..], macros),
            ["ifdef", name, ..] => Some(macros.contains_key(name)),
            ["ifndef", name, ..] => Some(!macros.contains_key(name)),
            _ => Some(true),
        };
        // The driver would answer for its own version and extensions, so it is told what we settled.
        let settled = match words[..] {
            ["if" | "ifdef" | "ifndef", ..] => test.map(|passes| if passes { "#if 1" } else { "#if 0" }),
            ["elif", ..] => test.map(|passes| if passes { "#elif 1" } else { "#elif 0" }),
            _ => None,
        };
        self.tokens.inserted.extend(settled.map(|text| (self.tokens.all.len(), text)));
        match words[..] {
            ["if" | "ifdef" | "ifndef", ..] => {
                self.branches.push(Branch { live: test, taken: test, outer_live: self.is_live() })
            }
            ["elif" | "else", ..] => {
                if let Some(branch) = self.branches.last_mut() {
                    (branch.live, branch.taken) = match (branch.taken, test) {
                        (Some(true), _) => (Some(false), Some(true)),
                        (Some(false), _) => (test, test),
                        (None, _) => (test.filter(|passes| !passes), test.filter(|&passes| passes)),
                    };
                }
            }
            ["endif", ..] => drop(self.branches.pop()),
            ["version" | "extension" | "include" | "line", ..] if !self.is_live() => return Ok(false),
            _ if !self.is_live() => {}
            ["define", name, ..] => {
                drop(self.tokens.macros.insert(name.into(), words[2..].iter().map(|&word| word.into()).collect()))
            }
            ["undef", name, ..] => drop(self.tokens.macros.remove(name)),
            ["pragma", "once"] => self.included_once.push(identity(&whole.source.path)),
            ["include", ..] => return self.include(&whole, &line[2..]).map(|()| false),
            ["version", ..] => return self.version(&words[1..], whole).map(|()| false),
            ["extension", name, ..] => {
                self.tokens.macros.insert(name.into(), vec!["1".into()]);
                if !ABSORBED.iter().any(|absorbed| name.ends_with(absorbed))
                    && name != "all"
                    && words.last() != Some(&"disable")
                {
                    self.tokens.extensions.push(name.to_owned());
                }
                return Ok(false);
            }
            // Messages must point at the real line.
            ["line", ..] => return Ok(false),
            _ => {}
        }
        Ok(settled.is_none())
    }

    fn version(&mut self, words: &[&str], whole: Span) -> Result<(), Diagnostic> {
        let number = match words.first().and_then(|word| word.parse::<u32>().ok()) {
            // GLSL ES, as the desktop version with the same features.
            Some(100) => 120,
            Some(300) => 330,
            Some(310 | 320) => 430,
            Some(number) => number,
            None => {
                return Err(Diagnostic::error(&whole, "`#version` needs a number").hint("for example `#version 330`"));
            }
        };
        if !self.tokens.positions.is_empty() || !self.defines.is_empty() {
            let message = "a `#version` that does not come first is not portable GLSL";
            self.report.add(Diagnostic::new(Severity::Portability, Some(&whole), message).hint("move it to the top"));
        }
        if self.tokens.version.is_none() {
            self.tokens.macros.insert("__VERSION__".into(), vec![words[0].into()]);
            self.tokens.version = Some((number, whole));
        }
        Ok(())
    }

    fn include(&mut self, whole: &Span, argument: &[Span]) -> Result<(), Diagnostic> {
        let span = match argument {
            [first, _, .., last] if matches!((first.text(), last.text()), ("\"", "\"") | ("<", ">")) => first.to(last),
            _ => {
                return Err(Diagnostic::error(whole, "`#include` needs a file name in quotes")
                    .hint("write `#include \"noise.glsl\"`"));
            }
        };
        let name = &span.text()[1..span.text().len() - 1];
        // The book's header only defines `aVertex` and its kin, which are built in.
        if name.to_lowercase().ends_with("gstap.h") && locate(&span.source.path, name).1 == Match::Missing {
            return Ok(());
        }
        let source = self.files.find_text(name, &span, self.report)?;
        let file = identity(&source.path);
        if self.included_once.contains(&file) {
            return Ok(());
        }
        if self.tokens.files.len() > limits::INCLUDES {
            return Err(Diagnostic::error(
                &span,
                format!("this shader is past the limit of {} includes", limits::INCLUDES),
            ));
        } else if self.include_chain.len() > limits::INCLUDE_DEPTH {
            let circular = self.include_chain.iter().any(|&index| identity(&self.tokens.files[index].path) == file);
            return Err(match circular {
                true => Diagnostic::error(&span, format!("`{name}` includes itself, in a cycle with no end"))
                    .hint("guard the file with `#pragma once`, or remove one `#include`"),
                false => Diagnostic::error(&span, format!("includes nest past the limit of {}", limits::INCLUDE_DEPTH)),
            });
        }
        self.read(&source)
    }
}

/// The same for every way of naming one file.
fn identity(path: &std::path::Path) -> std::path::PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
