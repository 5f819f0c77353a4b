//! Initializers that only NVIDIA or GLSL 4.20 would take, and the ones that are missing.

use super::outline::{Outline, Place, Variable};
use super::tokens::Tokens;
use super::vocabulary::is_componentwise;
use super::{Edits, Type, Unit, not_portable};
use std::collections::HashSet;

pub fn translate(Unit { tokens, outline, edits, notes, .. }: &mut Unit) {
    for &at in tokens
        .uses("const")
        .iter()
        .filter(|&&at| Type::parse(tokens.text(at + 1)).is_some() && tokens.text(at + 2) == "(")
    {
        edits.replace(at, "");
        notes.add(not_portable(tokens, at, "`const` before a constructor", "remove it"));
    }
    // The types, by position, of the declarations that turn out not to be constant.
    let mut demoted = HashSet::new();
    for variable in &outline.variables {
        let Some(initializer) = variable.initializer.clone() else {
            // NVIDIA starts variables at zero, and shaders have come to depend on it.
            if let Some(ty) = Type::parse(tokens.resolved(variable.ty))
                && matches!(variable.place, Place::Local | Place::Global)
                && variable.qualifiers.is_empty()
                && variable.array.is_none()
                && matches!(tokens.text(variable.end), ";" | ",")
                && matches!(tokens.before(variable.ty), "" | ";" | "{" | "}")
            {
                edits.append(variable.name, &format!("={ty}(0)"));
            }
            continue;
        };
        if let Some(keyword) = variable.qualifier(tokens, "const")
            && let Some(culprit) = initializer.clone().find(|&at| varies(tokens, outline, &demoted, at))
        {
            demoted.insert(variable.ty);
            edits.replace(keyword, "");
            if variable.place == Place::Global || tokens.declared_version() < 420 {
                notes.add(not_portable(tokens, culprit, "a `const` set from something that varies", "remove `const`"));
            }
        }
        if tokens.text(initializer.start) == "{" {
            // Arrays of arrays came after braces did, so a driver that has the one has the other.
            if variable.array.as_ref().is_none_or(|array| tokens.skip(array.start) == array.end) {
                constructor(tokens, outline, edits, initializer.start, Shape::of(tokens, variable), 0);
            }
            if tokens.declared_version() < 420 {
                notes.add(not_portable(
                    tokens,
                    initializer.start,
                    "a `{...}` initializer",
                    "use a constructor, such as `float[](1., 2.)`",
                ));
            }
        }
    }
}

/// Whether the token at `at` keeps an expression from being constant.
fn varies(tokens: &Tokens, outline: &Outline, demoted: &HashSet<usize>, at: usize) -> bool {
    let word = tokens.text(at);
    let is_constant = |variable: &Variable| {
        variable.has(tokens, "const") && variable.place != Place::Parameter && !demoted.contains(&variable.ty)
    };
    if let Some(body) = tokens.macros.get(word) {
        body.iter()
            .flat_map(|word| outline.variables_named(word))
            .any(|variable| variable.place == Place::Global && !is_constant(variable))
    } else if tokens.text(at + 1) == "(" && tokens.is_word(at) {
        outline.functions_named(word).next().is_some()
            || !is_componentwise(word) && (word.starts_with("tex") || word.starts_with("noise"))
    } else {
        // What is neither declared nor a literal or a field is a built-in input.
        let is_input =
            tokens.is_word(at) && tokens.before(at) != "." && tokens.text(at + 1) != "[" || word.starts_with("gl_");
        let is_fixed = matches!(word, "true" | "false" | "gl_VerticesIn" | "__LINE__") || word.starts_with("gl_Max");
        let gives_length = tokens.text(at + 1) == "." && tokens.text(at + 2) == "length";
        !gives_length
            && outline
                .lookup(tokens, at)
                .map_or(is_input && !is_fixed && word != "const", |variable| !is_constant(variable))
    }
}

#[derive(Clone)]
struct Shape {
    ty: String,
    is_array: bool,
}

impl Shape {
    fn of(tokens: &Tokens, variable: &Variable) -> Self {
        Self { ty: tokens.resolved(variable.ty).to_owned(), is_array: variable.array.is_some() }
    }
}

/// Turns the braces at `open`, and those inside them, into constructor calls.
fn constructor(tokens: &Tokens, outline: &Outline, edits: &mut Edits, open: usize, shape: Shape, depth: usize) {
    const DEEPEST: usize = 8;
    let Some(close) = tokens.partner(open).filter(|_| depth < DEEPEST) else { return };

    edits.replace(open, format!("{}{}(", shape.ty, if shape.is_array { "[]" } else { "" }));
    edits.replace(close, ")");
    if tokens.before(close) == "," {
        edits.replace(close - 1, "");
    }
    for (index, part) in tokens.parts(open).into_iter().enumerate().filter(|(_, part)| tokens.text(part.start) == "{") {
        let inner = match outline.structs.get(&shape.ty) {
            _ if shape.is_array => Some(Shape { is_array: false, ..shape.clone() }),
            Some(&body) => {
                let after_body =
                    &outline.variables[outline.variables.partition_point(|variable| variable.name < body)..];
                after_body.get(index).map(|member| Shape::of(tokens, member))
            }
            None => Type::parse(&shape.ty).map(|ty| Shape { ty: ty.element().to_string(), is_array: false }),
        };
        inner.into_iter().for_each(|inner| constructor(tokens, outline, edits, part.start, inner, depth + 1));
    }
}
