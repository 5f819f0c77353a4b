//! Each stage's inputs and outputs: checked against its neighbour's, and rewritten as core GLSL.

use super::outline::Variable;
use super::tokens::Tokens;
use super::{Base, Stage, Type, Unit, not_portable};
use crate::diagnostic::{Diagnostic, did_you_mean};
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    In,
    Out,
}

pub fn direction(stage: Stage, tokens: &Tokens, variable: &Variable) -> Option<Direction> {
    let has = |word: &str| variable.has(tokens, word);
    if has("in") || has("attribute") {
        Some(Direction::In)
    } else if has("out") {
        Some(Direction::Out)
    } else {
        has("varying").then_some(if stage == Stage::Fragment { Direction::In } else { Direction::Out })
    }
}

pub fn declared(unit: &Unit, wanted: Direction) -> Vec<Variable> {
    let own = unit.outline.globals().filter(|variable| !unit.tokens.text(variable.name).starts_with("gl_"));
    own.filter(|variable| direction(unit.stage, &unit.tokens, variable) == Some(wanted)).cloned().collect()
}

/// Gives one name of a declaration new qualifiers, splitting it from the names before it.
pub fn requalify(unit: &mut Unit, variable: &Variable, qualifiers: &str) {
    let Unit { tokens, edits, .. } = unit;
    if tokens.before(variable.name) == "," {
        let type_end = if tokens.text(variable.ty + 1) == "[" { tokens.skip(variable.ty + 1) } else { variable.ty + 1 };
        edits.replace(variable.name - 1, format!("; {qualifiers} {} ", tokens.join(variable.ty..type_end)));
    } else {
        edits.remove(variable.qualifiers.clone());
        edits.prepend(variable.qualifiers.end, &format!("{qualifiers} "));
    }
}

pub fn connect(units: &mut [Unit]) {
    if let Some(vertex) = units.first_mut().filter(|unit| unit.stage == Stage::Vertex) {
        declared(vertex, Direction::In).iter().for_each(|variable| feed_attribute(vertex, variable));
    }
    for index in 1..units.len() {
        if let [.., producer, consumer] = &mut units[..=index] {
            connect_pair(producer, consumer);
        }
    }
}

/// Turns a shader's own attribute into a copy of the built-in one that its name or location suggests.
fn feed_attribute(unit: &mut Unit, variable: &Variable) {
    const SOURCES: [(&[&str], &str); 5] = [
        (&["tangent"], "vec4(glib_Tangent, 0)"),
        (&["color", "colour"], "glib_Color"),
        (&["tex", "uv", "ast"], "glib_MultiTexCoord0"),
        (&["norm"], "vec4(glib_Normal, 0)"),
        (&["pos", "vert"], "glib_Vertex"),
    ];
    requalify(unit, variable, "");
    let Unit { tokens, outline, edits, notes, .. } = unit;
    let name = tokens.text(variable.name);
    let lower = name.to_lowercase().replace("vertex", "vert");
    let by_name = SOURCES.iter().find(|(clues, _)| clues.iter().any(|clue| lower.contains(clue)));
    let by_location = || SOURCES.iter().rev().nth(variable.layout(tokens, "location")? as usize);
    let source = by_name.or_else(by_location).map(|(_, source)| *source);
    if source.is_none() && outline.is_used(tokens, variable) {
        let warning = Diagnostic::warning(
            &tokens.span(variable.name),
            format!("no shape supplies the attribute `{name}`, so it is zero"),
        );
        notes.add(warning.hint("the attributes are `aVertex`, `aNormal`, `aTexCoord0`, `aColor` and `Tangent`"));
    }
    if let Some(ty) = Type::parse(tokens.resolved(variable.ty)).filter(|ty| variable.array.is_none() && !ty.is_matrix())
    {
        edits.append(variable.name, &format!(" = {ty}({})", source.unwrap_or("vec4(0, 0, 0, 1)")));
    }
}

fn connect_pair(producer: &mut Unit, consumer: &mut Unit) {
    let outputs = declared(producer, Direction::Out);
    let by_name: HashMap<String, &Variable> =
        outputs.iter().map(|output| (producer.tokens.text(output.name).to_owned(), output)).collect();
    let mut agreed: HashMap<usize, &str> = HashMap::new();
    for input in declared(consumer, Direction::In) {
        let location = input.layout(&consumer.tokens, "location");
        let at_location = || {
            outputs.iter().find(|output| location.is_some() && output.layout(&producer.tokens, "location") == location)
        };
        let output = at_location().or(by_name.get(consumer.tokens.text(input.name)).copied());
        let is_used = consumer.outline.is_used(&consumer.tokens, &input);
        let Some(output) = output.filter(|_| is_used) else {
            if is_used {
                warn_of_missing_output(producer, consumer, &input, &outputs);
            }
            make_private(consumer, &input);
            continue;
        };
        check_pair(producer, output, consumer, &input);
        share_spelling(producer, output, consumer, &input);
        let is_integer = Type::parse(consumer.tokens.resolved(input.ty)).is_some_and(|ty| ty.base != Base::Float);
        let stated =
            |unit: &Unit, variable: &Variable| INTERPOLATIONS.into_iter().find(|word| variable.has(&unit.tokens, word));
        let interpolation = stated(consumer, &input).or(stated(producer, output)).unwrap_or("");
        let interpolation = if is_integer && consumer.stage == Stage::Fragment { "flat" } else { interpolation };
        agreed.insert(output.name, interpolation);
        let qualifiers = core_qualifiers(consumer, &input, interpolation, "in");
        requalify(consumer, &input, &qualifiers);
        copy_if_assigned(consumer, &input);
    }
    for output in &outputs {
        let qualifiers = core_qualifiers(producer, output, agreed.get(&output.name).unwrap_or(&""), "out");
        requalify(producer, output, &qualifiers);
        if agreed.contains_key(&output.name) {
            write_at_entry(producer, output);
        }
    }
    // A macro may declare varyings too.
    for unit in [producer, consumer] {
        for &at in unit.tokens.uses("varying").iter().filter(|&&at| at >= unit.tokens.code_length) {
            unit.edits.replace(at, if unit.stage == Stage::Fragment { "in" } else { "out" });
        }
    }
}

/// Apple's and Intel's linkers refuse an input that the stage before declares and never writes.
fn write_at_entry(Unit { stage, tokens, edits, .. }: &mut Unit, output: &Variable) {
    let Some(ty) = Type::parse(tokens.resolved(output.ty)) else { return };
    let name = edits.spelling(output.name, tokens.text(output.name)).to_owned();
    let places = match (&output.array, output.array_length(tokens)) {
        (None, _) => vec![name],
        (Some(_), length) => (0..length.unwrap_or(1).min(32)).map(|index| format!("{name}[{index}]")).collect(),
    };
    // The invocations of a control shader share their outputs, and one would wipe out another's.
    if *stage != Stage::TessControl {
        edits.on_entry.extend(places.iter().map(|place| format!("{place} = {ty}(0); ")));
    }
}

/// A varying that one stage has had to rename is renamed in the other.
fn share_spelling(producer: &mut Unit, output: &Variable, consumer: &mut Unit, input: &Variable) {
    let renamed = |unit: &Unit, variable: &Variable| {
        Some(unit.edits.spelling(variable.name, "").to_owned()).filter(|name| !name.is_empty())
    };
    let Some(name) = renamed(producer, output).or(renamed(consumer, input)) else { return };
    for (Unit { tokens, outline, edits, .. }, variable) in [(producer, output), (consumer, input)] {
        let uses = outline.references(tokens, variable).chain([variable.name]);
        uses.filter(|&at| tokens.text(at + 1) != "(").for_each(|at| edits.replace(at, &name));
    }
}

const INTERPOLATIONS: [&str; 2] = ["flat", "noperspective"];

/// In the one order that GLSL 3.30 takes.
fn core_qualifiers(unit: &mut Unit, variable: &Variable, interpolation: &str, storage: &str) -> String {
    let Unit { tokens, notes, .. } = unit;
    if let Some(at) = variable.qualifier(tokens, "varying").filter(|_| variable.has(tokens, "flat")) {
        notes.add(not_portable(tokens, at, "`flat varying`", format!("write `flat {storage}`")));
    } else if let Some(at) = variable
        .qualifier(tokens, storage)
        .filter(|_| tokens.declared_version() < 130 && !variable.has(tokens, "varying"))
    {
        notes.add(not_portable(
            tokens,
            at,
            format!("a global `{storage}` before GLSL 1.30"),
            "start the file with `#version 330`",
        ));
    }
    let layout = variable.qualifier(tokens, "layout").map_or(String::new(), |at| tokens.join(at..tokens.skip(at + 1)));
    let kept = |words: &[&'static str]| words.iter().copied().find(|word| variable.has(tokens, word)).unwrap_or("");
    let parts = [kept(&["invariant"]), interpolation, &layout, kept(&["patch", "centroid", "sample"]), storage];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

fn check_pair(producer: &Unit, output: &Variable, consumer: &mut Unit, input: &Variable) {
    let (name, span) = (consumer.tokens.text(input.name), consumer.tokens.span(input.name));
    let (given, wanted) = (producer.tokens.resolved(output.ty), consumer.tokens.resolved(input.ty));
    let (from, to) = (producer.tokens.files[0].name(), consumer.tokens.files[0].name());
    let origin = producer.tokens.span(output.name);
    if given != wanted && (Type::parse(given).is_none() || Type::parse(given) != Type::parse(wanted)) {
        let error = Diagnostic::error(&span, format!("the varying `{name}` is {given} in {from} but {wanted} in {to}"));
        consumer
            .notes
            .add(error.related(&origin, format!("written as {given} here")).hint("give it the same type in both"));
    } else if !producer.outline.is_used(&producer.tokens, output) {
        let warning = Diagnostic::warning(&span, format!("{to} reads `{name}`, which {from} declares but never sets"));
        consumer
            .notes
            .add(warning.related(&origin, "declared here").hint(format!("assign to it in the `main` of {from}")));
    }
}

fn warn_of_missing_output(producer: &Unit, consumer: &mut Unit, input: &Variable, outputs: &[Variable]) {
    let (name, ty) = (consumer.tokens.text(input.name), consumer.tokens.text(input.ty));
    let (from, to) = (producer.tokens.files[0].name(), consumer.tokens.files[0].name());
    let hint = did_you_mean(name, outputs.iter().map(|output| producer.tokens.text(output.name)));
    let message = format!("{to} reads `{name}`, which {from} does not write, so it is zero");
    let hint = hint.unwrap_or_else(|| format!("declare `out {ty} {name};` in {from} and set it"));
    consumer.notes.add(Diagnostic::warning(&consumer.tokens.span(input.name), message).hint(hint));
}

/// Makes an input into a plain global that holds what NVIDIA would give it.
fn make_private(unit: &mut Unit, input: &Variable) {
    const LARGEST_PATCH: &str = "32";
    requalify(unit, input, "");
    match (&input.array, Type::parse(unit.tokens.resolved(input.ty))) {
        (Some(array), _) if unit.tokens.text(array.start + 1) == "]" => unit.edits.append(array.start, LARGEST_PATCH),
        (None, Some(ty)) if input.initializer.is_none() => {
            unit.edits
                .append(input.name, &format!(" = {ty}({})", if ty.components() == 4 { "0, 0, 0, 1" } else { "0" }));
        }
        _ => {}
    }
}

/// Inputs are read-only, so a shader that assigns to one works on a copy.
fn copy_if_assigned(Unit { stage, tokens, outline, edits, notes }: &mut Unit, input: &Variable) {
    let writers = outline.functions.iter().flat_map(|function| {
        let parameters = tokens.parts(function.name + 1).into_iter().enumerate();
        parameters
            .filter(|(_, words)| matches!(tokens.text(words.start), "out" | "inout"))
            .map(|(index, _)| (tokens.text(function.name), index))
    });
    let arguments = writers.flat_map(|(name, index)| tokens.uses(name).iter().map(move |&call| (call, index)));
    let written: Vec<usize> =
        arguments.filter_map(|(call, index)| Some(tokens.parts(call + 1).get(index)?.start)).collect();
    let is_written_argument = |at: usize| written.contains(&at);
    let is_assigned = |&at: &usize| {
        let is_selector = |&next: &usize| matches!(tokens.text(next), "." | "[") || tokens.before(next) == ".";
        let operator =
            tokens.top_level(at + 1..usize::MAX).find(|next| !is_selector(next)).map_or("", |next| tokens.text(next));
        matches!(operator, "=" | "+=" | "-=" | "*=" | "/=" | "++" | "--")
            || matches!(tokens.before(at), "++" | "--")
            || is_written_argument(at)
    };
    let Some(at) = outline
        .references(tokens, input)
        .find(is_assigned)
        .filter(|_| *stage == Stage::Fragment && input.array.is_none())
    else {
        return;
    };
    let (name, ty) = (tokens.text(input.name), tokens.text(input.ty));
    notes.add(not_portable(
        tokens,
        at,
        format!("assigning to the input `{name}`"),
        "copy it to a variable of your own",
    ));
    let original = edits.spelling(input.name, name).to_owned();
    edits.append(input.name, &format!("; {ty} glibw_{name} = {original}"));
    outline.references(tokens, input).for_each(|at| edits.replace(at, format!("glibw_{name}")));
}
