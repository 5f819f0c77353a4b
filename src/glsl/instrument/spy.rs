//! Makes a fragment shader draw one of its expressions in place of its colour.
//!
//! An expression may be worked out many times for one pixel. `glib_Time` says which to keep, from 1; 0 keeps the last.

use super::{Passage, ports};
use crate::base::Type;
use crate::glsl::additions::Direction;
use crate::glsl::lexer;
use crate::glsl::origin::{Extent, Origin, Sources};
use crate::glsl::tree::{Expression, Form, Statement, Variable};
use crate::glsl::types::Shape;
use crate::glsl::unit::Unit;
use crate::glsl::vocabulary::is_assignment;
use crate::source::Span;
use std::ops::Range;

type Found = Result<(String, Type), String>;

struct Spy<'a> {
    unit: &'a Unit,
    /// From the first word of the selection to its last.
    words: Span,
    found: Option<Found>,
}

/// None if the selection lies in none of the stage's code.
pub fn watch(unit: &mut Unit, passage: &Passage) -> Option<Found> {
    let text = unit.sources.0.iter().flat_map(|source| source.user_texts()).find(|text| text.path == passage.path)?;
    let words = text.span(words_within(&text.text, passage.bytes_in(&text.text))?);
    let mut tree = std::mem::take(&mut unit.tree);
    let mut spy = Spy { unit, words, found: None };
    for statement in &mut tree {
        if let Statement::Variable(Variable { initializer: Some(value), .. }) = statement {
            spy.root(value);
        }
        spy.bodies(statement);
    }
    let found = spy.found;
    unit.tree = tree;
    if let Some(Ok((_, ty))) = &found {
        let widened = ["vec4(vec3(it), 1)", "vec4(it, 0, 1)", "vec4(it, 1)", "vec4(it)"][ty.rows - 1];
        unit.additions.declare(format!(
            "vec4 glib_Seen = vec4(0); int glib_Times = 0; uniform int glib_Time; {ty} glib_See({ty} it) {{ \
            glib_Times++; if (glib_Time == 0 || glib_Time == glib_Times) glib_Seen = {widened}; return it; }}"
        ));
    } else {
        unit.additions.declare("vec4 glib_Seen = vec4(0);");
    }
    found
}

pub fn harness(unit: &mut Unit) {
    ports::detach(unit, Direction::Out);
    let additions = &mut unit.additions;
    let seen = if additions.prelude.contains("glib_Seen") { "glib_Seen" } else { "vec4(0)" };
    additions.declare("layout(location = 0) out vec4 glib_Picture;");
    additions.on_exit = format!("glib_Picture = {seen}; ");
}

/// Leaves out blanks, and the punctuation that has no place in the tree.
fn words_within(text: &str, bytes: Range<usize>) -> Option<Range<usize>> {
    let selected = text.get(bytes.clone())?;
    let is_word = |(kind, range): &(lexer::Kind, Range<usize>)| {
        let is_code = matches!(kind, lexer::Kind::Word | lexer::Kind::Number | lexer::Kind::Symbol);
        is_code && !matches!(&selected[range.clone()], ")" | "]" | ";" | "," | "return")
    };
    let words = lexer::lex(selected).filter(is_word).map(|(_, range)| range).reduce(|all, next| all.start..next.end)?;
    Some(bytes.start + words.start..bytes.start + words.end)
}

impl Spy<'_> {
    fn sources(&self) -> &Sources {
        &self.unit.sources
    }

    fn covers(&self, extent: Extent) -> bool {
        let (span, words) = (self.sources().seen(extent), &self.words);
        span.source.path == words.source.path
            && span.range.start <= words.range.start
            && span.range.end >= words.range.end
    }

    fn bodies(&mut self, statement: &mut Statement) {
        if let Statement::Function(function) = statement
            && let Some(body) = &mut function.body
            && let Some(seen) = function.parameters.iter().find_map(|parameter| self.declared(parameter))
        {
            return body.insert(0, seen);
        }
        for body in statement.bodies() {
            for mut statement in std::mem::take(body) {
                statement.expressions().into_iter().for_each(|root| self.root(root));
                self.bodies(&mut statement);
                let seen = if let Statement::Variable(variable) = &statement { self.declared(variable) } else { None };
                body.push(statement);
                body.extend(seen);
            }
        }
    }

    /// The statement that shows a variable, if the selection is its declaration.
    fn declared(&mut self, variable: &Variable) -> Option<Statement> {
        let mut extent = Extent { first: variable.ty.name.at, last: variable.name.at };
        variable.initializer.clone().iter_mut().for_each(|value| extent.include(value.extent().last));
        let names_it = self.sources().seen(variable.name.at).range.start < self.words.range.end;
        if self.found.is_some() || !names_it || !self.covers(extent) {
            return None;
        }
        let is_shown = self.accept(variable.name.text.to_string(), &variable.shape, false);
        is_shown.then(|| Statement::Own(format!("glib_See({});", self.unit.symbols.spelling(&variable.name))))
    }

    fn root(&mut self, expression: &mut Expression) {
        if self.found.is_none() && self.covers(expression.extent()) {
            self.narrow(expression);
        }
    }

    /// Finds the smallest part of it that holds the selection. What is assigned to stands for its assignment.
    fn narrow(&mut self, expression: &mut Expression) {
        let whole = expression.extent();
        let is_assigning = match &expression.form {
            Form::Binary(operator, _) => is_assignment(operator),
            Form::Prefix(operator, _) | Form::Postfix(operator, _) => matches!(&**operator, "++" | "--"),
            _ => false,
        };
        let range = |sources: &Sources, extent: Extent| sources.seen(extent).range;
        let (mut is_target, mut named) = (is_assigning, whole);
        expression.for_each_child(|child| {
            let extent = child.extent();
            // All that one use of a macro brings has the same place.
            let is_smaller = range(self.sources(), extent) != range(self.sources(), whole);
            if self.found.is_some() || !is_smaller || !self.covers(extent) {
            } else if child.is_output {
                self.found = Some(Err("this is written by the call; select it where it is read".into()));
            } else if is_target {
                named = extent;
            } else {
                self.narrow(child);
            }
            is_target = false;
        });
        let text = self.text_of(named.first, named.last);
        if self.found.is_none() && self.accept(text, &expression.shape, expression.is_constant && !is_assigning) {
            expression.pass_to("glib_See", &[]);
        }
    }

    fn accept(&mut self, text: String, shape: &Shape, is_constant: bool) -> bool {
        let found = match shape.numeric().filter(|ty| !ty.is_matrix()) {
            _ if is_constant => Err(format!("`{text}` is a constant, and so the same for every pixel")),
            Some(ty) => Ok((text, ty)),
            None => Err(format!("`{text}` is no number or vector; select a part of it")),
        };
        self.found.insert(found).is_ok()
    }

    /// On one line, with the brackets that close it.
    fn text_of(&self, first: Origin, last: Origin) -> String {
        let span = self.sources().seen(Extent { first, last });
        let (mut open, mut end) = (0, span.range.start);
        for (offset, character) in span.source.text[span.range.start..].char_indices() {
            if open <= 0 && offset >= span.range.len() {
                break;
            }
            open += i32::from("([".contains(character)) - i32::from(")]".contains(character));
            end += character.len_utf8();
        }
        span.source.text[span.range.start..end].split_whitespace().collect::<Vec<_>>().join(" ")
    }
}
