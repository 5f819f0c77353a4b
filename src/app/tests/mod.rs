//! The window's features, driven through its accessibility tree.

mod controls;
mod editing;
mod imported;
mod inspecting;
mod navigating;
mod soak;
mod tracing;
mod waiting;
mod writing;

use super::action::{Action, EditorAction};
use super::controller::{App, Host, Launch};
use super::stage::{Order, Shot};
use super::state::{State, Store};
use super::text::{Edit, Selection};
use crate::gpu::{Borrower, Gpu};
use crate::live::Watching;
use crate::picture::Picture;
use crate::render::{Pace, SliceSize};
use crate::testing::{self, Folder, eventually, gpu};
use egui::{Key, Modifiers, Pos2, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use std::path::PathBuf;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

struct Window {
    harness: Harness<'static, Option<App>>,
    folder: Folder,
    gpu: Gpu,
}

const TINT: &str = "uniform float uRed; uniform bool uOn; uniform int uMode; uniform vec4 uTint;\n\
    void main() { gl_FragColor = vec4(uRed, float(uOn) * .2 + float(uMode) * .4, uTint.b * uTint.a, 1); }\n";
const SCRIPT: &str =
    "Fragment a.frag\nProgram Tint uRed <0 .2 1> uOn <false> uMode <Off Half Full> uTint {0 0 0}\nFullscreenQuad\n";

fn start(context: &egui::Context, scene: PathBuf, settings: PathBuf, slices: SliceSize, watching: Watching) -> App {
    let gpu = gpu();
    let host = Host {
        gpu: &gpu,
        companion: &|| gpu.companion(),
        pace: Pace { size: slices, takes_turns: true },
        context: context.clone(),
        settings: Store::load(Some(settings)),
        wake: Box::new(|| {}),
    };
    App::new(host, Launch { scene, options: Default::default(), watching, assignments: Vec::new() }).unwrap()
}

fn settle_stage(app: &App) {
    let (sender, receiver) = channel();
    app.stage.orders.send(Order::Settle(sender));
    assert_eq!(receiver.recv_timeout(Duration::from_secs(120)), Err(RecvTimeoutError::Disconnected));
}

/// The test process must not end while a thread is inside the driver.
impl Drop for Window {
    fn drop(&mut self) {
        let has_stopped = self.app().stage.stop(Duration::from_secs(120));
        assert!(has_stopped || std::thread::panicking());
    }
}

impl Window {
    fn tinted() -> Self {
        Self::open(&[("s.glib", SCRIPT), ("a.frag", TINT)])
    }

    fn open(files: &[(&str, &str)]) -> Self {
        Self::in_folder(Folder::new(files))
    }

    fn in_folder(folder: Folder) -> Self {
        let scene = folder.path("s.glib");
        Self::launch(folder, scene, Pace::beside_a_window(&gpu()).size)
    }

    fn launch(folder: Folder, scene: PathBuf, slices: SliceSize) -> Self {
        let (gpu, settings) = (gpu(), folder.path("settings.json"));
        let update = move |ui: &mut egui::Ui, app: &mut Option<App>| {
            let app = app
                .get_or_insert_with(|| start(ui.ctx(), scene.clone(), settings.clone(), slices, Watching::new(false)));
            app.attend();
            app.update(ui);
        };
        let harness =
            Harness::builder().with_size([800.0, 600.0]).with_step_dt(1.0 / 60.0).build_ui_state(update, None);
        let mut window = Self { harness, folder, gpu };
        window.until("the first load", |window| window.state().scene.loads > 0);
        window
    }

    /// As after a crash: nothing is put away.
    fn reopen(mut self) -> Self {
        let folder = std::mem::replace(&mut self.folder, Folder::new(&[]));
        drop(self);
        Self::in_folder(folder)
    }

    fn app(&self) -> &App {
        self.harness.state().as_ref().unwrap()
    }

    fn app_mut(&mut self) -> &mut App {
        self.harness.state_mut().as_mut().unwrap()
    }

    fn state(&self) -> &State {
        &self.app().state
    }

    fn shot(&self) -> &Shot {
        self.state().scene.shot.as_ref().unwrap()
    }

    fn ask(&mut self, action: impl Into<Action>) {
        self.app_mut().apply_all(vec![action.into()]);
    }

    /// Lets the panels and the render thread answer each other a few times.
    fn settle(&mut self) {
        for _ in 0..4 {
            self.harness.step();
            settle_stage(self.app());
        }
        self.harness.run_steps(2);
        let problems = testing::text(&self.state().scene.report);
        assert!(!problems.contains("GL reports"), "{problems}");
    }

    #[track_caller]
    fn wait_for(&mut self, what: &str, is_so: impl Fn(&Self) -> bool) {
        eventually(what, || {
            self.harness.step();
            is_so(self)
        });
    }

    #[track_caller]
    fn until(&mut self, what: &str, is_so: impl Fn(&Self) -> bool) {
        self.wait_for(what, is_so);
        self.settle();
    }

    fn picture(&self) -> Picture {
        Borrower::new(&self.gpu).open(&self.shot().screen).unwrap().read(false)
    }

    fn color(&self) -> [u8; 3] {
        if self.state().scene.shot.is_some() { self.picture().bytes()[..3].try_into().unwrap() } else { [0; 3] }
    }

    /// Points at a place in the inspector, from 0 to 1 across it and down it.
    fn point_at(&mut self, x: f32, y: f32) {
        self.harness.hover_at(self.harness.get_by_label("Texels").rect().lerp_inside([x, y]));
        self.settle();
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

    /// Without waiting for the scene.
    fn command_now(&mut self, key: Key) {
        self.harness.key_press_modifiers(Modifiers::COMMAND, key);
        self.harness.run_steps(4);
    }

    fn text(&self) -> String {
        self.harness.get_by_label("Source text").value().unwrap()
    }

    fn type_keys(&mut self, keys: &str) {
        keys.chars().for_each(|key| self.harness.event(egui::Event::Text(key.into())));
        self.settle();
    }

    /// Puts the caret at the `|` within these words of the editor's text, and gives that the keys.
    fn put_caret(&mut self, words: &str) {
        let offset = self.text().find(&words.replace('|', "")).unwrap() + words.find('|').unwrap();
        self.harness.get_by_label("Source text").focus();
        self.ask(EditorAction::Edit(Edit::Select(Selection::at(offset))));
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
