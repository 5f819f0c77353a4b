//! `GL_EXT_geometry_shader4`, and the primitives that the middle stages take.

use crate::base::{Stage, Type};
use crate::glsl::additions::Direction;
use crate::glsl::ports::Port;
use crate::glsl::tree::{Form, Name, Qualifiers, Statement};
use crate::glsl::unit::Unit;
use crate::glsl::{Request, walk};

const INPUTS: [(&str, u32); 5] =
    [("points", 1), ("lines", 2), ("lines_adjacency", 4), ("triangles", 3), ("triangles_adjacency", 6)];
/// The least that GL promises a geometry shader: components in all, and vertices.
const OUTPUT_LIMITS: (usize, usize) = (1024, 256);

#[derive(Debug, Default)]
pub struct Layouts {
    pub geometry_input: Option<&'static str>,
    /// The tessellation control shader's `vertices`.
    pub patch_vertices: Option<u32>,
    pub tessellates_quads: bool,
    /// `points`, `lines` or `triangles`, if a stage decides it.
    pub output: Option<&'static str>,
}

pub fn translate(units: &mut [Unit], request: &Request) -> Layouts {
    let mut layouts = Layouts::default();
    for unit in units {
        match unit.stage {
            Stage::TessControl => {
                layouts.patch_vertices =
                    stage_layouts(unit, "out").find_map(|layout| unit.symbols.layout_number(layout, "vertices"));
            }
            Stage::TessEvaluation => {
                layouts.tessellates_quads = states(unit, "in", "quads");
                let kinds = [("point_mode", "points"), ("isolines", "lines")];
                let stated = kinds.into_iter().find(|(word, _)| states(unit, "in", word));
                layouts.output = Some(stated.map_or("triangles", |(_, kind)| kind));
            }
            Stage::Geometry => declare_layouts(unit, request, &mut layouts),
            _ => continue,
        }
        translate_inputs(unit);
    }
    layouts
}

/// Each `layout(...) direction;`.
fn stage_layouts<'a>(unit: &'a Unit, direction: &'a str) -> impl Iterator<Item = &'a Qualifiers> {
    unit.tree.iter().filter_map(move |statement| match statement {
        Statement::Qualify(qualifiers, _) if qualifiers.has(direction) => Some(qualifiers),
        _ => None,
    })
}

fn states(unit: &Unit, direction: &str, word: &str) -> bool {
    stage_layouts(unit, direction).any(|qualifiers| qualifiers.layout(word).is_some())
}

/// The components of each vertex that it emits, erring high.
fn output_components(unit: &Unit) -> usize {
    let size = |output: &Port| output.element_type().map_or(16, Type::components) * output.elements().min(256);
    let built_in = [("gl_PointSize", 1), ("gl_FrontColor", 4), ("gl_BackColor", 4), ("gl_TexCoord", 8)]
        .into_iter()
        .filter(|(name, _)| unit.symbols.built_in(name).is_some() || unit.symbols.fields.contains(*name));
    4 + unit.ports(Direction::Out).iter().map(size).chain(built_in.map(|(_, size)| size)).sum::<usize>()
}

fn declare_layouts(unit: &mut Unit, request: &Request, layouts: &mut Layouts) {
    let declared = INPUTS.into_iter().map(|(name, _)| name).find(|name| states(unit, "in", name));
    let input = declared.or(request.geometry_input).unwrap_or("triangles");
    // Repeating it is legal, and gives `gl_in` its size from the first line on.
    unit.additions.declare(format!("layout({input}) in;"));
    let declared = ["points", "line_strip", "triangle_strip"].into_iter().find(|name| states(unit, "out", name));
    let output = declared.or(request.geometry_output).unwrap_or("triangle_strip");
    if declared.is_none() {
        unit.additions.declare(format!("layout({output}) out;"));
    }
    layouts.geometry_input = Some(input);
    layouts.output = ["points", "lines", "triangles"].into_iter().find(|kind| kind[..4] == output[..4]);
    if !states(unit, "out", "max_vertices") {
        let max_vertices = (OUTPUT_LIMITS.0 / output_components(unit)).clamp(1, OUTPUT_LIMITS.1);
        unit.additions.declare(format!("layout(max_vertices = {max_vertices}) out;"));
    }
    let count = INPUTS.iter().find(|(name, _)| *name == input).map_or(3, |(_, count)| *count);
    unit.symbols.respell("gl_VerticesIn", &count.to_string());
}

fn translate_inputs(unit: &mut Unit) {
    for member in ["gl_Position", "gl_PointSize"] {
        take_member_of_each(unit, &format!("{member}In"), "gl_in", member);
    }
}

/// Turns `old_array[i]` into `new_array[i].member`.
pub fn take_member_of_each(unit: &mut Unit, old_array: &str, new_array: &str, member: &str) {
    let Some(id) = unit.symbols.built_in(old_array) else { return };
    unit.symbols[id].spelling = new_array.into();
    walk::expressions(&mut unit.tree, &mut |expression| {
        if matches!(&expression.form, Form::Index(array, _) if array.symbol() == Some(id)) {
            let member = Name::new(member, expression.start());
            expression.replace_with(|element| Form::Field(Box::new(element), member));
        }
    });
}
