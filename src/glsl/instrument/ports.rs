//! Lists a stage's inputs and outputs, and cuts them loose from the pipeline.

use super::parts::{Part, full_type_name, parts};
use crate::base::{Base, Type};
use crate::glsl::additions::Direction;
use crate::glsl::rewrite::WHOLE_PICTURE_COORD;
use crate::glsl::tree::{Block, Form, Qualifiers, Statement, Variable};
use crate::glsl::types::Shape;
use crate::glsl::unit::Unit;

/// Those that differ from one fragment to the next, besides `gl_FragCoord`.
const BUILT_IN_INPUTS: [&str; 7] = [
    "gl_FrontFacing",
    "gl_PointCoord",
    "gl_PrimitiveID",
    "gl_Layer",
    "gl_ViewportIndex",
    "gl_SampleID",
    "gl_SamplePosition",
];

/// A variable by its spelling.
pub struct Held {
    pub spelling: String,
    pub parts: Vec<Part>,
}

fn is_port(qualifiers: &Qualifiers, direction: Direction) -> bool {
    qualifiers.has(if direction == Direction::In { "in" } else { "out" })
}

/// All but the built-ins of core GLSL. Outputs come in the order of their locations.
pub fn list(unit: &Unit, direction: Direction) -> Vec<Held> {
    let own = unit.additions.ports.iter().filter(|port| port.direction == direction);
    let mut found: Vec<(u32, String, Shape)> = own
        .flat_map(|port| port.variables.iter().map(|(name, shape)| (port.location, name.clone(), shape.clone())))
        .collect();
    let describe = |variable: &Variable| {
        (location(unit, variable), unit.symbols.spelling(&variable.name).to_owned(), variable.shape.clone())
    };
    for statement in &unit.tree {
        match statement {
            Statement::Variable(variable) if is_port(&variable.qualifiers, direction) => found.push(describe(variable)),
            Statement::Block(block) if is_port(&block.qualifiers, direction) => match &block.instance {
                Some(instance) => found.extend(
                    instance
                        .name
                        .symbol
                        .map(|id| &unit.symbols[id])
                        .map(|it| (0, it.spelling.to_string(), it.shape.clone())),
                ),
                None => found.extend(block.members.iter().map(describe)),
            },
            _ => {}
        }
    }
    found.retain(|(_, spelling, _)| !spelling.starts_with("gl_"));
    found.sort_by_key(|(location, ..)| *location);
    found.into_iter().filter_map(|(_, spelling, shape)| Some(Held { parts: parts(unit, &shape)?, spelling })).collect()
}

fn location(unit: &Unit, variable: &Variable) -> u32 {
    match variable.qualifiers.layout("location").flatten().map(|location| &location.form) {
        Some(Form::Own(number)) => number.parse().unwrap_or(0),
        _ => unit.symbols.layout_number(&variable.qualifiers, "location").unwrap_or(0),
    }
}

/// Of a fragment shader. Its place in the picture comes first.
pub fn fragment_inputs(unit: &Unit) -> Vec<Held> {
    let place = Held { spelling: WHOLE_PICTURE_COORD.into(), parts: vec![Part::whole(Type::vector(Base::Float, 4))] };
    let built_in = |name: &str| {
        let shape = &unit.symbols[unit.symbols.built_in(name)?].shape;
        Some(Held { spelling: name.to_owned(), parts: parts(unit, shape)? })
    };
    [place]
        .into_iter()
        .chain(BUILT_IN_INPUTS.into_iter().filter_map(built_in))
        .chain(list(unit, Direction::In))
        .collect()
}

/// Makes the inputs plain variables, and returns them in the order of [`fragment_inputs`].
pub fn detach_inputs(unit: &mut Unit) -> Vec<Held> {
    let mut inputs = fragment_inputs(unit);
    inputs[0].spelling = "gl_FragCoord".into();
    for input in inputs.iter_mut().filter(|input| input.spelling.starts_with("gl_")) {
        let own = input.spelling.replace("gl_", "glib_");
        unit.additions.declare(format!("{} {own};", input.parts[0].ty));
        unit.symbols.respell(&std::mem::replace(&mut input.spelling, own.clone()), &own);
    }
    unit.additions.pixel = Some("glib_FragCoord");
    unit.tree.retain(|statement| !matches!(statement, Statement::Variable(it) if it.name.is("gl_FragCoord")));
    detach(unit, Direction::In);
    inputs
}

/// Makes ports plain variables.
pub fn detach(unit: &mut Unit, direction: Direction) {
    let own: Vec<_> = unit.additions.ports.extract_if(.., |port| port.direction == direction).collect();
    for (name, shape) in own.into_iter().flat_map(|port| port.variables) {
        let ty = full_type_name(unit, &shape).unwrap_or_default();
        unit.additions.prelude.insert_str(0, &format!("{ty} {name};\n"));
    }
    let plain = |variable: Variable| Variable { qualifiers: Qualifiers::default(), ..variable };
    for statement in std::mem::take(&mut unit.tree) {
        match statement {
            Statement::Variable(it) if is_port(&it.qualifiers, direction) && !it.name.text.starts_with("gl_") => {
                unit.tree.push(Statement::Variable(plain(it)));
            }
            Statement::Block(Block { qualifiers, name, members, instance }) if is_port(&qualifiers, direction) => {
                let members = members.into_iter().map(plain);
                let Some(mut ty) = instance else {
                    unit.tree.extend(members.map(Statement::Variable));
                    continue;
                };
                let instance = std::mem::replace(&mut ty.name, name.clone());
                unit.tree.push(Statement::Struct(name, members.collect()));
                unit.tree.push(Statement::Variable(Variable::plain(ty, instance, Shape::Unknown)));
            }
            // `invariant` is for ports alone.
            Statement::Qualify(_, names) if !names.is_empty() => {}
            statement => unit.tree.push(statement),
        }
    }
}
