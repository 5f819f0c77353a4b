//! Evaluates `#if` expressions. `None` means that only the driver can tell.

use std::collections::HashMap;

type Macros = HashMap<String, Vec<String>>;

/// Bounds both recursion and macro expansion.
const MOST_STEPS: u32 = 500;

pub fn is_defined(name: &str, macros: &Macros) -> Option<bool> {
    match name {
        _ if macros.contains_key(name) => Some(true),
        "GL_ES" => Some(false),
        _ if name.starts_with("GL_")
            || name.starts_with("__") && name.ends_with("__") && name != name.to_uppercase() =>
        {
            None
        }
        _ => Some(name == "__VERSION__"),
    }
}

pub fn evaluate(words: &[&str], macros: &Macros) -> Option<bool> {
    let mut parser = Parser { pending: words.iter().rev().copied().collect(), macros, steps: 0 };
    parser.expression(0).filter(|_| parser.pending.is_empty()).map(|value| value != 0)
}

struct Parser<'a> {
    /// The next word is last.
    pending: Vec<&'a str>,
    macros: &'a Macros,
    steps: u32,
}

impl Parser<'_> {
    fn expression(&mut self, least_binding: usize) -> Option<i64> {
        const LEVELS: [&[&str]; 9] = [
            &["||"],
            &["&&"],
            &["|"],
            &["^"],
            &["&"],
            &["==", "!="],
            &["<", ">", "<=", ">="],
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
                "+" => left.checked_add(right)?,
                "-" => left.checked_sub(right)?,
                "*" => left.checked_mul(right)?,
                "/" => left.checked_div(right)?,
                _ => left.checked_rem(right)?,
            };
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<i64> {
        self.steps += 1;
        match self.pending.pop().filter(|_| self.steps < MOST_STEPS)? {
            "!" => Some(i64::from(self.operand()? == 0)),
            "-" => self.operand()?.checked_neg(),
            "(" => self.expression(0).filter(|_| self.pending.pop() == Some(")")),
            "defined" => {
                let bracketed = self.pending.pop_if(|word| *word == "(").is_some();
                let defined = is_defined(self.pending.pop()?, self.macros)?;
                (!bracketed || self.pending.pop() == Some(")")).then_some(defined.into())
            }
            word if word.starts_with(|c: char| c.is_ascii_digit()) => word.parse().ok(),
            word => match self.macros.get(word) {
                Some(body) => {
                    self.pending.extend(body.iter().take(MOST_STEPS as usize).rev().map(String::as_str));
                    self.operand()
                }
                None => (!is_defined(word, self.macros)?).then_some(0),
            },
        }
    }
}
