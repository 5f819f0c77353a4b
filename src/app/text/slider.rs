//! Turns a literal into a uniform whose comment gives it a control.

use super::{Selection, Text};
use crate::glsl::lexer::Kind;
use std::ops::Range;

impl Text {
    /// Of the number at the caret, or else of the colour around it. Returns the uniform's name.
    pub fn make_uniform(&mut self) -> Result<String, &'static str> {
        if self.is_script {
            return Err("In a script, write `<least value most>` in place of a uniform's number");
        }
        let selected = self.selection.range();
        let index = self.line_of(selected.start);
        let number = self.literal_at(selected.start).filter(|it| it.is_code && selected.end <= it.range.end + 1);
        let color =
            self.colors(index).into_iter().find(|(range, _)| (range.start..=range.end).contains(&selected.start));
        let (range, ty, control) = match (number, color) {
            (Some(number), _) => {
                let ty = [(number.is_unsigned, "uint"), (number.decimals == 0, "int")]
                    .iter()
                    .find(|(is, _)| *is)
                    .map_or("float", |(_, ty)| ty);
                let end = self.word_at(number.range.end).end;
                (number.range.start..end, ty, slider_for(number.value, number.decimals == 0))
            }
            (None, Some((range, parts))) => {
                let numbers: Vec<String> = parts.iter().map(|part| part.value.to_string()).collect();
                (range, ["vec3", "vec4"][parts.len() - 3], format!("{{{}}}", numbers.join(" ")))
            }
            (None, None) => return Err("Put the cursor on a number, or on the `vec3` of a colour"),
        };
        let name = self.free_name(index, &range, ty);
        let (top, code) = (self.top_of_item(index), self.indentation(index).end);
        // What is made of a uniform is no constant.
        let kept = code + if self[code..range.start].starts_with("const ") { "const ".len() } else { 0 };
        let declaration = format!("uniform {ty} {name}; // {control}\n");
        let gap = if self[..range.start].ends_with(char::is_alphanumeric) { " " } else { "" };
        let new = [&declaration, &self[top..code], &self[kept..range.start], gap, &name].concat();
        self.put(top..range.end, &new);
        self.select(Selection::at(top + new.len()));
        Ok(name)
    }

    /// After what the line sets, if it sets anything.
    fn free_name(&self, index: usize, literal: &Range<usize>, ty: &str) -> String {
        let before: Vec<(Kind, &str)> = self
            .tokens(index)
            .take_while(|(_, range)| range.end <= literal.start)
            .map(|(kind, range)| (kind, &self[range]))
            .collect();
        let is_setting = |(_, token): &(Kind, &str)| crate::glsl::vocabulary::is_assignment(token);
        let target = &before[..before
            .iter()
            .rposition(is_setting)
            .unwrap_or(if before.iter().any(|(_, it)| *it == "define") { before.len() } else { 0 })];
        let is_telling = |(kind, word): &&(Kind, &str)| *kind == Kind::Word && !word.starts_with("gl_");
        let fallback = if ty.starts_with("vec") { "color" } else { "value" };
        let set = target.iter().rfind(|token| is_telling(token)).map_or(fallback, |(_, word)| word);
        let lower = if set.contains(char::is_lowercase) { set.to_owned() } else { set.to_lowercase() };
        let capital = |word: &str| {
            word.char_indices().map(|(at, c)| if at == 0 { c.to_ascii_uppercase() } else { c }).collect::<String>()
        };
        let base = format!("u{}", lower.split('_').map(capital).collect::<String>());
        let is_free = |name: &String| self.match_indices(name.as_str()).all(|(at, _)| self[self.word_at(at)] != **name);
        std::iter::once(base.clone()).chain((2..).map(|number| format!("{base}{number}"))).find(is_free).unwrap_or(base)
    }

    /// The start of the function or global that a line is part of, and of the comments just above that.
    fn top_of_item(&self, index: usize) -> usize {
        let (mut top, mut depth, mut is_between) = (0, 0_usize, true);
        for line in 0..=index {
            let code: Vec<&str> = self
                .tokens(line)
                .filter(|(kind, _)| !matches!(kind, Kind::Space | Kind::Comment))
                .map(|(_, it)| &self[it])
                .collect();
            let is_continued = line > 0 && self[self.line(line - 1)].ends_with('\\');
            let starts_clear = self
                .tokens(line)
                .next()
                .is_none_or(|(kind, range)| kind != Kind::Comment || self[range].starts_with('/'));
            if is_between && !is_continued && starts_clear && !code.is_empty() {
                top = line;
            }
            if code.first().is_some_and(|first| *first != "#") && !is_continued {
                let count = |brace: &str| code.iter().filter(|token| **token == brace).count();
                depth = (depth + count("{")).saturating_sub(count("}"));
                is_between = depth == 0 && code.last().is_some_and(|last| matches!(*last, ";" | "}"));
            }
        }
        let comments = (0..top).rev().take_while(|&line| self[self.line(line)].starts_with("//")).count();
        self.line(top - comments).start
    }
}

fn slider_for(value: f64, is_whole: bool) -> String {
    let reach = if is_whole {
        (2.0 * value.abs()).max(10.0)
    } else if (0.1..1.0).contains(&value.abs()) || value == 0.0 {
        1.0
    } else {
        2.0 * value.abs()
    };
    let least = if value < 0.0 || value == 0.0 && !is_whole { -reach } else { 0.0 };
    format!("<{least} {value} {reach}>")
}
