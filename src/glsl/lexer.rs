//! Splits any text into GLSL tokens, losing nothing.

use super::dialect::Dialect;
use std::ops::Range;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Word,
    Number,
    Symbol,
    /// Blanks, and a backslash that joins two lines.
    Space,
    Newline,
    Comment,
}

const LONG_SYMBOLS: [&str; 22] = [
    "##", "<<=", ">>=", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "^^", "+=", "-=", "*=", "/=", "%=",
    "&=", "|=", "^=",
];

pub fn lex(text: &str) -> impl Iterator<Item = (Kind, Range<usize>)> + '_ {
    lex_as(text, Dialect::Desktop)
}

pub(super) fn lex_as(text: &str, dialect: Dialect) -> impl Iterator<Item = (Kind, Range<usize>)> + '_ {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = &text[at..];
        let (kind, length) = match dialect {
            Dialect::WebGl if let Some(length) = continued_comment_length(rest) => (Kind::Comment, length),
            _ => first_token(rest)?,
        };
        at += length;
        Some((kind, at - length..at))
    })
}

fn first_token(text: &str) -> Option<(Kind, usize)> {
    let first = text.chars().next()?;
    let run = |accept: fn(char) -> bool| text.find(|c| !accept(c)).unwrap_or(text.len());
    Some(match text.as_bytes() {
        [b'\n', ..] => (Kind::Newline, 1),
        [b'\\', b'\n', ..] => (Kind::Space, 2),
        [b'/', b'/', ..] => (Kind::Comment, text.find('\n').unwrap_or(text.len())),
        [b'/', b'*', ..] => (Kind::Comment, text[2..].find("*/").map_or(text.len(), |end| end + 4)),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number_length(text.as_bytes())),
        _ if first.is_ascii_alphabetic() || first == '_' => {
            (Kind::Word, run(|c| c.is_ascii_alphanumeric() || c == '_'))
        }
        _ if is_blank(first) => (Kind::Space, run(is_blank)),
        _ => (
            Kind::Symbol,
            LONG_SYMBOLS.iter().find(|symbol| text.starts_with(**symbol)).map_or(first.len_utf8(), |s| s.len()),
        ),
    })
}

/// WebGL joins lines before it looks for comments, so a `//` comment that ends in a backslash takes the next line too.
fn continued_comment_length(text: &str) -> Option<usize> {
    if !text.strip_prefix('/')?.trim_start_matches("\\\n").starts_with('/') {
        return None;
    }
    let mut line_ends = text.match_indices('\n').map(|(at, _)| at);
    Some(line_ends.find(|&end| !text[..end].ends_with('\\')).unwrap_or(text.len()))
}

/// Includes what editors and web pages leave unseen: no-break spaces, byte-order marks, a DOS end-of-file.
fn is_blank(c: char) -> bool {
    c != '\n' && (c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}' | '\0'))
}

fn number_length(bytes: &[u8]) -> usize {
    let hexadecimal = matches!(bytes, [b'0', b'x' | b'X', ..]);
    let continues = |at: &usize| match bytes[*at] {
        b'+' | b'-' => !hexadecimal && matches!(bytes[at - 1], b'e' | b'E'),
        byte => byte.is_ascii_alphanumeric() || byte == b'.',
    };
    1 + (1..bytes.len()).take_while(continues).count()
}

/// The value of a decimal, octal or hexadecimal literal.
pub fn whole_number(text: &str) -> Option<i64> {
    let digits = text.trim_end_matches(['u', 'U']);
    match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some(hexadecimal) => i64::from_str_radix(hexadecimal, 16).ok(),
        None => i64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
    }
}
