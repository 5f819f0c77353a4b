use super::log_format::{Entry, parse_entry};
use super::*;
use crate::source::Source;
use crate::testing::{Folder, diagnose, seeded};
use proptest::prelude::*;

fn fragment(text: &str) -> Option<Shader> {
    let request = Request { sources: vec![(Stage::Fragment, Source::new("a.frag", text))], ..Request::default() };
    translate(&request, &mut Files::default(), &mut Report::default())
        .map(|mut translation| translation.shaders.remove(1))
}

/// Only a driver can say whether it has `foo`.
const CALLS_AN_EXTENSION: &str = "#extension GL_NV_foo : enable\nvoid main() { gl_FragColor = foo(); }";

/// Each file's diagnostics must start as given, in order.
#[track_caller]
fn assert_diagnoses(files: &[(&str, &str)], expected: &[&str]) {
    let vertex = if files.iter().any(|(name, _)| *name == "a.vert") { "Vertex a.vert" } else { "" };
    let folder = Folder::new(files);
    folder.write("s.glib", format!("{vertex}\nFragment a.frag\nProgram P\nQuadXY"));
    let found = diagnose(&folder.path("s.glib"));
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    found
        .iter()
        .zip(expected)
        .for_each(|(found, expected)| assert!(found.starts_with(expected) && !found.contains("glib_"), "{found}"));
}

#[test]
fn errors_point_into_the_users_file_through_includes_and_translation() {
    let main = "#version 330 compatibility\n/* two\nlines */\n#include \"lib/a.glsl\"\nvoid main() {\n\tgl_FragColor   =   vec4(f(), gl_TexCoord[0].s, uGian, 1);\n}";
    let library = "uniform float uGain;\n#include \"b.glsl\"\n";
    assert_diagnoses(
        &[("a.frag", main), ("lib/a.glsl", library), ("lib/b.glsl", "\n\nfloat f() { return nope; }")],
        &[
            "lib/b.glsl:3:20: error: `nope` is not declared",
            "a.frag:6:49: error: `uGian` is not declared (did you mean `uGain`?)",
        ],
    );
}

#[test]
fn errors_use_the_users_names_and_no_grammar_rules() {
    let shader = |body: &str| format!("#version 120\nvoid main() {{\n{body}\n}}");
    assert_diagnoses(
        &[("a.frag", &shader("float sample = 1.; gl_ModelViewMatrix = mat4(sample);"))],
        &["a.frag:3:20: error: assignment to read-only variable `gl_ModelViewMatrix`"],
    );
    assert_diagnoses(
        &[("a.frag", &shader("float a = 1.\nvec3 b;"))],
        &["a.frag:4:1: error: syntax error: unexpected `vec3`; expected `,` or `;`"],
    );
    assert_diagnoses(&[("a.frag", &shader("if (true) {"))], &["a.frag:4:1: error: the shader ends too soon"]);
    assert_diagnoses(&[("a.frag", &shader("/* never"))], &["a.frag:3:1: error: this comment is never closed"]);
    assert_diagnoses(&[("a.frag", "float x;")], &["a.frag:1:1: error: this fragment shader has no `main`"]);
}

#[test]
fn link_problems_name_the_varying_and_both_files() {
    let vertex = ("a.vert", "#version 330\nout vec3 vN;\nvoid main() { vN = vec3(1); gl_Position = vec4(0); }");
    let reading = |declaration: &str| {
        format!("#version 330\nin {declaration};\nvoid main() {{ gl_FragColor = vec4({}.x); }}", &declaration[5..])
    };
    assert_diagnoses(
        &[vertex, ("a.frag", &reading("vec2 vN"))],
        &["a.frag:2:9: error: the varying `vN` is vec3 in a.vert but vec2 in a.frag"],
    );
    assert_diagnoses(
        &[vertex, ("a.frag", &reading("vec3 vn"))],
        &["a.frag:2:9: warning: a.frag reads `vn`, which a.vert does not write, so it is zero (did you mean `vN`?)"],
    );
}

#[test]
fn includes_stop_at_guards_dead_branches_and_limits() {
    let main = "#include \"a.glsl\"\n#include \"a.glsl\"\n#if defined(NO) || 1 > 2\n#include \"absent\"\n#endif\nvoid main() { gl_FragColor = vec4(f()); }";
    for guarded in [
        "#pragma once\nfloat f() { return 1.; }",
        "#ifndef A\n#define A\n#include \"a.glsl\"\nfloat f() { return 1.; }\n#endif",
    ] {
        assert_diagnoses(&[("a.frag", main), ("a.glsl", guarded)], &[]);
    }
    assert_diagnoses(
        &[("a.frag", main), ("a.glsl", "#include \"a.glsl\"")],
        &["a.glsl:1:10: error: `a.glsl` includes itself"],
    );
    assert_diagnoses(
        &[("a.frag", "\n#include \"nowhere.glsl\"")],
        &["a.frag:2:10: error: cannot find the file `nowhere.glsl`"],
    );
}

#[test]
fn each_vendors_log_is_read() {
    let entry = |column, is_error, message| Some(Entry { line: 9, column, is_error, message });
    assert_eq!(parse_entry("0:9(19): error: `x' undeclared"), entry(Some(19), true, "`x' undeclared"));
    assert_eq!(
        parse_entry("0(9) : error C1008: undefined variable \"x\""),
        entry(None, true, "undefined variable \"x\"")
    );
    assert_eq!(parse_entry("0(9) : warning C7011: implicit cast"), entry(None, false, "implicit cast"));
    assert_eq!(
        parse_entry("ERROR: 0:9: 'x' : undeclared identifier"),
        entry(None, true, "'x' : undeclared identifier")
    );
}

/// The log that each vendor gives for one fault, with `@` for its line.
#[test]
fn each_vendors_syntax_error_points_at_its_token() {
    let shader = fragment("void main() {\n float a = 1., foo = 2.; }").unwrap();
    let line = shader.marks.iter().find(|mark| mark.span.text() == "foo").unwrap().line;
    for log in [
        "0(@) : error C0000: syntax error, unexpected identifier, expecting ',' or ';' at token \"foo\"\n",
        "ERROR: 0:@: 'foo' : syntax error: syntax error\n",
        "ERROR: 0:@: 'foo' : syntax error syntax error\n\n",
        "Fragment shader failed to compile with the following errors:\nERROR: 0:@: error(#132) Syntax error: \"foo\" parse error\n\
            ERROR: error(#273) 1 compilation errors.  No code generated\n",
    ] {
        let found = explain_compile_log(&shader, &log.replace('@', &line.to_string()), 450);
        let said = found[0].one_line();
        assert!(
            said.starts_with("a.frag:2:16: error: syntax error: unexpected `foo`") && !said.contains("adds"),
            "{said}"
        );
    }
}

#[test]
fn each_vendors_unknown_name_is_named() {
    let shader = fragment(CALLS_AN_EXTENSION).unwrap();
    let line = shader.marks.iter().find(|mark| mark.span.text() == "foo").unwrap().line;
    for log in [
        "0(@) : error C1503: undefined variable \"foo\"",
        "ERROR: 0:@: Use of undeclared identifier 'foo'",
        "ERROR: 0:@: 'foo' : undeclared identifier ",
        "ERROR: 0:@: error(#143) Undeclared identifier: foo",
    ] {
        let found = explain_compile_log(&shader, &log.replace('@', &line.to_string()), 450);
        assert!(found[0].one_line().starts_with("a.frag:2:30: error: `foo` is not declared"), "{log}");
    }
}

fn program(vertex: &str, fragment: &str) -> Translation {
    let sources =
        vec![(Stage::Vertex, Source::new("a.vert", vertex)), (Stage::Fragment, Source::new("a.frag", fragment))];
    translate(&Request { sources, ..Request::default() }, &mut Files::default(), &mut Report::default()).unwrap()
}

#[test]
fn each_vendors_failed_link_is_headlined_by_its_cause() {
    let translation = program("void main() {}", CALLS_AN_EXTENSION);
    let line = translation.shaders[1].marks.iter().find(|mark| mark.span.text() == "foo").unwrap().line;
    let unplaced = "s.glib:1:1: error: a.vert and a.frag do not link:";
    for (log, expected) in [
        (
            "Vertex info\n-----------\n0(3) : warning C7050: \"x\" might be used before being initialized\n\n\
                Fragment info\n-------------\n0(@) : error C3002: call to undefined function \"foo\"\n\
                (0) : error C2003: incompatible options for link\n",
            "a.frag:2:30: error: `foo` is not declared".to_owned(),
        ),
        (
            "Vertex info\n-----------\n(0) : error C5145: must write to gl_Position\n",
            format!("{unplaced} must write to gl_Position"),
        ),
        (
            "WARNING: Output of vertex shader 'a' not read by fragment shader\nERROR: Input of fragment shader 'b' not written by vertex shader\n",
            format!("{unplaced} Input of fragment shader `b` not written"),
        ),
        (
            "error: unresolved reference to function `foo'\n",
            format!("{unplaced} unresolved reference to function `foo`"),
        ),
    ] {
        let error = explain_link_log(
            &translation,
            &log.replace('@', &line.to_string()),
            &Source::new("s.glib", "P").span(0..1),
        );
        assert!(error.one_line().starts_with(&expected), "{}", error.one_line());
    }
}

#[test]
fn nothing_that_apples_compiler_refuses_reaches_the_driver() {
    let fragment = "varying vec3 vIdle;;\nfloat noise1(float x) { return x; };\nstruct S { float a; };\nfloat dot(float a) { return a; }\n\
        void main() { for (;;) { break; }; gl_FragColor = vec4(noise1(dot(vIdle.x)), dot(vIdle, vIdle), 0, 1); };";
    let translation = program("varying vec3 vIdle; void main() { gl_Position = gl_Vertex; }", fragment);
    let [vertex, body] = [0, 1].map(|stage| translation.shaders[stage].body.split_whitespace().collect::<String>());
    assert!(vertex.contains("vIdle=vec3(0);"), "{vertex}");
    assert!(
        !body.contains("floatnoise1")
            && !body.contains("(noise1")
            && !body.contains("floatdot")
            && body.contains(",dot(vIdle"),
        "{body}"
    );
    assert_eq!((body.matches("};").count(), body.matches(";;").count()), (1, 1), "{body}");
}

#[test]
fn a_log_line_that_cannot_be_read_is_kept() {
    let shader = fragment(CALLS_AN_EXTENSION).unwrap();
    let line = shader.marks.iter().find(|mark| mark.span.text() == "foo").unwrap().line;
    let found = explain_compile_log(
        &shader,
        &format!("0({line}) : error C1008: undefined variable \"foo\"\nglib_FragColor is on fire"),
        450,
    );
    assert!(found[0].one_line().starts_with("a.frag:2:30: error: `foo` is not declared"), "{found:?}");
    assert!(found[0].hints.contains(&"the driver adds: gl_FragColor is on fire".to_owned()));
}

const WORDS: &str = "void main ( ) { } [ ] ; , . = + * ? : 0 1.5 2f x y vec3 float int mat2 struct S const uniform in out varying attribute flat \
    layout location return for pow saturate texture2D shadow2D half gl_FragColor gl_FragData gl_TexCoord gl_PositionIn gl_FrontColorIn gl_in \
    ftransform EmitVertex mainImage iTime sampler2D \n \n#define \n#if \n#else \n#endif \n#version \n#include defined \" /* */ // \\ @ é";

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn no_shader_panics(words in proptest::collection::vec(proptest::sample::select(WORDS.split(' ').collect::<Vec<_>>()), 0..80), noise: String) {
        crate::testing::fuzz::shaders(words.join(" ").as_bytes());
        crate::testing::fuzz::shaders(noise.as_bytes());
        prop_assert_eq!(lexer::lex(&noise).map(|(_, range)| &noise[range]).collect::<String>(), noise.clone());
    }

    #[test]
    fn no_log_panics(log in "((0:|0\\(|ERROR: 0:)[0-9]{1,3}(\\([0-9]\\))?\\)? ?: (error: )?(syntax error|undeclared|[`'\"a( é]){0,6}\n){0,4}\\PC{0,9}") {
        crate::testing::fuzz::log(log.as_bytes());
        prop_assert!(!explain_compile_log(&fragment("void main();").unwrap(), &log, 450).is_empty());
    }

    #[test]
    fn every_mark_points_at_its_word_in_both_texts(
        lines in proptest::collection::vec((proptest::sample::select(&["gl_FragColor", "texture2D", "varying", "half", "main"][..]), 0..4_usize), 1..12),
    ) {
        let line = |(index, (name, form)): (usize, &(&str, usize))| match form {
            0 => format!("// {name} {index}"),
            1 => format!("/* {name}\n{name} {index} */"),
            2 => format!("const float my_{name}{index} = 1.;"),
            _ => format!("const\tvec2   my_{index} = vec2(2.,\n- -3.).yx, my_{name}{index} = my_{index};"),
        };
        let user: Vec<String> = lines.iter().enumerate().map(line).collect();
        let text = format!("#version 120\n{}\nvoid main() {{ gl_FragColor = vec4(1); }}", user.join("\n"));
        let shader = fragment(&text).unwrap();
        let output = shader.text(450, Coverage::AnyPart);
        let own: Vec<_> = shader.marks.iter().filter(|mark| mark.span.text().starts_with("my_")).collect();
        prop_assert_eq!(own.len(), text.matches("my_").count());
        for mark in own {
            prop_assert!(output.lines().nth(mark.line - 1).unwrap()[mark.column - 1..].starts_with(mark.span.text()));
        }
    }
}

#[test]
fn an_error_in_a_macro_names_its_body_and_its_use() {
    let source =
        Source::new("a.frag", "#define TWICE(x) (x + nope)\nvoid main() {\n  gl_FragColor = vec4(TWICE(1.)); }");
    let error = Unit::read(Stage::Fragment, &source, &Request::default(), &mut Files::default()).notes.all()[0].clone();
    assert!(error.one_line().starts_with("a.frag:1:23: error: `nope` is not declared"), "{}", error.one_line());
    assert_eq!((error.related[0].0.line(), error.related[0].0.text()), (3, "TWICE"));
}

#[test]
fn half_typed_text_still_gives_names_and_types() {
    let text = "struct Ray { vec3 from; };\nvoid main() { Ray ray; float a = ray. ; if (a > ) { a++; }\n mat2x3 later[2]; vec2 last = ";
    let unit = Unit::read(Stage::Fragment, &Source::new("a.frag", text), &Request::default(), &mut Files::default());
    let variables =
        unit.symbols.all.iter().filter_map(|it| Some(format!("{} {}", unit.symbols.spell(&it.shape)?, it.name)));
    assert_eq!(variables.collect::<Vec<_>>(), ["Ray ray", "float a", "mat2x3[] later", "vec2 last"]);
    assert_eq!(unit.notes.all().len(), 3);
}

#[test]
fn a_call_takes_its_type_from_the_overload_that_suits_it() {
    let functions = "struct S { float a; }; vec2 f(float x); vec2 f(float x) { return vec2(x); } vec3 f(int n);\n\
        vec4 f(S s, float x); mat2 f(float list[2]); mat3 f(vec2 a, float b); mat4 f(ivec2 a, float b);";
    for (call, expected) in [
        ("f(1.)", Some("vec2")),
        ("f(1)", Some("vec3")),
        ("f(S(1.), 2)", Some("vec4")),
        ("f(float[](1., 2.))", Some("mat2")),
        ("f(vec2(1), 2)", Some("mat3")),
        ("f(ivec2(1), 2)", None),
        ("f(gl_DepthRange.near)", None),
    ] {
        let source = Source::new("a.frag", format!("{functions} void main() {{ {call}; }}"));
        let mut unit = Unit::read(Stage::Fragment, &source, &Request::default(), &mut Files::default());
        let mut last = None;
        walk::expressions(&mut unit.tree, &mut |expression| last = unit.symbols.spell(&expression.shape));
        assert_eq!(last.as_deref(), expected, "{call}");
    }
}

#[test]
fn only_a_short_shader_with_no_loop_is_brief() {
    let is_brief = |body: &str| {
        let text = format!("void main() {{ vec4 c = gl_FragCoord; {body} gl_FragColor = c; }}");
        let request = Request { sources: vec![(Stage::Fragment, Source::new("a.frag", text))], ..Request::default() };
        translate(&request, &mut Files::default(), &mut Report::default()).unwrap().habits.is_brief
    };
    assert!(is_brief("c = sin(c);"));
    for long in ["for (;;) c++;", "while (c.x > 0.) c--;", "do c--; while (c.x > 0.);", &"c = sin(c);".repeat(200)] {
        assert!(!is_brief(long), "{long}");
    }
}
