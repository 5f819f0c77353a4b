//! Expressions, by the binding of their operators.

use super::{Parsed, Parser};
use crate::base::Type;
use crate::glsl::lexer::Kind;
use crate::glsl::tree::{Expression, Form, TypeName};
use crate::glsl::vocabulary::is_assignment;

/// How tightly a binary operator binds.
fn binding(operator: &str) -> Option<u8> {
    Some(match operator {
        "||" => 1,
        "^^" => 2,
        "&&" => 3,
        "|" => 4,
        "^" => 5,
        "&" => 6,
        "==" | "!=" => 7,
        "<" | ">" | "<=" | ">=" => 8,
        "<<" | ">>" => 9,
        "+" | "-" => 10,
        "*" | "/" | "%" => 11,
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        let depth = self.depth;
        let mut left = self.assignment()?;
        while self.peek(0) == "," {
            left = self.binary(left, Self::assignment)?;
        }
        self.depth = depth;
        Ok(left)
    }

    /// With the operator next.
    fn binary(&mut self, left: Expression, right: impl FnOnce(&mut Self) -> Parsed<Expression>) -> Parsed<Expression> {
        self.deepen()?;
        let operator = self.advance();
        Ok(Expression::new(Form::Binary(operator.text, Box::new([left, right(self)?])), operator.at))
    }

    /// An expression with no comma outside brackets.
    pub(super) fn assignment(&mut self) -> Parsed<Expression> {
        let depth = self.depth;
        let left = self.operators(1)?;
        let whole = if is_assignment(self.peek(0)) {
            self.binary(left, Self::assignment)?
        } else if self.peek(0) == "?" {
            self.deepen()?;
            let at = self.advance().at;
            let then = self.expression()?;
            self.expect(":")?;
            Expression::new(Form::Choice(Box::new([left, then, self.assignment()?])), at)
        } else {
            left
        };
        self.depth = depth;
        Ok(whole)
    }

    fn operators(&mut self, least: u8) -> Parsed<Expression> {
        let depth = self.depth;
        let mut left = self.prefixed()?;
        while let Some(binding) = binding(self.peek(0)).filter(|&binding| binding >= least) {
            left = self.binary(left, |parser| parser.operators(binding + 1))?;
        }
        self.depth = depth;
        Ok(left)
    }

    fn prefixed(&mut self) -> Parsed<Expression> {
        if !matches!(self.peek(0), "+" | "-" | "!" | "~" | "++" | "--") {
            return self.suffixed();
        }
        let operator = self.advance();
        let operand = self.nested(Self::prefixed)?;
        Ok(Expression::new(Form::Prefix(operator.text, Box::new(operand)), operator.at))
    }

    fn suffixed(&mut self) -> Parsed<Expression> {
        let depth = self.depth;
        let mut operand = self.primary()?;
        while matches!(self.peek(0), "[" | "." | "++" | "--") {
            self.deepen()?;
            let operator = self.advance();
            let inner = Box::new(operand);
            let form = match &*operator.text {
                "[" => Form::Index(inner, Box::new(self.bracketed("]")?)),
                "." if self.peek(0) == "length" && self.peek(1) == "(" => {
                    self.next += 2;
                    self.expect(")")?;
                    Form::Length(inner)
                }
                "." => Form::Field(inner, self.name()?),
                _ => Form::Postfix(operator.text, inner),
            };
            operand = Expression::new(form, operator.at);
        }
        self.depth = depth;
        Ok(operand)
    }

    /// After the opening bracket.
    pub(super) fn bracketed(&mut self, close: &str) -> Parsed<Expression> {
        let inner = self.nested(Self::expression)?;
        self.expect(close).map(|()| inner)
    }

    fn primary(&mut self) -> Parsed<Expression> {
        let at = self.here();
        if self.peek(0) == "const" && Type::parse(self.peek(1)).is_some() && self.peek(2) == "(" {
            self.report.add(self.sources.not_portable(at, "`const` before a constructor", "remove it"));
            self.next += 1;
        }
        let is_number = self.tokens.get(self.next).is_some_and(|token| token.kind == Kind::Number);
        let form = match self.peek(0) {
            text if is_number || matches!(text, "true" | "false") => Form::Literal(self.advance().text),
            "(" => {
                self.next += 1;
                Form::Bracketed(Box::new(self.bracketed(")")?))
            }
            _ if !self.is_word(0) => return Err(self.unexpected("a value")),
            _ if self.peek(1) == "(" => Form::Call(TypeName::plain(self.advance()), self.arguments()?),
            _ if self.peek(1) == "[" && self.peek(self.past_lengths(1)) == "(" => {
                Form::Call(self.type_name()?, self.arguments()?)
            }
            _ => Form::Name(self.advance()),
        };
        Ok(Expression::new(form, at))
    }

    fn arguments(&mut self) -> Parsed<Vec<Expression>> {
        self.listed_in_brackets(|parser| parser.nested(Self::assignment))
    }

    pub(super) fn initializer(&mut self) -> Parsed<Expression> {
        let at = self.here();
        if !self.take("{") {
            return self.assignment();
        }
        let mut parts = Vec::new();
        while !self.take("}") {
            parts.push(self.nested(Self::initializer)?);
            if self.peek(0) != "}" && !self.take(",") {
                return Err(self.unexpected("`,` or `}`"));
            }
        }
        Ok(Expression::new(Form::Braces(parts), at))
    }
}
