//! Opening, exporting, overlays, keys and settings.

use super::*;
use std::path::Path;

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

#[test]
fn a_scene_opens_by_path_by_dropping_from_the_recent_files_and_from_the_gallery() {
    let mut window = Window::tinted();
    window.folder.write("b.frag", "void main() { gl_FragColor = vec4(0, 0, 1, 1); }");
    window.folder.write("c.frag", "void main() { gl_FragColor = vec4(0, 1, 1, 1); }");
    window.harness.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(window.folder.path("b.frag"))));
    window.awaits([0, 0, 255]);
    window.command(Key::O);
    window.enter("Path of a .glib, .frag, .fs or .json file", "typo.glib");
    assert!(window.shows("There is no file typo.glib") && window.color() == [0, 0, 255]);
    window.enter("Path of a .glib, .frag, .fs or .json file", &window.folder.path("c.frag").display().to_string());
    window.awaits([0, 255, 255]);
    window.click("File");
    window.click("Open s.glib");
    window.awaits([51, 0, 0]);
    window.command(Key::O);
    window.until("every thumbnail", |window| window.state().thumbnails.len() == crate::source::bundled::scenes().len());
    window.click("Open hello");
    window.until("its controls", |window| window.shows("uStripes slider"));
}

#[test]
fn a_saved_picture_has_the_asked_size_and_the_shown_values_at_any_scale() {
    let mut window = Window::tinted();
    window.harness.set_pixels_per_point(2.0);
    window.enter("uRed value", "1");
    window.command(Key::P);
    window.enter("Width", "123");
    window.enter("Height", "45");
    window.click("Save");
    window.until("the file", |window| window.shows("Wrote "));
    let image = image::open(window.folder.path("s.png")).unwrap().into_rgb8();
    assert_eq!((image.dimensions(), image.get_pixel(0, 0).0), ((123, 45), [255, 0, 0]));
}

#[test]
fn a_clip_carries_on_from_the_shown_state_while_the_window_stays_as_it_is() {
    let script = "Texture2D 5 1 1\nRenderToTexture 5\nFragment a.frag\nProgram Count t 5\nFullscreenQuad\nRenderToTexture\nFullscreenQuad";
    let mut window = Window::open(&[
        ("s.glib", script),
        ("a.frag", "uniform sampler2D t; void main() { gl_FragColor = texture2D(t, vec2(0)) + 1. / 255.; }"),
    ]);
    [Key::Space, Key::R, Key::Period, Key::Period].into_iter().for_each(|key| window.press(key));
    window.command(Key::R);
    window.fill("File name", &window.folder.path("clip/%d.png").display().to_string());
    window.enter("Seconds", "0.05");
    window.click("Record");
    window.until("the files", |window| window.shows("Wrote "));
    let red = |frame: u32| {
        image::open(window.folder.path(&format!("clip/{frame}.png")))
            .ok()
            .map(|image| image.into_rgb8().get_pixel(0, 0)[0])
    };
    assert_eq!(([0, 1, 2, 3].map(red), window.color()), ([Some(4), Some(5), Some(6), None], [4; 3]));
}

#[test]
fn a_long_export_can_be_cancelled_and_leaves_nothing() {
    let mut window = Window::tinted();
    window.command(Key::R);
    window.enter("Seconds", "3000");
    window.click("Record");
    window.command(Key::Q);
    window.click("Let it finish");
    window.click("Cancel the export");
    window.until("it to stop", |window| window.state().export.is_none());
    let names: Vec<_> = std::fs::read_dir(window.folder.path(""))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    assert!(
        window.app().exit.is_none() && names.iter().all(|name| !name.contains("mp4") && !name.contains("part")),
        "{names:?}"
    );
}

#[test]
fn overlays_help_and_hiding_the_panels() {
    let mut window = Window::open(&[
        ("s.glib", &format!("{SCRIPT}MessageBox Drag <me>, please\nTeapot\nPopMatrix")),
        ("a.frag", TINT),
    ]);
    assert!(window.shows("Drag <me>, please"));
    window.click("Close the message");
    window.click("1 warning");
    assert!(!window.shows("Drag <me>") && window.shows("This pop has no"));
    let draws_axes = |window: &Window| {
        window
            .harness
            .output()
            .shapes
            .iter()
            .any(|clipped| matches!(&clipped.shape, egui::Shape::Text(text) if text.galley.text() == "Y"))
    };
    assert!(!draws_axes(&window));
    [Key::V, Key::F, Key::A].into_iter().for_each(|key| window.press(key));
    assert!(
        window.shows("Tint.uRed = 0.2")
            && window.shows("Tint.uMode = Off")
            && window.shows("still, ")
            && draws_axes(&window)
    );
    window.press(Key::F1);
    assert!(window.shows("Step one frame"));
    window.press(Key::Escape);
    window.press(Key::H);
    window.press(Key::U);
    assert!(window.shows("uRed slider"));
    window.press(Key::H);
    assert!(!window.shows("uRed slider") && window.harness.get_by_label("Picture").rect().width() > 780.0);
    window.harness.key_down(Key::F11);
    window.harness.step();
    assert!(
        window.harness.output().viewport_output[&egui::ViewportId::ROOT]
            .commands
            .contains(&egui::ViewportCommand::Fullscreen(true))
    );
}

#[test]
fn the_layout_is_remembered_and_damaged_settings_are_ignored_with_a_warning() {
    let mut window = Window::tinted();
    window.click("Editor");
    window.click("Controls");
    window.until("the settings", |window| {
        std::fs::read_to_string(window.folder.path("settings.json"))
            .is_ok_and(|text| text.contains("\"controls\": false"))
    });
    let mut window = window.reopen();
    assert!(window.shows("a.frag tab") && !window.shows("uRed slider"));
    for damaged in ["{\"editor\": tr", "{\"window\": [-5, 1e30]}"] {
        window.folder.write("settings.json", damaged);
        window = window.reopen();
        assert!(window.shows("are damaged") && window.shows("uRed slider"));
        assert_eq!(window.folder.read("settings.json.damaged"), damaged);
    }
}

#[test]
fn settings_of_version_1_open_whole() {
    let stored = r#"{"version":1,"window":[900.0,700.0],"controls":false,"controls_width":250.0,"editor":true,"editor_width":333.0,"passes":true,"axes":true,"values":true,"frame_rate":true,"recent":["/a/b.glib"]}"#;
    let folder = Folder::new(&[("settings.json", stored)]);
    let opened = serde_json::to_value(&*Store::load(Some(folder.path("settings.json")))).unwrap();
    let defaults = r#","editor_font":13.0,"render_scale":"auto","samples":1,"media":null,"is_muted":false}"#;
    assert_eq!(opened, serde_json::from_str::<serde_json::Value>(&stored.replace('}', defaults)).unwrap());
}
