//! All that the window knows. Panels read it, and only `controller` changes it.

mod dialog;
mod documents;
mod drafts;
mod editor;
mod scene;
mod settings;
mod start_mark;
mod tracing;
mod workspace;
pub mod write_back;

pub use dialog::{Browsing, Dialog, ExportForm, Leaving, PathPrompt};
pub use documents::{Document, Documents};
pub use editor::{Bar, Completion, Editor, Focus, Reveal, Tweak};
pub use scene::OpenScene;
pub use settings::{Settings, Store, remembered_media};
pub use tracing::Tracing;
pub use workspace::{Inspection, Mover, Workspace};

use crate::gpu::Loan;
use crate::source;
use drafts::Drafts;
use std::collections::HashMap;
use std::time::{Duration, Instant};

pub struct State {
    pub scene: OpenScene,
    pub documents: Documents,
    pub settings: Store,
    pub workspace: Workspace,
    pub notice: Option<Notice>,
    pub export: Option<ExportStatus>,
    /// By the scene's place in the gallery.
    pub thumbnails: HashMap<usize, Loan>,
    pub driver: Driver,
}

/// What the driver allows.
#[derive(Clone, Copy)]
pub struct Driver {
    pub texture_side: u32,
    pub samples: u32,
}

/// A line that shows for a moment over the picture.
pub struct Notice {
    pub text: String,
    pub is_error: bool,
    pub until: Instant,
}

pub struct ExportStatus {
    pub name: String,
    /// From 0 to 1.
    pub progress: f32,
}

impl State {
    pub fn new(settings: Store, driver: Driver) -> Self {
        Self {
            scene: OpenScene::default(),
            documents: Documents::new(Drafts::new(settings.folder().join("unsaved"))),
            settings,
            workspace: Workspace::default(),
            notice: None,
            export: None,
            thumbnails: HashMap::new(),
            driver,
        }
    }

    pub fn title(&self) -> String {
        let mark = if self.documents.has_unsaved() { "*" } else { "" };
        let title = self.scene.plan.as_ref().and_then(|plan| plan.title.clone());
        format!("{mark}{} - glibpad", title.unwrap_or_else(|| source::file_name(&self.scene.path)))
    }

    /// The one in the editor.
    pub fn document(&self) -> Option<&Document> {
        Some(&self.documents.open[self.documents.shown(self.workspace.editor.active.as_deref())?])
    }

    pub fn shows_editor(&self) -> bool {
        self.settings.editor && !self.workspace.hides_panels
    }

    pub fn show_editor(&mut self) {
        self.settings.editor = true;
        self.workspace.hides_panels = false;
    }

    /// A trace rests while the editor is hidden.
    pub fn tracing(&self) -> Option<&Tracing> {
        self.workspace.tracing.as_ref().filter(|_| self.shows_editor())
    }

    pub fn shows_strip(&self) -> bool {
        self.settings.passes && !self.workspace.hides_panels
    }

    /// Whether the keyboard is the scene's, and single keys are no shortcuts.
    pub fn scene_has_keys(&self) -> bool {
        let workspace = &self.workspace;
        let reads_keys = self.scene.plan.as_ref().is_some_and(|plan| plan.reads_keyboard);
        workspace.gives_keys && reads_keys && workspace.dialog.is_none() && !workspace.is_inspecting()
    }

    pub fn inform(&mut self, text: impl Into<String>) {
        self.notice =
            Some(Notice { text: text.into(), is_error: false, until: Instant::now() + Duration::from_secs(3) });
    }

    /// It stays longer than other notices, and goes to the terminal too.
    pub fn warn(&mut self, text: impl Into<String>) {
        let text = text.into();
        crate::diagnostic::tell(&format!("warning: {text}"));
        self.notice = Some(Notice { text, is_error: true, until: Instant::now() + Duration::from_secs(10) });
    }

    pub fn report(&mut self, outcome: Result<String, String>) {
        match outcome {
            Ok(text) => self.inform(text),
            Err(text) => self.warn(text),
        }
    }
}
