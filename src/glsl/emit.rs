//! A tree as text for the driver, with a mark for each of the user's words. Lines break where the user's do.

use super::coverage::Coverage;
use super::defaults;
use super::origin::{Origin, Place};
use super::tree::{Block, Expression, Form, Function, Name, Qualifiers, Statement, TypeName, Variable};
use super::unit::Unit;
use crate::base::Stage;
use crate::source::{Source, Span};
use std::sync::Arc;

/// Where one of the user's words lies in the driver's text.
#[derive(Debug)]
pub struct Mark {
    /// From 1, counting the `#version` line.
    pub line: usize,
    /// From 1.
    pub column: usize,
    pub span: Span,
    /// The use of the macro that the word is part of.
    pub expanded: Option<Span>,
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
    /// The names that the shader declares.
    pub(super) names: Vec<Span>,
    /// Built-in functions that it calls and that are newer than GLSL 3.30.
    pub(super) recent_functions: Vec<(u32, Span)>,
}

impl Shader {
    pub fn text(&self, version: u32, coverage: Coverage) -> String {
        format!("#version {version} core\n{}", coverage.fit(&self.body))
    }
}

pub fn shader(unit: &Unit) -> Shader {
    let Unit { sources, symbols, additions, .. } = unit;
    let mut text: String = unit.extensions.iter().map(|name| format!("#extension {name} : enable\n")).collect();
    text.extend(additions.ports.iter().map(|port| format!("{}\n", port.declaration)));
    text.push_str(&additions.prelude);
    let (line, line_start) = (2 + text.matches('\n').count(), text.len());
    let mut writer = Writer { unit, text, line, line_start, last: None, marks: Vec::new() };
    writer.statements(&unit.tree);
    let own = symbols.all.iter().filter(|symbol| !symbol.is_built_in());
    let recent = symbols.built_ins().filter_map(|symbol| {
        Some((unit.dialect.function_since(&symbol.name).filter(|&since| since > 330)?, sources.span(symbol.at.written)))
    });
    Shader {
        stage: unit.stage,
        source: sources.0[0].clone(),
        body: format!("{}\n{}", writer.text, additions.postlude),
        declared_version: unit.declared_version(),
        is_built_in: sources.name().starts_with(defaults::NAME),
        marks: writer.marks,
        names: own.map(|symbol| sources.span(symbol.at.written)).collect(),
        recent_functions: recent.collect(),
    }
}

struct Writer<'a> {
    unit: &'a Unit,
    text: String,
    line: usize,
    line_start: usize,
    /// Of the last word.
    last: Option<Place>,
    marks: Vec<Mark>,
}

impl Writer<'_> {
    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Something of the user's, which the driver may point at.
    fn word(&mut self, text: &str, at: Origin) {
        let place = at.in_code();
        if self.last.replace(place).is_some_and(|last| (last.file, last.line) != (place.file, place.line)) {
            self.put("\n");
            (self.line, self.line_start) = (self.line + 1, self.text.len());
        } else if !self.text.ends_with(['(', '[', '.', ' ', '\n']) || self.text.ends_with('.') && !is_name(text) {
            self.put(" ");
        }
        let sources = &self.unit.sources;
        self.marks.push(Mark {
            line: self.line,
            column: 1 + self.text.len() - self.line_start,
            span: sources.span(at.written),
            expanded: at.expanded.map(|place| sources.span(place)),
        });
        self.put(text);
    }

    fn name(&mut self, name: &Name) {
        self.word(self.unit.symbols.spelling(name), name.at);
    }

    fn list<T>(&mut self, [open, close]: [&str; 2], items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.put(open);
        for (index, item) in items.iter().enumerate() {
            self.put(if index == 0 { "" } else { "," });
            write(self, item);
        }
        self.put(close);
    }

    fn between(&mut self, open: &str, inner: Option<&Expression>, close: &str) {
        self.put(open);
        inner.into_iter().for_each(|inner| self.expression(inner));
        self.put(close);
    }

    fn expression(&mut self, expression: &Expression) {
        let at = expression.at;
        match &expression.form {
            Form::Literal(text) => self.word(text, at),
            Form::Own(text) => self.word(text, at),
            Form::Name(name) => self.name(name),
            Form::Call(callee, arguments) => {
                self.type_name(callee);
                self.list(["(", ")"], arguments, Self::expression);
            }
            Form::Field(whole, field) => {
                self.between("", Some(whole), ".");
                self.name(field);
            }
            Form::Length(array) => self.between("", Some(array), ".length()"),
            Form::Index(whole, index) => {
                self.expression(whole);
                self.between("[", Some(index), "]");
            }
            Form::Prefix(operator, operand) => {
                self.word(operator, at);
                self.expression(operand);
            }
            Form::Postfix(operator, operand) => self.between("", Some(operand), operator),
            Form::Binary(operator, operands) => {
                self.expression(&operands[0]);
                self.word(operator, at);
                self.expression(&operands[1]);
            }
            Form::Choice(operands) => {
                self.expression(&operands[0]);
                self.between(" ?", Some(&operands[1]), " :");
                self.expression(&operands[2]);
            }
            Form::Bracketed(inner) => {
                self.word("(", at);
                self.between("", Some(inner), ")");
            }
            Form::Braces(parts) => self.list([" {", "}"], parts, Self::expression),
        }
    }

    fn lengths(&mut self, ty: &TypeName) {
        ty.lengths.iter().for_each(|length| self.between("[", length.as_ref(), "]"));
    }

    fn type_name(&mut self, ty: &TypeName) {
        self.name(&ty.name);
        self.lengths(ty);
    }

    fn qualifiers(&mut self, qualifiers: &Qualifiers) {
        for qualifier in &qualifiers.0 {
            self.name(&qualifier.word);
            if !qualifier.entries.is_empty() {
                self.list(["(", ")"], &qualifier.entries, |writer, (key, value)| {
                    writer.name(key);
                    writer.between(if value.is_some() { " =" } else { "" }, value.as_ref(), "");
                });
            }
        }
    }

    fn variable(&mut self, variable: &Variable) {
        self.qualifiers(&variable.qualifiers);
        self.name(&variable.ty.name);
        if !variable.name.text.is_empty() {
            self.name(&variable.name);
        }
        self.lengths(&variable.ty);
        let initializer = variable.initializer.as_ref();
        self.between(if initializer.is_some() { " =" } else { "" }, initializer, "");
    }

    fn members(&mut self, members: &[Variable]) {
        self.put(" {");
        for member in members {
            self.variable(member);
            self.put(";");
        }
        self.put(" }");
    }

    fn block(&mut self, block: &Block) {
        self.qualifiers(&block.qualifiers);
        self.name(&block.name);
        self.members(&block.members);
        block.instance.iter().for_each(|instance| self.type_name(instance));
    }

    fn function(&mut self, function: &Function) {
        self.qualifiers(&function.qualifiers);
        self.type_name(&function.result);
        self.name(&function.name);
        self.list(["(", ")"], &function.parameters, Self::variable);
        match &function.body {
            Some(body) => self.body(body),
            None => self.put(";"),
        }
    }

    fn statements(&mut self, list: &[Statement]) {
        list.iter().for_each(|statement| self.statement(statement));
    }

    fn body(&mut self, body: &[Statement]) {
        self.put(" {");
        self.statements(body);
        self.put(" }");
    }

    /// Those that end with `;` fall through to it.
    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Variable(variable) => self.variable(variable),
            Statement::Struct(name, members) => {
                self.word("struct", name.at);
                self.name(name);
                self.members(members);
            }
            Statement::Block(block) => self.block(block),
            Statement::Qualify(qualifiers, names) => {
                self.qualifiers(qualifiers);
                self.list(["", ""], names, Self::name);
            }
            Statement::Expression(value) => self.expression(value),
            Statement::Jump(keyword, value) => {
                self.name(keyword);
                self.between("", value.as_ref(), "");
            }
            Statement::Do { body, condition, .. } => {
                self.put(" do");
                self.body(body);
                self.between(" while (", Some(condition), ")");
            }
            Statement::Function(function) => return self.function(function),
            Statement::Scope(body) => return self.body(body),
            Statement::If { condition, then, otherwise } => return self.branches(condition, then, otherwise),
            Statement::For { condition, step, body, .. } => {
                self.between(" for (;", condition.as_ref(), ";");
                self.between("", step.as_ref(), ")");
                return self.body(body);
            }
            Statement::Switch(value, body) => {
                self.between(" switch (", Some(value), ")");
                return self.body(body);
            }
            Statement::Label(keyword, value) => {
                self.name(keyword);
                return self.between("", value.as_ref(), " :");
            }
            Statement::Own(text) => return self.text.extend([" ", text.trim_end()]),
        }
        self.put(";");
    }

    fn branches(&mut self, condition: &Expression, then: &[Statement], otherwise: &[Statement]) {
        self.word("if", condition.start());
        self.between(" (", Some(condition), ")");
        self.body(then);
        self.put(if otherwise.is_empty() { "" } else { " else" });
        match otherwise {
            [] | [Statement::If { .. }] => self.statements(otherwise),
            _ => self.body(otherwise),
        }
    }
}

/// After a `.`, which may also end a number, only a field's name goes without a space.
fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
}
