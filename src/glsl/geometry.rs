//! `GL_EXT_geometry_shader4`, and the primitives that the middle stages take.

use super::outline::Variable;
use super::tokens::Tokens;
use super::varyings::{Direction, declared};
use super::{Request, Stage, Type, Unit};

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
        let tokens = &unit.tokens;
        match unit.stage {
            Stage::TessControl => {
                layouts.patch_vertices =
                    layout_word(tokens, "out", "vertices").and_then(|at| tokens.resolved(at + 2).parse().ok());
            }
            Stage::TessEvaluation => {
                let has = |word: &str| layout_word(tokens, "in", word).is_some();
                layouts.tessellates_quads = has("quads");
                layouts.output = Some(if has("point_mode") {
                    "points"
                } else if has("isolines") {
                    "lines"
                } else {
                    "triangles"
                });
            }
            Stage::Geometry => declare_layouts(unit, request, &mut layouts),
            _ => continue,
        }
        translate_inputs(unit);
    }
    layouts
}

/// Finds `word` in a `layout(...) direction;`.
fn layout_word(tokens: &Tokens, direction: &str, word: &str) -> Option<usize> {
    let lists = tokens.uses("layout").iter().map(|&at| at + 1..tokens.skip(at + 1));
    lists
        .filter(|list| tokens.text(list.end) == direction)
        .flatten()
        .find(|&at| tokens.resolved(at).eq_ignore_ascii_case(word))
}

/// The components of each vertex that it emits, erring high.
fn output_components(unit: &Unit) -> usize {
    let Unit { tokens, .. } = unit;
    let size = |output: &Variable| {
        Type::parse(tokens.resolved(output.ty))
            .map_or(16, Type::components)
            .saturating_mul(output.array_length(tokens).unwrap_or(1).min(256))
    };
    let built_in = [("gl_PointSize", 1), ("gl_FrontColor", 4), ("gl_BackColor", 4), ("gl_TexCoord", 8)]
        .into_iter()
        .filter(|(name, _)| tokens.mentions(name));
    4 + declared(unit, Direction::Out).iter().map(size).chain(built_in.map(|(_, size)| size)).sum::<usize>()
}

fn declare_layouts(unit: &mut Unit, request: &Request, layouts: &mut Layouts) {
    let max_vertices = (OUTPUT_LIMITS.0 / output_components(unit)).clamp(1, OUTPUT_LIMITS.1);
    let Unit { tokens, edits, .. } = unit;
    let declared = INPUTS.into_iter().map(|(name, _)| name).find(|name| layout_word(tokens, "in", name).is_some());
    let input = declared.or(request.geometry_input).unwrap_or("triangles");
    // Repeating it is legal, and gives `gl_in` its size from the first line on.
    edits.declare(format!("layout({input}) in;"));
    let declared =
        ["points", "line_strip", "triangle_strip"].into_iter().find(|name| layout_word(tokens, "out", name).is_some());
    let output = declared.or(request.geometry_output).unwrap_or("triangle_strip");
    if declared.is_none() {
        edits.declare(format!("layout({output}) out;"));
    }
    layouts.geometry_input = Some(input);
    layouts.output = ["points", "lines", "triangles"].into_iter().find(|kind| kind[..4] == output[..4]);
    if layout_word(tokens, "out", "max_vertices").is_none() {
        edits.declare(format!("layout(max_vertices = {max_vertices}) out;"));
    }
    let count = INPUTS.iter().find(|(name, _)| *name == input).map_or(3, |(_, count)| *count);
    tokens.uses("gl_VerticesIn").iter().for_each(|&at| edits.replace(at, count.to_string()));
}

fn translate_inputs(Unit { tokens, edits, .. }: &mut Unit) {
    for member in ["gl_Position", "gl_PointSize"] {
        let array = format!("{member}In");
        tokens.uses(&array).iter().for_each(|&at| edits.replace(at, "gl_in"));
        for at in (0..tokens.positions.len()).filter(|&at| tokens.text(at + 1) == "[" && tokens.resolved(at) == array) {
            edits.append(tokens.skip(at + 1) - 1, &format!(".{member}"));
        }
    }
}
