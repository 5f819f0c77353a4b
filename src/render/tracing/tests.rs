use super::*;
use crate::glsl::Passage;
use crate::testing::{Folder, floats, run, unit};

const SHADER: &str = "struct S { float a; };
float twice(float x) { return 2. * x; }
#define HALF(v) (v / 2.)
void set(out float x) { x = 1.; }
void main() {
    vec2 p = gl_FragCoord.xy;
    float sum = 1. + twice(p.x + 1.) * 3., given;
    for (int i = 0; i < 3; i++) sum += float(i);
    if (p.x > 1.) p.y = HALF(sum);
    set(given); S s = S(1.);
    gl_FragColor = vec4(p, sum, s.a);
}";

/// What is drawn for the first `words` in the shader: its text, and the red of the two pixels.
fn paint(words: &str, time: u32) -> Result<(String, [f32; 2]), String> {
    let folder = Folder::new(&[("s.glib", "Fragment a.frag\nProgram A\nFullscreenQuad"), ("a.frag", SHADER)]);
    let mut renderer = folder.renderer([2, 1]);
    let (before, wanted) = words.split_once('|').unwrap_or(("", words));
    let start = SHADER.find(&words.replace('|', "")).unwrap() + before.len();
    let passage = Passage { path: folder.path("a.frag"), text: SHADER.into(), bytes: start..start + wanted.len() };
    let selection = Selection { pass: None, passage, time, face: 0 };
    let pass = selection.pass(&renderer.plan, 0)?;
    renderer.sampler = Some(Sampler::of(vec![pass]));
    run(&mut renderer, 0..1);
    let mut toolbox = Toolbox::new(renderer.plan.clone());
    toolbox.link(&renderer.gpu, &selection.needs(&renderer.plan, pass))?;
    let mut painting = Painting::new(&renderer, &selection, pass, &Inputs::default(), &toolbox)?;
    while !painting.work(&toolbox, renderer.pace)? {}
    let pixels = floats(&painting.texture);
    Ok((painting.painted.text, [pixels[0][0], pixels[1][0]]))
}

#[test]
fn a_selection_is_drawn_as_the_least_expression_that_holds_it() {
    for (words, time, text, reds) in [
        ("twice(p.x + 1.)", 0, "twice(p.x + 1.)", [3.0, 5.0]),
        ("+ twice(p", 0, "1. + twice(p.x + 1.) * 3.", [10.0, 16.0]),
        ("float |sum", 0, "sum", [10.0, 16.0]),
        ("twice(float |x", 0, "x", [1.5, 2.5]),
        ("i++) |sum", 0, "sum", [13.0, 19.0]),
        ("i++) |sum", 2, "sum", [11.0, 17.0]),
        ("HALF(sum)", 0, "HALF(sum)", [0.0, 9.5]),
        ("p.x > 1.", 0, "p.x > 1.", [0.0, 1.0]),
    ] {
        assert_eq!(paint(words, time), Ok((text.to_owned(), reds)), "{words}");
    }
}

#[test]
fn what_has_no_picture_says_why() {
    for (words, cause) in [
        ("3.", "a constant"),
        ("S |s", "no number or vector"),
        ("set(|given", "written by the call"),
        ("struct", "select an expression"),
    ] {
        assert!(paint(words, 0).unwrap_err().contains(cause), "{words}");
    }
}

#[test]
fn a_trace_leaves_the_simulation_as_it_was_and_another_pixel_needs_no_new_program() {
    let script = "Texture2D 5 2 2 format=rgba32f\nCompute a.comp\nProgram Count uCounts 5\nDispatch 2 2\nFragment a.frag\nProgram Show uCounts 5\nFullscreenQuad";
    let count = "#version 430\nlayout(local_size_x = 1) in; layout(rgba32f) uniform image2D uCounts;\n\
        void main() { ivec2 at = ivec2(gl_GlobalInvocationID); vec4 next = imageLoad(uCounts, at) + float(at.x + 1); imageStore(uCounts, at, next); }";
    let show = "uniform sampler2D uCounts; void main() { gl_FragColor = texture2D(uCounts, vec2(0)); }";
    let folder = Folder::new(&[("s.glib", script), ("a.comp", count), ("a.frag", show)]);
    let mut renderer = folder.renderer([2, 2]);
    renderer.sampler = Some(Sampler::looking_ahead());
    run(&mut renderer, 0..3);
    let mut toolbox = Toolbox::new(renderer.plan.clone());
    toolbox.link(&renderer.gpu, &Question::about(Spot::Invocation([0; 3])).needs(&renderer.plan, &[0])).unwrap();
    for (x, next) in [(0, 3.0), (1, 6.0), (1, 6.0)] {
        let question = Question::about(Spot::Invocation([x, 0, 0]));
        let mut examination = Examination::new(&renderer, &question, &[0], &Inputs::default()).unwrap();
        let answer =
            std::iter::repeat_with(|| examination.work(&mut toolbox, renderer.pace).unwrap()).flatten().next().unwrap();
        assert_eq!(answer.trace.to_json()["steps"][1]["value"][0], next);
    }
    assert_eq!(unit(&renderer, 5), [[3.0; 4], [6.0; 4], [3.0; 4], [6.0; 4]]);
}
