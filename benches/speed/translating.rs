//! How the time to translate a shader grows with its size, through the library.

use crate::editing::never_before;
use crate::measure::{at_most, note, race};
use crate::support::Project;
use glibpad::Scene;

/// Lines that a program has many of. `#` stands for the number of each.
struct Growth {
    what: &'static str,
    vertex_declaration: &'static str,
    declaration: &'static str,
    statement: &'static str,
}

const GROWTHS: [Growth; 3] = [
    Growth {
        what: "functions",
        vertex_declaration: "",
        declaration: "float f#(float x) { return sin(x) * #.; }\n",
        statement: "sum += f#(sum);\n",
    },
    Growth {
        what: "varyings",
        vertex_declaration: "varying float v#; void set#() { v# = 1.; }\n",
        declaration: "varying float v#;\n",
        statement: "sum += v#;\n",
    },
    Growth {
        what: "overloads of one name",
        vertex_declaration: "",
        declaration: "struct S# { float a; }; float f(S# s) { return s.a; }\n",
        statement: "sum += f(S#(sum));\n",
    },
];

pub fn growth() {
    for growth in &GROWTHS {
        let [mut usual, mut tenfold] = [200, 2000].map(|count| translator(growth, count));
        let [usual, tenfold] = race(15, [&mut usual, &mut tenfold]);
        note(&format!("200 {}: to translate", growth.what), usual * 1e3, "ms");
        at_most("  time at ten times that", tenfold / usual, "x", 10.0);
    }
}

/// It edits a comment, so the program is translated again and the driver has nothing new to compile.
fn translator(growth: &Growth, count: usize) -> impl FnMut() {
    let many = |line: &str| (0..count).map(|number| line.replace('#', &number.to_string())).collect::<String>();
    let vertex = many(growth.vertex_declaration) + "void main() { gl_Position = ftransform(); }";
    // No driver has room for so many varyings, so they are read in a function that never runs.
    let fragment = format!(
        "{}void idle() {{ float sum = 0.;\n{}}}\nvoid main() {{ gl_FragColor = vec4(1); }}",
        many(growth.declaration),
        many(growth.statement)
    );
    let script = "Vertex a.vert\nFragment a.frag\nProgram P\nQuadXY";
    let project = Project::new(&[("s.glib", script), ("a.vert", &vertex), ("a.frag", &fragment)]);
    let mut scene = Scene::open(project.path("s.glib")).unwrap();
    move || {
        project.write("a.frag", format!("{fragment} // {}", never_before()));
        scene.reload().unwrap();
    }
}
