use super::*;
use crate::testing::{Folder, diagnose};

const SHADERS: [(&str, &str); 4] = [
    ("plain.frag", "uniform float uGain; uniform float uIdle; void main() { gl_FragColor = vec4(uGain); }"),
    ("read.frag", "uniform sampler2D uImage; void main() { gl_FragColor = texture2D(uImage, vec2(.5)); }"),
    (
        "both.frag",
        "uniform sampler2D a; uniform samplerCube b; void main() { gl_FragColor = texture2D(a, vec2(0)) + textureCube(b, vec3(1)); }",
    ),
    ("time.frag", "uniform float Timer; void main() { gl_FragColor = vec4(Timer); }"),
];

/// `;` parts the lines.
fn folder(script: &str) -> Folder {
    let folder = Folder::new(&SHADERS);
    folder.write("s.glib", script.replace("; ", "\n"));
    folder
}

#[test]
fn mistakes_are_named_at_their_line() {
    let cases = [
        (
            "Fragment plain.frag; Program P uGian 1 uIdle 2; Teapot",
            "2:11: warning: no shader of this program has a uniform `uGian` (did you mean `uGain`?)",
        ),
        (
            "Fragment plain.frag; Program P; Spehre 1; Teapot",
            "3:1: error: unknown command `Spehre` (did you mean `Sphere`?)",
        ),
        ("Fragment plain.frag; Program P uGain 1 uGain 2; Teapot", "2:19: warning: `uGain` is given twice"),
        (
            "Fragment plain.frag; Program P uGain [1 2]; Teapot",
            "2:17: warning: `uGain` is float, and this gives it 2 numbers",
        ),
        ("Fragment plain.frag; Program P; Program P; Teapot", "3:1: warning: two programs are called `P`"),
        ("Fragment plain.frag; Teapot", "1:10: warning: no `Program` line follows this shader"),
        ("Fragment Plain.FRAG; Program P; Teapot", "1:10: warning: `Plain.FRAG` differs in letter case"),
        (
            r"Fragment C:\Users\me\plain.frag; Program P; Teapot",
            r"1:10: warning: `C:\Users\me\plain.frag` is not on this machine",
        ),
        (
            "Fragment plian.frag; Program P; Teapot",
            "1:10: error: cannot find the file `plian.frag` (did you mean `plain.frag`?)",
        ),
        (
            "Fragment read.frag; Program P uImage 5; Teapot",
            "2:18: warning: `uImage` samples texture unit 5, which is empty",
        ),
        (
            "Texture2D 5 1 1; Fragment both.frag; Program P a 5 b 5; Teapot",
            "3:17: warning: `a` and `b` are two sampler types on one unit, 5",
        ),
        ("PushMatrix; Teapot", "1:1: warning: this push has no `PopMatrix`"),
        ("Teapot; PopMatrix", "2:1: warning: this pop has no `PushMatrix`"),
        ("Color 1 0 0", "1:1: warning: this scene draws nothing"),
        ("Texture2D 5 8 8; RenderToTexture 5; Teapot", "3:1: warning: this scene draws nothing on the screen"),
        ("RenderToTexture 5; Teapot", "1:1: error: unit 5 holds no texture"),
        (
            "Texture2D 5 8 8; Texture2D 6 8 9; RenderToTexture 5 6",
            "3:1: error: unit 6 is 8x9 and unit 5 is 8x8, but the outputs of a pass must be the same size",
        ),
        (
            "Texture2D 5 8 8; Texture2D 6 8 8; RenderToTexture 5 depth=6",
            "3:1: error: unit 6 is rgba8, so it cannot take depth",
        ),
        (
            "Texture2D 5 8 8; Texture2D 6 8 8 format=rgba8; SummedAreaTable 5 6",
            "3:1: error: a summed-area table must be r32f",
        ),
        ("Repeat 2; Teapot", "1:1: error: this block has no `End`"),
        ("Teapot; End", "2:1: error: this `End` has no `Once` or `Repeat`"),
        ("glBegin gl_lines; glVertex 0 0", "1:1: error: this `glBegin` has no `glEnd`"),
        ("Dispatch 1", "1:1: error: `Dispatch` needs a compute program"),
        ("Teapot; Animate; Sphere", "3:1: warning: nothing after `Animate` runs"),
    ];
    for (script, expected) in cases {
        let found = diagnose(&folder(script).path("s.glib"));
        assert!(
            found.first().is_some_and(|first| first.starts_with(&format!("s.glib:{expected}"))),
            "{script}\n{found:#?}"
        );
    }
}

#[test]
fn only_what_changes_by_itself_is_animated_and_only_feedback_has_history() {
    let offscreen = "Texture2D 5 8 8; RenderToTexture 5";
    let show = "RenderToTexture; Fragment read.frag; Program Show uImage 5; QuadXY";
    let cases = [
        ("Teapot".to_owned(), (false, false)),
        ("Fragment time.frag; Program P; Teapot".into(), (true, false)),
        ("Fragment time.frag; Program P Timer .5; Teapot".into(), (false, false)),
        (format!("{offscreen}; Clear; Teapot; {show}"), (false, false)),
        (format!("{offscreen}; Teapot; {show}"), (false, true)),
        (
            format!("{offscreen}; Once; Fragment read.frag; Program P uImage 5; FullscreenQuad; End; {show}"),
            (false, false),
        ),
        (format!("{offscreen}; Fragment read.frag; Program P uImage 5; FullscreenQuad; {show}"), (true, true)),
    ];
    for (script, expected) in cases {
        let plan = folder(&script).plan();
        assert_eq!((plan.animated, plan.has_history), expected, "{script}");
    }
}

#[test]
fn the_mouse_camera_leaves_filters_alone() {
    let plan = folder("Texture2D 5 8 8; RenderToTexture 5; QuadXY; RenderToTexture; Fragment read.frag; Program Show uImage 5; QuadXY").plan();
    assert_eq!(plan.passes.iter().map(|pass| pass.follows_camera).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn a_moved_value_survives_a_reload_unless_its_default_was_edited() {
    let plan = |line: &str| folder(&format!("Fragment plain.frag; Program P {line}; Teapot")).plan();
    let mut values = Values::default();
    values.assign(&plan("uGain <0 1 9>"), "P.uGain", &[7.0]).unwrap();
    for (line, expected) in [("uIdle <0 3 4>", 3.0), ("uIdle 3 uGain <0 1 20>", 7.0), ("uGain <0 2 20>", 2.0)] {
        let edited = plan(line);
        values.carry_over(&edited);
        assert_eq!(values.get(edited.controls().next().unwrap()), Some([expected].as_slice()));
    }
}

#[test]
fn a_control_in_a_shader_yields_to_the_program_line() {
    let folder = folder("Fragment c.frag; Program P b 9; Teapot");
    folder.write(
        "c.frag",
        "uniform float a; // <0 1 4> gain\nuniform float b; // <0 2 4>\nuniform vec4 c; // {1 0 0}\nvoid main() {}",
    );
    let plan = folder.plan();
    let controls: Vec<_> = plan.controls().map(|control| (control.name.as_str(), control.default().unwrap())).collect();
    assert_eq!(controls, [("a", [1.0].as_slice()), ("c", &[1.0, 0.0, 0.0, 1.0])]);
}

#[test]
fn noise_is_made_only_when_sampled_and_glmans_file_comes_first() {
    let folder = folder("Fragment n.frag; Program P; Teapot");
    folder.write("n.frag", "uniform sampler2D Noise2; uniform sampler3D Noise3; void main() { gl_FragColor = texture2D(Noise2, vec2(0)); }");
    let sizes = || folder.plan().textures[1..].iter().map(|texture| texture.extent.clone()).collect::<Vec<_>>();
    assert_eq!(sizes(), [Extent::Fixed([64, 64, 1])]);
    assert!(!folder.path("noise2d.064.tex").exists());
    folder.write("noise2d.064.tex", [1, 0, 0, 0, 1, 0, 0, 0, 9, 9, 9, 9]);
    assert_eq!(sizes(), [Extent::Fixed([1, 1, 1])]);
}

#[test]
fn a_repeat_with_a_bad_count_is_one_error_and_each_repeat_has_its_own_count() {
    assert_eq!(diagnose(&folder("Repeat many; Teapot; End").path("s.glib")).len(), 1);
    let plan = folder("Repeat <1 2 4>; Teapot; End; Repeat <1 3 4>; Teapot; End").plan();
    assert_eq!(plan.controls().map(|control| control.default().unwrap()[0]).collect::<Vec<_>>(), [2.0, 3.0]);
}

#[test]
fn the_sliders_of_a_vector_can_be_logarithmic() {
    let folder = folder("Fragment a.frag; Program P uSize <1 1  2 2  99 99 log>; FullscreenQuad");
    folder.write("a.frag", "uniform vec2 uSize; void main() { gl_FragColor = uSize.xyxy; }");
    let plan = folder.plan();
    let widget = plan.controls().next().unwrap().widget();
    assert!(matches!(widget, Some(script::Widget::Sliders { logarithmic: true, .. })));
}
