//! The statements of a function.

use super::{Parsed, Parser};
use crate::glsl::tree::{Expression, Form, Name, Statement};

impl Parser<'_> {
    /// From `{` to `}`. It keeps what it has read if the shader ends first.
    pub(super) fn braced(&mut self) -> Parsed<Vec<Statement>> {
        let first = self.here();
        self.expect("{")?;
        self.nested(|parser| {
            let mut body = Vec::new();
            while !parser.take("}") {
                let (start, depth) = (parser.next, parser.depth);
                if parser.is_at_end() {
                    parser.unexpected("`}`");
                    break;
                } else if parser.statement(&mut body).is_err() {
                    parser.recover(start);
                }
                parser.depth = depth;
            }
            parser.close_scope(first);
            Ok(body)
        })
    }

    /// Of an `if` or a loop, with or without braces.
    fn body(&mut self) -> Parsed<Vec<Statement>> {
        if self.peek(0) == "{" {
            return self.braced();
        }
        let mut body = Vec::new();
        self.deepen()?;
        self.statement(&mut body).map(|()| body)
    }

    fn statement(&mut self, list: &mut Vec<Statement>) -> Parsed<()> {
        let statement = match self.peek(0) {
            ";" => return self.expect(";"),
            "{" => Statement::Scope(self.braced()?),
            "if" => {
                let condition = self.condition()?;
                let then = self.body()?;
                let otherwise = if self.take("else") { self.body()? } else { Vec::new() };
                Statement::If { condition, then, otherwise }
            }
            "for" | "while" => self.repetition()?,
            "do" => {
                let first = self.advance().at;
                let body = self.body()?;
                if self.peek(0) != "while" {
                    return Err(self.unexpected("`while`"));
                }
                let condition = self.condition()?;
                self.end_statement("`;`")?;
                Statement::Do { body, condition, extent: self.close_scope(first) }
            }
            "switch" if self.peek(1) == "(" => Statement::Switch(self.condition()?, self.braced()?),
            "case" | "default" if self.is_label() => {
                let keyword = self.advance();
                let value = keyword.is("case").then(|| self.expression()).transpose()?;
                self.expect(":")?;
                Statement::Label(keyword, value)
            }
            "return" | "break" | "continue" | "discard" => {
                let keyword = self.advance();
                let value = (keyword.is("return") && self.peek(0) != ";").then(|| self.expression()).transpose()?;
                self.end_statement("`;`")?;
                Statement::Jump(keyword, value)
            }
            _ => return self.simple_statement(list),
        };
        list.push(statement);
        Ok(())
    }

    /// Old shaders may have a variable called `case`.
    fn is_label(&self) -> bool {
        !crate::glsl::vocabulary::is_assignment(self.peek(1)) && !matches!(self.peek(1), "." | "[" | "++" | "--")
    }

    fn simple_statement(&mut self, list: &mut Vec<Statement>) -> Parsed<()> {
        if self.starts_declaration() {
            return self.declaration(list);
        }
        list.push(Statement::Expression(self.expression()?));
        self.end_statement("`;`")
    }

    /// A keyword, and an expression in brackets.
    fn condition(&mut self) -> Parsed<Expression> {
        self.next += 1;
        self.expect("(")?;
        self.bracketed(")")
    }

    /// What a loop declares goes before it, in a scope around both.
    fn repetition(&mut self) -> Parsed<Statement> {
        let keyword = self.advance();
        let is_for = keyword.is("for");
        self.expect("(")?;
        let mut before = Vec::new();
        if is_for && !self.take(";") {
            self.simple_statement(&mut before)?;
        }
        let mut body = Vec::new();
        let mut condition = None;
        if self.starts_declaration() {
            body = self.declared_condition()?;
        } else if !is_for || self.peek(0) != ";" {
            condition = Some(self.expression()?);
        }
        let mut step = None;
        if is_for {
            self.expect(";")?;
            step = (self.peek(0) != ")").then(|| self.expression()).transpose()?;
        }
        self.expect(")")?;
        body.extend(self.body()?);
        before.push(Statement::For { condition, step, body, extent: self.close_scope(keyword.at) });
        Ok(Statement::Scope(before))
    }

    /// `bool more = f()` as a loop's condition becomes the start of its body.
    fn declared_condition(&mut self) -> Parsed<Vec<Statement>> {
        let qualifiers = self.qualifiers()?;
        let ty = self.type_name()?;
        let mut variable = self.declarator(qualifiers, ty)?;
        self.expect("=")?;
        variable.initializer = Some(self.assignment()?);
        let at = variable.name.at;
        let condition = Expression::new(Form::Name(variable.name.clone()), at);
        let leave = vec![Statement::Jump(Name::new("break", at), None)];
        Ok(vec![Statement::Variable(variable), Statement::If { condition, then: Vec::new(), otherwise: leave }])
    }
}
