//! A trace beside the text, and an expression as a picture.

use super::*;
use crate::app::action::TraceAction;
use crate::render::tracing::{Question, Spot};

const SHADER: &str = "uniform float uStep; // <0 1 4>

float twice(float x) {
    return 2. * x;
}
float unused() {
    return 0.;
}
void main() {
    float sum = 0.;
    for (int i = 0; i < 4; i++) {
        sum += twice(uStep + float(i));
        if (i == 1) {
            sum -= 1.;
        }
    }
    float root = sqrt(gl_FragCoord.x - 3.);
    gl_FragColor = vec4(sum, root, 0, 1);
}
";

fn tracing() -> Window {
    let mut window = Window::open(&[
        ("s.glib", "WindowSize 40 40\nFragment a.frag\nProgram A\nFullscreenQuad\n"),
        ("a.frag", SHADER),
    ]);
    window.press(Key::U);
    window.press(Key::T);
    window.until("the trace", |window| window.shows("Line 12: sum = 19.0"));
    window
}

fn dimmed(window: &Window) -> Vec<usize> {
    let lines = &window.state().tracing().unwrap().listing.texts[&window.folder.path("a.frag")].lines;
    lines.iter().filter(|(_, line)| line.has_run == Some(false)).map(|(index, _)| index + 1).collect()
}

#[test]
fn choosing_a_turn_chooses_its_call_and_choosing_a_call_its_turn() {
    let mut window = tracing();
    assert!(
        window.shows("Turn 4 of 4 on line 11") && window.shows("Line 11: i = 3") && window.shows("Line 4: return 8.0")
    );
    assert_eq!(dimmed(&window), [6, 7, 8, 14, 15]);
    window.click("Previous turn on line 11");
    assert!(window.shows("Line 3: x = 3.0") && window.shows("Call 3 of 4"));
    window.click("Previous call on line 2");
    assert!(window.shows("Turn 2 of 4") && window.shows("Line 14: sum = 5.0"));
    assert_eq!(dimmed(&window), [6, 7, 8]);
    let plot = |window: &Window| {
        let lines = &window.state().tracing().unwrap().listing.texts[&window.folder.path("a.frag")].lines;
        lines[&10].choosers[0].plot.as_ref().unwrap().values.clone()
    };
    assert_eq!(plot(&window), [2.0, 5.0, 11.0, 19.0]);
    window.click("Line 11: i = 1");
    assert_eq!(plot(&window), [0.0, 1.0, 2.0, 3.0]);
}

#[test]
fn the_values_follow_the_pixel_the_sliders_and_the_typing() {
    let mut window = tracing();
    let picture = window.harness.get_by_label("Picture").rect();
    window.click_at(picture.left_center() + egui::vec2(1.5, 0.0));
    window.until("the NaN", |window| window.shows("first NaN is made at a.frag:17"));
    (0..6).for_each(|_| window.press(Key::ArrowRight));
    window.until("the next pixels", |window| window.shows(&format!("Line 17: root = {:?}", 4.5_f32.sqrt())));
    let key = window.shot().plan.controls().next().unwrap().key;
    window.ask(crate::app::action::SceneAction::SetValue(key, vec![2.0]));
    window.until("the slider's value", |window| window.shows("Line 12: sum = 27.0"));
    window.put_caret("sum = |0.");
    window.type_keys("10");
    window.until("the edit", |window| window.shows("Line 12: sum = 127.0"));
    window.click("Stop tracing");
    assert!(!window.shows("Line 12"));
}

#[test]
fn an_expression_is_drawn_in_the_inspector_and_follows_edits_around_it() {
    let mut window = tracing();
    let start = SHADER.find("gl_FragCoord.x - 3.").unwrap();
    window.ask(EditorAction::Edit(Edit::Select((start..start + 19).into())));
    window.command(Key::E);
    let least = |window: &Window| {
        let texture = window.shot().inspected.as_ref()?.texture.as_ref()?;
        Some(testing::floats(&Borrower::new(&window.gpu).open(texture).unwrap())[0][0])
    };
    window.until("the picture", |window| least(window) == Some(-2.5));
    assert_eq!(window.state().workspace.inspection.unwrap().look.range[0], -2.5);
    window.put_caret("|uniform");
    window.type_keys("/* more */");
    window.until("the load", |window| window.shot().plan.programs[0].0.shaders[1].source.text.starts_with("/*"));
    window.put_caret("- |3.");
    window.type_keys("1");
    window.until("the edited picture", |window| least(window) == Some(-12.5));
    window.click("Close the inspector");
    assert!(window.shows("Picture") && window.state().workspace.expression.is_none());
}

#[test]
fn a_paused_simulation_is_traced_as_it_last_ran_and_is_not_advanced() {
    let script = "Texture2D count 4 4 format=rgba32f\nRenderToTexture count\nFragment a.frag\nProgram Count\nFullscreenQuad\n\
        RenderToTexture\nFragment b.frag\nProgram Show\nFullscreenQuad\n";
    let count = "uniform sampler2D count;\nvoid main() {\nfloat old = texture2D(count, vec2(0)).r;\ngl_FragColor = vec4(old + 1.);\n}";
    let show = "uniform sampler2D count;\nvoid main() {\nfloat now = texture2D(count, vec2(0)).r;\ngl_FragColor = vec4(now);\n}";
    let mut window = Window::open(&[("s.glib", script), ("a.frag", count), ("b.frag", show)]);
    window.press(Key::Space);
    window.ask(TraceAction::Ask(Question { pass: Some("Count".into()), ..Question::about(Spot::Pixel([1, 1])) }));
    window.until("the advice", |window| window.shows("step once"));
    window.press(Key::Period);
    let frame = window.shot().moment.frame as f32;
    window.until("the step", |window| window.shows(&format!("Line 3: old = {frame:?}")));
    window.put_caret("old + |1.");
    window.type_keys("1");
    window.until("the edit", |window| window.shows(&format!("Line 4: gl_FragColor = ({:?}", frame + 11.0)));
    window.ask(TraceAction::Ask(Question::about(Spot::Pixel([1, 1]))));
    window.until("the screen's pass", |window| window.shows(&format!("Line 3: now = {:?}", frame + 1.0)));
}

#[test]
fn a_corner_of_what_is_at_the_pixel_can_be_traced() {
    let vertex = "void main() {\nfloat x = gl_Vertex.x;\ngl_Position = gl_Vertex;\n}";
    let script = "Vertex a.vert\nProgram A\nTriangles -9 -1 0  9 -1 0  .5 9 0\n";
    let mut window = Window::open(&[("s.glib", script), ("a.vert", vertex)]);
    window.press(Key::T);
    window.until("the pixel", |window| window.shows("gl_FragColor = "));
    window.click("Vertex");
    window.until("the vertex", |window| window.shows("Line 2: x = 0.5"));
}

#[test]
fn a_pass_that_is_chosen_in_the_bar_is_shown_and_the_arrows_move_in_it() {
    let script = "Texture2D first 8 8\nRenderToTexture first\nFragment a.frag\nProgram Early\nFullscreenQuad\n\
        RenderToTexture\nFragment b.frag\nProgram Late\nFullscreenQuad\n";
    let early = "void main() {\nfloat x = gl_FragCoord.x;\ngl_FragColor = vec4(x);\n}";
    let late = "uniform sampler2D first; void main() { gl_FragColor = texture2D(first, vec2(0)); }";
    let mut window = Window::open(&[("s.glib", script), ("a.frag", early), ("b.frag", late)]);
    window.press(Key::T);
    window.until("the trace", |window| window.shows("gl_FragColor = "));
    window.click("Traced pass");
    window.click("Early");
    window.until("the pass", |window| {
        window.shows("After Early") && window.shows("Texels") && window.shows("Line 2: x = 4.5")
    });
    window.press(Key::ArrowLeft);
    window.until("the next pixel", |window| window.shows("Line 2: x = 3.5"));
}
