//! The window's features, driven through its accessibility tree.

mod controls;
mod editing;
mod inspecting;
mod navigating;
mod soak;

use super::settings::Store;
use super::{App, Launch};
use crate::testing::{self, Folder, eventually, gpu};
use egui::{Key, Modifiers, Pos2, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

struct Window {
    harness: Harness<'static, Option<App>>,
    folder: Folder,
}

const TINT: &str = "uniform float uRed; uniform bool uOn; uniform int uMode; uniform vec4 uTint;\n\
    void main() { gl_FragColor = vec4(uRed, float(uOn) * .2 + float(uMode) * .4, uTint.b * uTint.a, 1); }\n";
const SCRIPT: &str =
    "Fragment a.frag\nProgram Tint uRed <0 .2 1> uOn <false> uMode <Off Half Full> uTint {0 0 0}\nFullscreenQuad\n";

impl Window {
    fn tinted() -> Self {
        Self::open(&[("s.glib", SCRIPT), ("a.frag", TINT)])
    }

    fn open(files: &[(&str, &str)]) -> Self {
        Self::in_folder(Folder::new(files))
    }

    fn in_folder(folder: Folder) -> Self {
        let (scene, settings) = (folder.path("s.glib"), folder.path("settings.json"));
        let update = move |ui: &mut egui::Ui, app: &mut Option<App>| {
            let launch = || Launch { scene: scene.clone(), poll: false, assignments: Vec::new() };
            app.get_or_insert_with(|| App::new(&gpu(), ui.ctx(), launch(), Store::load(Some(settings.clone()))))
                .update(ui);
        };
        let harness =
            Harness::builder().with_size([800.0, 600.0]).with_step_dt(1.0 / 60.0).build_ui_state(update, None);
        let mut window = Self { harness, folder };
        window.until("the first load", |window| !window.app().player.is_loading);
        window
    }

    fn app(&self) -> &App {
        self.harness.state().as_ref().unwrap()
    }

    fn settle(&mut self) {
        self.harness.run_steps(4);
        assert!(self.app().player.renderer.as_ref().is_none_or(|renderer| renderer.check().is_ok()));
    }

    #[track_caller]
    fn until(&mut self, what: &str, is_so: impl Fn(&Self) -> bool) {
        eventually(what, || {
            self.harness.step();
            is_so(self)
        });
        self.settle();
    }

    fn color(&self) -> [u8; 3] {
        self.app().player.renderer.as_ref().map_or([0; 3], |renderer| testing::pixel(renderer, 0, 0))
    }

    #[track_caller]
    fn awaits(&mut self, color: [u8; 3]) {
        self.until(&format!("a picture of {color:?}"), |window| window.color() == color);
    }

    fn shows(&self, words: &str) -> bool {
        self.harness.query_all_by_label_contains(words).next().is_some()
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        self.harness.get_by_label(label).click();
        self.settle();
    }

    fn click_at(&mut self, at: Pos2) {
        self.drag(at, Vec2::ZERO);
    }

    fn drag(&mut self, from: Pos2, by: Vec2) {
        let button = |pos: Pos2, pressed: bool| egui::Event::PointerButton {
            pos,
            button: egui::PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        for event in [
            egui::Event::PointerMoved(from),
            button(from, true),
            egui::Event::PointerMoved(from + by),
            button(from + by, false),
        ] {
            self.harness.event(event);
        }
        self.settle();
    }

    fn press(&mut self, key: Key) {
        self.harness.key_press(key);
        self.settle();
    }

    fn command(&mut self, key: Key) {
        self.harness.key_press_modifiers(Modifiers::COMMAND, key);
        self.settle();
    }

    /// Replaces the text of a field or of the editor.
    #[track_caller]
    fn fill(&mut self, label: &str, text: &str) {
        self.harness.get_by_label(label).focus();
        self.settle();
        self.command(Key::A);
        self.harness.event(egui::Event::Text(text.into()));
        self.settle();
    }

    #[track_caller]
    fn enter(&mut self, label: &str, text: &str) {
        self.fill(label, text);
        self.press(Key::Enter);
    }
}
