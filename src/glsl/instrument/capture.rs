//! A fragment shader that gives one of its inputs, and how that changes towards the other pixels of its quad.
//!
//! `glib_Input` chooses which. Input 0 is the fragment's origin: `glib_Draw`, and a vertex and instance of its primitive.
//! With `glib_Judges`, fragments that the shader would discard are discarded.

use super::parts::Part;
use super::ports;
use crate::glsl::additions::Direction;
use crate::glsl::coverage::PLACING_UNIFORMS;
use crate::glsl::unit::Unit;

pub fn harness(units: &mut [Unit], discards: bool) -> Vec<Part> {
    let mut origin = "uvec4(glib_Draw, 0, 0, 0)";
    if let [vertex, fragment] = units {
        vertex.additions.declare("flat out ivec2 glib_Source;");
        vertex.additions.on_exit += "glib_Source = ivec2(gl_VertexID, gl_InstanceID); ";
        fragment.additions.declare("flat in ivec2 glib_Source;");
        origin = "uvec4(glib_Draw, glib_Source, 0)";
    }
    let Some(unit) = units.last_mut() else { return Vec::new() };
    let inputs = ports::fragment_inputs(unit);
    ports::detach(unit, Direction::Out);
    let mut start = format!("uvec4 glib_Words = {origin}; ");
    let parts = inputs.iter().flat_map(|input| input.parts.iter().map(move |part| (input, part)));
    for (number, (input, part)) in (1..).zip(parts) {
        let words = &"xyzw"[..part.word_type().rows];
        start += &format!("if (glib_Input == {number}) glib_Words.{words} = {}; ", part.pack(&input.spelling));
    }
    start += "vec4 glib_Numbers = uintBitsToFloat(glib_Words); glib_Out[0] = glib_Words; \
        glib_Out[1] = floatBitsToUint(dFdx(glib_Numbers)); glib_Out[2] = floatBitsToUint(dFdy(glib_Numbers)); \
        glib_Out[3] = floatBitsToUint(dFdx(dFdy(glib_Numbers))); ";
    let sets_depth = ["gl_FragDepth", "gl_FragDepthEXT"].iter().any(|name| unit.symbols.built_in(name).is_some());
    if sets_depth {
        start += "gl_FragDepth = gl_FragCoord.z; ";
    }
    if !unit.additions.prelude.contains("glib_TileOrigin") {
        unit.additions.declare(PLACING_UNIFORMS);
    }
    let additions = &mut unit.additions;
    additions.declare("layout(location = 0) out uvec4 glib_Out[4]; uniform int glib_Input, glib_Draw;");
    additions.declare("uniform bool glib_Judges;");
    // Most shaders have no say in which fragment shows, and the driver then need not compile them.
    let runs = if discards || sets_depth { "glib_Judges" } else { "false" };
    additions.on_entry = format!("{start}if ({runs}) {{ {}", additions.on_entry);
    additions.on_exit = "} ".into();
    inputs.into_iter().flat_map(|input| input.parts).collect()
}
