//! Each stage's inputs and outputs: checked against its neighbour's, and rewritten as core GLSL.

use crate::base::{Base, Stage, limits};
use crate::diagnostic::{Severity, did_you_mean};
use crate::glsl::additions::Direction;
use crate::glsl::defaults;
use crate::glsl::ports::Port;
use crate::glsl::tree::{Expression, Name, Qualifiers, Statement, Variable};
use crate::glsl::unit::Unit;
use std::collections::HashMap;

const INTERPOLATIONS: [&str; 2] = ["flat", "noperspective"];

pub fn connect(units: &mut [Unit]) {
    if let Some(vertex) = units.first_mut().filter(|unit| unit.stage == Stage::Vertex) {
        vertex.ports(Direction::In).iter().for_each(|attribute| feed_attribute(vertex, attribute));
    }
    for index in 1..units.len() {
        if let [.., producer, consumer] = &mut units[..=index] {
            connect_pair(producer, consumer);
        }
    }
    if let Some(fragment) = units.last_mut().filter(|unit| unit.stage == Stage::Fragment) {
        copy_assigned_inputs(fragment);
    }
}

/// Turns a shader's own attribute into a copy of the built-in one that its name or location suggests.
fn feed_attribute(unit: &mut Unit, attribute: &Port) {
    const SOURCES: [(&[&str], &str); 5] = [
        (&["tangent"], "vec4(glib_Tangent, 0)"),
        (&["color", "colour"], "glib_Color"),
        (&["tex", "uv", "ast"], "glib_MultiTexCoord0"),
        (&["norm"], "vec4(glib_Normal, 0)"),
        (&["pos", "vert"], "glib_Vertex"),
    ];
    let lower = attribute.name().to_lowercase().replace("vertex", "vert");
    let by_name = SOURCES.iter().find(|(clues, _)| clues.iter().any(|clue| lower.contains(clue)));
    let by_location = || SOURCES.iter().rev().nth(attribute.location? as usize);
    let source = by_name.or_else(by_location).map(|(_, source)| *source);
    if source.is_none() && attribute.is_used {
        let message = format!("no shape supplies the attribute `{}`, so it is zero", attribute.name());
        let hint = "the attributes are `aVertex`, `aNormal`, `aTexCoord0`, `aColor` and `Tangent`";
        unit.notes.add(unit.sources.warning(attribute.variable.name.at, message).hint(hint));
    }
    unit.make_private(attribute, source.unwrap_or("vec4(0, 0, 0, 1)"));
}

fn connect_pair(producer: &mut Unit, consumer: &mut Unit) {
    let outputs = producer.ports(Direction::Out);
    let by_name: HashMap<&str, &Port> = outputs.iter().map(|output| (output.name(), output)).collect();
    let by_location: HashMap<u32, &Port> = outputs.iter().filter_map(|it| Some((it.location?, it))).collect();
    let mut agreed: HashMap<usize, Option<&str>> = HashMap::new();
    for input in consumer.ports(Direction::In) {
        let output = input.location.and_then(|location| by_location.get(&location)).or(by_name.get(input.name()));
        let Some(output) = output.filter(|_| input.is_used) else {
            if input.is_used {
                warn_of_missing_output(producer, consumer, &input, &outputs);
            }
            // It holds what NVIDIA would give it.
            let has_alpha = input.element_type().is_some_and(|ty| ty.components() == 4);
            consumer.make_private(&input, if has_alpha { "0, 0, 0, 1" } else { "0" });
            continue;
        };
        check_pair(producer, output, consumer, &input);
        share_spelling(producer, output, consumer, &input);
        let is_integer = input.element_type().is_some_and(|ty| ty.base != Base::Float);
        let forced = (is_integer && consumer.stage == Stage::Fragment).then_some("flat");
        let stated = |port: &Port| INTERPOLATIONS.into_iter().find(|word| port.has(word));
        let interpolation = forced.or(stated(&input)).or(stated(output));
        agreed.insert(output.place, interpolation);
        give_core_qualifiers(consumer, &input, interpolation, "in");
    }
    for output in &outputs {
        give_core_qualifiers(producer, output, agreed.get(&output.place).copied().flatten(), "out");
        if agreed.contains_key(&output.place) {
            write_at_entry(producer, output);
        }
    }
}

/// Apple's and Intel's linkers refuse an input that the stage before declares and never writes.
fn write_at_entry(unit: &mut Unit, output: &Port) {
    // The invocations of a control shader share their outputs, and one would wipe out another's.
    let Some(ty) = output.element_type().filter(|_| unit.stage != Stage::TessControl) else { return };
    let name = &unit.symbols[output.id].spelling;
    let statements = &mut unit.additions.on_entry;
    match output.variable.ty.lengths.len() {
        0 => *statements += &format!("{name} = {ty}(0); "),
        1 => statements.extend((0..output.elements().min(32)).map(|index| format!("{name}[{index}] = {ty}(0); "))),
        _ => {}
    }
}

/// A varying that one stage has had to rename is renamed in the other.
fn share_spelling(producer: &mut Unit, output: &Port, consumer: &mut Unit, input: &Port) {
    let (given, taken) = (&mut producer.symbols[output.id], &mut consumer.symbols[input.id]);
    if given.name == taken.name && given.spelling != given.name {
        taken.spelling = given.spelling.clone();
    } else if given.name == taken.name {
        given.spelling = taken.spelling.clone();
    }
}

/// In the one order that GLSL 3.30 takes.
fn give_core_qualifiers(unit: &mut Unit, port: &Port, interpolation: Option<&str>, storage: &str) {
    let old = &port.variable.qualifiers;
    if let Some(varying) = old.find("varying").filter(|_| old.has("flat")) {
        unit.note_not_portable(varying.word.at, "`flat varying`", format!("write `flat {storage}`"));
    } else if let Some(word) = old.find(storage).filter(|_| unit.declared_version() < 130 && !old.has("varying")) {
        let what = format!("a global `{storage}` before GLSL 1.30");
        unit.note_not_portable(word.word.at, what, "start the file with `#version 330`");
    }
    let at = port.variable.ty.name.at;
    let mut new = Qualifiers(old.find("invariant").into_iter().cloned().collect());
    interpolation.into_iter().for_each(|word| new.add(word, at));
    new.0.extend(["layout", "patch", "centroid", "sample"].into_iter().filter_map(|word| old.find(word).cloned()));
    new.add(storage, at);
    unit.change_port(port, |variable| variable.qualifiers = new);
}

fn check_pair(producer: &Unit, output: &Port, consumer: &mut Unit, input: &Port) {
    let type_of = |port: &Port| port.element_type().map_or(port.variable.ty.name.text.to_string(), |ty| ty.to_string());
    let (name, at, given, wanted) = (input.name(), input.variable.name.at, type_of(output), type_of(input));
    let (from, to) = (producer.sources.name(), consumer.sources.name());
    let origin = producer.sources.span(output.variable.name.at.written);
    if given != wanted {
        let error =
            consumer.sources.error(at, format!("the varying `{name}` is {given} in {from} but {wanted} in {to}"));
        let error = error.related(&origin, format!("written as {given} here"));
        consumer.notes.add(error.hint("give it the same type in both"));
    } else if !output.is_used {
        let warning =
            consumer.sources.warning(at, format!("{to} reads `{name}`, which {from} declares but never sets"));
        let warning = warning.related(&origin, "declared here");
        consumer.notes.add(warning.hint(format!("assign to it in the `main` of {from}")));
    }
}

fn warn_of_missing_output(producer: &Unit, consumer: &mut Unit, input: &Port, outputs: &[Port]) {
    // Each hint looks through every output, and a full report would drop it.
    if consumer.notes.count(Severity::Warning) >= limits::DIAGNOSTICS {
        return;
    }
    let (name, ty) = (input.name(), &input.variable.ty.name.text);
    let (from, to) = (producer.sources.name(), consumer.sources.name());
    let message = format!("{to} reads `{name}`, which {from} does not write, so it is zero");
    let hint = did_you_mean(name, outputs.iter().map(Port::name));
    let writer = if from.starts_with(defaults::NAME) { "a vertex shader of your own" } else { &from };
    let hint = hint.unwrap_or_else(|| format!("declare `out {ty} {name};` in {writer} and set it"));
    consumer.notes.add(consumer.sources.warning(input.variable.name.at, message).hint(hint));
}

/// Inputs are read-only, so a shader that assigns to one works on a copy.
fn copy_assigned_inputs(unit: &mut Unit) {
    let inputs = unit.ports(Direction::In);
    let mut copies: HashMap<usize, Variable> =
        inputs.iter().rev().filter_map(|input| Some((input.place, copy_if_assigned(unit, input)?))).collect();
    if copies.is_empty() {
        return;
    }
    for (place, statement) in std::mem::take(&mut unit.tree).into_iter().enumerate() {
        unit.tree.push(statement);
        unit.tree.extend(copies.remove(&place).map(Statement::Variable));
    }
}

fn copy_if_assigned(unit: &mut Unit, input: &Port) -> Option<Variable> {
    let at = unit.symbols[input.id].first_write?;
    let (name, declared_at) = (input.name(), input.variable.name.at);
    unit.note_not_portable(at, format!("assigning to the input `{name}`"), "copy it to a variable of your own");
    let original = std::mem::replace(&mut unit.symbols[input.id].spelling, format!("glibw_{name}").into());
    let initializer = Some(Expression::own(&*original, declared_at));
    let copy = Variable { qualifiers: Qualifiers::default(), initializer, ..input.variable.clone() };
    unit.change_port(input, |variable| variable.name = Name::new(original, declared_at));
    Some(copy)
}
