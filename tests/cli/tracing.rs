//! `glibpad trace`, against values worked out on the CPU.

use crate::Project;
use serde_json::{Value, json};

struct Trace(Value);

impl Project {
    #[track_caller]
    fn trace(&self, arguments: &str) -> Trace {
        let printed = self.succeeds(&format!("trace {arguments} --format json")).stdout;
        Trace(serde_json::from_slice(&printed).unwrap())
    }
}

impl Trace {
    fn steps(&self) -> &[Value] {
        self.0["steps"].as_array().unwrap()
    }

    fn values(&self, name: &str) -> Vec<Vec<f32>> {
        let numbers =
            |step: &Value| step["value"].as_array().unwrap().iter().map(|it| it.as_f64().unwrap() as f32).collect();
        self.steps().iter().filter(|step| step["name"] == name).map(numbers).collect()
    }

    fn scalars(&self, name: &str) -> Vec<f32> {
        self.values(name).concat()
    }

    /// Each step as `line:name=numbers`.
    fn course(&self) -> String {
        let write = |step: &Value| {
            let numbers = step["value"].as_array().unwrap().iter().map(|it| it.as_f64().unwrap().to_string());
            format!("{}:{}={}", step["line"], step["name"].as_str().unwrap(), numbers.collect::<Vec<_>>().join(","))
        };
        self.steps().iter().map(write).collect::<Vec<_>>().join(" ")
    }
}

/// On GL 4.5, and on a strict 3.3.
fn on_both(files: &[(&str, &str)], check: impl Fn(&Project)) {
    check(&Project::new(files));
    check(&Project::new(files).core_only("3.3"));
}

#[test]
fn loops_calls_and_early_returns_come_in_the_order_that_they_ran() {
    let shader = "float halve(float x) { return x / 2.; }
float limit(float x) {
    if (x > 4.) return 4.;
    return halve(halve(x));
}
void main() {
    float sum = 0.;
    for (int i = 0; i < 9; i++) {
        if (i == 1) continue;
        sum += limit(gl_FragCoord.x + float(i));
        if (sum > 4.) break;
    }
    gl_FragColor = vec4(sum);
}";
    on_both(&[("a.frag", shader)], |project| {
        let expected = "7:sum=0 8:i=0 1:return=1.75 1:return=0.875 4:return=0.875 10:sum=0.875 8:i=1 8:i=2 \
            3:return=4 10:sum=4.875 13:gl_FragColor=4.875,4.875,4.875,4.875";
        assert_eq!(project.trace("a.frag --at 3,0").course(), expected);
    });
}

#[test]
fn structs_swizzles_arrays_matrices_and_out_parameters() {
    let shader = "#version 330
struct Hit { float t; vec2 at; bool is; };
out vec4 color;
float split(float x, out float whole, inout int calls) { whole = floor(x); calls++; return x - whole; }
void lift(inout Hit hit) { hit.t *= 2.; }
void main() {
    Hit hit = Hit(1.5, gl_FragCoord.xy, true);
    hit.at.yx += vec2(10, 20);
    lift(hit);
    float list[2] = float[](1., 2.); int calls;
    float rest = split(hit.at.x, list[1], calls);
    mat2 turn = mat2(1, 2, 3, 4); turn[1] *= .5;
    uint big = 4000000001u; big >>= 1;
    color.rgb = vec3(rest); color.a = list[1];
}";
    on_both(&[("a.frag", shader)], |project| {
        let expected = "7:hit=1.5,2.5,1.5,1 8:hit.at.yx=11.5,22.5 5:hit.t=3 9:hit=3,22.5,11.5,1 10:list=1,2 10:calls=0 \
            4:whole=22 4:calls=1 4:return=0.5 11:list[1]=22 11:calls=1 11:rest=0.5 12:turn=1,2,3,4 12:turn[1]=1.5,2 \
            13:big=4000000001 13:big=2000000000 14:color.rgb=0.5,0.5,0.5 14:color.a=22 15:color=0.5,0.5,0.5,22";
        assert_eq!(project.trace("a.frag --at 2,1").course(), expected);
    });
}

#[test]
fn effects_in_conditions_happen_once_and_macros_and_includes_keep_their_lines() {
    let shader = "#include \"lib.glsl\"
#define BUMP(v) v += 2
float start = gl_FragCoord.y;
void main() {
    int n = 0, m = 0;
    while (n++ < 2 && (m = twice(n)) > 0) {}
    if (n == 0 && ++m > 0) m = 99;
    BUMP(n);
    do { --n; } while (n > 3);
    switch (n) { case 3: m = 7; case 4: m++; break; default: m = 0; }
    gl_FragColor = vec4(n, m, start, 1);
}";
    on_both(&[("a.frag", shader), ("lib.glsl", "\nint twice(int x) { return 2 * x; }")], |project| {
        let trace = project.trace("a.frag --at 0,4");
        let expected = "3:start=4.5 5:n=0 5:m=0 6:n=1 2:return=2 6:m=2 6:n=2 2:return=4 6:m=4 6:n=3 8:n=5 9:n=4 9:n=3 \
            10:m=7 10:m=8 11:gl_FragColor=3,8,4.5,1";
        assert_eq!(trace.course(), expected);
        assert_eq!([&trace.steps()[3]["file"], &trace.steps()[4]["file"]], ["a.frag", "lib.glsl"]);
    });
}

#[test]
fn derivatives_and_mip_levels_are_those_of_the_real_pixel() {
    let shader = "uniform sampler2D t; varying vec2 vST;
void main() {
    float square = gl_FragCoord.x * gl_FragCoord.x;
    float across = dFdx(square), up = dFdy(vST.t);
    vec4 far = texture2D(t, vST * 64.);
    gl_FragColor = far;
}";
    let script = "Texture2D t two.png filter=trilinear\nFragment a.frag\nProgram A\nFullscreenQuad";
    on_both(&[("a.frag", shader), ("s.glib", script)], |project| {
        project.write_image("two.png", 2, &[[0; 3], [200; 3], [200; 3], [0; 3]]);
        for (x, y) in [(4, 2), (5, 2), (4, 3), (5, 3)] {
            let trace = project.trace(&format!("s.glib --size 8x16 --at {x},{y}"));
            assert_eq!((trace.scalars("across"), trace.scalars("up")), (vec![5.5 * 5.5 - 4.5 * 4.5], vec![1.0 / 16.0]));
            assert_eq!((trace.scalars("far")[0] * 255.0).round(), 100.0);
        }
    });
}

#[test]
fn it_names_the_discard_and_the_first_nan_and_spells_what_json_cannot() {
    let shader = "uniform float uZero; // <0 0 1>
float same(float x) { return x; }
void cut() { if (gl_FragCoord.x > 2.) discard; }
void main() {
    float far = 1. / uZero;
    float lost = same(far * uZero);
    for (;;) { cut(); if (gl_FragCoord.x < 2.) break; }
    gl_FragColor = vec4(lost, -far, .1, 1);
}";
    on_both(&[("a.frag", shader)], |project| {
        let kept = project.trace("a.frag --at 0,0").0;
        assert_eq!(kept["outputs"][0]["value"], json!(["NaN", "-Infinity", f64::from(0.1_f32), 1.0]));
        assert_eq!(
            (&kept["first_non_finite"]["line"], &kept["discard"], &kept["version"]),
            (&json!(5), &json!(null), &json!(1))
        );
        let cut = project.trace("a.frag --at 3,0");
        assert_eq!((&cut.0["discard"]["line"], &cut.0["outputs"]), (&json!(3), &json!([])));
        assert_eq!(cut.steps().last().unwrap()["name"], "lost");
        let text = String::from_utf8(project.succeeds("trace a.frag --at 3,0").stdout).unwrap();
        for words in
            ["float far = 1. / uZero;", "// far = inf", "discarded at a.frag:3", "first NaN is made at a.frag:6"]
        {
            assert!(text.contains(words), "{text}");
        }
    });
}

#[test]
fn past_the_limit_it_stops_and_still_gives_the_colour() {
    let shader = "void main() { float a = 0.; for (int i = 0; i < 21000; i++) { a += 1.; a += 2.; a -= 2.; } gl_FragColor = vec4(a); }";
    let trace = Project::new(&[("a.frag", shader)]).trace("a.frag --at 0,0 --size 2x2");
    assert_eq!((&trace.0["stopped"], trace.values("gl_FragColor")), (&json!(true), vec![vec![21000.0; 4]]));
    let counted = trace.scalars("i");
    assert!(counted.len() > 19_000 && counted.iter().enumerate().all(|(turn, &i)| i == turn as f32));
}

const SHAPES: &str = "Ortho -1 1 -1 1; LookAt 0 0 2 0 0 0 0 1 0; Vertex a.vert; Fragment a.frag; \
    Program Near uMark 1 uHole .2; QuadXY .5 .5; Program Far uMark 2 uHole 0; QuadXY 0 .8";
const SHAPE_SHADERS: [(&str, &str); 2] = [
    (
        "a.vert",
        "#version 330 compatibility\nout Data { vec2 at; flat int number; } data;\nvoid main() {\n\
        data.at = gl_Vertex.xy;\ndata.number = 7;\ngl_FrontColor = vec4(.25);\ngl_Position = ftransform();\n}",
    ),
    (
        "a.frag",
        "#version 330 compatibility\nuniform float uMark, uHole; in Data { vec2 at; flat int number; } data;\nvoid main() {\n\
        if (length(data.at) < uHole) discard;\ngl_FragColor = vec4(uMark, data.at.x, data.number, gl_Color.a);\n}",
    ),
];

#[test]
fn the_fragment_that_shows_is_traced_whatever_the_order_of_drawing() {
    for project in [Project::script(SHAPES, &SHAPE_SHADERS), Project::script(SHAPES, &SHAPE_SHADERS).core_only("3.3")] {
        let at = |x: u32, more: &str| project.trace(&format!("s.glib --size 16x16 --at {x},8{more}"));
        for (x, mark) in [(10, 1.0), (13, 2.0), (8, 2.0)] {
            let color = &at(x, "").values("gl_FragColor")[0];
            assert!((color[1] - ((x as f32 + 0.5) / 8.0 - 1.0)).abs() < 1e-3, "{color:?}");
            assert_eq!([color[0], color[2], color[3]], [mark, 7.0, 0.25]);
        }
        assert_eq!(at(8, " --pass Near").0["discard"]["line"], 4);
        assert_eq!(at(10, " --draw 2").0["program"], "Far");
        project.fails("trace s.glib --size 16x16 --at 0,0", 2, "nothing is drawn at pixel 0,0");
    }
}

#[test]
fn a_pixel_far_into_a_large_picture_has_its_own_place() {
    let project =
        Project::new(&[("a.frag", "varying vec2 vST; void main() { gl_FragColor = vec4(gl_FragCoord.xy, vST); }")]);
    let color = [2049.5, 3.5, 2049.5 / 4096.0, 3.5 / 4.0];
    assert_eq!(project.trace("a.frag --size 4096x4 --at 2049,3").values("gl_FragColor"), [color]);
}

#[test]
fn a_vertex_is_traced_with_its_attributes_and_its_instance() {
    let shader = "#version 330 compatibility\nvoid main() {\nvec2 p = gl_Vertex.xy;\nint id = gl_VertexID + 10 * gl_InstanceID;\n\
        for (int i = 0; i < 20; i++) p.x += 1.;\ngl_Position = vec4(p, 0, 1);\n}";
    on_both(
        &[("a.vert", shader), ("s.glib", "Vertex a.vert\nProgram A\nInstances 3\nTriangles 1 2 0 3 4 0 5 6 0")],
        |project| {
            let trace = project.trace("s.glib --vertex 1,2");
            assert_eq!((trace.scalars("p"), trace.scalars("id")), (vec![3.0, 4.0], vec![21.0]));
            assert_eq!(trace.scalars("p.x"), Vec::from_iter((4..24).map(|x| x as f32)));
            assert_eq!(trace.scalars("gl_Position"), [23.0, 4.0, 0.0, 1.0]);
            project.fails("trace s.glib --vertex 3", 2, "there is no vertex 3");
        },
    );
}

#[test]
fn an_invocation_sees_its_own_stores_and_its_groups_shared_memory() {
    let shader = "#version 430\nlayout(local_size_x = 4) in; buffer Cells { float cells[]; }; shared uint seen[4];\nvoid main() {\n\
        uint i = gl_GlobalInvocationID.x;\ncells[i] += float(i);\nfloat again = cells[i];\nseen[i % 4u] = i; barrier();\n\
        uint next = seen[(i + 1u) % 4u];\ndvec3 fine = dvec3(0.1lf, 2, 3);\n}";
    let project =
        Project::script("StorageBuffer Cells 8; Compute a.comp; Program Add; Dispatch 2", &[("a.comp", shader)]);
    let expected = "4:i=5 5:cells[i]=15 6:again=15 7:seen[i % 4u]=5 8:next=6 9:fine=0.1,2,3";
    assert_eq!(project.trace("s.glib --invocation 5 --frame 2").course(), expected);
    project.fails("trace s.glib --invocation 8", 2, "the dispatch has 8x1x1");
    project.fails("trace s.glib --at 0,0 --pass Add", 2, "choose an invocation");
}

#[test]
fn a_fragment_that_stores_is_run_once() {
    let shader = "#version 430\nbuffer Cells { uint cells[]; }; out vec4 color;\nvoid main() {\n\
        uint before = atomicAdd(cells[int(gl_FragCoord.x)], 2u);\nuint after = cells[int(gl_FragCoord.x)];\ncolor = vec4(after);\n}";
    let project =
        Project::script("StorageBuffer Cells 4; Fragment a.frag; Program A; FullscreenQuad", &[("a.frag", shader)]);
    assert_eq!(project.trace("s.glib --size 4x1 --at 1,0 --frame 3").course(), "4:before=6 5:after=8 6:color=8,8,8,8");
}

#[test]
fn a_pass_of_a_simulation_is_traced_with_what_it_read_in_that_frame() {
    let script = "Texture2D state 4 4 format=rgba32f; RenderToTexture state; Fragment step.frag; Program Step uBy <0 1 9>; \
        Repeat 2; FullscreenQuad; End; RenderToTexture; Fragment show.frag; Program Show; FullscreenQuad";
    let step = "uniform sampler2D state; uniform float uBy;\nvoid main() {\nfloat old = texture2D(state, vec2(.5)).r;\ngl_FragColor = vec4(old + uBy);\n}";
    let show = "uniform sampler2D state; void main() { gl_FragColor = texture2D(state, vec2(.5)); }";
    let project = Project::script(script, &[("step.frag", step), ("show.frag", show)]);
    for pass in ["Step", "state"] {
        assert_eq!(
            project.trace(&format!("s.glib --at 1,1 --frame 4 --set uBy=3 --pass {pass}")).scalars("old"),
            [27.0]
        );
    }
    assert_eq!(project.trace("s.glib --at 1,1 --frame 4").scalars("gl_FragColor")[0], 10.0);
    project.fails("trace s.glib --at 4,1 --pass Step", 2, "outside the pass `Step`, which is 4x4");
    project.fails("trace s.glib --at 1,1 --pass Stp", 2, "did you mean `Step`?");
    project.fails("trace s.glib --at 1", 2, "two whole numbers");
}

#[test]
fn every_format_is_traced_in_the_users_own_lines() {
    let toy = json!({"info": {"name": "T"}, "renderpass": [{"type": "image", "name": "Image", "inputs": [], "outputs": [],
        "code": "void mainImage(out vec4 o, vec2 p) {\n  float x = p.x;\n  o = vec4(x, 0, 0, .25);\n}"}]});
    let isf = "/*{ \"INPUTS\": [{\"NAME\": \"gain\", \"TYPE\": \"float\", \"DEFAULT\": 0.5}] }*/\nvoid main() {\n\
        float x = isf_FragNormCoord.x * gain;\ngl_FragColor = vec4(x);\n}";
    let project = Project::new(&[("toy.json", &toy.to_string()), ("effect.fs", isf)]);
    let trace = project.trace("toy.json --at 2,0");
    assert_eq!(
        (trace.course(), &trace.steps()[0]["file"]),
        ("2:x=2.5 3:o=2.5,0,0,0.25".into(), &json!("toy.json/Image"))
    );
    let course = project.trace("effect.fs --size 4x4 --at 2,0").course();
    assert_eq!(course, "3:x=0.3125 4:gl_FragColor=0.3125,0.3125,0.3125,0.3125");
}

#[test]
fn outputs_come_in_the_order_of_their_locations_however_narrow() {
    let shader = "#version 330\nlayout(location = 0) out vec4 wide; layout(location = 1) out float narrow;\n\
        void main() { wide = vec4(1); narrow = .5; }";
    let script = "Texture2D 4 4 4; Texture2D 5 4 4; RenderToTexture 4 5; Fragment a.frag; Program P; FullscreenQuad";
    let trace = Project::script(script, &[("a.frag", shader)]).trace("s.glib --pass P --at 0,0").0;
    assert_eq!([0, 1].map(|output| trace["outputs"][output]["value"][0].as_f64()), [Some(1.0), Some(0.5)]);
}
