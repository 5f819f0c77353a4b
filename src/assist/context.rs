//! What the words just before the caret say, in a shader that may be half typed.

use super::Caret;
use crate::glsl::lexer::{Kind, lex};
use std::ops::Range;

/// No statement that a person writes is longer.
const REACH: usize = 2000;

/// One step of `a.b[i].c` or `f(x).y`.
#[derive(Debug, PartialEq)]
pub enum Link<'a> {
    Name(&'a str),
    /// With the first word of its first argument.
    Call(&'a str, Option<&'a str>),
    Bracketed,
    Field(&'a str),
    Index,
}

pub struct Context<'a> {
    /// The name that the caret is in, or at the end of. It may be empty.
    pub word: Range<usize>,
    pub is_in_comment: bool,
    /// The code before that word.
    before: Vec<&'a str>,
    /// The caret's line, as far as the word.
    pub line: &'a str,
}

fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
}

impl<'a> Context<'a> {
    pub fn at(Caret { text, offset, .. }: Caret<'a>) -> Self {
        let is_part = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let start = text[..offset].trim_end_matches(is_part).len();
        let end = text.len() - text[offset..].trim_start_matches(is_part).len();
        let line_start = |offset: usize| text[..offset].rfind('\n').map_or(0, |at| at + 1);
        let reach = text.floor_char_boundary(start.saturating_sub(REACH));
        let window = &text[line_start(reach).max(text.floor_char_boundary(reach.saturating_sub(REACH)))..start];
        let tokens: Vec<(Kind, &str)> = lex(window).map(|(kind, range)| (kind, &window[range])).collect();
        let is_open = |comment: &str| comment.starts_with("//") || !comment.ends_with("*/");
        let is_code = |kind: Kind| matches!(kind, Kind::Word | Kind::Number | Kind::Symbol);
        Self {
            word: start..end,
            is_in_comment: tokens.last().is_some_and(|(kind, token)| *kind == Kind::Comment && is_open(token)),
            before: tokens.iter().filter(|(kind, _)| is_code(*kind)).map(|(_, token)| *token).collect(),
            line: &text[line_start(start)..start],
        }
    }

    /// The token just before the word.
    pub fn previous(&self) -> &'a str {
        self.before.last().copied().unwrap_or_default()
    }

    /// Whether the word is a number, or the end of one.
    pub fn is_in_number(&self, word: &str) -> bool {
        let is_number = |token: &str| token.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit());
        is_number(word) || is_number(self.previous()) && self.line.ends_with(self.previous())
    }

    /// The place of the bracket that the one at `close` closes.
    fn opening(&self, close: usize) -> Option<usize> {
        let mut depth = 0;
        (0..=close).rev().find(|&place| {
            depth +=
                i32::from(matches!(self.before[place], ")" | "]")) - i32::from(matches!(self.before[place], "(" | "["));
            depth == 0
        })
    }

    /// What stands before the dot, if the word follows one.
    pub fn chain(&self) -> Option<Vec<Link<'a>>> {
        let mut end = self.before.len().checked_sub(1).filter(|_| self.previous() == ".")?;
        let mut links = Vec::new();
        loop {
            let last = end.checked_sub(1)?;
            let token = self.before[last];
            let first = match token {
                "]" => {
                    links.push(Link::Index);
                    end = self.opening(last)?;
                    continue;
                }
                ")" => {
                    let open = self.opening(last)?;
                    let callee =
                        open.checked_sub(1).map(|place| self.before[place]).filter(|it| is_name(it) && *it != "return");
                    callee.map_or(Link::Bracketed, |name| Link::Call(name, self.before.get(open + 1).copied()))
                }
                _ if !is_name(token) => return None,
                _ if last > 0 && self.before[last - 1] == "." => {
                    links.push(Link::Field(token));
                    end = last - 1;
                    continue;
                }
                _ => Link::Name(token),
            };
            links.push(first);
            links.reverse();
            return Some(links);
        }
    }

    /// The innermost call that is still open, and which of its arguments the caret is in.
    pub fn call(&self) -> Option<(&'a str, usize)> {
        let (mut place, mut commas) = (self.before.len(), 0);
        loop {
            place = place.checked_sub(1)?;
            match self.before[place] {
                ";" | "{" | "}" => return None,
                ")" | "]" => place = self.opening(place)?,
                "," => commas += 1,
                "(" if place > 0 && is_name(self.before[place - 1]) => return Some((self.before[place - 1], commas)),
                "(" | "[" => commas = 0,
                _ => {}
            }
        }
    }
}
