//! The numbers and colours that are written in a text, and how to write others in their place.

use super::Text;
use crate::glsl::lexer::{Kind, lex};
use std::ops::Range;

#[derive(Debug, Clone, PartialEq)]
pub struct Literal {
    /// With its sign, and without any suffix.
    pub range: Range<usize>,
    /// Where it starts after its sign.
    pub digits: usize,
    pub value: f64,
    /// How many to write. 0 is for a whole number.
    pub decimals: usize,
    pub is_unsigned: bool,
    /// It is in a shader's code, and so is compiled.
    pub is_code: bool,
}

impl Literal {
    /// What dragging it this many points makes of it. Its last digit moves by one every few points.
    pub fn dragged(&self, points: f32) -> f64 {
        let steps = (f64::from(points) / if self.decimals == 0 { 6.0 } else { 2.0 }).round();
        let value = self.value + steps / 10_f64.powi(self.decimals as i32);
        if self.is_unsigned { value.max(0.0) } else { value }
    }

    /// As it would be written, so that the picture in a drag is the one that the text gives.
    pub fn rounded(&self, value: f64) -> f64 {
        self.write(value).parse().unwrap_or(value)
    }

    fn write(&self, value: f64) -> String {
        let text = format!("{:.*}", self.decimals, value + 0.0);
        let short = if self.decimals == 0 { &text } else { text.trim_end_matches('0') };
        format!("{}{}", if short == "-0." { "0." } else { short }, if short.ends_with('.') { "0" } else { "" })
    }
}

/// `literals` must be in the order written.
pub fn with_values(text: &str, literals: &[Literal], values: &[f64]) -> String {
    let mut changed = text.to_owned();
    for (literal, &value) in literals.iter().zip(values).rev().filter(|(literal, value)| literal.value != **value) {
        // `a-1` must not become `a--1`.
        let gap = if value < 0.0 && text[..literal.range.start].ends_with('-') { " " } else { "" };
        changed.replace_range(literal.range.clone(), &format!("{gap}{}", literal.write(value)));
    }
    changed
}

impl Text {
    /// Those of one line, in its comments too.
    fn literals(&self, index: usize) -> Vec<Literal> {
        let mut literals = Vec::new();
        let mut previous = ["", ""];
        for (kind, range) in self.tokens(index) {
            if kind == Kind::Comment && !self.is_script {
                let inside =
                    range.start + self[range.clone()].len() - self[range.clone()].trim_start_matches(['/', '*']).len();
                let numbers = lex(&self[inside..range.end]).filter(|(kind, _)| *kind == Kind::Number);
                literals.extend(
                    numbers.filter_map(|(_, it)| self.literal(inside + it.start..inside + it.end, true, false)),
                );
            } else if kind == Kind::Number {
                let follows_value = previous[0] != "return"
                    && previous[0].ends_with(|c: char| c.is_alphanumeric() || ")]._".contains(c));
                let is_define =
                    self[self.indentation(index).end..].starts_with("#define") && self[..range.start].ends_with(" -");
                literals.extend(self.literal(
                    range.clone(),
                    self.is_script || is_define || !follows_value,
                    !self.is_script,
                ));
            }
            if kind != Kind::Space {
                previous = [previous[1], &self[range]];
            }
        }
        literals
    }

    /// None for one that is hexadecimal or octal, or is part of a name.
    fn literal(&self, token: Range<usize>, takes_sign: bool, is_code: bool) -> Option<Literal> {
        let digits = self[token.clone()].trim_end_matches(['u', 'U', 'f', 'F']);
        let is_whole = !self[token.clone()].contains(['.', 'e', 'E', 'f', 'F']);
        let size: f64 = digits
            .parse()
            .ok()
            .filter(|size: &f64| size.is_finite() && !(is_whole && digits.len() > 1 && digits.starts_with('0')))?;
        let is_negative = takes_sign && self[..token.start].ends_with('-');
        let written =
            digits.split_once('.').map_or(0, |(_, fraction)| fraction.bytes().take_while(u8::is_ascii_digit).count());
        let by_size =
            if size == 0.0 { 2.0 } else { (1.0 - size.log10().floor()).max(if size < 10.0 { 2.0 } else { 1.0 }) };
        Some(Literal {
            range: token.start - usize::from(is_negative)..token.start + digits.len(),
            digits: token.start,
            value: if is_negative { -size } else { size },
            decimals: if is_whole { 0 } else { written.max(by_size as usize).min(40) },
            is_unsigned: self[token].ends_with(['u', 'U']),
            is_code,
        })
    }

    /// The one that a place is in, or at either end of.
    pub fn literal_at(&self, offset: usize) -> Option<Literal> {
        self.literals(self.line_of(offset))
            .into_iter()
            .find(|literal| (literal.range.start..=literal.range.end).contains(&offset))
    }

    /// Each `vec3` or `vec4` of a line that holds just plain numbers from 0 to 1, with its bytes.
    pub fn colors(&self, index: usize) -> Vec<(Range<usize>, Vec<Literal>)> {
        const LONGEST_LINE: usize = 1000;
        let line = self.line(index);
        if line.len() > LONGEST_LINE || !self[line].contains("vec") {
            return Vec::new();
        }
        let tokens: Vec<(Kind, Range<usize>)> = self.tokens(index).filter(|(kind, _)| *kind != Kind::Space).collect();
        let word = |place: usize| tokens.get(place).map_or("", |(_, range)| &self[range.clone()]);
        let color = |first: usize| {
            let count = ["vec3", "vec4"].iter().position(|name| *name == word(first) && word(first + 1) == "(")? + 3;
            let part = |part: usize| {
                let (_, range) = tokens
                    .get(first + 2 + 2 * part)
                    .filter(|_| word(first + 3 + 2 * part) == if part + 1 == count { ")" } else { "," })?;
                let literal =
                    self.literal(range.clone(), false, true).filter(|it| it.value <= 1.0 && !it.is_unsigned)?;
                Some(Literal { decimals: literal.decimals.max(3), ..literal })
            };
            let literals = (0..count).map(part).collect::<Option<_>>()?;
            Some((tokens[first].1.start..tokens[first + 1 + 2 * count].1.end, literals))
        };
        (0..tokens.len()).filter(|&place| tokens[place].0 == Kind::Word).filter_map(color).collect()
    }
}
