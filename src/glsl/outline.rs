//! What a shader declares, and where each name can be seen. It is plain data, for editors to ask.

use super::origin::{Origin, Sources};
use super::preprocess::Define;
use super::resolve::{Symbols, library};
use super::tree::{Block, Function, Name, Statement, Variable};
use super::types::Shape;
use super::unit::Unit;
use super::{Request, on_a_deep_stack, walk};
use crate::base::Stage;
use crate::diagnostic::Report;
use crate::files::Files;
use crate::source::{Source, Span};
use std::sync::Arc;

/// Of one stage, with its includes.
pub struct Outline {
    pub stage: Stage,
    /// The user's texts that it is made of.
    pub texts: Vec<Arc<Source>>,
    pub definitions: Vec<Definition>,
    /// What reading it has shown to be wrong.
    pub report: Report,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Meaning {
    Variable,
    Uniform,
    Member,
    Function,
    Struct,
    Macro,
}

pub struct Definition {
    pub name: String,
    pub meaning: Meaning,
    /// As it would be declared: `uniform float uGain`, or `float map(vec3 p)`.
    pub declaration: String,
    /// Of its value or its result. An array's ends with `[]`.
    pub type_name: String,
    /// As they stand in the declaration. None for what takes no brackets.
    pub parameters: Option<Vec<String>>,
    pub members: Vec<Definition>,
    pub at: Span,
    /// None for a global.
    pub scope: Option<Span>,
    /// The user's comment, beside it or on the line above.
    pub comment: Option<String>,
    pub is_prototype: bool,
}

/// Half-typed text has an outline too.
pub fn outline(request: &Request, files: &mut Files) -> Vec<Outline> {
    let read = |(stage, source): &(Stage, Arc<Source>)| of_unit(Unit::read(*stage, source, request, files));
    on_a_deep_stack(|| request.sources.iter().map(read).collect()).unwrap_or_default()
}

/// Of a variable that needs no declaration, if this stage has it.
pub fn built_in_type(name: &str, stage: Stage) -> Option<String> {
    library::variable(name, stage).map(|shape| Symbols::default().spell(&shape).unwrap_or_default())
}

fn of_unit(Unit { stage, sources, mut tree, scopes, defines, symbols, notes, .. }: Unit) -> Outline {
    let mut scopes: Vec<Span> = scopes.into_iter().map(|extent| sources.seen(extent)).collect();
    scopes.sort_by_key(|scope| (Arc::as_ptr(&scope.source), scope.range.start, std::cmp::Reverse(scope.range.end)));
    let describer = Describer { sources: &sources, symbols: &symbols, scopes };
    let mut definitions: Vec<Definition> = defines.iter().map(|define| describer.define(define)).collect();
    walk::statements(&mut tree, &mut |statement| definitions.extend(describer.statement(statement)));
    let texts = sources.0.iter().flat_map(|source| source.user_texts()).collect();
    Outline { stage, texts, definitions, report: notes }
}

struct Describer<'a> {
    sources: &'a Sources,
    symbols: &'a Symbols,
    /// By their texts, and then in the order that they open.
    scopes: Vec<Span>,
}

impl Describer<'_> {
    fn statement(&self, statement: &Statement) -> Vec<Definition> {
        match statement {
            Statement::Variable(variable) => vec![self.variable(variable)],
            Statement::Struct(name, members) => vec![self.structure(name, members)],
            Statement::Block(block) => self.block(block),
            Statement::Function(function) => {
                let named = function.parameters.iter().filter(|parameter| !parameter.name.text.is_empty());
                named.map(|parameter| self.variable(parameter)).chain([self.function(function)]).collect()
            }
            _ => Vec::new(),
        }
    }

    fn named(&self, name: &str, at: Origin, meaning: Meaning, declaration: String) -> Definition {
        let is_the_users = self.sources.is_the_users(at);
        let at = self.sources.seen(at);
        Definition {
            name: name.to_owned(),
            meaning,
            declaration,
            type_name: String::new(),
            parameters: None,
            members: Vec::new(),
            scope: self.scope_around(&at),
            comment: comment_on(&at).filter(|_| is_the_users),
            at,
            is_prototype: false,
        }
    }

    fn scope_around(&self, at: &Span) -> Option<Span> {
        let place = |span: &Span| (Arc::as_ptr(&span.source), span.range.start);
        let opened = &self.scopes[..self.scopes.partition_point(|scope| place(scope) <= place(at))];
        let mut in_text = opened.iter().rev().take_while(|scope| Arc::ptr_eq(&scope.source, &at.source));
        in_text.find(|scope| scope.range.end >= at.range.end).cloned()
    }

    fn variable(&self, variable: &Variable) -> Definition {
        let Variable { name, qualifiers, shape, ty, .. } = variable;
        let meaning = if qualifiers.has("uniform") { Meaning::Uniform } else { Meaning::Variable };
        Definition {
            type_name: self.symbols.spell(shape).unwrap_or_else(|| ty.name.text.to_string()),
            ..self.named(&name.text, name.at, meaning, declaration_of(variable))
        }
    }

    fn structure(&self, name: &Name, members: &[Variable]) -> Definition {
        let listed: String = members.iter().map(|member| format!("{}; ", declaration_of(member))).collect();
        let member = |member: &Variable| Definition { meaning: Meaning::Member, ..self.variable(member) };
        Definition {
            type_name: name.text.to_string(),
            parameters: Some(members.iter().map(declaration_of).collect()),
            members: members.iter().map(member).collect(),
            ..self.named(&name.text, name.at, Meaning::Struct, format!("struct {} {{ {listed}}}", name.text))
        }
    }

    fn block(&self, block: &Block) -> Vec<Definition> {
        let Some(instance) = &block.instance else {
            return block.members.iter().map(|member| self.variable(member)).collect();
        };
        let type_name = format!("{}{}", block.name.text, "[]".repeat(instance.lengths.len()));
        let declaration = format!("{type_name} {}", instance.name.text);
        let variable = self.named(&instance.name.text, instance.name.at, Meaning::Variable, declaration);
        vec![self.structure(&block.name, &block.members), Definition { type_name, ..variable }]
    }

    fn function(&self, function: &Function) -> Definition {
        let Function { name, result, result_shape, .. } = function;
        let type_name = self.symbols.spell(result_shape).unwrap_or_else(|| result.name.text.to_string());
        let parameters: Vec<String> = function.parameters.iter().map(declaration_of).collect();
        let declaration = format!("{type_name} {}({})", name.text, parameters.join(", "));
        Definition {
            type_name,
            parameters: Some(parameters),
            scope: None,
            is_prototype: function.body.is_none(),
            ..self.named(&name.text, name.at, Meaning::Function, declaration)
        }
    }

    fn define(&self, Define { name, parameters, line }: &Define) -> Definition {
        const LONGEST: usize = 160;
        let words: Vec<&str> = line.text().split_whitespace().filter(|word| *word != "\\").collect();
        let declaration = words.join(" ").chars().take(LONGEST).collect();
        Definition {
            parameters: parameters.as_ref().map(|names| names.iter().map(ToString::to_string).collect()),
            scope: None,
            ..self.named(&name.text, name.at, Meaning::Macro, declaration)
        }
    }
}

fn declaration_of(variable: &Variable) -> String {
    let qualifiers = variable.qualifiers.0.iter().filter(|qualifier| qualifier.entries.is_empty());
    let mut words: Vec<&str> = qualifiers.map(|qualifier| &*qualifier.word.text).collect();
    words.extend([&*variable.ty.name.text, &*variable.name.text]);
    let mut text = words.join(" ").trim_end().to_owned();
    let mut shape = &variable.shape;
    while let Shape::Array(element, length) = shape {
        text += &length.map_or("[]".to_owned(), |length| format!("[{length}]"));
        shape = element;
    }
    text
}

fn comment_on(name: &Span) -> Option<String> {
    const FURTHEST: usize = 400;
    let source = &name.source;
    let line = source.line_index(name.range.start);
    let rest = source.text.get(name.range.end..source.line_range(line).end).filter(|rest| rest.len() < FURTHEST)?;
    let beside = rest.split_once("//").map(|(_, comment)| comment);
    let above = || source.text[source.line_range(line.checked_sub(1)?)].trim_start().strip_prefix("//");
    let comment = beside.or_else(above)?.trim_start_matches('/').trim();
    comment.contains(char::is_alphanumeric).then(|| comment.to_owned())
}
