//! The one place that changes the state: it applies the panels' actions, and takes in what other threads send.

mod commands;
mod dialogs;
mod editing;
mod events;
mod inputs;
mod panel_actions;
mod study;
mod tracing;
mod tweaks;

use super::action::{Action, SceneAction};
use super::panels;
use super::stage::{Order, Stage, Texel, Wishes};
use super::state::{Dialog, Driver, Leaving, State, Store};
use crate::gpu::{Companion, Gpu};
use crate::live::{Live, Watching};
use crate::render::{Pace, Rows, Watch};
use crate::scene::{Assignment, Options};
use events::{Event, Events};
use std::path::PathBuf;
use std::sync::mpsc::Receiver;
use std::time::Instant;

pub struct Launch {
    pub scene: PathBuf,
    pub options: Options,
    pub watching: Watching,
    pub assignments: Vec<Assignment>,
}

/// What the window is given by whatever hosts it.
pub struct Host<'a> {
    pub gpu: &'a Gpu,
    pub companion: &'a dyn Fn() -> Result<Companion, String>,
    pub pace: Pace,
    pub context: egui::Context,
    pub settings: Store,
    /// Has [`App::attend`] called soon. It is called from any thread.
    pub wake: Box<dyn Fn() + Send + Sync>,
}

/// Why the window should end.
pub enum Exit {
    Asked,
    Failed(String),
}

pub struct App {
    pub state: State,
    pub stage: Stage,
    pub exit: Option<Exit>,
    context: egui::Context,
    live: Live,
    events: Events,
    inbox: Receiver<Event>,
    /// What the render thread was last told.
    wishes: Wishes,
    is_gallery_open: bool,
    has_unseen_shot: bool,
    study: study::Study,
    /// How many numbers have been dragged.
    tweaks: u64,
    /// The first picture of an expression sets the inspector's range.
    fits_expression: bool,
}

impl App {
    pub fn new(host: Host<'_>, launch: Launch) -> Result<Self, String> {
        panels::theme::apply(&host.context);
        let (events, inbox) = Events::new(host.wake);
        let from_stage = events.clone();
        let stage = Stage::start(host.companion, host.pace, move |news| from_stage.send(Event::Stage(news)))?;
        let (from_loader, orders) = (events.clone(), stage.orders.clone());
        let live = Live::start(launch.watching, move |update| {
            let choices = update.loaded.choices.clone();
            from_loader.send(Event::Files {
                scene: update.path.clone(),
                texts: update.texts,
                inputs: update.inputs,
                choices,
                plan: update.loaded.plan.clone(),
            });
            orders.send(Order::Load(update.path, update.loaded));
        });
        let capabilities = &host.gpu.capabilities;
        let driver = Driver { texture_side: capabilities.texture_side, samples: capabilities.samples };
        let mut app = Self {
            state: State::new(host.settings, driver),
            stage,
            exit: None,
            context: host.context,
            live,
            events,
            inbox,
            wishes: Wishes::default(),
            is_gallery_open: false,
            has_unseen_shot: false,
            study: study::Study::default(),
            tweaks: 0,
            fits_expression: false,
        };
        if let Some(media) = &launch.options.media {
            app.state.settings.remember_media(media);
        }
        app.open(launch.scene, launch.options);
        app.state.scene.assignments = launch.assignments;
        if let Some(warning) = app.state.settings.warning.take() {
            app.state.warn(warning);
        }
        Ok(app)
    }

    /// One frame of the window.
    pub fn update(&mut self, ui: &mut egui::Ui) {
        if std::mem::take(&mut self.has_unseen_shot) {
            self.stage.orders.send(Order::Seen);
        }
        self.apply_all(panels::keys(ui.ctx(), &self.state));
        let actions = panels::show(ui, &self.state);
        if !actions.is_empty() {
            ui.ctx().request_repaint();
        }
        self.apply_all(actions);
    }

    pub fn apply_all(&mut self, actions: Vec<Action>) {
        let had_keys = self.state.scene_has_keys();
        let has_acted = !actions.is_empty();
        for action in actions {
            self.apply(action);
        }
        if has_acted {
            self.find_matches();
        }
        if !self.state.shows_editor() {
            self.end_tweak();
        }
        if had_keys && !self.state.scene_has_keys() {
            self.change_scene(SceneAction::TakeKeysBack);
        }
        self.tell_stage();
    }

    fn apply(&mut self, action: Action) {
        match action {
            Action::Command(command) => self.perform(command),
            Action::Open(path) => self.leave(Leaving::Open(path)),
            Action::Choose(place) => self.leave(Leaving::Choose(place)),
            Action::Drop(path) => self.take_dropped(path),
            Action::Scene(action) => self.change_scene(action),
            Action::Layout(action) => self.change_layout(action),
            Action::Editor(action) => self.change_text(action),
            Action::Trace(action) => self.change_trace(action),
            Action::Dialog(action) => self.answer_dialog(action),
            Action::CancelExport => self.order(Order::CancelExport),
        }
    }

    /// Does all that must go on whether or not the window is being drawn, and says whether it now needs drawing.
    pub fn attend(&mut self) -> bool {
        let mut needs_drawing = false;
        while let Ok(event) = self.inbox.try_recv() {
            needs_drawing |= self.receive(event);
        }
        if let Some(overlays) = self.state.documents.take_overlays() {
            self.live
                .set_overlays(overlays, self.state.workspace.editor.tweak.as_ref().and_then(|it| it.loose.clone()));
        }
        if self.state.shows_editor() {
            self.study.begin(self.state.scene.id, &self.events);
        }
        self.state.settings.save_when_settled();
        let now = Instant::now();
        needs_drawing |= self.state.notice.take_if(|notice| notice.until <= now).is_some();
        needs_drawing |= self.state.scene.sign_due.take_if(|due| *due <= now).is_some();
        self.tell_stage();
        needs_drawing
    }

    /// When [`Self::attend`] will have something to do, if no event comes first.
    pub fn next_due(&self) -> Option<Instant> {
        let State { documents, settings, notice, scene, .. } = &self.state;
        let notice_ends = notice.as_ref().map(|notice| notice.until);
        [documents.overlays_due, settings.save_due, notice_ends, scene.sign_due].into_iter().flatten().min()
    }

    /// In points.
    pub fn note_window_size(&mut self, size: [f32; 2]) {
        self.state.settings.window = size;
    }

    /// A frame has reached the screen.
    pub fn note_shown(&mut self) {
        let scene = &self.state.scene;
        if scene.shot.is_some() || scene.report.has_errors() {
            self.state.settings.note_good_start();
        }
    }

    /// Writes the settings and any unsaved text, and returns what to tell the user of the text.
    pub fn put_away(&mut self) -> Vec<String> {
        let lines = self.state.documents.rescue();
        self.state.settings.save();
        if !std::thread::panicking() && !matches!(self.exit, Some(Exit::Failed(_))) {
            self.state.settings.note_good_start();
        }
        lines
    }

    fn open(&mut self, path: PathBuf, options: Options) {
        let state = &mut self.state;
        let options = Options { media: options.media.or(state.settings.media.clone()), ..options };
        state.documents.discard();
        state.settings.remember(&path);
        state.workspace.forget_scene();
        state.scene = state.scene.next(path.clone(), options.clone());
        self.wishes = Wishes::default();
        self.stage.orders.send(Order::Open(state.scene.id, path.clone()));
        self.live.set_overlays(Default::default(), None);
        self.live.open(path, options);
    }

    /// The render thread gets it after all that was asked before it.
    fn order(&mut self, order: Order) {
        self.tell_stage();
        self.stage.orders.send(order);
    }

    fn tell_stage(&mut self) {
        let State { scene, settings, workspace, .. } = &self.state;
        let inspection = workspace.inspection;
        let has_inputs = scene.plan.as_ref().is_some_and(|plan| !plan.inputs.is_empty());
        let shows_inputs = has_inputs && settings.controls && !workspace.hides_panels;
        let wishes = Wishes {
            values: scene.values.clone(),
            camera: scene.camera.clone(),
            pointer: scene.pointer,
            is_playing: scene.is_playing,
            speed: scene.speed,
            size: scene.size,
            scale: settings.render_scale,
            samples: settings.samples,
            is_muted: settings.is_muted,
            watch: Watch {
                thumbnails: self.state.shows_strip(),
                inputs: shows_inputs,
                inspected: inspection.filter(|_| workspace.expression.is_none()).map(|open| open.subject),
                rows: workspace.rows.map(Rows::with_margin),
            },
            texel: inspection.and_then(|open| Some(Texel { at: open.texel?, layer: open.look.layer })),
            question: self.state.tracing().map(|tracing| tracing.question.clone()),
            expression: workspace.expression.clone(),
        };
        if wishes != self.wishes {
            self.wishes = wishes.clone();
            self.stage.orders.send(Order::Wish(Box::new(wishes)));
        }
        let is_gallery_open = matches!(workspace.dialog, Some(Dialog::Open(_)));
        if std::mem::replace(&mut self.is_gallery_open, is_gallery_open) != is_gallery_open {
            self.stage.orders.send(Order::Gallery(is_gallery_open));
        }
    }
}
