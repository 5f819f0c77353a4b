//! Our own `main` around the user's: it readies the colour outputs and places the picture in its tile.

use super::varyings::{Direction, declared, requalify};
use super::{Base, Stage, Type, Unit, not_portable};
use crate::diagnostic::Diagnostic;
use crate::limits;

/// `glib_Tile` scales and shifts clip space, so that any vertex shader can be drawn in tiles.
const PLACE_IN_TILE: &str = "gl_Position = vec4(gl_Position[0] * glib_Tile[0] + gl_Position[3] * glib_Tile[2], \
    gl_Position[1] * glib_Tile[1] + gl_Position[3] * glib_Tile[3], gl_Position[2], gl_Position[3]); ";
const OPAQUE_BLACK: &str = "vec4(0, 0, 0, 1)";

/// Returns a bit for each colour output.
pub fn wrap(units: &mut [Unit]) -> u8 {
    let mut outputs = 0;
    if let [.., last, fragment] = units {
        place_in_tile(last);
        outputs = ready_outputs(fragment);
    }
    for unit in units {
        if unit.stage == Stage::Compute {
            place_in_dispatch(unit);
        }
        let has = |name: &str| unit.outline.functions_named(name).any(|function| !function.body.is_empty());
        let call = match unit.stage {
            _ if unit.tokens.mentions("main") => "glibn_main();",
            Stage::Fragment if has("mainImage") => "mainImage(glib_FragColor, vec2(glib_FragCoord));",
            _ => {
                let message = format!("this {} shader has no `main` function", unit.stage.name());
                unit.notes.add(
                    Diagnostic::error(&unit.tokens.files[0].span(0..0), message).hint("add `void main() { ... }`"),
                );
                continue;
            }
        };
        if has("main") || !unit.tokens.mentions("main") {
            let edits = &mut unit.edits;
            if !edits.on_entry.is_empty() || !edits.on_exit.is_empty() {
                unit.tokens.uses("main").iter().for_each(|&at| edits.replace(at, "glibn_main"));
                edits.postlude += &format!("void main() {{ {}{call} {}}}\n", edits.on_entry, edits.on_exit);
            }
        }
    }
    outputs
}

fn place_in_tile(Unit { stage, tokens, edits, .. }: &mut Unit) {
    edits.declare("uniform vec4 glib_Tile;");
    if *stage != Stage::Geometry {
        return edits.on_exit.push_str(PLACE_IN_TILE);
    }
    tokens.uses("EmitVertex").iter().for_each(|&at| edits.replace(at, "glibn_EmitVertex"));
    edits.declare("void glibn_EmitVertex();");
    // Shaders emit one position twice, so it is put back.
    edits.postlude += &format!(
        "void glibn_EmitVertex() {{ vec4 glib_Kept = gl_Position; {PLACE_IN_TILE}EmitVertex(); gl_Position = glib_Kept; }}\n"
    );
}

/// A dispatch may be made in slices, and the shader must see the numbers of the whole.
fn place_in_dispatch(Unit { tokens, edits, .. }: &mut Unit) {
    edits.declare("uniform uvec3 glib_FirstGroup, glib_NumWorkGroups;");
    edits.declare("#define glib_WorkGroupID (gl_WorkGroupID + glib_FirstGroup)");
    if tokens.mentions("gl_GlobalInvocationID") {
        // The size of a group cannot be named before the shader has declared it.
        edits.declare("uvec3 glib_FirstInvocation();");
        edits.postlude += "uvec3 glib_FirstInvocation() { return glib_FirstGroup * gl_WorkGroupSize; }\n";
        edits.declare("#define glib_GlobalInvocationID (gl_GlobalInvocationID + glib_FirstInvocation())");
    }
    for name in ["NumWorkGroups", "WorkGroupID", "GlobalInvocationID"] {
        for &at in tokens.uses(&format!("gl_{name}")) {
            edits.replace(at, format!("glib_{name}"));
        }
    }
}

fn ready_outputs(unit: &mut Unit) -> u8 {
    let is_shadertoy = !unit.tokens.mentions("main");
    let Unit { tokens, edits, .. } = unit;
    if is_shadertoy || tokens.mentions("gl_FragCoord") {
        edits.declare("uniform vec4 glib_TileOrigin, glib_PixelSize;");
        edits.declare("#define glib_FragCoord (gl_FragCoord * glib_PixelSize + glib_TileOrigin)");
        let reads = tokens.uses("gl_FragCoord").iter().filter(|&&at| tokens.before(at) != "vec4");
        reads.for_each(|&at| edits.replace(at, "glib_FragCoord"));
    }
    let built_in = built_in_outputs(unit, is_shadertoy);
    built_in | own_outputs(unit, built_in != 0)
}

fn built_in_outputs(Unit { tokens, outline, edits, .. }: &mut Unit, is_shadertoy: bool) -> u8 {
    let data = tokens.uses("gl_FragData");
    let index = |&at: &usize| tokens.resolved(at + 2).parse::<usize>().ok().filter(|&index| index < limits::OUTPUTS);
    let mut written = data.iter().map(|at| index(at).map_or(u8::MAX, |index| 1 << index)).fold(0, |all, one| all | one);
    let is_renamed = tokens.macros.contains_key("gl_FragColor");
    if is_shadertoy || !is_renamed && tokens.uses("gl_FragColor").iter().any(|&at| outline.is_reached(tokens, at)) {
        written |= 1;
        let name = if data.is_empty() { "glib_FragColor" } else { "glib_FragData[0]" };
        tokens.uses("gl_FragColor").iter().for_each(|&at| edits.replace(at, name));
    } else if tokens.mentions("gl_FragColor") {
        edits.declare("vec4 glib_FragColor;");
        tokens.uses("gl_FragColor").iter().for_each(|&at| edits.replace(at, "glib_FragColor"));
    }
    if !data.is_empty() {
        let count = written.ilog2() + 1;
        data.iter().for_each(|&at| edits.replace(at, "glib_FragData"));
        edits.declare(format!("layout(location = 0) out vec4 glib_FragData[{count}];"));
        edits.on_entry.extend((0..count).map(|index| format!("glib_FragData[{index}] = {OPAQUE_BLACK}; ")));
    } else if written != 0 {
        edits.declare("layout(location = 0) out vec4 glib_FragColor;");
        edits.on_entry += &format!("glib_FragColor = {OPAQUE_BLACK}; ");
    }
    written
}

/// Outputs with no location take the free ones in order.
fn own_outputs(unit: &mut Unit, has_built_in: bool) -> u8 {
    let outputs = declared(unit, Direction::Out);
    let bits = |first: u32, count: usize| {
        (first..first.saturating_add(count.min(8) as u32)).filter(|&bit| bit < 8).fold(0_u8, |all, bit| all | 1 << bit)
    };
    let mut taken = outputs
        .iter()
        .filter_map(|output| output.layout(&unit.tokens, "location"))
        .fold(0, |all, at| all | bits(at, 1));
    let mut written = 0;
    let first_is_unused = outputs.first().is_some_and(|first| !unit.outline.is_used(&unit.tokens, first));
    for output in &outputs {
        let is_used = unit.outline.is_used(&unit.tokens, output);
        // A leftover declaration must not take the screen from the output that is written.
        if has_built_in || !is_used && first_is_unused {
            if has_built_in && is_used {
                unit.notes.add(not_portable(
                    &unit.tokens,
                    output.name,
                    "an `out` beside `gl_FragColor`",
                    "use one or the other",
                ));
            }
            requalify(unit, output, "");
            continue;
        }
        let location = output.layout(&unit.tokens, "location").unwrap_or(taken.trailing_ones());
        let covered = bits(location, output.array_length(&unit.tokens).unwrap_or(1));
        taken |= covered;
        written |= if is_used { covered } else { 0 };
        let layout = format!("layout(location = {location}) out");
        let ty = Type::parse(unit.tokens.resolved(output.ty))
            .filter(|ty| ty.base == Base::Float && !ty.is_matrix() && output.array.is_none());
        // Blending reads alpha, so a narrower output is widened to an opaque `vec4`.
        let is_narrow = ty.is_some_and(|ty| ty.rows < 4);
        requalify(unit, output, if is_narrow { "" } else { &layout });
        let Some(ty) = ty else { continue };
        let name = unit.edits.spelling(output.name, unit.tokens.text(output.name)).to_owned();
        unit.edits.on_entry += &format!("{name} = {ty}({OPAQUE_BLACK}); ");
        if is_narrow {
            unit.edits.declare(format!("{layout} vec4 glibw_{name};"));
            unit.edits.on_exit += &format!("glibw_{name} = vec4({name}, {}1); ", "0, ".repeat(3 - ty.rows));
        }
    }
    written
}
