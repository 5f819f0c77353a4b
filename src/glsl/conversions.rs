//! Writes out the conversions that NVIDIA's compiler makes unasked.

use super::outline::expression_end;
use super::types::{LONGEST_EXPRESSION, Typer, is_swizzle};
use super::{Base, Type, Unit, not_portable};
use std::ops::Range;

struct Conversion {
    value: Range<usize>,
    from: Type,
    to: Type,
    /// The GLSL version from which it is legal, if any.
    legal_since: Option<u32>,
}

pub fn translate(Unit { tokens, outline, edits, notes, .. }: &mut Unit) {
    let typer = Typer { tokens, outline };
    let mut conversions = returns(&typer);
    // With no `#version`, NVIDIA's compiler follows Cg's rules and only warns.
    if tokens.version.is_none() {
        conversions.extend(assignments(&typer));
        conversions.extend(conditions(&typer));
    }
    conversions
        .extend((0..tokens.code_length).filter(|&at| tokens.text(at + 1) == "(").flat_map(|at| arguments(&typer, at)));
    for Conversion { value, from, to, legal_since } in conversions {
        if legal_since.is_none_or(|since| since > tokens.declared_version()) {
            let what = format!("using {from} where {to} is needed");
            notes.add(not_portable(tokens, value.start, what, format!("write `{to}(...)` around it")));
        }
        edits.wrap(value, to);
    }
    for at in (0..tokens.code_length).filter(|&at| tokens.text(at + 1) == "." && is_swizzle(tokens.text(at + 2))) {
        let field = tokens.text(at + 2);
        if let Some((scalar, _)) =
            typer.operand(at, at + 1).filter(|(ty, _)| tokens.is_word(at) && ty.components() == 1)
            && field.chars().all(|c| "xrs".contains(c))
        {
            edits.remove(at + 1..at + 3);
            if field.len() > 1 {
                edits.wrap(at..at + 1, Type::vector(scalar.base, field.len()));
            }
            if tokens.declared_version() < 420 {
                notes.add(not_portable(tokens, at + 2, "a swizzle of a scalar", "use a constructor"));
            }
        }
    }
}

/// Dropping components, spreading a scalar, or dropping a fraction.
fn only_cg_converts(from: Type, to: Type) -> bool {
    let fits = !from.is_matrix() && !to.is_matrix() && (from.rows >= to.rows || from.rows == 1);
    fits && (from.rows != to.rows || from.base > to.base || from.base == Base::Bool && to.base != Base::Bool)
}

fn returns(typer: &Typer<'_>) -> Vec<Conversion> {
    let Typer { tokens, outline } = typer;
    let convert = |&at: &usize| {
        let earlier = &outline.functions[..outline.functions.partition_point(|function| function.name < at)];
        let to = Type::parse(tokens.resolved(earlier.last().filter(|function| function.body.contains(&at))?.ty))?;
        let value = at + 1..expression_end(tokens, at + 1);
        let from = typer.of(value.clone())?;
        let widens = from.rows == to.rows && from.base != Base::Bool && from.base < to.base;
        (widens || tokens.version.is_none() && only_cg_converts(from, to)).then_some(Conversion {
            value,
            from,
            to,
            legal_since: widens.then_some(420),
        })
    };
    tokens.uses("return").iter().filter_map(convert).collect()
}

fn assignments(typer: &Typer<'_>) -> Vec<Conversion> {
    const LONGEST_TARGET: usize = 12;
    let tokens = typer.tokens;
    let convert = |at: usize| {
        let starts_target = |&start: &usize| {
            matches!(tokens.before(start), ";" | "{" | "}" | ")" | ",") || tokens.is_word(start.wrapping_sub(1))
        };
        let start =
            (at.saturating_sub(LONGEST_TARGET)..at).rev().filter(|&start| tokens.is_word(start)).find(starts_target)?;
        let to = typer.of(start..at)?;
        let value = at + 1..expression_end(tokens, at + 1);
        let from = typer.of(value.clone())?;
        let is_legal_compound = tokens.text(at) != "=" && from.rows == 1;
        (only_cg_converts(from, to) && !is_legal_compound).then_some(Conversion { value, from, to, legal_since: None })
    };
    (0..tokens.code_length)
        .filter(|&at| matches!(tokens.text(at), "=" | "+=" | "-=" | "*=" | "/="))
        .filter_map(convert)
        .collect()
}

/// Numbers that stand for truth values, as in `if (uMode && !uAmount)`.
fn conditions(typer: &Typer<'_>) -> Vec<Conversion> {
    let tokens = typer.tokens;
    let convert = |start: usize| {
        let opener = tokens.before(start);
        let opens_condition = opener == "(" && matches!(tokens.before(start - 1), "if" | "while");
        let is_logical = opens_condition || matches!(opener, "&&" | "||");
        if !is_logical && !matches!(opener, "!" | "(" | "," | ";" | "=" | "return") {
            return None;
        }
        let ends = |&at: &usize| matches!(tokens.text(at), "&&" | "||" | "?" | ":" | ")" | "," | ";" | "=");
        let limit = tokens.code_length.min(start + LONGEST_EXPRESSION);
        let end =
            if opener == "!" { typer.operand(start, limit)?.1 } else { tokens.top_level(start..limit).find(ends)? };
        let is_tested = is_logical || opener == "!" || matches!(tokens.text(end), "&&" | "||" | "?");
        let from =
            is_tested.then(|| typer.of(start..end))?.filter(|ty| ty.components() == 1 && ty.base != Base::Bool)?;
        Some(Conversion { value: start..end, from, to: Type::vector(Base::Bool, 1), legal_since: None })
    };
    (1..tokens.code_length).filter_map(convert).collect()
}

/// Scalars given to a built-in function that has no overload for them beside a vector, as in `pow(vec2, float)`.
fn arguments(typer: &Typer<'_>, name: usize) -> Vec<Conversion> {
    let word = typer.tokens.text(name);
    // The arguments that may be scalars, so long as all of them are.
    let optional: &[usize] = match word {
        _ if typer.outline.declares(word) || typer.tokens.macros.contains_key(word) => return Vec::new(),
        "pow" | "atan" | "distance" | "dot" | "equal" | "notEqual" => &[],
        "lessThan" | "lessThanEqual" | "greaterThan" | "greaterThanEqual" => &[],
        "min" | "max" | "mod" => &[1],
        "clamp" => &[1, 2],
        "mix" => &[2],
        "step" => &[0],
        "smoothstep" => &[0, 1],
        _ => return Vec::new(),
    };
    let parts = typer.tokens.parts(name + 1);
    let Some(types) = parts.iter().map(|part| typer.of(part.clone())).collect::<Option<Vec<Type>>>() else {
        return Vec::new();
    };
    if let ("mix", [blended, _, choice]) = (word, &types[..])
        && *choice == Type::vector(Base::Bool, 1)
        && blended.rows > 1
    {
        return vec![Conversion {
            value: parts[2].clone(),
            from: *choice,
            to: Type::vector(Base::Float, 1),
            legal_since: None,
        }];
    }
    let Some(&to) = types.iter().find(|ty| ty.rows > 1 && !ty.is_matrix()) else { return Vec::new() };
    let scalars: Vec<usize> = (0..types.len()).filter(|&index| types[index].components() == 1).collect();
    let convert =
        |&index: &usize| Conversion { value: parts[index].clone(), from: types[index], to, legal_since: None };
    scalars.iter().filter(|_| scalars != optional).map(convert).collect()
}
