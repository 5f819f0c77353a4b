//! ISF effects.

use crate::{Project, assert_near, center, rgb};

fn effect(header: &str, main: &str) -> Project {
    Project::new(&[("e.fs", &format!("/*{{\n{header}\n}}*/\nvoid main() {{ {main} }}\n"))])
}

fn color(project: &Project, flags: &str) -> [u8; 3] {
    center(&project.render(format!("e.fs --size 8x4 {flags}").trim_end()))
}

#[test]
fn every_type_of_input_has_its_default_and_can_be_set() {
    let inputs = r#""INPUTS": [{"NAME": "f", "TYPE": "float", "MIN": 0.8, "MAX": 0}, {"NAME": "b", "TYPE": "bool"},
        {"NAME": "n", "TYPE": "long", "VALUES": [1, 5], "LABELS": ["One \"a\"", "Five, or so"], "DEFAULT": 5.0},
        {"NAME": "p", "TYPE": "point2D", "DEFAULT": [3, 51]}, {"NAME": "c", "TYPE": "color"}, {"NAME": "e", "TYPE": "event"},],"#;
    let project = effect(inputs, "gl_FragColor = vec4(b ? f : 1., float(n) / 25. + float(e), p.y / 255. + c.a, 1);");
    assert_eq!(color(&project, ""), [102, 51, 51]);
    assert_eq!(color(&project, "--set b=false --set n=1 --set p=0,0 --set c=0,0,0,.4"), [255, 10, 102]);
    assert_eq!(color(&project, "--set e=true --set f=0"), [0, 255, 51]);
    project.fails("render e.fs -o a.png --set n=2", 2, "Five, or so");
    assert_eq!(project.says("check e.fs"), "");
    project.assert_converts("e.fs", "--size 8x4 --set n=1");
}

#[test]
fn time_starts_at_zero_and_the_picture_is_its_colour_times_its_alpha() {
    let project = effect("", "gl_FragColor = vec4(TIME * 6., TIMEDELTA * 60., DATE.y, .4);");
    assert_eq!([color(&project, ""), color(&project, "--frame 5")], [[0, 0, 102], [51, 102, 102]]);
    assert_eq!(project.render("e.fs --size 1x1 --alpha").get_pixel(0, 0).0, [0, 0, 255, 102]);
}

#[test]
fn passes_see_the_latest_write_and_only_persistent_targets_outlast_a_frame() {
    let header = r#""INPUTS": [{"NAME": "q", "TYPE": "float", "DEFAULT": 0.5}], "PERSISTENT_BUFFERS": {"old": {"FLOAT": 1}},
        "PASSES": [{"TARGET": "small", "WIDTH": "floor($WIDTH * $q)", "HEIGHT": 3, "FLOAT": "true"}, {"TARGET": "old"}, {}]"#;
    let main = "if (PASSINDEX == 0) gl_FragColor = vec4(RENDERSIZE, IMG_THIS_PIXEL(small).x + IMG_THIS_PIXEL(old).x, 0); \
        else if (PASSINDEX == 1) gl_FragColor = IMG_THIS_PIXEL(old) + 10.; \
        else gl_FragColor = vec4(IMG_PIXEL(small, vec2(1)).rgb * vec3(IMG_SIZE(small).y, 1, 1) / 255., 1);";
    let project = effect(header, main);
    assert_eq!(color(&project, "--frame 3"), [12, 3, 30]);
    assert_eq!(color(&project, "--set q=.3"), [6, 3, 0]);
    project.assert_converts("e.fs", "--size 8x4 --frame 3");
}

#[test]
fn a_transition_takes_pictures_in_order_beside_those_that_it_imports() {
    let header = r#""INPUTS": [{"NAME": "endImage", "TYPE": "image"}, {"NAME": "startImage", "TYPE": "image", "LABEL": "From"}],
        "IMPORTED": {"tint": {"PATH": "art/my tint.png"}}"#;
    let project = effect(
        header,
        "gl_FragColor = vec4(IMG_NORM_PIXEL(startImage, vec2(.5, 7)).r, IMG_THIS_PIXEL(endImage).g, IMG_THIS_NORM_PIXEL(tint).b, 1);",
    );
    project.write_image("a.png", 1, &[[10; 3], [11; 3], [12; 3]]);
    project.write_image("b.png", 1, &[[20; 3]]);
    project.write_image("art/my tint.png", 1, &[[30; 3]]);
    let image = project.render("e.fs a.png b.png");
    assert_eq!((image.dimensions(), center(&image)), ((1, 3), [10, 20, 30]));
    assert!(project.says("check e.fs").contains("nothing feeds `startImage`, so it shows a test card"));
    project.assert_converts("e.fs a.png b.png", "--frame 0");
}

#[test]
fn its_own_vertex_shader_can_move_the_corners_and_use_the_old_names() {
    let project = effect(
        r#""INPUTS": [{"NAME": "k", "TYPE": "float", "DEFAULT": 0.4}]"#,
        "gl_FragColor = vec4(v, vv_FragNormCoord.y, 0, 1);",
    );
    project.write(
        "e.fs",
        String::from_utf8(project.read("e.fs")).unwrap().replace("void main", "varying float v;\nvoid main"),
    );
    project.write(
        "e.vs",
        "varying float v;\nvoid main() { vv_vertShaderInit(); v = k; gl_Position.x = min(gl_Position.x, 0.); }",
    );
    let image = project.render("e.fs --size 8x1");
    assert_near(rgb(&image, 3, 0), [102, 128, 0], 1);
    assert_eq!(rgb(&image, 4, 0), [0; 3]);
    project.assert_converts("e.fs", "--size 8x1");
}

#[test]
fn silence_is_a_half_in_a_wave_and_zero_in_a_spectrum() {
    let header = r#""INPUTS": [{"NAME": "w", "TYPE": "audio"}, {"NAME": "s", "TYPE": "audioFFT", "MAX": 17}]"#;
    let project =
        effect(header, "gl_FragColor = vec4(IMG_THIS_PIXEL(w).g, IMG_THIS_PIXEL(s).r, IMG_SIZE(s).x / 255., 1);");
    assert_eq!(color(&project, ""), [128, 0, 17]);
}

#[test]
fn a_mistake_in_the_header_is_an_error_on_its_own_line() {
    let cases = [
        (r#""CREDIT": "a" "b": 1"#, "not valid JSON"),
        (r#""INPUTS": [{"NAME": "a", "TYPE": "flaot"}]"#, "did you mean `float`"),
        (r#""INPUTS": [{"TYPE": "float"}]"#, "needs a `NAME`"),
        (r#""INPUTS": [{"NAME": "a\nTeapot", "TYPE": "image"}]"#, "cannot be a name"),
        (r#""INPUTS": [{"NAME": "a", "TYPE": "color", "DEFAULT": [1, "x"]}]"#, "must be 4 numbers"),
        (r#""INPUTS": 5"#, "must be a list"),
        (r#""IMPORTED": {"a": {"PATH": "gone.png"}}"#, "cannot find the file"),
        (r#""PASSES": [{"TARGET": "t", "WIDTH": "$WIDTH /"}]"#, "ends too soon"),
        (r#""PASSES": [{"TARGET": "t", "WIDTH": "$WIDHT"}]"#, "the picture's width?"),
        (r#""PASSES": [{"TARGET": "t", "HEIGHT": "$HEIGHT * 1e6"}]"#, "limit"),
        (&format!(r#""PASSES": [{}]"#, r#"{"TARGET": "t"},"#.repeat(65)), "the limit is 64 passes"),
    ];
    for (line, words) in cases {
        let project = effect(&format!("\"CATEGORIES\": [\"x\",],\n{line}"), "gl_FragColor = vec4(TIME);");
        let said = project.fails("render e.fs -o a.png", 1, words);
        assert!(said.contains("e.fs:3:"), "{said}");
    }
    effect(r#""INPUTS": []"#, "\n\nnope;").fails("check e.fs --format short", 1, "e.fs:6:1");
}

#[test]
fn a_slip_in_the_header_is_named_and_has_no_echo() {
    let body = "gl_FragColor = vec4(a + TIME);";
    let said = effect(r#""INPUTS": [{"NAME": "a", "TYPE": "flaot"}]"#, body).fails("check e.fs", 1, "1 error");
    assert!(!said.contains("not declared"), "{said}");
    effect(r#""INPUT": [{"NAME": "a", "TYPE": "float"}]"#, body).fails("check e.fs", 1, "did you mean `INPUTS`?");
    let surplus = r#""INPUTS": [{"NAME": "a", "TYPE": "long", "VALUES": [0], "LABELS": ["x", "y"]}]"#;
    assert!(effect(surplus, body).says("check e.fs").contains("no number for this label"));
}
