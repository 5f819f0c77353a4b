//! The shaders that stand in for the ones that a script leaves out.

use super::Request;
use super::additions::Direction;
use super::unit::Unit;
use crate::base::Stage;
use crate::files::Files;
use crate::source::Source;

pub const NAME: &str = "the built-in";
const NORMAL: &str = "vec4(normalize(gl_NormalMatrix * gl_Normal), 0)";
const SURFACE: &str = "vec4(uSurfaceCenter + gl_Vertex.xy * uSurfaceSize / 2., 0, 1)";
const SUPPLIED: [(&str, &str); 8] = [
    ("vST", "gl_MultiTexCoord0"),
    ("vN", NORMAL),
    ("vColor", "gl_Color"),
    ("v_texcoord", "gl_MultiTexCoord0"),
    ("v_normal", NORMAL),
    ("v_color", "gl_Color"),
    ("v_position", "gl_Vertex"),
    ("surfacePosition", SURFACE),
];

pub fn complete(units: &mut Vec<Unit>, files: &mut Files) {
    let has = |units: &[Unit], stage: Stage| units.iter().any(|unit| unit.stage == stage);
    if has(units, Stage::Compute) {
        return;
    }
    if !has(units, Stage::Fragment) {
        let text = "#version 330 compatibility\nvoid main() { gl_FragColor = gl_Color; }";
        units.push(Unit::read(
            Stage::Fragment,
            &Source::new(format!("{NAME} fragment shader"), text),
            &Request::default(),
            files,
        ));
    }
    if !has(units, Stage::Vertex) {
        let source = Source::new(format!("{NAME} vertex shader"), vertex_shader(&units[0]));
        units.insert(0, Unit::read(Stage::Vertex, &source, &Request::default(), files));
    }
}

/// Supplies just what the next stage reads, in the types that it reads them as.
fn vertex_shader(next: &Unit) -> String {
    let (mut declarations, mut statements) = (String::new(), String::new());
    for input in next.ports(Direction::In) {
        let name = input.name();
        if let Some((_, value)) = SUPPLIED.iter().find(|(known, _)| *known == name)
            && let Some(ty) = input.element_type()
        {
            if *value == SURFACE {
                declarations += "uniform vec2 uSurfaceCenter, uSurfaceSize;\n";
            }
            declarations += &format!("out {ty} {name};\n");
            statements += &format!("    {name} = {ty}({value});\n");
        }
    }
    format!(
        "#version 330 compatibility\n{declarations}void main() {{\n{statements}    gl_Position = ftransform();\n}}\n"
    )
}
