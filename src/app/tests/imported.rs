//! Scenes of other formats: their tabs, their saving, and their inputs.

use super::*;

fn shader(name: &str, red: &str) -> String {
    let common = format!(r#"{{"type": "common", "code": "// caf\u00e9\r\n#define RED {red}\r\n"}}"#);
    let image = r#"{"type":"image", "code":"void mainImage(out vec4 c, vec2 p) { c.r = RED; }", "odd": [1.50, null]}"#;
    format!("{{\"info\": {{\"name\": \"{name}\", \"username\": \"Ann\"}},\r\n\t\"renderpass\": [{image}, {common}]}}")
}

fn open(name: &str, text: &str) -> Window {
    let folder = Folder::new(&[(name, text)]);
    let scene = folder.path(name);
    Window::launch(folder, scene, Pace::beside_a_window(&gpu()).size)
}

#[test]
fn a_pass_is_a_tab_whose_errors_have_its_lines_and_saving_changes_only_its_string() {
    let original = shader("Dawn", ".2");
    let mut window = open("s.json", &original);
    window.awaits([51, 0, 0]);
    assert!(window.shows("Dawn") && window.shows("by Ann") && window.state().title() == "Dawn - glibpad");
    window.press(Key::E);
    assert!(window.shows("Image tab") && !window.shows("s.json tab"));
    window.click("Common tab");
    window.fill("Source text", "\n\n#define RED nope\n");
    window.until("the error", |window| window.shows("Problem on line 3"));
    window.fill("Source text", "// \"café\"\n#define RED .4\n");
    window.awaits([102, 0, 0]);
    assert_eq!(window.folder.read("s.json"), original);
    window.command(Key::S);
    assert_eq!(window.folder.read("s.json"), shader("Dawn", ".4").replace(r"caf\u00e9", r#"\"café\""#));
    window.folder.write("s.json", shader("Dusk", ".6"));
    window.awaits([153, 0, 0]);
    assert!(!window.state().documents.has_unsaved() && window.state().documents.open[1].text.contains(".6"));
}

#[test]
fn a_file_of_many_offers_a_choice_and_each_is_saved_in_its_own_place() {
    let both = |red: &str| format!("[{}, {}]", shader("Dawn", ".2"), shader("Dusk", red));
    let mut window = open("s.json", &both(".4"));
    window.click("Open Dusk");
    window.awaits([102, 0, 0]);
    assert!(window.state().scene.report.all().is_empty());
    window.press(Key::E);
    window.click("Common tab");
    window.fill("Source text", "// café\n#define RED .8\n");
    window.click("2 of 2");
    window.click("Open Dawn");
    window.click("Save");
    window.awaits([51, 0, 0]);
    let parse = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
    assert_eq!(parse(&window.folder.read("s.json")), parse(&both(".8")));
}

#[test]
fn an_input_takes_a_dropped_or_chosen_picture_and_can_be_emptied() {
    let script = "Texture2D photo input\nFragment a.frag\nProgram P\nFullscreenQuad\n";
    let show = "uniform sampler2D photo; void main() { gl_FragColor = texture(photo, vec2(.5)); }";
    let mut window = Window::open(&[("s.glib", script), ("a.frag", show)]);
    assert!(window.shows("Test card") && window.shot().thumbnails.len() == 1);
    for (name, color) in [("a.png", [10, 20, 30]), ("b.png", [40, 50, 60])] {
        image::RgbImage::from_pixel(2, 2, color.into()).save(window.folder.path(name)).unwrap();
    }
    window.ask(Action::Drop(window.folder.path("a.png")));
    window.awaits([10, 20, 30]);
    window.folder.write("cut.png", b"\x89PNG\r\n\x1a\n");
    window.ask(Action::Drop(window.folder.path("cut.png")));
    window.until("the refusal", |window| window.shows("cut.png"));
    assert!(!window.state().scene.report.has_errors() && window.state().scene.options.feeds[0].path.ends_with("a.png"));
    window.click("Choose photo");
    let path = window.folder.path("b.png");
    window.enter("Path of the file", path.to_str().unwrap());
    window.awaits([40, 50, 60]);
    window.click("Empty photo");
    window.until("the test card", |window| window.shows("Test card"));
}

#[test]
fn a_slider_from_a_directive_is_written_back_into_it() {
    let text = "#iUniform float k = 0.2 in { 0.0, 1.0 }\nvoid mainImage(out vec4 c, vec2 p) { c.r = k; }";
    let mut window = open("a.glsl", text);
    window.enter("k value", "0.6");
    window.command(Key::U);
    assert_eq!(window.folder.read("a.glsl"), text.replace("0.2", "0.6"));
}

const EFFECT: &str = r#"/*{ "INPUTS": [
  { "NAME": "mode", "LABEL": "Blend mode", "TYPE": "long", "VALUES": [2, 4], "LABELS": ["Dim", "Less dim"], "DEFAULT": 2 },
  { "NAME": "at", "TYPE": "point2D", "MIN": [0, 0], "MAX": [1, 1], },
  { "NAME": "on", "TYPE": "bool", "DEFAULT": false },
  { "NAME": "bump", "TYPE": "event" } ],
  "PASSES": [{ "TARGET": "sum", "PERSISTENT": true }] }*/
void main() { gl_FragColor = vec4(float(mode) / 10., at.x, IMG_THIS_PIXEL(sum).b + (bump ? .2 : 0.), 1); }"#;

#[test]
fn an_effects_controls_have_labels_a_handle_and_a_button_and_write_back_to_its_header() {
    let mut window = open("e.fs", EFFECT);
    window.awaits([51, 0, 0]);
    assert!(window.shows("Blend mode"));
    window.click("bump button");
    window.awaits([51, 0, 51]);
    window.click("mode choice");
    window.click("Less dim");
    window.click("on switch");
    let [picture, handle] = ["Picture", "at handle"].map(|label| window.harness.get_by_label(label).rect());
    window.drag(handle.center(), picture.right_top() - handle.center());
    window.awaits([102, 255, 51]);
    window.command(Key::U);
    let expected = EFFECT.replace(r#"": 2 }"#, r#"": 4 }"#).replace("false", "true");
    assert_eq!(
        window.folder.read("e.fs"),
        expected.replace(r#"{ "NAME": "at""#, r#"{ "DEFAULT": [1, 1], "NAME": "at""#)
    );
}

#[test]
fn a_filter_is_drawn_at_the_size_of_its_picture() {
    let mut window =
        open("a.frag", "uniform sampler2D photo; void main() { gl_FragColor = texture2D(photo, vec2(0)); }");
    image::RgbImage::from_pixel(30, 20, [9, 8, 7].into()).save(window.folder.path("p.png")).unwrap();
    window.ask(Action::Drop(window.folder.path("p.png")));
    window.awaits([9, 8, 7]);
    window.until("its size", |window| window.shot().size == [30, 20]);
}
