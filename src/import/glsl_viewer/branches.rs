//! Which passes a shader has, going by the macros that its `#if` lines ask about.

use crate::diagnostic::Diagnostic;
use crate::glsl::lexer::{Kind, lex};
use crate::import::MOST_PASSES;
use crate::import::directives::Directive;
use crate::import::survey::Survey;
use crate::source::Span;
use std::collections::{BTreeMap, HashSet};

/// In the order that they run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Buffer,
    DoubleBuffer,
    Pyramid,
    Flood,
    SceneBuffer,
}

impl Family {
    pub const ALL: [Self; 5] = [Self::Buffer, Self::DoubleBuffer, Self::Pyramid, Self::Flood, Self::SceneBuffer];

    /// A number follows it.
    fn define(self) -> &'static str {
        ["BUFFER_", "DOUBLE_BUFFER_", "PYRAMID_", "FLOOD_", "SCENE_BUFFER_"][self as usize]
    }

    /// A number follows it.
    pub fn sampler(self) -> &'static str {
        ["u_buffer", "u_doubleBuffer", "u_pyramid", "u_flood", "u_sceneBuffer"][self as usize]
    }
}

pub struct Pass {
    pub family: Family,
    pub number: usize,
    /// Its macro, where it is first asked about.
    pub define: Span,
}

impl Pass {
    pub fn texture(&self) -> String {
        format!("{}{}", self.family.sampler(), self.number)
    }

    pub fn program(&self) -> String {
        format!("{:?}{}", self.family, self.number)
    }
}

pub struct Branches {
    /// In the order that they run.
    pub passes: Vec<Pass>,
    pub post_processing: Option<Span>,
    asked: BTreeMap<String, Span>,
}

impl Branches {
    pub fn find(survey: &Survey) -> Result<Self, Diagnostic> {
        let defines = survey.directives.iter().filter(|directive| directive.name == "define");
        let own: HashSet<String> =
            defines.filter_map(|directive| Some(words(&directive.rest).first()?.text().to_owned())).collect();
        let mut asked = BTreeMap::new();
        for name in survey.directives.iter().flat_map(asked_in).filter(|name| !own.contains(name.text())) {
            asked.entry(name.text().to_owned()).or_insert(name);
        }
        let mut passes: Vec<Pass> = asked.values().filter_map(numbered).collect();
        passes.sort_by_key(|pass| (pass.family, pass.number));
        check_numbers(&passes)?;
        // With nothing to read the scene through, it is a switch of the shader's own.
        let reads_scene = survey.samplers().any(|name| name.text().starts_with("u_scene"));
        let post_processing = asked.get("POSTPROCESSING").filter(|_| reads_scene).cloned();
        Ok(Self { passes, post_processing, asked })
    }

    pub fn has_any(&self) -> bool {
        !self.passes.is_empty() || self.post_processing.is_some()
    }

    pub fn named(&self, name: &str) -> Option<&Span> {
        self.asked.get(name)
    }
}

fn words(line: &Span) -> Vec<Span> {
    let tokens = lex(line.text())
        .filter(|(kind, range)| matches!(kind, Kind::Word | Kind::Symbol) && &line.text()[range.clone()] != "(");
    tokens.map(|(_, range)| line.source.span(line.range.start + range.start..line.range.start + range.end)).collect()
}

/// The macros whose being defined can make a branch live.
fn asked_in(directive: &Directive) -> Vec<Span> {
    match directive.name.as_str() {
        "ifdef" => words(&directive.rest).into_iter().take(1).collect(),
        "if" | "elif" => {
            let words = words(&directive.rest);
            let is_asked = |&at: &usize| words[at - 1].text() == "defined" && (at < 2 || words[at - 2].text() != "!");
            (1..words.len()).filter(is_asked).map(|at| words[at].clone()).collect()
        }
        _ => Vec::new(),
    }
}

fn numbered(define: &Span) -> Option<Pass> {
    let is_number = |digits: &&str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    Family::ALL.into_iter().find_map(|family| {
        let digits = define.text().strip_prefix(family.define()).filter(is_number)?;
        Some(Pass { family, number: digits.parse().unwrap_or(usize::MAX), define: define.clone() })
    })
}

fn check_numbers(passes: &[Pass]) -> Result<(), Diagnostic> {
    for family in passes.chunk_by(|one, next| one.family == next.family) {
        for (place, pass) in family.iter().enumerate() {
            let expected = format!("{}{place}", pass.family.define());
            if pass.define.text() != expected {
                let error =
                    Diagnostic::error(&pass.define, format!("there is a `{}` but no `{expected}`", pass.define.text()));
                return Err(error.hint("the passes of each kind are numbered from 0, with no gaps"));
            }
        }
    }
    match passes.get(MOST_PASSES) {
        Some(surplus) => {
            Err(Diagnostic::error(&surplus.define, format!("the limit is {MOST_PASSES} passes in a shader")))
        }
        None => Ok(()),
    }
}
