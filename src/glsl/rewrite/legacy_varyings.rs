//! Carries `gl_TexCoord`, `gl_FrontColor` and their kin from stage to stage, in one interface block.

use super::geometry::take_member_of_each;
use crate::base::{Base, Stage};
use crate::glsl::additions::{Direction, OwnPort};
use crate::glsl::resolve::library::standard_name;
use crate::glsl::tree::{Form, Name, Statement};
use crate::glsl::types::Shape;
use crate::glsl::unit::Unit;
use crate::glsl::walk;
use std::collections::BTreeSet;

const VARYINGS: [&str; 6] =
    ["TexCoord", "FrontColor", "BackColor", "FrontSecondaryColor", "BackSecondaryColor", "FogFragCoord"];
const MOST_TEXCOORDS: i64 = 8;

/// The member of the block that a built-in's name stands for.
fn member(stage: Stage, name: &str) -> Option<&'static str> {
    match (stage, standard_name(name).strip_prefix("gl_")?) {
        (Stage::Fragment, "Color") => Some("FrontColor"),
        (Stage::Fragment, "SecondaryColor") => Some("FrontSecondaryColor"),
        (_, name) => VARYINGS.into_iter().find(|known| *known == name.strip_suffix("In").unwrap_or(name)),
    }
}

pub fn connect(units: &mut [Unit], is_flat: bool) {
    let is_flat = is_flat || units.iter().any(redeclares_as_flat);
    let used: BTreeSet<&str> = units.iter_mut().flat_map(rename).collect();
    if !used.is_empty() {
        let texcoords = units.iter_mut().map(texcoords_reached).fold(1, i64::max);
        declare_block(units, &used, texcoords, is_flat);
    }
}

fn redeclares_as_flat(unit: &Unit) -> bool {
    unit.tree.iter().any(|statement| {
        matches!(statement, Statement::Variable(it) if it.qualifiers.has("flat") && member(unit.stage, &it.name.text).is_some())
    })
}

/// Returns the members that it uses.
fn rename(unit: &mut Unit) -> Vec<&'static str> {
    let stage = unit.stage;
    let named: Vec<_> =
        unit.symbols.built_ins().filter_map(|it| Some((it.name.clone(), member(stage, &it.name)?))).collect();
    let mut used = Vec::new();
    for (name, member) in named {
        used.push(member);
        if name.ends_with("In") {
            take_member_of_each(unit, &name, "glib_in", &format!("glib_{member}"));
        } else {
            unit.symbols.respell(&name, &format!("glib_{member}"));
        }
    }
    // `gl_in[i].gl_TexCoord` and `gl_out[i].gl_TexCoord`
    walk::expressions(&mut unit.tree, &mut |expression| {
        if let Form::Field(element, field) = &mut expression.form
            && let Form::Index(array, _) = &mut element.form
            && let Form::Name(array) = &mut array.form
            && let Some(member) = member(stage, &field.text).filter(|_| field.text.starts_with("gl_"))
        {
            used.push(member);
            field.text = format!("glib_{member}").into();
            *array = Name::new(array.text.replace("gl_", "glib_"), array.at);
        }
    });
    used
}

fn texcoords_reached(unit: &mut Unit) -> i64 {
    let highest = unit.indices_into("glib_TexCoord").map(|indices| indices.into_iter().fold(0, i64::max));
    highest.map_or(MOST_TEXCOORDS, |highest| (highest + 1).min(MOST_TEXCOORDS))
}

fn shape_of(member: &str, texcoords: i64) -> Shape {
    match member {
        "TexCoord" => Shape::Array(Box::new(Shape::vector(Base::Float, 4)), Some(texcoords as usize)),
        "FogFragCoord" => Shape::vector(Base::Float, 1),
        _ => Shape::vector(Base::Float, 4),
    }
}

fn declare_block(units: &mut [Unit], used: &BTreeSet<&str>, texcoords: i64, is_flat: bool) {
    let declare = |name: &&str| match *name {
        "TexCoord" => format!("vec4 glib_TexCoord[{texcoords}]; "),
        "FogFragCoord" => "float glib_FogFragCoord; ".into(),
        _ => format!("{}vec4 glib_{name}; ", if is_flat { "flat " } else { "" }),
    };
    let block = format!("glib_Varyings {{ {}}}", used.iter().map(declare).collect::<String>());
    // The fragment shader works on copies, which it may assign to.
    let copy = |name: &&str| declare(name).replace("flat ", "").replace("; ", &format!(" = glib_Inputs.glib_{name}; "));
    let copies: String = used.iter().map(copy).collect();
    if let [vertex, _] = units {
        let colors = used.iter().filter(|name| name.ends_with("Color"));
        vertex.additions.on_exit.extend(colors.map(|name| format!("glib_{name} = clamp(glib_{name}, 0., 1.); ")));
    }
    for unit in units {
        match unit.stage {
            Stage::Vertex => unit.additions.declare(format!("out {block};")),
            Stage::TessControl => unit.additions.declare(format!("in {block} glib_in[]; out {block} glib_out[];")),
            Stage::TessEvaluation | Stage::Geometry => {
                unit.additions.declare(format!("in {block} glib_in[]; out {block};"));
            }
            Stage::Fragment | Stage::Compute => unit.additions.ports.push(OwnPort {
                direction: Direction::In,
                location: 0,
                declaration: format!("in {block} glib_Inputs; {copies}"),
                variables: used.iter().map(|name| (format!("glib_{name}"), shape_of(name, texcoords))).collect(),
            }),
        }
        if unit.stage == Stage::Vertex {
            let starts = [
                ("FrontColor", "glib_FrontColor = glib_Color; "),
                ("TexCoord", "glib_TexCoord[0] = glib_MultiTexCoord0; "),
            ];
            unit.additions
                .on_entry
                .extend(starts.into_iter().filter(|(name, _)| used.contains(name)).map(|(_, statement)| statement));
        }
    }
}
