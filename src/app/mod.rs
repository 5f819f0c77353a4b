//! The window. `shell` owns the event loop, `ui` draws, and the rest is state that needs neither.

mod actions;
mod clock;
mod documents;
mod drafts;
mod exporting;
mod gallery;
mod paint;
mod player;
mod settings;
mod shell;
#[cfg(test)]
mod tests;
mod ui;
mod write_back;

pub use shell::run;

use crate::gpu::Gpu;
use crate::live::{Live, Update};
use crate::render::Viewer;
use crate::scene::Assignment;
use crate::source::{self, bundled};
use actions::Action;
use documents::Documents;
use exporting::Export;
use gallery::Gallery;
use player::Player;
use settings::Store;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

pub struct Launch {
    pub scene: PathBuf,
    pub poll: bool,
    pub assignments: Vec<Assignment>,
}

/// A line that shows for a moment over the picture.
struct Notice {
    text: String,
    is_error: bool,
    until: Instant,
}

pub struct App {
    gpu: Gpu,
    viewer: Rc<Viewer>,
    live: Live,
    updates: Receiver<Update>,
    player: Player,
    documents: Documents,
    settings: Store,
    gallery: Gallery,
    export: Option<Export>,
    view: ui::View,
    notice: Option<Notice>,
    /// Asked for while drawing, and done once the panels are laid out.
    actions: Vec<Action>,
    /// When the next frame is due, if no event comes first.
    wake_at: Option<Instant>,
    should_quit: bool,
}

impl App {
    fn new(gpu: &Gpu, context: &egui::Context, launch: Launch, settings: Store) -> Self {
        ui::theme::apply(context);
        let (sender, updates) = channel();
        let context = context.clone();
        let live = Live::start(launch.poll, move |update| {
            if sender.send(update).is_ok() {
                context.request_repaint();
            }
        });
        let mut app = Self {
            gpu: gpu.clone(),
            viewer: Rc::new(Viewer::new(gpu)),
            live,
            updates,
            player: Player::new(gpu, PathBuf::new()),
            documents: Documents::new(drafts::Drafts::new(settings.folder().join("unsaved"))),
            settings,
            gallery: Gallery::default(),
            export: None,
            view: ui::View::default(),
            notice: None,
            actions: Vec::new(),
            wake_at: None,
            should_quit: false,
        };
        app.open(launch.scene);
        app.player.assignments = launch.assignments;
        if let Some(warning) = app.settings.warning.take() {
            app.report(Err(warning));
        }
        app
    }

    /// One frame of the window.
    fn update(&mut self, ui: &mut egui::Ui) {
        self.wake_at = None;
        if let Some(update) = self.updates.try_iter().filter(|update| update.path == self.player.path).last() {
            self.documents.follow(&update.texts);
            // The question about text from an earlier run is asked in the editor.
            self.settings.editor |=
                self.player.is_loading && self.documents.open.iter().any(|document| document.left_over.is_some());
            let outcome = self.player.accept(update);
            outcome.err().into_iter().for_each(|problem| self.report(Err(problem)));
        }
        self.actions.extend(actions::from_input(ui.ctx(), self.view.dialog.is_some()));
        self.perform_actions(ui.ctx());
        ui::show(self, ui);
        if !self.actions.is_empty() {
            self.perform_actions(ui.ctx());
            ui.ctx().request_repaint();
        }
        self.continue_export();
        if let Some(overlays) = self.documents.take_overlays() {
            self.live.set_overlays(overlays);
        }
        let timers = [
            self.documents.overlays_due,
            self.settings.save_when_settled(),
            self.notice.as_ref().map(|notice| notice.until),
        ];
        timers.into_iter().flatten().for_each(|due| self.wake_by(due));
    }

    fn open(&mut self, path: PathBuf) {
        self.documents.discard();
        self.live.set_overlays(Default::default());
        self.live.open(path.clone());
        self.settings.remember(&path);
        self.view.forget_scene();
        self.player = Player::new(&self.gpu, path);
    }

    fn title(&self) -> String {
        format!(
            "{}{} - glibpad",
            if self.documents.has_unsaved() { "*" } else { "" },
            source::file_name(&self.player.path)
        )
    }

    fn is_bundled(&self) -> bool {
        bundled::holds(&self.player.path)
    }

    fn wake_by(&mut self, due: Instant) {
        self.wake_at = Some(self.wake_at.map_or(due, |earlier| earlier.min(due)));
    }

    /// Tells the user how something went. Failures stay longer, and go to the terminal too.
    fn report(&mut self, outcome: Result<String, String>) {
        let is_error = outcome.is_err();
        let (Ok(text) | Err(text)) = outcome;
        if is_error {
            crate::diagnostic::tell(&format!("warning: {text}"));
        }
        self.notice =
            Some(Notice { text, is_error, until: Instant::now() + Duration::from_secs(if is_error { 10 } else { 3 }) });
    }
}
