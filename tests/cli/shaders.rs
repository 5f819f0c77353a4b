//! Each thing that NVIDIA's compiler forgives, and each dialect, with the colour that it must give.

use crate::{Project, assert_near, center, rgb};

const EXPECTED: [u8; 3] = [51, 102, 153];
const PLAIN: &str = "void main() { gl_Position = ftransform(); }";

/// A vertex shader, a fragment shader, and what `--strict` must say of them. `uA` is .2, and the colour is (.2, .4, .6).
#[rustfmt::skip]
const CASES: &[(&str, &str, &str)] = &[
    ("void main() { gl_FrontColor = gl_Color; gl_TexCoord[1] = gl_MultiTexCoord0; gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex; }",
     "void main() { gl_FragData[0] = vec4(gl_Color.rg, gl_TexCoord[1].s + .1, 1.); }", ""),
    ("\u{feff}#version 330 compatibility\nout vec3 n; void main() { n = uNormalMatrix * aNormal; gl_Position = uModelViewProjectionMatrix * aVertex; }",
     "#version 330 compatibility\nin vec3 n; void main() { gl_FragColor.rgb = n.z * vec3(.2, .4, .6) * gl_LightSource[0].diffuse.rgb; }", ""),
    ("#version 330 core\nlayout(location = 0) in vec3 p; in vec2 aTexCoord; out vec2 st; void main() { st = aTexCoord; gl_Position = vec4(p, 1); }",
     "#version 330 core\nin vec2 st; out vec3 color; void main() { color = vec3(.4, .8, 1.2) * st.s; }", ""),
    (PLAIN, "#version 120\nuniform sampler2D texture; float round(float x) { return .2; }\nvoid main() { float sample = .4, buffer = .6; gl_FragColor = vec4(round(9.), sample, buffer, texture2D(texture, vec2(0.)).a); }", ""),
    (PLAIN, "void main() { float sum; sum += .2; gl_FragColor = vec4(sum, .4, .6, 1.); } // caf\u{e9} \\", ""),
    (PLAIN, "#version 120\n#if __VERSION__ >= 130 || 0x10 >> 4 != 1 || defined(GL_ARB_gpu_shader5)\nout vec4 o;\n#define OUT o\n#elif __VERSION__ == 120\n#define OUT gl_FragColor\n#endif\nvoid main() { OUT = vec4(.2, .4, .005 * float(__VERSION__), 1.); }", ""),
    (PLAIN, "#version 330\n#define OLD(c) gl_FragColor = c\nout vec4 o; void unused() { gl_FragColor = vec4(1); } void main() { o = vec4(.2, .4, .6, 1); }", ""),
    ("varying vec4 gl_TexCoord[1]; void main() { gl_FrontColor = vec4(9.); gl_TexCoord[0] = vec4(.2); gl_Position = ftransform(); }",
     "#version 330 compatibility\nlayout(pixel_center_integer) in vec4 gl_FragCoord; void main() { gl_TexCoord[0].s *= 2.; gl_FragColor = vec4(gl_FragCoord.x * .1, gl_TexCoord[0].s, gl_Color.r * .6, 1); }", ""),
    ("#version 330\n#define VARY out\nVARY float[1] a, distance; vec3 f(vec3 aVertex) { return aVertex; }\nvoid main() { a[0] = .4; distance[0] = .6; gl_Position = vec4(f(aVertex.xyz), 1); }",
     "#version 330\n#define NOTHING\nuniform NOTHING float uA; in float a[1], distance[1]; void main() { gl_FragColor = vec4(uA, a[0], distance[0], 1); }", ""),
    ("varying float length; void main() { length = .6; gl_Position = ftransform(); }",
     "varying float length; float round(float x) { return .2; }\n#define FAR (length * length(1.))\nvoid main() { gl_FragColor = vec4(round(5.), .4 * round(vec2(.9)).x, FAR, 1.); }", ""),
    ("#version 330\nout vec3 c; void main() { c = vec3(.1, .2, .3); gl_Position = ftransform(); }",
     "#version 330\nin vec3 c; void twice(inout vec3 v) { v *= 2.; } void main() { twice(c); gl_FragColor = vec4(c, 1); }", "assigning to the input `c`"),
    (PLAIN, "#version 330\nuniform float a[2]; const int N = a.length(); const float T = iTime; void main() { float b[N]; gl_FragColor = vec4(.2, .4, .6 + T, b.length()); }", "a `const` set from something that varies"),
    (PLAIN, "#version 330\nvec2 pow(vec2 v, float e) { return pow(v, vec2(e)); } void main() { gl_FragColor = vec4(pow(vec2(.04, .16), .5), pow(.36, .5), 1); }", ""),
    (PLAIN, "#version 330\nfloat one() { int n = 1; return n; }\nvoid main() { gl_FragColor = vec4(.2, .4, .6, one()); }", "using int where float is needed"),
    (PLAIN, "#version 330\nuniform float uA; const float B = uA * 2., C = B + uA; const float D = C;\nvoid main() { const float e = D; gl_FragColor = vec4(uA, B, e, 1); }", "a `const` set from something that varies"),
    (PLAIN, "#version 330\nstruct S { float a; vec2 b; }; const vec2 V[] = { {0, .2}, {.4, 0}, }; S s = { .6, {1, 1} };\nvoid main() { gl_FragColor = vec4(V[0].y, V[1].x, s.a, s.b.x); }", "a `{...}` initializer"),
    (PLAIN, "#version 330\nconst vec3 C = const vec3(.2, .4, .6); void main() { gl_FragColor = vec4(C, 1); }", "`const` before a constructor"),
    ("flat varying vec3 c; varying int n; void main() { c = gl_Color.rgb; n = 1; gl_Position = ftransform(); }",
     "varying vec3 c; varying int n; void main() { gl_FragColor = vec4(c, n); }", "`flat varying`"),
    (PLAIN, "#version 330\nvoid main() { float half = .5; gl_FragColor = vec4(.4, .8, 1.2, 2) * half; }", "the reserved word `half`"),
    ("#version 330\nout vec3 a, c; void main() { c = vec3(.1, .2, .3); gl_Position = ftransform(); }",
     "#version 330\nin vec3 a, c; void main() { c.xy *= 2.; c.z += .3; gl_FragColor = vec4(c, 1); }", "assigning to the input `c`"),
    (PLAIN, "#version 330\nout vec4 other; void main() { other = vec4(.2, .4, .6, 1); gl_FragColor = other; }", "an `out` beside `gl_FragColor`"),
    (PLAIN, "#version 330\nvoid main() { vec2 v = vec2(.04, .16); gl_FragColor = vec4(pow(v, .5), .6, any(lessThan(v, .1))); }", "using float where vec2 is needed"),
    (PLAIN, "#version 330\nvoid main() { bool on = true; gl_FragColor = mix(vec4(0), vec4(.2, .4, .6, 1), on); }", "using bool where float is needed"),
    (PLAIN, "#version 330\nin vec3 vMissing; void main() { gl_FragColor = vec4(vMissing + vec3(.2, .4, .6), 1); }", "does not write"),
    ("#version 330\nuniform vec3 uC; out float r; void main() { r = uC.r; gl_Position = ftransform(); }",
     "#version 330\nuniform vec4 uC; in float r; void main() { gl_FragColor = vec4(r, uC.gba); }", "two types in two shaders"),
    (PLAIN, "void main() { vec3 c = vec4(.2, .4, .6, 0.); int i = 1.5; gl_FragColor = float4(saturate(lerp(c, c, 1f)), i); }", "using vec4 where vec3 is needed"),
    (PLAIN, "uniform float uA; void main() { int n = 3, off = 0; float b = 0.; while (n) { n--; b += .2; } if (uA * 2. && !off || off) gl_FragColor = vec4(off ? 1. : .2, uA > .1 && n - 1 ? .4 : 0., b, 1); }", "using float where bool is needed"),
    (PLAIN, "#version 330\nuniform float uA; layout(binding = 5) uniform sampler2D t; void main() { gl_FragColor = vec4(uA.xxx * vec3(1, 2, 3), 1) + texture(t, vec2(0)); }", "a swizzle of a scalar"),
];

fn project((vertex, fragment, _): &(&str, &str, &str)) -> Project {
    let mentions = |name: &str, text: &'static str| if fragment.contains(name) { text } else { "" };
    let uniforms =
        [mentions("uA", " uA .2"), mentions("uC", " uC {.2 .4 .6}"), mentions("sampler2D texture", " texture 3")]
            .concat();
    let textures = "Texture2D 5 1 1; Texture2D 3 1 1 format=r8";
    Project::script(
        &format!(
            "{textures}; Ortho -1 1 -1 1; Color .2 .4 .6; Vertex a.vert; Fragment a.frag; Program P{uniforms}; QuadXY"
        ),
        &[("a.vert", vertex), ("a.frag", fragment)],
    )
}

#[test]
fn forgiven_glsl_gives_the_right_colour_on_gl_4_5_4_1_and_3_3() {
    for version in ["4.5", "4.1", "3.3"] {
        for case in CASES {
            println!("GL {version}:\n{}", case.1);
            let found = center(&project(case).on_gl(version).render("s.glib --size 5x5"));
            assert_eq!(found, EXPECTED);
        }
    }
}

#[test]
fn strict_says_what_is_not_portable_and_nothing_else() {
    for case in CASES {
        project(case).succeeds("check s.glib");
        match case.2 {
            "" => drop(project(case).succeeds("check --strict s.glib")),
            words => drop(project(case).fails("check --strict s.glib", 1, words)),
        }
    }
}

#[test]
fn uniforms_take_their_type_from_the_shader() {
    let shader = "#version 400\nuniform struct L { float k; sampler2D t; } l; uniform int i; uniform bool b; uniform uint u; uniform vec4 c; uniform vec3 d;\n\
        uniform mat2 m; uniform float a[3]; uniform double e; uniform float kept = .1;\n\
        void main() { gl_FragColor = vec4(b ? i * .1 : 0., m[1][0] * c.a * float(u), a[2] + d.b + l.k * texture(l.t, vec2(0)).r + float(e) + kept, 1); }";
    let line = "i <0 2 9> b <0 1 1> u 2 c {0 0 0} d {0 0 .1 .5} m [0 0 .2 0] a[2] .1 l.t 5 l.k .1 e .2";
    // The first program shares the second's GL program, and must leave nothing behind in it.
    let project = Project::script(
        &format!(
            "Texture2D 5 1 1; RenderToTexture 5; Background 1 1 1; Clear; RenderToTexture; Fragment a.frag; Program First kept 9; FullscreenQuad; Program P {line}; FullscreenQuad"
        ),
        &[("a.frag", shader)],
    );
    assert_eq!(center(&project.render("s.glib --size 1x1")), EXPECTED);
}

#[test]
fn an_old_style_geometry_shader_runs() {
    let geometry = "#version 120\n#extension GL_EXT_geometry_shader4 : enable\nvarying in float k[]; varying out float g;\n\
        void main() { for (int i = 0; i < gl_VerticesIn; i++) { g = k[i]; gl_FrontColor = gl_FrontColorIn[i]; gl_Position = gl_PositionIn[i] + vec4(1, 0, 0, 0); EmitVertex(); } }";
    let files = [
        ("a.vert", "varying float k; void main() { k = .6; gl_FrontColor = gl_Color; gl_Position = ftransform(); }"),
        ("a.geom", geometry),
        ("a.frag", "varying float g; void main() { gl_FragColor = vec4(gl_Color.rg, g, 1); }"),
    ];
    let script = "Ortho -1 1 -1 1; GeometryInput gl_triangles; GeometryOutput gl_triangle_strip; Vertex a.vert; Geometry a.geom; Fragment a.frag; Program P; Color .2 .4 0; QuadXY";
    let image = Project::script(script, &files).on_gl("3.3").render("s.glib --size 4x4");
    assert_eq!((rgb(&image, 1, 1), rgb(&image, 2, 1)), (crate::BACKGROUND, EXPECTED));
}

#[test]
fn shapes_become_patches_and_an_older_gl_says_what_it_lacks() {
    let evaluate = |layout: &str, position: &str| {
        format!(
            "#version 400 compatibility\nlayout({layout}) in;\n#define P(i) gl_in[i].gl_Position\n#define T gl_TessCoord\nvoid main() {{ gl_Position = {position}; }}"
        )
    };
    let (triangles, quads) = (
        evaluate("triangles", "P(0) * T.x + P(1) * T.y + P(2) * T.z"),
        evaluate("quads", "mix(mix(P(0), P(1), T.x), mix(P(3), P(2), T.x), T.y)"),
    );
    for evaluation in [triangles, quads] {
        let files = [("a.tes", evaluation.as_str()), ("a.frag", "void main() { gl_FragColor = vec4(.2, .4, .6, 1); }")];
        let project = Project::script(
            "Ortho -1 1 -1 1; TessEvaluation a.tes; Fragment a.frag; Program P; QuadXY 0 1 2 2",
            &files,
        )
        .on_gl("4.1");
        assert!(project.render("s.glib --size 8x8").pixels().all(|pixel| pixel.0[..3] == EXPECTED));
        project.on_gl("3.3").fails(
            "check s.glib",
            1,
            "a tessellation evaluation shader needs OpenGL 4.0, and this driver has 3.3",
        );
    }
    let project = Project::script(
        "Compute a.comp; Program P; Dispatch 1",
        &[("a.comp", "#version 430\nlayout(local_size_x = 1) in; void main() {}")],
    );
    project.on_gl("4.1").fails(
        "render s.glib -o a.png",
        1,
        "a compute shader needs OpenGL 4.3, and this driver has 4.1",
    );
}

#[test]
fn the_bundled_scenes_need_only_gl_3_3_but_for_the_particles() {
    let scenes = "bloom edge-detect filters fluid hello life music-box path-tracer reaction-diffusion shadows";
    let output = Project::new(&[]).on_gl("3.3").succeeds(&format!("check --strict {scenes}"));
    assert_eq!(output.stdout, b"Checked 10 scenes: all is well\n");
    Project::new(&[]).on_gl("4.1").fails("check particles", 1, "needs OpenGL 4.3, and this driver has 4.1");
}

#[test]
fn a_lone_fragment_shader_is_a_scene_in_every_dialect() {
    let dialects = [
        "uniform vec2 uResolution; uniform float uTime; uniform int uFrame; varying vec2 vST;\nvoid main() { gl_FragColor = vec4(vST.s * uResolution.y / 5., uTime, uFrame * .15, 0); }",
        "#ifdef GL_ES\nprecision mediump float;\n#endif\nuniform vec2 u_resolution, u_mouse; uniform float u_time, u_frame;\nvoid main() { gl_FragColor = vec4(gl_FragCoord.x / u_resolution.x * .4 + u_mouse.x, u_time, u_frame * .15, 1); }",
        "#version 300 es\nprecision highp float;\nuniform float uGain; // <0 .2 1>\nuniform float u_time; out vec4 c;\nvoid main() { c = vec4(uGain, u_time, .6, 1); }",
        "void mainImage(out vec4 c, in vec2 p) { c = vec4(p.x / iResolution.x * .4 + iMouse.x, iTime, float(iFrame) * iTimeDelta * 1.5, 0); }",
    ];
    for shader in dialects {
        assert_near(
            center(&Project::new(&[("a.frag", shader)]).render("a.frag --size 5x2 --fps 10 --frame 4")),
            EXPECTED,
            1,
        );
    }
    let shader =
        "void mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, p) * vec4(1, iChannelResolution[0].x, 3, 1); }";
    let script = "Texture2D 5 2 2; RenderToTexture 5; Background .2 .2 .2; Clear; RenderToTexture; Fragment a.frag; Program P iChannel0 5; FullscreenQuad";
    assert_eq!(center(&Project::script(script, &[("a.frag", shader)]).render("s.glib --size 2x2")), EXPECTED);
}

fn lone(shader: &str) -> [u8; 3] {
    center(&Project::new(&[("a.frag", shader)]).render("a.frag --size 3x3"))
}

#[test]
fn variables_members_arrays_and_out_parameters_start_at_zero() {
    let shader = "struct Hit { float depth; vec2 spots[2]; }; Hit hits[2];\n\
        void add(out float sum, float amount) { sum += amount; }\n\
        void main() { float r = 9., g[2]; add(r, .2); for (float n; n < 4.; n++) g[1] += .1;\n\
        for (int turn = 0; turn < 3; turn++) { Hit hit; hit.spots[1].y += .2; hits[1].depth += hit.spots[1].y; }\n\
        gl_FragColor = vec4(r, g[1], hits[1].depth, 1); }";
    assert_eq!(lone(shader), EXPECTED);
}

#[test]
fn a_shader_with_no_main_gets_webgls_rules() {
    for shader in [
        "#define M(name) void main##name(out vec4 O, vec2 U)\nM(Image) { O += vec4(.2, .4, .6, 1); }",
        "#if GL_ES && HW_PERFORMANCE && __VERSION__ == 300\nvoid mainImage(out vec4 O, vec2 U) { O = vec4(.2, .4, .6, 1); }\n#endif",
        "float fma(float shared) { return shared; }\n\
            void mainImage(out vec4 O, vec2 U) { float sample = .4, buffer = .6; O = vec4(fma(.2), sample, buffer, 1); }",
        "void mainImage(out vec4 O, vec2 U) { vec3 , main = vec3(.2, .4, .6); O = main.rgbb; }\\\n\\",
        "float nothing() { if (iTime > 9.) return 1.; }\nvoid mainImage(out vec4 O, vec2 U) {\n\
            float a[3] = float[](.2, .4, .6); O = vec4(a[iFrame - 7], a[1] + nothing(), a[iFrame + 99], 1); }",
        "void mainImage(out vec4 O, vec2 U) { O = vec4(.2, .4, vec2(0, .6)[uint(iFrame) - 1u], 1); }",
    ] {
        assert_eq!(lone(shader), EXPECTED, "{shader}");
    }
}

#[test]
fn a_failed_assertion_turns_its_pixel_red() {
    let shader = "void mainImage(out vec4 O, vec2 U) {\n\
        st_assert(U.x > 1.); st_assert(U.x < 2., 0); st_assert(true); O = vec4(.2, .4, .6, 1); }";
    let image = Project::new(&[("a.frag", shader)]).render("a.frag --size 3x1");
    assert_eq!([0, 1, 2].map(|x| rgb(&image, x, 0)), [[255, 0, 0], EXPECTED, [255, 0, 0]]);
    let own = "float blue; void st_assert(bool holds) { blue = .6; }\n\
        void mainImage(out vec4 O, vec2 U) { st_assert(false); st_assert(true, 1); O = vec4(.2, .4, blue, 1); }";
    assert_eq!(lone(own), EXPECTED);
    let desktop = Project::new(&[("a.frag", "void main() { st_assert(true); }")]);
    desktop.fails("check a.frag", 1, "`st_assert` is not declared");
}

#[test]
fn webgl_packs_pairs_of_floats_exactly_on_every_gl() {
    // Adding `iTime`, which is zero, keeps the compiler from working them out.
    let facts = [
        "CONSTANT == 0xc0003c00u",
        "packHalf2x16(vec2(65504., -exp2(-24.)) + iTime) == 0x80017bffu",
        "packHalf2x16(vec2(exp2(-14.), .333251953125) + iTime) == 0x35550400u",
        "unpackHalf2x16(0x80017bffu + uint(iTime)) == vec2(65504., -1. / 16777216.)",
        "floatBitsToUint(unpackHalf2x16(0x8000fc00u + uint(iTime))) == uvec2(0xff800000u, 0x80000000u)",
        "packUnorm2x16(vec2(.25, 7.) + iTime) == 0xffff4000u",
        "unpackUnorm2x16(0xffff0000u + uint(iTime)) == vec2(0, 1)",
        "packSnorm2x16(vec2(-.25, -7.) + iTime) == 0x8001e000u",
        "unpackSnorm2x16(0x7fff8000u + uint(iTime)) == vec2(-1, 1)",
    ];
    let shader = format!(
        "const uint CONSTANT = packHalf2x16(vec2(1, -2));\n\
        void mainImage(out vec4 O, vec2 U) {{ bool facts[] = bool[]({}); O = vec4(facts[int(U.x)]); }}",
        facts.join(", ")
    );
    let project = || Project::new(&[("a.frag", &shader)]);
    for project in [project(), project().core_only("4.1"), project().core_only("3.3")] {
        let image = project.render(&format!("a.frag --size {}x1", facts.len()));
        for (fact, pixel) in facts.iter().zip(image.pixels()) {
            assert_eq!(pixel[0], 255, "{fact} with {:?}", project.environment);
        }
    }
}

#[test]
fn a_backslash_continues_a_comment_only_in_webgl() {
    let body = "vec4 c = vec4(.2, .4, .6, 1); // one \\\n c.r = 1.; // two \\\n c.g = 1.;\n";
    let split = "/\\\n/ three\n";
    assert_eq!(lone(&format!("void mainImage(out vec4 O, vec2 U) {{ {body}{split} O = c; }}")), EXPECTED);
    assert_eq!(lone(&format!("void main() {{ {body} gl_FragColor = c; }}")), [255, 255, 153]);
}

#[test]
fn a_webgl_shader_may_take_the_desktops_names() {
    let names = "double dvec2 dmat3 image2D sampler1D atomic_uint fma texture2D saturate lerp float3 noise1 ftransform \
        sample buffer precise aVertex uModelViewMatrix iChannel4 iGlobalTime st_assert";
    let uses = [
        ("float NAME = .2;", "O.r = NAME;"),
        ("float NAME(float x) { return x * .1; }", "O.r = NAME(2.);"),
        (
            "struct NAME { float x; }; NAME make(NAME from) { NAME made; made.x += from.x; return made; }",
            "O.r = make(NAME(.2)).x;",
        ),
        ("struct Has_NAME { float NAME; };", "{ Has_NAME has; has.NAME += .2; O.r = has.NAME; }"),
    ];
    for (declaration, statement) in uses {
        let for_each_name = |text: &str| names.split(' ').map(|name| text.replace("NAME", name)).collect::<String>();
        let declarations = for_each_name(declaration);
        let statements = for_each_name(&format!("{statement} O.g += O.r / 10.5;"));
        let shader = format!("{declarations}\nvoid mainImage(out vec4 O, vec2 U) {{ {statements} O.b = .6; }}");
        assert_eq!(lone(&shader), EXPECTED, "{declaration}");
    }
}

#[test]
fn a_main_that_only_preprocessing_shows_still_wins_over_an_entry() {
    let entry = "void mainImage(out vec4 O, vec2 U) { O = vec4(1); }\n";
    let main = "void main() { gl_FragColor = vec4(.2, .4, .6, 1); }";
    for rest in ["#include \"rest.glsl\"", "#define NAME ma##in\nvoid NAME() { gl_FragColor = vec4(.2, .4, .6, 1); }"] {
        let project = Project::new(&[("a.frag", &format!("{entry}{rest}")), ("rest.glsl", main)]);
        assert_eq!(center(&project.render("a.frag --size 3x3")), EXPECTED, "{rest}");
    }
}
