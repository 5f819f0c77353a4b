//! Evaluates `#if` expressions. `None` leaves one to the driver, such as a call of a macro.

use std::collections::HashMap;

type Macros = HashMap<String, Vec<String>>;

/// Bounds both recursion and macro expansion.
const MOST_STEPS: u32 = 500;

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
            "~" => Some(!self.operand()?),
            "+" => self.operand(),
            "-" => self.operand()?.checked_neg(),
            "(" => self.expression(0).filter(|_| self.pending.pop() == Some(")")),
            "defined" => {
                let bracketed = self.pending.pop_if(|word| *word == "(").is_some();
                let defined = self.macros.contains_key(self.pending.pop()?);
                (!bracketed || self.pending.pop() == Some(")")).then_some(defined.into())
            }
            word if word.starts_with(|c: char| c.is_ascii_digit()) => match word.to_lowercase().trim_end_matches('u') {
                hexadecimal if hexadecimal.starts_with("0x") => i64::from_str_radix(&hexadecimal[2..], 16).ok(),
                digits => i64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
            },
            word => match self.macros.get(word) {
                Some(body) => {
                    self.pending.extend(body.iter().take(MOST_STEPS as usize).rev().map(String::as_str));
                    self.operand()
                }
                None => Some(0),
            },
        }
    }
}
