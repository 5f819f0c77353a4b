//! The inputs that are numbers, as uniforms with controls.

use super::header::{Entry, Header, flag, required};
use super::prelude::Prelude;
use crate::diagnostic::{Diagnostic, Report, did_you_mean, plural};
use crate::import::writer::quoted;
use crate::source::{Json, Slot};
use std::ops::RangeInclusive;

const TYPES: [&str; 10] = ["float", "bool", "long", "point2D", "color", "event", "image", "cube", "audio", "audioFFT"];

/// As `TYPES` spells it.
pub fn type_of(input: &Entry) -> Result<&'static str, Diagnostic> {
    let written = required(&input.json, "TYPE")?;
    let word = written.word();
    TYPES.into_iter().find(|known| known.eq_ignore_ascii_case(word.trim())).ok_or_else(|| {
        let hint = did_you_mean(&word, TYPES).unwrap_or_else(|| format!("the types are {}", TYPES.join(", ")));
        Diagnostic::error(&written.span, format!("there is no type of input `{}`", word.escape_debug())).hint(hint)
    })
}

pub fn declare(
    input: &Entry,
    header: &Header,
    prelude: &mut Prelude<'_>,
    report: &mut Report,
) -> Result<(), Diagnostic> {
    let json = &input.json;
    let (type_name, control) = match type_of(input)? {
        "float" => ("float", slider(json, report)?),
        "long" => ("int", menu(json, report)?),
        "point2D" => ("vec2", point(json)?),
        "color" => ("vec4", format!("{{{}}}", spaced(&numbers(json, "DEFAULT", 3..=4)?.unwrap_or(vec![0.0; 4])))),
        "bool" => ("bool", format!("<{}>", flag(json, "DEFAULT").unwrap_or(true))),
        "event" => ("bool", "<button>".into()),
        _ => return Ok(()),
    };
    let label = input.label().map_or(String::new(), |label| format!(" {}", quoted(&label)));
    let slot = slot_of_default(json, type_name.starts_with("vec"), header);
    prelude.control(&format!("{type_name} {}", input.name), &(control + &label), &input.at, slot);
    Ok(())
}

/// An input with no `DEFAULT` gains one before its first key, indented as that is.
fn slot_of_default(input: &Json, is_list: bool, header: &Header) -> Slot {
    let [open, close] = if is_list { ["[", "]"] } else { [""; 2] };
    if let Some((_, default)) = input.members().filter(|(key, _)| key == "DEFAULT").last() {
        return Slot { span: header.in_file(&default.span), before: open.into(), after: close.into() };
    }
    let inside = &input.span.text()[1..];
    let indent = &inside[..inside.len() - inside.trim_start().len()];
    let place = input.start().range.end;
    let span = header.in_file(&input.span.source.span(place..place));
    Slot { span, before: format!("{indent}\"DEFAULT\": {open}"), after: format!("{close},") }
}

pub fn number(input: &Json, key: &str) -> Result<Option<f64>, Diagnostic> {
    Ok(numbers(input, key, 1..=1)?.map(|numbers| numbers[0]))
}

fn numbers(input: &Json, key: &str, count: RangeInclusive<usize>) -> Result<Option<Vec<f64>>, Diagnostic> {
    let Some(value) = input.get(key) else { return Ok(None) };
    let parts = if value.is_list() { value.items().collect() } else { vec![value.clone()] };
    match parts.iter().map(Json::number).collect::<Option<Vec<f64>>>() {
        Some(numbers) if count.contains(&numbers.len()) => Ok(Some(numbers)),
        // One number stands for every part.
        Some(numbers) if !value.is_list() => Ok(Some(numbers.repeat(*count.end()))),
        _ => Err(Diagnostic::error(&value.start(), format!("`{key}` must be {}", plural(*count.end(), "number")))),
    }
}

fn spaced(numbers: &[f64]) -> String {
    numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(" ")
}

fn slider(input: &Json, report: &mut Report) -> Result<String, Diagnostic> {
    let (min, max) = number(input, "MIN")?.zip(number(input, "MAX")?).unwrap_or((0.0, 1.0));
    let given = number(input, "DEFAULT")?;
    let value = given.unwrap_or(min.midpoint(max)).clamp(min.min(max), min.max(max));
    if let Some(default) = input.get("DEFAULT").filter(|_| given != Some(value)) {
        report.add(Diagnostic::warning(
            &default.span,
            format!("this is outside the range {min} to {max}, so {value} is used"),
        ));
    }
    Ok(format!("<{min} {value} {max}>"))
}

fn menu(input: &Json, report: &mut Report) -> Result<String, Diagnostic> {
    let default = number(input, "DEFAULT")?.unwrap_or(0.0) as i32;
    let listed = |key: &str| input.get(key).map_or_else(Vec::new, |list| list.items().collect());
    let labels: Vec<String> = listed("LABELS").iter().map(Json::word).collect();
    let whole = |value: &Json| {
        value
            .number()
            .map(|number| number as i32)
            .ok_or_else(|| Diagnostic::error(&value.start(), "each of `VALUES` must be a number"))
    };
    let mut values: Vec<i32> = listed("VALUES").iter().map(whole).collect::<Result<_, _>>()?;
    if values.is_empty() && labels.is_empty() {
        let [min, max] =
            [number(input, "MIN")?.unwrap_or(0.0), number(input, "MAX")?.unwrap_or(1.0)].map(|bound| bound as i32);
        return Ok(format!("<{} {default} {}>", min.min(max).min(default), min.max(max).max(default)));
    } else if values.is_empty() {
        values.extend(0..labels.len() as i32);
    }
    if let Some(surplus) = listed("LABELS").get(values.len()) {
        report.add(Diagnostic::warning(&surplus.span, "`VALUES` has no number for this label, so it is left out"));
    }
    let label = |place: usize| {
        labels.get(place).map(|label| label.trim_start_matches('*')).filter(|label| !label.trim().is_empty())
    };
    let mut choices: Vec<(Option<&str>, i32)> =
        values.iter().enumerate().map(|(place, &value)| (label(place), value)).collect();
    let chosen = values.iter().position(|&value| value == default).unwrap_or_else(|| {
        choices.push((None, default));
        choices.len() - 1
    });
    let word = |(place, (label, value)): (usize, (Option<&str>, i32))| {
        let star = if place == chosen { "*" } else { "" };
        quoted(&format!("{star}{}={value}", label.map_or_else(|| value.to_string(), str::to_owned)))
    };
    Ok(format!("<{}>", choices.into_iter().enumerate().map(word).collect::<Vec<_>>().join(" ")))
}

/// With no range it is in pixels, unless it starts inside the first of them.
fn point(input: &Json) -> Result<String, Diagnostic> {
    let pair = |key: &str| numbers(input, key, 2..=2);
    let value = pair("DEFAULT")?.unwrap_or(vec![0.0; 2]);
    let is_share = value.iter().all(|part| (0.0..=1.0).contains(part)) && value.iter().any(|part| part.fract() != 0.0);
    Ok(match pair("MIN")?.zip(pair("MAX")?).or(is_share.then(|| (vec![0.0; 2], vec![1.0; 2]))) {
        Some((min, max)) => format!("<{}  {}  {}>", spaced(&min), spaced(&value), spaced(&max)),
        None => format!("<pixel {}>", spaced(&value)),
    })
}
