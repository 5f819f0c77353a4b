//! Old names for new, and the user's own names out of the way of newer keywords.
//!
//! `glib_X` stands for the built-in `gl_X`; `glib<letters>_x` stands for the user's `x`.

use super::lexer::{Kind, lex};
use super::outline::{Place, Variable};
use super::types::Typer;
use super::vocabulary::{
    function_since, is_componentwise, is_noise, is_original_function, is_reserved, modern_texture_function,
    version_name,
};
use super::{Type, Unit, not_portable};
use std::collections::HashSet;
use std::ops::Range;

/// Cg's names, which NVIDIA's compiler lets into GLSL.
const CG_NAMES: [(&str, &str); 15] = [
    ("frac", "fract"),
    ("lerp", "mix"),
    ("atan2", "atan"),
    ("rsqrt", "inversesqrt"),
    ("fmod", "mod"),
    ("ddx", "dFdx"),
    ("ddy", "dFdy"),
    ("half", "float"),
    ("half2", "vec2"),
    ("half3", "vec3"),
    ("half4", "vec4"),
    ("float2", "vec2"),
    ("float3", "vec3"),
    ("float4", "vec4"),
    ("tex2D", "texture"),
];

/// The name that the user wrote for one in the translated shader.
pub fn user_name(name: &str) -> String {
    match name.strip_prefix("glib").and_then(|rest| rest.split_once('_')) {
        Some(("", built_in)) => format!("gl_{built_in}"),
        Some(("n" | "w" | "s0" | "s1" | "s2" | "s3" | "s4", own)) => user_name(own),
        _ => name.to_owned(),
    }
}

pub fn restore_user_names(message: &str) -> String {
    lex(message)
        .map(|(kind, range)| if kind == Kind::Word { user_name(&message[range]) } else { message[range].to_owned() })
        .collect()
}

pub fn translate(unit: &mut Unit) {
    protect_own_names(unit);
    remove_stray_semicolons(unit);
    let Unit { tokens, outline, edits, notes, .. } = unit;
    tokens.uses("__VERSION__").iter().for_each(|&at| edits.replace(at, tokens.resolved(at)));
    for &at in tokens.uses("unsigned").iter().filter(|&&at| tokens.text(at + 1) == "int") {
        edits.remove(at..at + 1);
        edits.replace(at + 1, "uint");
    }
    for word in tokens.words().into_iter().filter(|word| !tokens.macros.contains_key(*word)) {
        let uses = tokens.uses(word).iter().copied().filter(|&at| tokens.before(at) != ".");
        let mut calls = uses.clone().filter(|&at| tokens.text(at + 1) == "(").peekable();
        let is_own_function = outline.functions_named(word).next().is_some();
        if word == "__LINE__" {
            uses.for_each(|at| edits.replace(at, tokens.span(at).line().to_string()));
        } else if let Some(modern) = modern_texture_function(word).filter(|_| !is_own_function) {
            // In a macro's body it may be named without its arguments.
            for at in uses.filter(|&at| tokens.text(at + 1) == "(" || !outline.declares(word)) {
                if word.starts_with("shadow") && tokens.text(at + 1) == "(" {
                    edits.wrap(at..tokens.skip(at + 1), "vec4");
                }
                edits.replace(at, &modern);
            }
        } else if let Some((_, glsl)) = CG_NAMES
            .iter()
            .find(|(cg, _)| *cg == word && !outline.declares(word) && !outline.structs.contains_key(word))
        {
            for at in uses.filter(|&at| tokens.text(at + 1) == "(" || tokens.is_word(at + 1)) {
                edits.replace(at, *glsl);
                notes.add(not_portable(tokens, at, format!("`{word}`"), format!("write `{glsl}`")));
            }
        } else if word == "saturate" && !is_own_function {
            for at in calls {
                edits.replace(at, "clamp");
                edits.prepend(tokens.skip(at + 1) - 1, ", 0.0, 1.0");
                notes.add(not_portable(tokens, at, "`saturate`", "write `clamp(x, 0., 1.)`"));
            }
        } else if let (Some(since), Some(&at)) = (function_since(word), calls.peek())
            && since > tokens.declared_version()
            && !is_own_function
        {
            let what = format!("`{word}` in a GLSL {} shader", version_name(tokens.declared_version()));
            notes.add(not_portable(tokens, at, what, format!("start the file with `#version {}`", since.max(330))));
        }
    }
    for at in (0..tokens.positions.len()).filter(|&at| tokens.kind(at) == Some(Kind::Number)) {
        if let Some(digits) =
            tokens.text(at).strip_suffix(['f', 'F']).filter(|digits| digits.bytes().all(|b| b.is_ascii_digit()))
        {
            edits.replace(at, format!("{digits}.0"));
            notes.add(not_portable(tokens, at, "an `f` after a whole number", format!("write `{digits}.0`")));
        }
    }
}

/// Outside a function, a `;` that ends nothing is an error before GLSL 4.60, and Apple's compiler holds to that.
fn remove_stray_semicolons(Unit { tokens, outline, edits, notes, .. }: &mut Unit) {
    let body_ends: HashSet<usize> = outline
        .functions
        .iter()
        .filter(|function| !function.body.is_empty())
        .map(|function| function.body.end)
        .collect();
    for at in tokens.top_level(0..tokens.code_length).filter(|&at| tokens.text(at) == ";") {
        if at == 0 || tokens.before(at) == ";" || body_ends.contains(&at) {
            edits.remove(at..at + 1);
            notes.add(not_portable(tokens, at, "a `;` that ends no declaration", "remove it"));
        }
    }
}

fn protect_own_names(Unit { tokens, outline, edits, notes, .. }: &mut Unit) {
    for word in tokens.words().into_iter().filter(|word| outline.declares(word)) {
        let uses = tokens.uses(word);
        let is_call = |at: usize| tokens.text(at + 1) == "(";
        let overloads: Vec<_> = outline.functions_named(word).map(|function| tokens.parts(function.name + 1)).collect();
        // Some compilers let a user's function hide every overload of a built-in, and some refuse it.
        let is_built_in = function_since(word).is_some()
            || is_componentwise(word)
            || is_original_function(word)
            || modern_texture_function(word).is_some();
        let renamed: Vec<usize> = if is_reserved(word) {
            // Before another word it is the real qualifier, as in `flat in`.
            let own = uses.iter().copied().filter(|&at| !tokens.is_word(at + 1) || tokens.before(at) == ".");
            if tokens.declared_version() >= 400
                || matches!(word, "half" | "input" | "output" | "long" | "short" | "fixed")
            {
                notes.extend(
                    own.clone().take(1).map(|at| {
                        not_portable(tokens, at, format!("the reserved word `{word}` as a name"), "rename it")
                    }),
                );
            }
            own.collect()
        } else if is_noise(word) && !overloads.is_empty() {
            uses.to_vec()
        } else if !overloads.is_empty() && is_built_in {
            // A call that fits none of the user's overloads means the built-in.
            let fits = |(parameter, argument): (&Range<usize>, &Range<usize>)| {
                let wanted = parameter.clone().find_map(|at| Type::parse(tokens.resolved(at)));
                wanted
                    .zip(Typer { tokens, outline }.of(argument.clone()))
                    .is_none_or(|(wanted, given)| wanted.components() == given.components())
            };
            let is_own = |arguments: Vec<Range<usize>>| {
                overloads.iter().any(|own| own.len() == arguments.len() && own.iter().zip(&arguments).all(fits))
            };
            uses.iter().copied().filter(|&at| is_call(at) && is_own(tokens.parts(at + 1))).collect()
        } else if word.starts_with("texture") && function_since(word).is_some() || uses.iter().any(|&at| is_call(at)) {
            // A variable would hide the function of the same name.
            let hides = |variable: &Variable| !matches!(variable.place, Place::Member(_));
            let is_variable = |&at: &usize| match at < tokens.code_length {
                true => outline.lookup(tokens, at).is_some_and(hides),
                false => tokens.before(at) != "." && outline.variables_named(word).any(hides),
            };
            uses.iter().copied().filter(|&at| !is_call(at)).filter(is_variable).collect()
        } else {
            continue;
        };
        renamed.into_iter().for_each(|at| edits.replace(at, format!("glibn_{word}")));
    }
}
