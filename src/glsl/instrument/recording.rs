//! What goes around a marked stage: where its inputs come from, which run is recorded, and where the steps go.

use super::keeper::report;
use super::marker::Marks;
use super::parts::Part;
use super::ports::{self, Held};
use super::sites::{Role, Site};
use super::{Means, tape};
use crate::base::{Base, Stage, Type};
use crate::files::Files;
use crate::glsl::additions::Direction;
use crate::glsl::origin::Extent;
use crate::glsl::tree::{Expression, Form, Function, Name, Statement, TypeName};
use crate::glsl::types::Shape;
use crate::glsl::unit::Unit;
use crate::glsl::{Entry, Request, defaults, restore_user_names, walk};
use crate::source::Source;

const TAPE_OUTPUTS: &str = "layout(location = 0) out uvec4 glib_Out[2];";

pub fn harness(units: &mut Vec<Unit>, stage: Stage, means: Means, log_binding: u32, marks: &mut Marks) {
    let Some(place) = units.iter().position(|unit| unit.stage == stage) else { return };
    let unit = &mut units[place];
    let ending = report_outputs(unit, marks);
    let first_step = 1 + marks.sites.outputs.iter().map(|&site| marks.sites.all[site].slots()).sum::<usize>();
    declare_keepers(unit, means, log_binding, first_step);
    if stage == Stage::Fragment {
        ports::detach(unit, Direction::Out);
    } else {
        // All that is there places the vertex, which now goes to the tape.
        unit.additions.on_exit.clear();
    }
    unit.additions.on_exit += &format!(
        "if (glib_Discarder == 0) glib_Last = glib_Slot; glib_Slot = 0; \
        glib_Keep(0, uvec4(1, glib_Last - {first_step}, glib_Discarder, 0)); {ending}"
    );
    let start = match (stage, means) {
        (Stage::Fragment, Means::Replay) => replay_fragment(unit),
        (Stage::Fragment, Means::Log) => {
            unit.additions.declare("uniform uint glib_Depth;");
            "glib_IsTraced = floatBitsToUint(gl_FragCoord.z) == glib_Depth; ".to_owned()
        }
        (Stage::Compute, _) => {
            unit.additions.declare("uniform uvec3 glib_Invocation;");
            "glib_IsTraced = gl_LocalInvocationID == glib_Invocation; ".to_owned()
        }
        _ => run_vertex(unit, means),
    };
    unit.additions.on_entry = format!("{start}{}glib_Start(); ", unit.additions.on_entry);
    postpone_globals(unit, marks);
    match (stage, means) {
        (Stage::Fragment, Means::Replay) => *units = vec![covering_vertex_stage(), units.remove(place)],
        (Stage::Vertex, _) => *units = vec![units.remove(place), copying_fragment_stage()],
        _ => {}
    }
}

fn declare_keepers(unit: &mut Unit, means: Means, log_binding: u32, first_step: usize) {
    let additions = &mut unit.additions;
    additions.declare(format!("int glib_Slot = {first_step}, glib_Last = 0, glib_Discarder = 0;"));
    additions.declare(match means {
        Means::Replay => "int glib_Wanted = 0, glib_Site = 0; uvec4 glib_Value = uvec4(0);".to_owned(),
        Means::Log => format!(
            "bool glib_IsTraced = true; layout(std430, binding = {log_binding}) buffer glib_Log {{ uvec4 glib_Slots[]; }};"
        ),
    });
    for words in 0..=4 {
        let parameter = if words == 0 { String::new() } else { format!(", {} words", Type::vector(Base::Uint, words)) };
        let value = &"xyzw"[..words];
        let body = match (means, words) {
            (Means::Replay, 0) => "glib_Site = glib_Slot == glib_Wanted ? site : glib_Site;".to_owned(),
            (Means::Replay, _) => format!(
                "bool is = glib_Slot == glib_Wanted; glib_Site = is ? site : glib_Site; \
                glib_Value.{value} = is ? words : glib_Value.{value};"
            ),
            (Means::Log, _) => format!(
                "if (glib_IsTraced && glib_Slot < {}) {{ glib_Slots[2 * glib_Slot].x = uint(site); {} }}",
                tape::SLOTS,
                if words == 0 { String::new() } else { format!("glib_Slots[2 * glib_Slot + 1].{value} = words;") }
            ),
        };
        additions.declare(format!("void glib_Keep(int site{parameter}) {{ {body} glib_Slot++; }}"));
    }
    additions.declare("void glib_Nothing() {}");
    // A real `discard` would lose the output that holds the step.
    additions.declare(
        "void glib_Discard(int site) { glib_Keep(site); \
        if (glib_Discarder == 0) { glib_Discarder = site + 1; glib_Last = glib_Slot; } }",
    );
}

/// Returns the statements that report them.
fn report_outputs(unit: &mut Unit, marks: &mut Marks) -> String {
    let mut outputs = ports::list(unit, Direction::Out);
    if unit.stage == Stage::Vertex {
        let position = vec![Part::whole(Type::vector(Base::Float, 4))];
        outputs.insert(0, Held { spelling: "gl_Position".into(), parts: position });
    }
    let entry = unit.entry.map_or("main", Entry::function);
    let mut functions = walk::functions(&mut unit.tree);
    let Some(function) = functions.find(|it| it.name.is(entry) && it.body.is_some()) else { return String::new() };
    let parameter = function.parameters.first().filter(|_| unit.entry.is_some());
    let (mut statements, mut slots) = (String::new(), 1);
    for Held { spelling, parts } in outputs {
        slots += parts.len();
        if slots > tape::MOST_OUTPUTS {
            break;
        }
        let site = marks.sites.all.len();
        statements += &report(site, &spelling, &parts);
        let name = match parameter {
            Some(color) if spelling == "glib_FragColor" => color.name.text.to_string(),
            _ => restore_user_names(&spelling),
        };
        let at = unit.sources.seen(function.extent.last);
        marks.sites.all.push(Site { role: Role::Output, name, at, parts, heads: None });
        marks.sites.outputs.push(site);
    }
    statements
}

/// With a `glib_Spread` of 2, each quad runs as the traced pixel's did. With 1, each pixel runs as `glib_Lane` of it.
fn replay_fragment(unit: &mut Unit) -> String {
    let inputs = ports::detach_inputs(unit);
    let count: usize = inputs.iter().map(|input| input.parts.len()).sum();
    let additions = &mut unit.additions;
    additions.declare(format!("uniform uvec4 glib_Lanes[{}]; uniform int glib_Spread, glib_Lane;", 4 * count));
    additions.declare(TAPE_OUTPUTS);
    additions.declare(tape::slot_function());
    additions.on_exit += "glib_Out[0] = uvec4(glib_Site); glib_Out[1] = glib_Value; ";
    let mut start = "ivec2 glib_Pixel = ivec2(gl_FragCoord.xy); glib_Wanted = glib_SlotAt(glib_Pixel, glib_Spread); \
        int glib_Own = glib_Spread == 1 ? glib_Lane : glib_Pixel.x % 2 + glib_Pixel.y % 2 * 2; "
        .to_owned();
    let parts = inputs.iter().flat_map(|input| input.parts.iter().map(move |part| (input, part)));
    for (index, (input, part)) in parts.enumerate() {
        start += &part.unpack(&input.spelling, &format!("glib_Lanes[{} + glib_Own]", 4 * index));
    }
    start
}

/// One vertex is drawn as a point, with an instance for each slot from `glib_FirstSlot`.
fn run_vertex(unit: &mut Unit, means: Means) -> String {
    unit.symbols.respell("gl_InstanceID", "glib_Instance");
    let additions = &mut unit.additions;
    additions.declare("uniform int glib_Instance, glib_FirstSlot; flat out uvec4 glibSite, glibValue;");
    if means == Means::Log {
        additions.on_exit += "glibSite = glibValue = uvec4(0); ";
        return String::new();
    }
    additions.declare(tape::position_function());
    additions.on_exit +=
        "glibSite = uvec4(glib_Site); glibValue = glib_Value; gl_Position = glib_PositionOf(glib_Wanted); ";
    "glib_Wanted = glib_FirstSlot + gl_InstanceID; ".to_owned()
}

/// Globals get their values in `glib_Start`, since the inputs that they may be made from are set first.
fn postpone_globals(unit: &mut Unit, marks: &mut Marks) {
    let mut body = Vec::new();
    for variable in walk::variables(&mut unit.tree) {
        let (at, is_plain) = (variable.name.at, variable.qualifiers.0.is_empty());
        if let Some(value) = variable.initializer.take_if(|value| is_plain && !matches!(value.form, Form::Braces(_))) {
            if let (Some(length @ None), Some(known)) = (variable.ty.lengths.first_mut(), variable.shape.length()) {
                *length = Some(Expression::own(known.to_string(), at));
            }
            let target = Expression::new(Form::Name(variable.name.clone()), at);
            body.push(Statement::Expression(Expression::new(Form::Binary("=".into(), Box::new([target, value])), at)));
        }
        body.extend(variable.name.symbol.and_then(|id| marks.globals.remove(&id)).map(Statement::Own));
    }
    let at = Default::default();
    unit.tree.push(Statement::Function(Function {
        qualifiers: Default::default(),
        result: TypeName::plain(Name::new("void", at)),
        result_shape: Shape::Void,
        name: Name::new("glib_Start", at),
        parameters: Vec::new(),
        body: Some(body),
        extent: Extent::default(),
    }));
}

fn own_stage(stage: Stage, text: &str) -> Unit {
    let source = Source::new(format!("{} {} shader", defaults::NAME, stage.name()), format!("#version 330\n{text}"));
    Unit::read(stage, &source, &Request::default(), &mut Files::default())
}

fn covering_vertex_stage() -> Unit {
    own_stage(
        Stage::Vertex,
        "void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4. - 1., 0, 1); }",
    )
}

fn copying_fragment_stage() -> Unit {
    let main = "void main() { glib_Out[0] = glibSite; glib_Out[1] = glibValue; }";
    own_stage(Stage::Fragment, &format!("flat in uvec4 glibSite, glibValue; {TAPE_OUTPUTS} {main}"))
}
