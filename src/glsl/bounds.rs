//! Refuses shaders that would exhaust the driver's compiler rather than be refused by it.

use super::Unit;
use super::tokens::Tokens;
use crate::diagnostic::Diagnostic;
use crate::limits;
use std::collections::HashMap;

pub fn check(Unit { tokens, notes, .. }: &mut Unit) {
    let mut lengths = HashMap::new();
    let (mut total, mut depth, mut statement) = (0_usize, 0_usize, 0_usize);
    for at in 0..tokens.code_length {
        let length = expanded_length(tokens, tokens.text(at), &mut lengths, 0);
        total = total.saturating_add(length);
        (depth, statement) = match tokens.text(at) {
            "(" | "[" | "{" => (depth + 1, statement),
            ")" | "]" | "}" => (depth.saturating_sub(1), statement),
            ";" | "," => (depth, 0),
            _ => (depth, statement + 1),
        };
        let problem = if total > limits::SHADER_TOKENS {
            format!("with its macros expanded, this shader is past the limit of {} tokens", limits::SHADER_TOKENS)
        } else if depth > limits::BRACKET_DEPTH {
            format!("brackets nest past the limit of {}", limits::BRACKET_DEPTH)
        } else if statement > limits::EXPRESSION_TOKENS {
            format!("this expression is past the limit of {} tokens", limits::EXPRESSION_TOKENS)
        } else {
            continue;
        };
        return notes.add(Diagnostic::error(&tokens.span(at), problem));
    }
}

/// How many tokens a word stands for, leaving out the arguments of macros that take any.
fn expanded_length<'a>(tokens: &'a Tokens, word: &'a str, known: &mut HashMap<&'a str, usize>, depth: usize) -> usize {
    let Some(body) = tokens.macros.get(word) else { return 1 };
    if let Some(&length) = known.get(word) {
        return length;
    } else if depth > limits::BRACKET_DEPTH {
        return usize::MAX;
    }
    // A macro is not expanded within itself.
    known.insert(word, 1);
    let length =
        body.iter().fold(0, |sum: usize, part| sum.saturating_add(expanded_length(tokens, part, known, depth + 1)));
    known.insert(word, length);
    length
}
