//! The text of the scene's files as the editor holds it, kept in step with the disk.

use super::drafts::Drafts;
use crate::app::text::Text;
use crate::source::{self, TextFile, encoding};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// Long enough that a half-typed number is not run.
const TYPING_PAUSE: Duration = Duration::from_millis(250);

pub struct Document {
    pub file: TextFile,
    pub text: Text,
    /// What the file held when it was last read or written.
    saved: String,
    /// What it holds now, if that changed under unsaved text.
    pub conflict: Option<String>,
    pub is_missing: bool,
    /// Text that an earlier run never saved, waiting to be restored or discarded.
    pub left_over: Option<String>,
}

impl Document {
    pub fn is_unsaved(&self) -> bool {
        *self.text != self.saved
    }

    pub fn name(&self) -> String {
        source::file_name(&self.file.path)
    }

    /// A deleted file keeps its text here, and saving makes it again.
    fn look_at_disk(&mut self) {
        self.is_missing = !self.file.exists();
        let Ok(on_disk) = self.file.read() else { return };
        self.left_over.take_if(|text| *text == on_disk);
        if on_disk != self.saved && (!self.is_unsaved() || on_disk == *self.text) {
            self.text.set(&on_disk);
            self.saved.clone_from(&on_disk);
        }
        self.conflict = Some(on_disk).filter(|on_disk| *on_disk != self.saved);
    }

    pub fn resolve_conflict(&mut self, keep_mine: bool) {
        if let Some(on_disk) = self.conflict.take() {
            if !keep_mine {
                self.text.set(&on_disk);
            }
            self.saved = on_disk;
        }
    }

    pub fn save(&mut self) -> Result<(), String> {
        self.look_at_disk();
        if self.conflict.is_some() {
            return Err(format!("{} has changed on disk; choose which text to keep", self.name()));
        }
        // Pasted text may have brought line ends of its own.
        let text = encoding::with_plain_line_ends(self.text.to_string());
        self.file.write(&text).map_err(|cause| format!("cannot save {}: {cause}", self.name()))?;
        self.text.set(&text);
        self.saved = text;
        self.is_missing = false;
        Ok(())
    }
}

pub struct Documents {
    pub open: Vec<Document>,
    /// When the loader should next be given the unsaved text.
    pub overlays_due: Option<Instant>,
    sent: HashMap<PathBuf, String>,
    /// A text that goes on running as it was, while its numbers are dragged.
    held: Option<(PathBuf, String)>,
    drafts: Drafts,
}

impl Documents {
    pub fn new(drafts: Drafts) -> Self {
        Self { open: Vec::new(), overlays_due: None, sent: HashMap::new(), held: None, drafts }
    }

    /// Keeps a document for each text that the latest load asked for, found or not, and for any that is unsaved.
    pub fn follow(&mut self, files: &[TextFile]) {
        let mut old = std::mem::take(&mut self.open);
        for file in files {
            let fresh = || {
                let (text, saved, left_over) =
                    (Text::new(crate::assist::is_script(&file.path)), String::new(), self.drafts.left_over(&file.path));
                Document { file: file.clone(), text, saved, conflict: None, is_missing: false, left_over }
            };
            let place = old.iter().position(|document| document.file.path == file.path);
            // A text may have moved within its file.
            self.open.push(Document { file: file.clone(), ..place.map_or_else(fresh, |place| old.remove(place)) });
        }
        self.open.extend(old.into_iter().filter(Document::is_unsaved));
        // The load may be older than our own last save, so the disk is asked rather than it.
        self.open.iter_mut().for_each(Document::look_at_disk);
        if self.overlays() != self.sent {
            self.overlays_due.get_or_insert_with(Instant::now);
        }
    }

    pub fn get_mut(&mut self, path: &Path) -> Option<&mut Document> {
        self.open.iter_mut().find(|document| document.file.path == path)
    }

    pub fn note_typing(&mut self) {
        self.overlays_due = Some(Instant::now() + TYPING_PAUSE);
    }

    pub fn note_change(&mut self) {
        self.overlays_due = Some(Instant::now());
    }

    pub fn has_unsaved(&self) -> bool {
        self.open.iter().any(Document::is_unsaved)
    }

    pub fn unsaved(&self) -> HashMap<PathBuf, String> {
        self.open
            .iter()
            .filter(|document| document.is_unsaved())
            .map(|document| (document.file.path.clone(), document.text.to_string()))
            .collect()
    }

    pub fn take_overlays(&mut self) -> Option<HashMap<PathBuf, String>> {
        self.overlays_due.take_if(|due| *due <= Instant::now())?;
        self.sent = self.overlays();
        self.drafts.keep(&self.unsaved());
        Some(self.sent.clone())
    }

    fn overlays(&self) -> HashMap<PathBuf, String> {
        self.unsaved().into_iter().chain(self.held.clone()).collect()
    }

    pub fn hold(&mut self, held: Option<(PathBuf, String)>) {
        self.held = held;
        self.note_change();
    }

    /// The one at `path`, or else the first.
    pub fn shown(&self, path: Option<&Path>) -> Option<usize> {
        let place = self.open.iter().position(|document| Some(document.file.path.as_path()) == path);
        place.or((!self.open.is_empty()).then_some(0))
    }

    /// Returns the names of the files that it wrote. One failure does not stop the others.
    pub fn save_all(&mut self) -> Result<Vec<String>, String> {
        self.note_change();
        let unsaved = self
            .open
            .iter_mut()
            .filter(|document| document.is_unsaved() || document.is_missing && !document.text.is_empty());
        let outcomes: Vec<_> = unsaved.map(|document| document.save().map(|()| document.name())).collect();
        outcomes.into_iter().collect()
    }

    /// Closes every document, unsaved or not.
    pub fn discard(&mut self) {
        self.open.clear();
        self.sent.clear();
        self.held = None;
        self.drafts.keep(&self.sent);
    }

    pub fn settle_left_over(&mut self, path: &Path, restores: bool) {
        let Some(document) = self.open.iter_mut().find(|document| document.file.path == path) else { return };
        match document.left_over.take().filter(|_| restores) {
            Some(text) => document.text.set(&text),
            None => self.drafts.forget(&document.file.path),
        }
        self.note_change();
    }

    /// For a window that is ending: closes every document, and returns what to tell the user about each unsaved text.
    pub fn rescue(&mut self) -> Vec<String> {
        if self.open.is_empty() {
            return Vec::new();
        }
        let unsaved = self.unsaved();
        self.open.clear();
        self.drafts.account_for(&unsaved)
    }
}
