//! Works out `#if` expressions.

use super::macros::Macros;
use crate::base::limits;
use crate::glsl::lexer::{Kind, whole_number};
use crate::glsl::origin::Token;

/// None if it is no expression of whole numbers.
pub fn evaluate(condition: &[Token], macros: &mut Macros) -> Option<bool> {
    let mut tokens = Vec::new();
    let mut rest = condition;
    while let Some((token, after)) = rest.split_first() {
        rest = after;
        if !token.is("defined") {
            tokens.push(token.clone());
            continue;
        }
        let name;
        (name, rest) = match rest {
            [open, name, close, after @ ..] if open.is("(") && close.is(")") => (name, after),
            _ => rest.split_first()?,
        };
        let text = if macros.is_defined(&name.text) { "1" } else { "0" };
        tokens.push(Token { kind: Kind::Number, text: text.into(), at: token.at });
    }
    let tokens = macros.expand(tokens).ok()?;
    let mut parser = Parser { pending: tokens.iter().rev().map(|token| &*token.text).collect(), macros, depth: 0 };
    parser.expression(0).filter(|_| parser.pending.is_empty()).map(|value| value != 0)
}

struct Parser<'a> {
    /// The next word is last.
    pending: Vec<&'a str>,
    macros: &'a Macros,
    depth: usize,
}

impl Parser<'_> {
    fn expression(&mut self, least_binding: usize) -> Option<i64> {
        const LEVELS: [&[&str]; 10] = [
            &["||"],
            &["&&"],
            &["|"],
            &["^"],
            &["&"],
            &["==", "!="],
            &["<", ">", "<=", ">="],
            &["<<", ">>"],
            &["+", "-"],
            &["*", "/", "%"],
        ];
        let mut left = self.operand()?;
        while let Some(&operator) = self.pending.last()
            && let Some(binding) = LEVELS.iter().position(|level| level.contains(&operator))
            && binding >= least_binding
        {
            self.pending.pop();
            let right = self.expression(binding + 1)?;
            left = match operator {
                "||" => i64::from(left != 0 || right != 0),
                "&&" => i64::from(left != 0 && right != 0),
                "|" => left | right,
                "^" => left ^ right,
                "&" => left & right,
                "==" | "!=" => i64::from((left == right) == (operator == "==")),
                "<" | ">=" => i64::from((left < right) == (operator == "<")),
                ">" | "<=" => i64::from((left > right) == (operator == ">")),
                "<<" => left.checked_shl(right.try_into().ok()?)?,
                ">>" => left.checked_shr(right.try_into().ok()?)?,
                "+" => left.checked_add(right)?,
                "-" => left.checked_sub(right)?,
                "*" => left.checked_mul(right)?,
                // A division by zero may stand where a `&&` passes over it.
                "/" => left.checked_div(right).unwrap_or(0),
                _ => left.checked_rem(right).unwrap_or(0),
            };
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<i64> {
        self.depth += 1;
        let value = match self.pending.pop().filter(|_| self.depth < limits::BRACKET_DEPTH)? {
            "!" => Some(i64::from(self.operand()? == 0)),
            "~" => Some(!self.operand()?),
            "+" => self.operand(),
            "-" => self.operand()?.checked_neg(),
            "(" => self.expression(0).filter(|_| self.pending.pop() == Some(")")),
            // One that a macro wrote.
            "defined" => {
                let is_bracketed = self.pending.pop_if(|word| *word == "(").is_some();
                let name = self.pending.pop()?;
                let is_defined = self.macros.is_defined(name) || whole_number(name).is_some();
                (!is_bracketed || self.pending.pop() == Some(")")).then_some(is_defined.into())
            }
            word if word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') => Some(0),
            word => whole_number(word),
        };
        self.depth -= 1;
        value
    }
}
