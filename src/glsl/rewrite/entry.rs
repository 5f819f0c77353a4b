//! Our own `main` around the user's: it readies the colour outputs and places the picture in its tile.

use crate::base::{Base, Stage, limits};
use crate::diagnostic::Diagnostic;
use crate::glsl::Entry;
use crate::glsl::additions::{Direction, OwnPort};
use crate::glsl::coverage::PLACING_UNIFORMS;
use crate::glsl::dialect::Dialect;
use crate::glsl::ports::Port;
use crate::glsl::resolve::Role;
use crate::glsl::tree::{Expression, Name, Qualifier, Qualifiers};
use crate::glsl::unit::Unit;

/// `glib_Tile` scales and shifts clip space, so that any vertex shader can be drawn in tiles.
const PLACE_IN_TILE: &str = "gl_Position = vec4(gl_Position[0] * glib_Tile[0] + gl_Position[3] * glib_Tile[2], \
    gl_Position[1] * glib_Tile[1] + gl_Position[3] * glib_Tile[3], gl_Position[2], gl_Position[3]); ";
pub const WHOLE_PICTURE_COORD: &str = "(gl_FragCoord * glib_PixelSize + glib_TileOrigin)";
const OPAQUE_BLACK: &str = "vec4(0, 0, 0, 1)";

/// Writes what goes around the call. Returns a bit for each colour output.
pub fn prepare(units: &mut [Unit], is_opaque: bool) -> u8 {
    let mut outputs = 0;
    if let [.., last, fragment] = units {
        place_in_tile(last);
        outputs = ready_outputs(fragment, is_opaque);
    }
    for unit in units {
        if unit.stage == Stage::Compute {
            place_in_dispatch(unit);
        } else if unit.symbols.respell("gl_InstanceID", "(gl_InstanceID + glib_FirstInstance)") {
            // Instances may be drawn in slices too.
            unit.additions.declare("uniform int glib_FirstInstance;");
        }
    }
    outputs
}

/// What our `main` needs for calling an entry point, by name without the `gl_`, and by type.
pub fn entry_uniforms(entry: Entry) -> &'static [(&'static str, &'static str)] {
    match entry {
        Entry::Image => &[],
        Entry::Cubemap => &[("CubeFace", "mat3"), ("TargetSize", "vec2")],
        Entry::Sound => &[("FirstSample", "int"), ("TargetSize", "vec2"), ("SampleRate", "float")],
    }
}

pub fn write_main(Unit { stage, entry, sources, symbols, additions, notes, .. }: &mut Unit) {
    let name = entry.map_or("main", Entry::function);
    let Some(id) = symbols.function(name) else {
        let error = Diagnostic::error(
            &sources.0[0].span(0..0),
            format!("this {} shader has no `{name}` function", stage.name()),
        );
        return notes.add(error.hint(format!("add `{} {{ ... }}`", usual_form(*entry))));
    };
    for (name, ty) in entry.map(entry_uniforms).unwrap_or_default() {
        additions.declare(format!("uniform {ty} glib_{name};"));
    }
    let pixel = format!("vec2({})", additions.pixel.unwrap_or(WHOLE_PICTURE_COORD));
    let call = match entry {
        None => {
            symbols[id].spelling = "glibn_main".into();
            "glibn_main();".into()
        }
        Some(Entry::Image) => format!("mainImage(glib_FragColor, {pixel});"),
        Some(Entry::Cubemap) => {
            let direction = format!("normalize(glib_CubeFace * vec3({pixel} / glib_TargetSize * 2.0 - 1.0, 1))");
            format!("mainCubemap(glib_FragColor, {pixel}, vec3(0), {direction});")
        }
        Some(Entry::Sound) => {
            let takes_number = matches!(&symbols[id].role, Role::Function(forms) if forms.iter().any(|form| form.parameters.len() == 2));
            let number = if takes_number { "glib_FirstSample + glib_Sample, " } else { "" };
            // Adding two times keeps samples apart for longer than one float could count them.
            let time = "float(glib_FirstSample) / glib_SampleRate + float(glib_Sample) / glib_SampleRate";
            format!(
                "int glib_Sample = int(gl_FragCoord.y) * int(glib_TargetSize.x) + int(gl_FragCoord.x); \
                glib_FragColor = vec4(mainSound({number}{time}), 0, 1);"
            )
        }
    };
    additions.postlude += &format!("void main() {{ {}{call} {}}}\n", additions.on_entry, additions.on_exit);
}

fn usual_form(entry: Option<Entry>) -> &'static str {
    match entry {
        None => "void main()",
        Some(Entry::Image) => "void mainImage(out vec4 color, vec2 pixel)",
        Some(Entry::Cubemap) => "void mainCubemap(out vec4 color, vec2 pixel, vec3 origin, vec3 direction)",
        Some(Entry::Sound) => "vec2 mainSound(int number, float time)",
    }
}

fn place_in_tile(Unit { stage, symbols, additions, .. }: &mut Unit) {
    additions.declare("uniform vec4 glib_Tile;");
    if *stage != Stage::Geometry {
        return additions.on_exit.push_str(PLACE_IN_TILE);
    }
    symbols.respell("EmitVertex", "glibn_EmitVertex");
    additions.declare("void glibn_EmitVertex();");
    // Shaders emit one position twice, so it is put back.
    additions.postlude += &format!(
        "void glibn_EmitVertex() {{ vec4 glib_Kept = gl_Position; {PLACE_IN_TILE}EmitVertex(); gl_Position = glib_Kept; }}\n"
    );
}

/// A dispatch may be made in slices, and the shader must see the numbers of the whole.
fn place_in_dispatch(Unit { symbols, additions, .. }: &mut Unit) {
    additions.declare("uniform uvec3 glib_FirstGroup, glib_NumWorkGroups;");
    symbols.respell("gl_NumWorkGroups", "glib_NumWorkGroups");
    symbols.respell("gl_WorkGroupID", "(gl_WorkGroupID + glib_FirstGroup)");
    if symbols.respell("gl_GlobalInvocationID", "(gl_GlobalInvocationID + glib_FirstInvocation())") {
        // The size of a group cannot be named before the shader has declared it.
        additions.declare("uvec3 glib_FirstInvocation();");
        additions.postlude += "uvec3 glib_FirstInvocation() { return glib_FirstGroup * gl_WorkGroupSize; }\n";
    }
}

fn ready_outputs(unit: &mut Unit, is_opaque: bool) -> u8 {
    if unit.symbols.respell("gl_FragCoord", WHOLE_PICTURE_COORD) || unit.dialect == Dialect::WebGl {
        unit.additions.declare(PLACING_UNIFORMS);
    }
    let built_in = built_in_outputs(unit);
    if is_opaque && built_in != 0 {
        unit.additions.on_exit += "glib_FragColor.a = 1.0; ";
    }
    built_in | own_outputs(unit, built_in != 0, is_opaque)
}

/// A bit for each element of `gl_FragData` that may be written.
fn data_outputs(unit: &mut Unit) -> u8 {
    if unit.symbols.built_in("gl_FragData").is_none() {
        return 0;
    }
    let bit = |index: &i64| if (0..limits::OUTPUTS as i64).contains(index) { 1 << index } else { u8::MAX };
    unit.indices_into("gl_FragData").map_or(u8::MAX, |indices| indices.iter().map(bit).fold(0, |all, one| all | one))
}

fn built_in_outputs(unit: &mut Unit) -> u8 {
    let data = data_outputs(unit);
    let Unit { dialect, symbols, additions, .. } = unit;
    let has_color =
        *dialect == Dialect::WebGl || symbols.built_in("gl_FragColor").is_some_and(|id| symbols.is_reached(id));
    let written = data | u8::from(has_color);
    let is_color_named = symbols.respell("gl_FragColor", "glib_FragColor");
    if data != 0 {
        let count = written.ilog2() + 1;
        symbols.respell("gl_FragData", "glib_FragData");
        additions.ports.push(OwnPort::color(0, "glib_FragData", Some(count as usize)));
        additions.declare("#define glib_FragColor glib_FragData[0]");
        additions.on_entry.extend((0..count).map(|index| format!("glib_FragData[{index}] = {OPAQUE_BLACK}; ")));
    } else if has_color {
        additions.ports.push(OwnPort::color(0, "glib_FragColor", None));
        additions.on_entry += &format!("glib_FragColor = {OPAQUE_BLACK}; ");
    } else if is_color_named {
        additions.declare("vec4 glib_FragColor;");
    }
    written
}

/// Outputs with no location take the free ones in order.
fn own_outputs(unit: &mut Unit, has_built_in: bool, is_opaque: bool) -> u8 {
    let outputs = unit.ports(Direction::Out);
    let bits = |first: u32, count: usize| {
        (first..first.saturating_add(count.min(8) as u32)).filter(|&bit| bit < 8).fold(0_u8, |all, bit| all | 1 << bit)
    };
    let mut taken = outputs.iter().filter_map(|output| output.location).fold(0, |all, at| all | bits(at, 1));
    let mut written = 0;
    let first_is_unused = outputs.first().is_some_and(|first| !first.is_used);
    for output in &outputs {
        // A leftover declaration must not take the screen from the output that is written.
        if has_built_in || !output.is_used && first_is_unused {
            if output.is_used {
                unit.note_not_portable(
                    output.variable.name.at,
                    "an `out` beside `gl_FragColor`",
                    "use one or the other",
                );
            }
            unit.make_private(output, "0");
            continue;
        }
        let location = output.location.unwrap_or(taken.trailing_ones());
        let covered = bits(location, output.elements());
        taken |= covered;
        written |= if output.is_used { covered } else { 0 };
        place_output(unit, output, location, is_opaque);
    }
    written
}

fn place_output(unit: &mut Unit, output: &Port, location: u32, is_opaque: bool) {
    let name = unit.symbols[output.id].spelling.clone();
    let color = output.variable.shape.numeric().filter(|ty| ty.base == Base::Float && !ty.is_matrix());
    unit.additions.on_entry.extend(color.map(|ty| format!("{name} = {ty}({OPAQUE_BLACK}); ")));
    // Blending reads alpha, so a narrower output is widened to an opaque `vec4`.
    if let Some(narrow) = color.filter(|ty| ty.rows < 4) {
        unit.additions.ports.push(OwnPort::color(location, &format!("glibw_{name}"), None));
        unit.additions.on_exit += &format!("glibw_{name} = vec4({name}, {}1); ", "0, ".repeat(3 - narrow.rows));
        return unit.make_private(output, "0");
    } else if is_opaque && color.is_some() {
        unit.additions.on_exit += &format!("{name}.a = 1.0; ");
    }
    let at = output.variable.ty.name.at;
    let entries = vec![(Name::new("location", at), Some(Expression::own(location.to_string(), at)))];
    let mut qualifiers = Qualifiers(vec![Qualifier { word: Name::new("layout", at), entries }]);
    qualifiers.add("out", at);
    unit.change_port(output, |variable| variable.qualifiers = qualifiers);
}
