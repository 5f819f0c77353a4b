//! `#iUniform float k = 1.0 in { 0.0, 5.0 } step 0.2`, as a uniform with a control in its comment.

use crate::base::{Base, Type};
use crate::diagnostic::Diagnostic;
use crate::glsl::lexer::{Kind, lex};
use crate::import::directives::Directive;
use crate::source::{Composer, Span};

#[derive(Default)]
struct Parts {
    words: Vec<Span>,
    value: Vec<Span>,
    range: Vec<Span>,
}

pub fn write(directive: &Directive, composer: &mut Composer) -> Result<(), Diagnostic> {
    let at = &directive.span;
    let wrong =
        |problem: &str| Diagnostic::error(at, problem).hint("write `#iUniform float gain = 1.0 in { 0.0, 5.0 }`");
    let Parts { words, value, range } = take_apart(&directive.rest);
    let [type_name, name, ..] = &words[..] else { return Err(wrong("`#iUniform` needs a type and a name")) };
    let is_color = type_name.text() == "color3";
    let ty = Type::parse(if is_color { "vec3" } else { type_name.text() })
        .filter(|ty| !ty.is_matrix() && ty.base != Base::Bool);
    let ty = ty.ok_or_else(|| wrong("the type must be a number, a vector or `color3`"))?;
    if ![0, 1, ty.rows].contains(&value.len()) || ![0, 2, 2 * ty.rows].contains(&range.len()) {
        return Err(wrong(&format!("the value or the range has the wrong count of numbers for a `{ty}`")));
    }
    let number = |span: &Span| span.text().trim_end_matches(['f', 'F']).parse::<f64>().unwrap_or(0.0);
    let part = |list: &[Span], index: usize| list.get(index).or(list.first()).map(number);
    let (least, most) = range.split_at(range.len() / 2);
    let start = |index: usize| part(&value, index).or(part(least, index)).unwrap_or(0.0);
    let bounds = |list: &[Span], otherwise: fn(f64) -> f64| {
        let bound = |index: usize| part(list, index).unwrap_or_else(|| otherwise(start(index))).to_string();
        (0..ty.rows).map(bound).collect::<Vec<_>>().join(" ")
    };
    composer.write(format!("uniform {ty} "), at);
    composer.copy(name);
    composer.write(
        if is_color {
            "; // {".to_owned()
        } else {
            format!("; // <{} ", bounds(least, |start| (2.0 * start).min(0.0)))
        },
        at,
    );
    for index in 0..ty.rows {
        composer.write(if index == 0 { "" } else { " " }, at);
        // Copying lets a new value be written back.
        match value.get(index).filter(|_| value.len() == ty.rows) {
            Some(written) => composer.copy(written),
            None => composer.write(start(index).to_string(), at),
        }
    }
    composer.write(
        if is_color { "}".to_owned() } else { format!(" {}>", bounds(most, |start| (2.0 * start).max(1.0))) },
        at,
    );
    Ok(())
}

fn take_apart(line: &Span) -> Parts {
    let mut parts = Parts::default();
    let text = line.text();
    let mut section = "";
    for (kind, range) in lex(text) {
        let start = range.start - usize::from(kind == Kind::Number && text[..range.start].ends_with('-'));
        let span = line.source.span(line.range.start + start..line.range.start + range.end);
        match (kind, &text[range], section) {
            (_, word @ ("=" | "in" | "step"), _) if parts.words.len() >= 2 => section = word,
            (Kind::Word, _, "") => parts.words.push(span),
            (Kind::Number, _, "=") => parts.value.push(span),
            (Kind::Number, _, "in") => parts.range.push(span),
            _ => {}
        }
    }
    parts
}
