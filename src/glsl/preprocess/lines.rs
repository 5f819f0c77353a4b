//! A file as lines of tokens, without its blanks and comments.

use crate::diagnostic::Diagnostic;
use crate::glsl::dialect::Dialect;
use crate::glsl::lexer::{Kind, lex, lex_as};
use crate::glsl::origin::{Origin, Place, Token};
use crate::source::Source;
use std::sync::Arc;

/// Lines that hold nothing are left out.
pub fn read(source: &Arc<Source>, file: u32, dialect: Dialect) -> Result<Vec<Vec<Token>>, Diagnostic> {
    let mut lines = Vec::new();
    let mut tokens: Vec<Token> = Vec::new();
    let mut line = 1;
    for (kind, range) in lex_as(&source.text, dialect) {
        let text = &source.text[range.clone()];
        match kind {
            Kind::Newline if !tokens.is_empty() => lines.push(std::mem::take(&mut tokens)),
            Kind::Comment if text.strip_prefix("/*").is_some_and(|rest| !rest.ends_with("*/")) => {
                let opening = source.span(range.start..range.start + 2);
                return Err(Diagnostic::error(&opening, "this comment is never closed").hint("end it with `*/`"));
            }
            Kind::Newline | Kind::Space | Kind::Comment => {}
            // It continues the last line with nothing.
            Kind::Symbol if text == "\\" && range.end == source.text.len() => {}
            Kind::Word | Kind::Number | Kind::Symbol => {
                let written = Place { file, line, start: range.start as u32, end: range.end as u32 };
                let token = Token { kind, text: text.into(), at: Origin { written, expanded: None } };
                if !tokens.last_mut().is_some_and(|last| rejoin(last, &token, &source.text)) {
                    tokens.push(token);
                }
            }
        }
        line += text.bytes().filter(|&byte| byte == b'\n').count() as u32;
    }
    lines.extend((!tokens.is_empty()).then_some(tokens));
    Ok(lines)
}

/// Mends a token that a backslash has cut in two at the end of a line.
fn rejoin(first: &mut Token, second: &Token, text: &str) -> bool {
    if &text[first.at.written.end as usize..second.at.written.start as usize] != "\\\n" || first.text.len() > 1000 {
        return false;
    }
    let joined = format!("{}{}", first.text, second.text);
    let whole = lex(&joined).next().filter(|(kind, range)| range.len() == joined.len() && *kind != Kind::Comment);
    let Some((kind, _)) = whole else { return false };
    first.kind = kind;
    first.text = joined.into();
    first.at.written.end = second.at.written.end;
    true
}
