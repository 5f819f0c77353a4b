//! What the editor does for the writer: completion, search, and numbers that can be dragged.

use super::*;

const SHADER: &str = "const float RED = 0.2;\nfloat dim(float x) { return x; }\nvoid main() {\n    float list[1];\n    vec3 rest = vec3(0, 0, 0);\n    \
    gl_FragColor = vec4(dim(RED), rest.g, float(list.length()) * .2, 1);\n}\n";

fn writing() -> Window {
    let mut window = Window::open(&[("s.glib", "Fragment a.frag\nProgram A\nFullscreenQuad\n"), ("a.frag", SHADER)]);
    window.click("Editor");
    window.click("a.frag tab");
    window.until("the outline", |window| window.state().workspace.editor.knowledge.has_programs());
    window
}

fn caret_line(window: &Window) -> usize {
    let text = &window.state().document().unwrap().text;
    text.line_of(text.selection().caret) + 1
}

/// In the default font.
fn place_of(window: &Window, line: usize, column: usize) -> Pos2 {
    window.harness.get_by_label("Source text").rect().min
        + egui::vec2(34.0 + 7.83 * (column as f32 - 0.5), 17.0 * line as f32 - 2.0)
}

fn hold(window: &mut Window, at: Pos2, pressed: bool) {
    let modifiers = if pressed { Modifiers::COMMAND } else { Modifiers::NONE };
    window.harness.event(egui::Event::ModifiersChanged(modifiers));
    window.harness.event(egui::Event::PointerMoved(at));
    window.harness.event(egui::Event::PointerButton {
        pos: at,
        button: egui::PointerButton::Primary,
        pressed,
        modifiers,
    });
    window.settle();
}

fn program_key(window: &Window) -> crate::base::digest::Digest {
    window.shot().plan.programs[0].0.key
}

#[test]
fn typing_offers_names_and_then_the_signature() {
    let mut window = writing();
    window.put_caret("0, 0);|");
    window.type_keys(" rest.g = di");
    assert!(window.shows("Complete dim") && window.shows("Complete distance"));
    window.press(Key::Enter);
    window.type_keys("(");
    assert!(window.shows("float dim(float x)") && !window.shows("Complete"));
    window.type_keys(".4);");
    window.awaits([51, 102, 51]);
    assert!(!window.shows("float dim(float x)"));
}

#[test]
fn hovering_gives_help_and_f12_goes_to_the_definition() {
    let mut window = writing();
    window.harness.hover_at(place_of(&window, 6, 9));
    window.until("the help", |window| window.shows("The colour that this pixel is given"));
    window.put_caret("di|m(RED");
    window.press(Key::F12);
    assert_eq!(caret_line(&window), 2);
}

#[test]
fn find_replace_go_to_line_and_font_size() {
    let mut window = writing();
    window.put_caret("|const");
    window.command(Key::H);
    window.type_keys("red");
    assert!(window.shows("1 of 2"));
    window.press(Key::Enter);
    assert!(window.shows("2 of 2") && caret_line(&window) == 6);
    window.folder.write("a.frag", format!("{SHADER}// red"));
    window.until("a third match", |window| window.state().workspace.editor.matches.len() == 3);
    window.folder.write("a.frag", SHADER);
    window.until("two again", |window| window.state().workspace.editor.matches.len() == 2);
    window.press(Key::Tab);
    window.type_keys("TONE");
    window.click("Replace all");
    assert_eq!(window.text(), SHADER.replace("RED", "TONE"));
    window.command(Key::G);
    window.type_keys("4");
    window.press(Key::Enter);
    window.command(Key::Slash);
    assert!(window.text().contains("    // float list[1];"));
    window.command(Key::Plus);
    assert_eq!((window.state().settings.editor_font, window.harness.ctx.zoom_factor()), (14.0, 1.0));
}

#[test]
fn a_dragged_number_moves_the_picture_with_one_program_and_is_undone_at_once() {
    let mut window = writing();
    let start = place_of(&window, 1, 20);
    hold(&mut window, start, true);
    window.harness.event(egui::Event::PointerMoved(start + egui::vec2(40.0, 0.0)));
    window.awaits([102, 0, 51]);
    let loose = program_key(&window);
    for (points, red, written) in [(80.0, 153, "0.6"), (120.0, 204, "0.8")] {
        window.harness.event(egui::Event::PointerMoved(start + egui::vec2(points, 0.0)));
        window.awaits([red, 0, 51]);
        assert_eq!((program_key(&window), window.text()), (loose, SHADER.replace("0.2", written)));
    }
    hold(&mut window, start + egui::vec2(120.0, 0.0), false);
    window.until("the text's own program", |window| program_key(window) != loose);
    assert_eq!(window.color(), [204, 0, 51]);
    window.command(Key::Z);
    assert_eq!(window.text(), SHADER);
}

#[test]
fn a_number_that_must_be_a_constant_is_dragged_through_the_compiler() {
    let mut window = writing();
    let start = place_of(&window, 4, 16);
    hold(&mut window, start, true);
    window.harness.event(egui::Event::PointerMoved(start + egui::vec2(12.0, 0.0)));
    window.awaits([51, 0, 153]);
    assert!(!window.state().scene.report.has_errors());
}

#[test]
fn a_colour_is_picked_in_the_text() {
    let mut window = writing();
    window.click("Colour on line 5");
    window.enter("Literal green", "0.4");
    window.awaits([51, 102, 51]);
    assert_eq!(window.text(), SHADER.replace("(0, 0, 0)", "(0, 0.4, 0)"));
}

#[test]
fn one_key_gives_a_number_a_slider() {
    let mut window = writing();
    window.put_caret("0.|2");
    window.command(Key::L);
    window.until("the slider", |window| window.shot().plan.controls().any(|control| control.name == "uRed"));
    assert_eq!(window.color(), [51, 0, 51]);
}

#[test]
fn a_long_text_shows_the_line_that_is_gone_to() {
    let mut window = writing();
    window.fill("Source text", &format!("{}oops\n{SHADER}", "// filler\n".repeat(5000)));
    window.until("the error", |window| window.state().scene.report.has_errors());
    window.harness.key_press_modifiers(Modifiers::COMMAND, Key::Home);
    window.settle();
    assert!(!window.shows("Problem on line"));
    window.command(Key::G);
    window.type_keys("5001");
    assert!(window.shows("Problem on line"));
}
